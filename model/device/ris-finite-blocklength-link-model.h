// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FINITE_BLOCKLENGTH_LINK_MODEL_H
#define RIS_FINITE_BLOCKLENGTH_LINK_MODEL_H

#include "ris-link-model.h"

namespace ns3
{

/**
 * @ingroup ris-device
 * A link model that uses the normal approximation of the finite-blocklength coding rate.
 *
 * With block error probability e, n symbols carry `n C - sqrt(n V) Q^-1(e)` nats, where the
 * capacity is `C = log(1 + SINR)` and the channel dispersion is `V = 1 - (1 + SINR)^-2`. A resource
 * block has 168 symbols per slot (12 subcarriers x 14 OFDM symbols), less those used for pilots.
 * There is no highest modulation order, so the rate does not saturate at high SINR.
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
