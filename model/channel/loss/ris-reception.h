// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RECEPTION_H
#define RIS_RECEPTION_H

#include "../ris-scene-state.h"
#include "ris-band-gains.h"
#include "ris-precoded-signal.h"

namespace ns3
{

/// RisSceneState::GetDirectFactor() for a stock signal on a spectrum channel.
double RisGetDirectFactor(RisScene& scene,
                          const SpectrumSignalParameters& signal,
                          const Ptr<RisArray>& from,
                          const Ptr<RisArray>& to,
                          bool onAir);

/// The frequency in Hz at the middle of all bands.
double RisGetCentre(const SpectrumValue& psd);

/// The effect of the scene's channel on one signal at one receiver.
class RisReception
{
  public:
    /// Computes the signal's gain in each band. `cache` must be used with this scene only, and
    /// `resolution` is the frequency spacing in Hz at which the channel is sampled. `onAir` is
    /// false if a script only queries the loss model.
    RisReception(RisScene& scene,
                 RisBandGains& cache,
                 double resolution,
                 const SpectrumSignalParameters& signal,
                 Ptr<RisArray> from,
                 Ptr<RisArray> to,
                 bool onAir);

    /// Has Apply() use another antenna of the same receiver.
    void SetReceiver(Ptr<RisArray> to);

    /// The linear power gain averaged over the bands, weighted by the transmitted power density.
    double GetMeanGain() const;

    /// Returns the received power spectral density. `signal` may be a later copy of the signal that
    /// has been converted to the receiver's spectrum model.
    Ptr<SpectrumValue> Apply(const SpectrumSignalParameters& signal);

  private:
    void Compute(const SpectrumSignalParameters& signal);
    void ComputePrecoded(const RisPrecodedSignal& signal);

    RisScene& m_scene;
    RisBandGains& m_cache;
    double m_resolution;
    Ptr<RisArray> m_from;
    Ptr<RisArray> m_to;
    double m_directFactor{1};
    SpectrumModelUid_t m_spectrum{0}; ///< the spectrum model that `m_gains` is for
    Eigen::ArrayXd m_gains;
    double m_meanGain{0};
    /// The bands that `m_effectiveChannels` is for.
    std::shared_ptr<const std::vector<RisPrecodedBand>> m_bands;
    std::vector<Eigen::MatrixXcd> m_effectiveChannels;
};

} // namespace ns3

#endif // RIS_RECEPTION_H
