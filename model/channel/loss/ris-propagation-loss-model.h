// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROPAGATION_LOSS_MODEL_H
#define RIS_PROPAGATION_LOSS_MODEL_H

#include "ns3/propagation-loss-model.h"
#include "ns3/ris-scene.h"

#include <set>

namespace ns3
{

class Channel;

/**
 * A scene's whole gain, direct path included, at one frequency: for Yans Wi-Fi and other channels
 * without a spectrum. It takes the place of the channel's path loss. With several antennas at an
 * end, the gain is the mean over the pairs of antennas.
 */
class RisPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();
    RisPropagationLossModel();

  private:
    friend void RisJoinChannels();

    void SetScene(Ptr<RisScene> scene);
    Ptr<RisScene> GetNamedScene() const;
    /// The scene that was named, or else the only one of this simulation.
    RisScene& FindScene() const;
    /// The frequency in Hz at which a node sends on this model's channels.
    double FindFrequency(Ptr<Node> sender) const;
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;
    void DoDispose() override;

    mutable Ptr<RisScene> m_scene;
    double m_frequency{0};
    std::set<const Channel*> m_channels; ///< those that ask it; for comparison only
};

} // namespace ns3

#endif // RIS_PROPAGATION_LOSS_MODEL_H
