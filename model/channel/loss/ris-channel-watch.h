// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHANNEL_WATCH_H
#define RIS_CHANNEL_WATCH_H

#include "../ris-scene-state.h"

#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"

namespace ns3
{

/// Identifies a link's end by its node, if it has one, since a channel may pass a proxy in place of
/// the node's own mobility model. It warns if the proxy is somewhere else, as with wraparound.
const Object* RisIdentifyEnd(const Ptr<const MobilityModel>& mobility);

/**
 * Tells a loss model what ns-3 does not pass to it: the signal that a node is sending on a spectrum
 * channel, and the antennas at both ends.
 */
class RisChannelWatch : public SimpleRefCount<RisChannelWatch>
{
  public:
    /// A link's ends with their antennas.
    struct Ends
    {
        Ptr<RisArray> from;
        Ptr<RisArray> to;
        /// What the channel adds for both antennas, in the direction of the other end. The scene
        /// has the antennas in every path, so a loss model takes this off its result.
        double antennaGainDb{0};
    };

    /// Starts to watch. The channel keeps the watch alive.
    static Ptr<RisChannelWatch> Start(Ptr<SpectrumChannel> channel);

    /// The last signal that this end has sent, or null.
    Ptr<const SpectrumSignalParameters> GetSignal(const Ptr<const MobilityModel>& sender) const;

    /// When it sent that; negative if it has not.
    Time GetSendingTime(const Ptr<const MobilityModel>& sender) const;

    /// The antenna of the PHY at this end, or of the first one if it has several; null for none.
    Ptr<AntennaModel> GetReceivingAntenna(const Ptr<const MobilityModel>& receiver);

    /// The ends for the last signal from `from`, if `antenna` receives it.
    Ends GetEnds(RisScene& scene,
                 const Ptr<const MobilityModel>& from,
                 const Ptr<const MobilityModel>& to,
                 const Ptr<AntennaModel>& antenna) const;

    /// Takes note of the antenna that has really received a signal, and returns whether
    /// GetReceivingAntenna() gave another.
    bool Correct(const SpectrumPhy& receiver);

  private:
    struct Sent
    {
        Ptr<const SpectrumSignalParameters> signal;
        Time time;
    };

    void OnSignal(Ptr<SpectrumSignalParameters> signal);
    void OnSimulatorDestroy();

    const SpectrumChannel* m_channel{nullptr};
    std::map<const Object*, Sent> m_signals;
    std::map<const Object*, Ptr<SpectrumPhy>> m_receivers;
};

} // namespace ns3

#endif // RIS_CHANNEL_WATCH_H
