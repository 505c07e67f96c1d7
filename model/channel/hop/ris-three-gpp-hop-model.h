// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_THREE_GPP_HOP_MODEL_H
#define RIS_THREE_GPP_HOP_MODEL_H

#include "ris-hop-model.h"

namespace ns3
{

/**
 * The clusters of ns-3's ThreeGppChannelModel (TR 38.901), with the elements' pattern and area.
 * The line of sight follows the ends. The clusters keep their directions for an UpdatePeriod, and
 * each of their rays has its Doppler shift, sampled once per coherence interval.
 *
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
    struct Memory;

    /// Makes the scenario's own loss and condition models, once in each simulation.
    void Prepare();
    /// Brings the rays and their sums up to date.
    void Scatter(const RisHopRequest& request,
                 Ptr<ChannelCondition> condition,
                 Memory& memory) const;
    Ptr<ChannelCondition> GetCondition(const RisHopRequest& request) const;
    double GetGain(const RisHopRequest& request) const;
    /// When the clusters that hold at `time` were drawn.
    Time GetUpdateTime(Time time) const;
    void Forget();
    void DoDispose() override;

    std::string m_scenario;
    Time m_updatePeriod;
    std::string m_preparedScenario;
    Ptr<PropagationLossModel> m_ownPathLoss;
    Ptr<ChannelConditionModel> m_ownConditionModel;
};

} // namespace ns3

#endif // RIS_THREE_GPP_HOP_MODEL_H
