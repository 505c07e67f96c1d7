// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RICIAN_HOP_MODEL_H
#define RIS_RICIAN_HOP_MODEL_H

#include "ris-hop-model.h"

#include <map>

namespace ns3
{

/**
 * @ingroup ris-channel
 * The Rician fading model of the paper's Section VIII-A:
 * H = sqrt(gain / (K + 1)) (sqrt(K) LoS + NLoS).
 *
 * Each entry of LoS is the phase factor of the line-of-sight ray between a pair of elements, and
 * the entries of NLoS are CN(0, 1). Unless PathLoss is set, the gain follows the log-distance path
 * loss model with a reference distance of 1 m, and is constant below that distance. If the
 * ChannelConditionModel reports no line of sight, K is 0, which gives Rayleigh fading.
 */
class RisRicianHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    bool DrawsVariants() const override;
    std::optional<double> GetMeanGain(const RisHopRequest& request) override;

  private:
    /// The mean power gain of an entry.
    double GetPower(const RisHopRequest& request, const Conditions& conditions) const;
    /// The NLoS matrix of each delay tap, before spatial correlation is applied.
    std::vector<Eigen::MatrixXcd> DrawScatteredTaps(const RisHopRequest& request,
                                                    size_t taps,
                                                    std::any& memory) const;
    /// The maximum Doppler shift in Hz: the attribute Doppler plus relative speed / wavelength.
    double GetDoppler(const RisHopRequest& request) const;
    /// The Cholesky factor L of the elements' spatial correlation matrix L L^T under isotropic
    /// scattering. Two elements at a distance d have the correlation sin(k d) / (k d), where k
    /// is the wavenumber.
    const Eigen::MatrixXd& GetCorrelationRoot(const RisAperture& array, double carrier);

    double m_exponent{0};
    double m_referenceLoss{0};
    double m_kFactor{0};
    std::string m_fading;
    double m_doppler{0};
    Time m_delaySpread;
    bool m_spatialCorrelation{false};
    bool m_elementGain{false};
    std::map<std::array<double, 5>, Eigen::MatrixXd> m_correlationRoots; ///< by size and spacings
};

} // namespace ns3

#endif // RIS_RICIAN_HOP_MODEL_H
