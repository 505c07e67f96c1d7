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

/// ns-3's LTE downlink tables: block sizes from LteAmc and errors from LteMiErrorModel, up to
/// 64-QAM.
class RisLteLinkModel : public RisLinkModel
{
  public:
    static TypeId GetTypeId();
    RisLteLinkModel();
    ~RisLteLinkModel() override;

    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override;
    double GetErrorProbability(const RisBlockFormat& format, double sinr) override;

  private:
    /// For each MCS, the lowest SINR that meets the target.
    const std::vector<double>& GetThresholds(uint32_t resourceBlocks);

    Ptr<LteAmc> m_amc;
    Ptr<SpectrumValue> m_sinr; ///< one band, since a block's SINR is flat
    std::map<std::pair<uint32_t, double>, std::vector<double>>
        m_thresholds; ///< by blocks and target
};

} // namespace ns3

#endif // RIS_LTE_LINK_MODEL_H
