// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

std::unique_ptr<SurfaceModel>
MakePassiveSurface(const Surface& surface, const SurfaceKind::Parameters&)
{
    const PhaseSet& set = surface.phases;
    if (!set.values.empty())
    {
        return MakeDiscreteSurface(set);
    }
    return set.minAmplitude == 1 ? MakeIdealSurface(set) : MakeLossySurface(set);
}

/// An ideal element, two bits, an amplitude that depends on the phase, and three uneven states.
std::vector<Surface>
Examples()
{
    const PhaseSet lossy{{}, 0.2};
    const PhaseSet uneven{{0.0, std::polar(0.6, 1.0), std::polar(0.9, 2.5)}};
    return {{1, {}}, {1, PhaseSet().Quantized(2)}, {1, lossy}, {1, uneven}};
}

const bool g_registered =
    RegisterSurfaceKind({"passive", {}, MakePassiveSurface, /*usesPhaseSet=*/true, Examples()});

} // namespace

PassiveSurface::PassiveSurface(const PhaseSet& set)
    : m_set(set)
{
}

void
PassiveSurface::Project(Coefficients theta) const
{
    for (Index n = 0; n < theta.size(); ++n)
    {
        theta[n] = m_set.Nearest(theta[n]);
    }
}

void
PassiveSurface::SetOrigin(const Eigen::Ref<const Vector>& theta)
{
    m_origin = theta.unaryExpr(&PhaseOf);
}

void
PassiveSurface::Rotate(const Variables& x, Coefficients phasors) const
{
    BestKernels().phasors(phasors.data(), x.data(), phasors.size());
    BestKernels().scaleRows(phasors, m_origin.data(), false, phasors);
}

} // namespace ns3::bmm
