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
 * @ingroup ris-channel
 * Applies a scene's frequency-selective end-to-end gain, the direct path plus all reflected paths,
 * to each band of a signal. It is for spectrum Wi-Fi, LTE and RisNetDevice, and replaces the
 * channel's path loss model. The gain of a RisNetDevice's signal includes its precoders. For other
 * signals, the power gain is averaged over all pairs of a transmit and a receive antenna.
 *
 * A stock AntennaModel weights each path in its own direction. For phased arrays, use
 * RisPhasedArraySpectrumPropagationLossModel.
 *
 * When the simulation starts, the model rearranges its channel's loss models. A fading model that
 * is chained before or after it then applies as well, and the channel's PathLoss trace and
 * MaxLossDb take the scene's gain into account.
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
    /// The scene of the attribute Scene, or else the only scene of this simulation.
    RisScene& FindScene() const;
    RisReception Receive(const SpectrumSignalParameters& signal,
                         Ptr<RisArray> from,
                         Ptr<RisArray> to,
                         bool onAir) const;
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;
    void DoDispose() override;

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Winconsistent-missing-override"
#endif
    /// Overrides a function that only newer ns-3 releases have. It uses no streams, since those
    /// belong to the scene.
    int64_t DoAssignStreams(int64_t stream); // NOLINT(modernize-use-override)
#ifdef __clang__
#pragma clang diagnostic pop
#endif

    mutable Ptr<RisScene> m_scene;
    double m_resolution{0};
    mutable std::unique_ptr<RisBandGains> m_gains; ///< the cached gains for `m_scene`
};

} // namespace ns3

#endif // RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H
