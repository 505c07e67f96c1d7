// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_MODEL_H
#define RIS_LINK_MODEL_H

#include "ns3/object.h"

namespace ns3
{

/// A transport block's size and the resources that carry it.
struct RisBlockFormat
{
    uint32_t resourceBlocks{0}; ///< of 180 kHz, for one slot of 14 symbols
    double share{1};            ///< the part of the slot that pilots leave for data
    uint32_t bytes{0};          ///< 0 if nothing can be sent
    uint32_t scheme{0};         ///< the link model's own, such as an MCS index
};

/// Turns a SINR, a plain ratio, into a block size at the sender and an error probability at the
/// receiver.
class RisLinkModel : public Object
{
  public:
    static TypeId GetTypeId();

    /// The largest block on these resources whose error probability at `sinr` is within the target.
    virtual RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) = 0;

    virtual double GetErrorProbability(const RisBlockFormat& format, double sinr) = 0;

    double GetTargetErrorRate() const;

  private:
    double m_targetErrorRate{0};
};

} // namespace ns3

#endif // RIS_LINK_MODEL_H
