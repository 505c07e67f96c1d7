// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "ns3/ris-scene.h"
#include "ns3/spectrum-propagation-loss-model.h"

#include <memory>

namespace ns3
{

class RisBandGains;
class RisReception;

/**
 * A scene's whole gain, direct path included, band by band: for spectrum Wi-Fi, LTE and
 * RisNetDevice. It takes the place of the channel's path loss. A signal of a RisNetDevice is heard
 * through its precoders. Otherwise the gain is the mean over the pairs of antennas.
 *
 * When the simulation starts, the model joins its channel: a fading model that is chained before or
 * after it then counts as well, and the channel's PathLoss trace and MaxLossDb see its gain.
 */
class RisSpectrumPropagationLossModel : public SpectrumPropagationLossModel
{
  public:
    static TypeId GetTypeId();
    RisSpectrumPropagationLossModel();
    ~RisSpectrumPropagationLossModel() override;

  private:
    friend class RisJoinedChannel;

    void SetScene(Ptr<RisScene> scene);
    Ptr<RisScene> GetNamedScene() const;
    /// The scene that was named, or else the only one of this simulation.
    RisScene& FindScene() const;
    RisReception Receive(const SpectrumSignalParameters& signal,
                         Ptr<const MobilityModel> a,
                         Ptr<const MobilityModel> b,
                         bool onAir) const;
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;
    void DoDispose() override;

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Winconsistent-missing-override"
#endif
    /// Overrides a function that only newer ns-3 releases have. The streams belong to the scene.
    int64_t DoAssignStreams(int64_t stream); // NOLINT(modernize-use-override)
#ifdef __clang__
#pragma clang diagnostic pop
#endif

    mutable Ptr<RisScene> m_scene;
    double m_resolution{0};
    mutable std::unique_ptr<RisBandGains> m_gains; ///< in that scene
};

} // namespace ns3

#endif // RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H
