// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RICIAN_HOP_MODEL_H
#define RIS_RICIAN_HOP_MODEL_H

#include "ris-hop-model.h"

#include <map>

namespace ns3
{

/**
 * The paper's hop: sqrt(gain / (K + 1)) (sqrt(K) LoS + scattered), where LoS has the phase of
 * the straight ray between each pair of elements, the scattered entries are CN(0, 1), and the gain
 * falls with a power of the distance beyond 1 m. With no line of sight, K is 0.
 */
class RisRicianHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;

  private:
    /// The scattered part of each tap, before spatial correlation.
    std::vector<Eigen::MatrixXcd> Scatter(const RisHopRequest& request,
                                          size_t taps,
                                          std::any& memory) const;
    double GetDoppler(const RisHopRequest& request) const;
    /// L, with L L^T the correlation of the array's elements under isotropic scattering.
    const Eigen::MatrixXd& GetCorrelationRoot(const RisAperture& array, double carrier);

    double m_exponent{0};
    double m_referenceLoss{0};
    double m_kFactor{0};
    std::string m_fading;
    double m_doppler{0};
    Time m_delaySpread;
    bool m_spatialCorrelation{false};
    bool m_elementGain{false};
    std::map<std::array<double, 4>, Eigen::MatrixXd> m_correlationRoots; ///< by size and spacings
};

} // namespace ns3

#endif // RIS_RICIAN_HOP_MODEL_H
