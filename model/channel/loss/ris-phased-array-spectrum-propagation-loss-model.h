// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PHASED_ARRAY_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define RIS_PHASED_ARRAY_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "ns3/ris-scene.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

#include <memory>

namespace ns3
{

class RisPhasedChannel;

/**
 * @ingroup ris-channel
 * Applies a scene's channel between two phased arrays, with the beams of both: the direct path plus
 * all reflected paths, in each band of a signal. From ns-3.41 on, it also fills in the signal's
 * `spectrumChannelMatrix` between the arrays' ports, and applies its `precodingMatrix`.
 *
 * RisHelper::InstallOnChannel() puts it on a channel at once. If you add it yourself, the same
 * happens when the simulation starts. The channel keeps its PropagationLossModel, and this model's
 * result is relative to that path loss, as a stock fading model's is. Off a channel, it applies the
 * whole gain.
 *
 * It is a ThreeGppSpectrumPropagationLossModel in C++, though not by its TypeId, because 5G-LENA
 * casts a channel's model to that class. GetChannelModel() gives the scene's channel as matrices.
 */
class RisPhasedArraySpectrumPropagationLossModel : public ThreeGppSpectrumPropagationLossModel
{
  public:
    /// The received power spectral density up to ns-3.40, and the whole received signal since.
    using Received = decltype(std::declval<PhasedArraySpectrumPropagationLossModel>()
                                  .CalcRxPowerSpectralDensity({}, {}, {}, {}, {}));

    static TypeId GetTypeId();
    RisPhasedArraySpectrumPropagationLossModel();
    ~RisPhasedArraySpectrumPropagationLossModel() override;

    Received DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b,
                                          Ptr<const PhasedArrayModel> aArray,
                                          Ptr<const PhasedArrayModel> bArray) const override;

  private:
    friend class RisPhasedChannel;

    void SetScene(Ptr<RisScene> scene);
    Ptr<RisScene> GetNamedScene() const;
    void NotifyConstructionCompleted() override;
    void DoDispose() override;

    std::shared_ptr<RisPhasedChannel> m_channel;
};

} // namespace ns3

#endif // RIS_PHASED_ARRAY_SPECTRUM_PROPAGATION_LOSS_MODEL_H
