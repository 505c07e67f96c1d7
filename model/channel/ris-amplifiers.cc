// SPDX-License-Identifier: GPL-2.0-only

#include "ris-amplifiers.h"

#include "../bmm/numeric/bmm-kernels.h"
#include "ris-scene-state.h"

namespace ns3
{

void
RisAmplifiers::AddNoise(const Eigen::MatrixXcd& hop, Eigen::MatrixXcd& covariance) const
{
    const Eigen::MatrixXcd conjugate = hop.conjugate();
    const Eigen::VectorXcd densities = gains * noise;
    const auto own = conjugate.topRows(gains.size());
    bmm::BestKernels().contract(covariance, own, densities.data(), own, bmm::Store::ADD);
}

double
RisAmplifiers::GetOutput(const Eigen::VectorXd& incident, double bandwidth) const
{
    return gains.dot(incident.head(gains.size())) + gains.sum() * noise * bandwidth;
}

bool
RisHasAmplifiers(const RisScene& scene)
{
    const auto& surfaces = scene.GetSurfaces();
    return std::any_of(surfaces.begin(), surfaces.end(), [](const Ptr<RisSurface>& surface) {
        return RisSceneState::GetResponse(*surface).GetAmplifier().has_value();
    });
}

std::vector<RisAmplifiers>
RisListAmplifiers(const RisScene& scene)
{
    std::vector<RisAmplifiers> list;
    const auto& surfaces = scene.GetSurfaces();
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        if (const auto amplifier = RisSceneState::GetResponse(*surfaces[s]).GetAmplifier();
            amplifier && surfaces[s]->IsPowered())
        {
            list.push_back({s,
                            surfaces[s],
                            surfaces[s]->GetReflections().head(amplifier->elements).cwiseAbs2(),
                            amplifier->noise});
        }
    }
    return list;
}

} // namespace ns3
