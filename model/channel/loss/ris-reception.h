// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RECEPTION_H
#define RIS_RECEPTION_H

#include "../ris-scene-state.h"
#include "ris-band-gains.h"
#include "ris-precoded-signal.h"

namespace ns3
{

/// What the scene does to one signal on its way to one receiver.
class RisReception
{
  public:
    /// @param cache of gains, which belongs to this scene
    RisReception(RisScene& scene,
                 RisBandGains& cache,
                 double resolution,
                 const SpectrumSignalParameters& signal,
                 Ptr<const MobilityModel> from,
                 Ptr<const MobilityModel> to,
                 bool onAir);

    /// The gain of the signal's whole power.
    double GetMeanGain() const;

    /// The received density. The signal may be a later copy, in the receiver's own bands.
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
    SpectrumModelUid_t m_spectrum{0}; ///< of `m_gains`
    Eigen::ArrayXd m_gains;
    double m_meanGain{0};
    std::shared_ptr<const std::vector<RisPrecodedBand>> m_bands; ///< of `m_heard`
    std::vector<Eigen::MatrixXcd> m_heard;
};

} // namespace ns3

#endif // RIS_RECEPTION_H
