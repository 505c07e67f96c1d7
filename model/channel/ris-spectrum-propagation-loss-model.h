// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "ris-scene.h"

#include "ns3/spectrum-propagation-loss-model.h"

#include <map>
#include <tuple>

namespace ns3
{

/**
 * A scene's whole gain, direct path included, band by band: for spectrum Wi-Fi, LTE and
 * RisNetDevice. The channel needs no other loss model. A signal of a RisNetDevice is heard through
 * its precoders. Otherwise the gain is the mean over the pairs of antennas.
 */
class RisSpectrumPropagationLossModel : public SpectrumPropagationLossModel
{
  public:
    static TypeId GetTypeId();

  private:
    /// Power gains per band, worked out when first needed.
    struct Gains
    {
        uint64_t revision{0};
        std::vector<double> values; ///< negative where not yet known
    };

    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;
    void DoDispose() override;
    void Attenuate(SpectrumValue& psd, Ptr<RisArray> from, Ptr<RisArray> to) const;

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
    mutable std::map<std::tuple<uint32_t, uint32_t, SpectrumModelUid_t, double>, Gains> m_gains;
};

} // namespace ns3

#endif // RIS_SPECTRUM_PROPAGATION_LOSS_MODEL_H
