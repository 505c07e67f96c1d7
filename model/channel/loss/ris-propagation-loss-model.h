// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROPAGATION_LOSS_MODEL_H
#define RIS_PROPAGATION_LOSS_MODEL_H

#include "ns3/propagation-loss-model.h"
#include "ns3/ris-scene.h"

#include <set>

namespace ns3
{

class Channel;
class RisChannelWatch;
class SpectrumChannel;

/**
 * @ingroup ris-channel
 * Applies a scene's end-to-end gain, the direct path plus all reflected paths, at a single
 * frequency. It is for Yans Wi-Fi and other channels without a spectrum model, and replaces the
 * channel's path loss model. If a node has several antennas, the power gain is averaged over all
 * pairs of a transmit and a receive antenna.
 */
class RisPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();
    RisPropagationLossModel();
    ~RisPropagationLossModel() override;

  private:
    friend void RisJoinChannels();

    /// Follows the antennas of the PHYs on a spectrum channel. Does nothing for null.
    void Watch(Ptr<SpectrumChannel> channel);
    void SetScene(Ptr<RisScene> scene);
    Ptr<RisScene> GetNamedScene() const;
    /// The scene of the attribute Scene, or else the only scene of this simulation.
    RisScene& FindScene() const;
    /// The carrier frequency in Hz at which a node transmits on the channels that use this model.
    double FindFrequency(Ptr<Node> sender) const;
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;
    void DoDispose() override;

    mutable Ptr<RisScene> m_scene;
    double m_frequency{0};
    std::set<const Channel*> m_channels; ///< the channels that use this model; never dereferenced
    std::vector<Ptr<RisChannelWatch>> m_watches;
};

} // namespace ns3

#endif // RIS_PROPAGATION_LOSS_MODEL_H
