// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_MODEL_H
#define RIS_LINK_MODEL_H

#include "ns3/object.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup ris-device
 * A transport block's size and the radio resources that carry it, as chosen
 * by RisLinkModel::Select().
 */
struct RisBlockFormat
{
    uint32_t resourceBlocks{0}; ///< each is 12 subcarriers by one slot, at any numerology
    double share{1};            ///< the fraction of the slot that is left for data after pilots
    uint32_t bytes{0};          ///< the transport block size; 0 if nothing can be sent
    uint32_t scheme{0};         ///< defined by the link model, for example an MCS index
};

/**
 * @ingroup ris-device
 * A part of a transport block over which the SINR is flat.
 */
struct RisSinrSample
{
    double resourceBlocks; ///< the part's width, which need not be a whole number
    double sinr;           ///< linear, not in dB
};

/**
 * @ingroup ris-device
 * The base class of link-to-system models. At the sender, a model chooses the transport block size
 * for the expected SINR. At the receiver, it gives the block error probability at the actual SINR.
 * All SINRs are linear, not in dB. One model serves all links of a RisNetwork.
 */
class RisLinkModel : public Object
{
  public:
    static TypeId GetTypeId();

    /**
     * Chooses the largest transport block whose error probability is at most the target.
     *
     * @param sinr the SINR that the sender expects
     * @param resourceBlocks the number of resource blocks that carry the transport block
     * @param share the fraction of the slot that is left for data after pilots
     * @return the format, with 0 bytes if no block meets the target
     */
    virtual RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) = 0;

    /// The probability that a block with this format is lost when it is received at `sinr`.
    virtual double GetErrorProbability(const RisBlockFormat& format, double sinr) = 0;

    /**
     * The flat SINR at which a block of this format fares as it does over these samples. The
     * default averages `log(1 + SINR)`, weighted by the samples' widths, whatever the format.
     *
     * @param format the block, whose modulation may decide how much the best samples help
     * @param samples the parts of the block; those without width are ignored
     * @return a linear SINR between the samples' lowest and highest, so exactly theirs if they are
     *         equal, or 0 if there are none
     */
    virtual double GetEffectiveSinr(const RisBlockFormat& format,
                                    const std::vector<RisSinrSample>& samples);

    /**
     * Like Select(), for a block over all of these samples. The block meets the target at its own
     * effective SINR. It is the largest that does, provided that GetEffectiveSinr() is no lower for
     * a larger block, as with a higher modulation order.
     *
     * @param samples the SINRs that the sender expects; their widths add up to a whole number
     * @param share the fraction of the slot that is left for data after pilots
     * @return a format from Select(), with 0 bytes if no block meets the target
     */
    RisBlockFormat SelectAcross(const std::vector<RisSinrSample>& samples, double share);

    /// The target block error rate (BLER), which is the attribute TargetErrorRate.
    double GetTargetErrorRate() const;

  private:
    double m_targetErrorRate{0};
};

} // namespace ns3

#endif // RIS_LINK_MODEL_H
