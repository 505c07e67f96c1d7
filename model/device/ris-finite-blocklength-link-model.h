// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FINITE_BLOCKLENGTH_LINK_MODEL_H
#define RIS_FINITE_BLOCKLENGTH_LINK_MODEL_H

#include "ris-link-model.h"

namespace ns3
{

/**
 * The normal approximation: n symbols carry n C - sqrt(n V) Q^-1(e) nats with error probability e,
 * where C = log(1 + SINR) and V = 1 - (1 + SINR)^-2. It has no top modulation.
 */
class RisFiniteBlocklengthLinkModel : public RisLinkModel
{
  public:
    static TypeId GetTypeId();
    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override;
    double GetErrorProbability(const RisBlockFormat& format, double sinr) override;
};

} // namespace ns3

#endif // RIS_FINITE_BLOCKLENGTH_LINK_MODEL_H
