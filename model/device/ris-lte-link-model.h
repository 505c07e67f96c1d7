// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LTE_LINK_MODEL_H
#define RIS_LTE_LINK_MODEL_H

#include "ris-link-model.h"

#include <map>
#include <vector>

namespace ns3
{

class LteAmc;
class SpectrumValue;

/**
 * @ingroup ris-device
 * The default link model, which uses ns-3's LTE downlink tables in both directions. Transport block
 * sizes come from LteAmc and error probabilities from LteMiErrorModel. RisBlockFormat::scheme is
 * the MCS index, from 0 to 28, so the highest modulation is 64-QAM.
 *
 * LTE's sizes end at 110 resource blocks. Each further one adds a hundredth of the size for 100.
 */
class RisLteLinkModel : public RisLinkModel
{
  public:
    static TypeId GetTypeId();
    RisLteLinkModel();
    ~RisLteLinkModel() override;

    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override;
    double GetErrorProbability(const RisBlockFormat& format, double sinr) override;

    /// Averages the mutual information of the format's QAM constellation (MIESM).
    double GetEffectiveSinr(const RisBlockFormat& format,
                            const std::vector<RisSinrSample>& samples) override;

  private:
    /// The size in bits of a transport block that has the whole slot.
    int GetBlockBits(uint32_t scheme, uint32_t resourceBlocks) const;

    /// For each MCS, the lowest SINR that meets the target block error rate.
    const std::vector<double>& GetThresholds(uint32_t resourceBlocks);

    Ptr<LteAmc> m_amc;
    Ptr<SpectrumValue> m_sinr; ///< has one band, since the SINR is flat across a transport block
    /// Caches GetThresholds(), keyed by the number of resource blocks and the target error rate.
    std::map<std::pair<uint32_t, double>, std::vector<double>> m_thresholds;
};

} // namespace ns3

#endif // RIS_LTE_LINK_MODEL_H
