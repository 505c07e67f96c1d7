// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_THREE_GPP_HOP_MODEL_H
#define RIS_THREE_GPP_HOP_MODEL_H

#include "ris-matrix-hop-model.h"

namespace ns3
{

/**
 * @ingroup ris-channel
 * The clustered channel model of 3GPP TR 38.901, Sec. 7.5: the RisMatrixHopModel that, unless it is
 * given a ChannelModel, makes a ThreeGppChannelModel for each hop. Its draws then do not depend on
 * the order of the queries. Each ray is weighted with the elements' pattern, polarization and
 * effective area. The line-of-sight component follows the arrays as they move. The clusters keep
 * their angles for an UpdatePeriod, and each of their rays has its own Doppler shift, sampled once
 * per coherence interval.
 *
 * PathLoss and ChannelConditionModel default to the 3GPP models of the Scenario. Arrays less than 1
 * m apart, where the 3GPP formulas do not apply, get a free-space hop.
 */
class RisThreeGppHopModel : public RisMatrixHopModel
{
  public:
    static TypeId GetTypeId();
    RisThreeGppHopModel();
    ~RisThreeGppHopModel() override;

    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    bool DrawsVariants() const override;

  private:
    struct Memory;

    /// Creates the scenario's default path loss and channel condition models, once per simulation.
    void Prepare();
    /// Updates the rays in `memory`, and the channel matrix of each cluster, where they are stale.
    void UpdateClusters(const RisHopRequest& request,
                        Ptr<ChannelCondition> condition,
                        Memory& memory) const;
    Ptr<ChannelCondition> GetCondition(const RisHopRequest& request) const;
    double GetGain(const RisHopRequest& request) const;
    /// The start of the update period that contains `time`; 0 if the clusters are never updated.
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
