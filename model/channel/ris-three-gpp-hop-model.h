// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_THREE_GPP_HOP_MODEL_H
#define RIS_THREE_GPP_HOP_MODEL_H

#include "ris-hop-model.h"

namespace ns3
{

class ThreeGppChannelModel;

/**
 * The clusters of ns-3's ThreeGppChannelModel (TR 38.901), with the elements' pattern and area.
 * PathLoss and ChannelConditionModel default to the scenario's own. Ends less than 1 m apart,
 * where the 3GPP formulas fail, get free space.
 */
class RisThreeGppHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisThreeGppHopModel();
    ~RisThreeGppHopModel() override;

    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    /// Makes the stock models that are still missing.
    void Prepare();
    void DoDispose() override;

    std::string m_scenario;
    Time m_updatePeriod;
    Ptr<ThreeGppChannelModel> m_clusters;
    Ptr<PropagationLossModel> m_ownPathLoss; ///< the scenario's, if the user gave none
};

} // namespace ns3

#endif // RIS_THREE_GPP_HOP_MODEL_H
