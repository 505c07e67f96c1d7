// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_AMPLIFICATION_H
#define RIS_STOCK_AMPLIFICATION_H

#include "ns3/ris-scene.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-signal-parameters.h"

#include <map>
#include <set>

namespace ns3
{

/// The noise of active surfaces at one SpectrumPhy. It is handed to the PHY, and passes no channel.
struct RisAmplifiedNoise : public SpectrumSignalParameters
{
    Ptr<SpectrumSignalParameters> Copy() const override
    {
        return Create<RisAmplifiedNoise>(*this);
    }
};

/**
 * What active surfaces do beyond their gain when stock devices send: receivers hear their noise,
 * and the signal counts toward their output. A device's RisDeviceAdapter adds the noise to the
 * receiver's own if it can. Any other PHY on a spectrum channel gets it as a signal of no known
 * type, which lasts for as long as others are on the air.
 */
class RisStockAmplification
{
  public:
    explicit RisStockAmplification(RisScene& scene);

    /// For a signal that starts on a spectrum channel.
    void OnSignal(SpectrumChannel& channel, const SpectrumSignalParameters& signal);

    /**
     * For a signal on another channel, at one of its receivers.
     * @param from the sender's antennas
     * @param to the receiver's antennas
     * @param watts what is sent
     * @param channels those that it may be on
     */
    void OnReception(const Ptr<RisArray>& from,
                     const Ptr<RisArray>& to,
                     double watts,
                     const std::set<const Channel*>& channels);

  private:
    /// Whether the scene has amplifiers, or has had some whose noise has to be taken back.
    bool MayAmplify() const;

    /// In W/Hz, as a mean over a node's antennas behind a stock antenna, which may be null.
    double GetDensity(const Ptr<RisArray>& own, const Ptr<Object>& antenna, double frequency);

    /// Returns whether the device's adapter has taken the noise.
    bool RaiseNoiseFloor(const Ptr<NetDevice>& device);

    /// Keeps the noise at a PHY from now until `end`, in the bands that `signal` has.
    void RequestNoise(const Ptr<SpectrumPhy>& phy,
                      const SpectrumSignalParameters& signal,
                      Time end);

    /// Hands a PHY the next piece of noise, for the bands in which the last one has ended.
    void SendNoise(const Ptr<SpectrumPhy>& phy, const Ptr<SpectrumPhy>& sender);

    void NoteOutput(const Ptr<RisArray>& from,
                    double watts,
                    double frequency,
                    double bandwidth,
                    Time duration);

    /// The noise in one band of a PHY's spectrum model.
    struct NoiseBand
    {
        Time neededUntil;
        Time sentUntil;
        double frequency{0}; ///< the centre of the last signal that has covered it
    };

    RisScene& m_scene;
    std::map<std::pair<const SpectrumPhy*, SpectrumModelUid_t>, std::vector<NoiseBand>> m_noise;
    /// Those that have carried a signal past amplifiers. Radios on others hear none of their noise.
    std::set<const Channel*> m_channels;
    /// When the last frame of a device's radio ends, of those that OnReception() has counted.
    std::map<std::pair<const NetDevice*, size_t>, Time> m_frameEnds;
};

} // namespace ns3

#endif // RIS_STOCK_AMPLIFICATION_H
