// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-variables.h"

namespace ns3::bmm
{

SurfaceVariables::SurfaceVariables(const NormalizedProblem& problem, const Vector& origin)
    : m_problem(problem),
      m_origin(problem.elements),
      m_free(Eigen::VectorXd::Ones(problem.elements)),
      m_tangents(problem.elements),
      m_inverseCurvatures(problem.elements)
{
    const PhaseSet unit;
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const auto& list = problem.phaseSets[s]->values;
        const auto [first, size] = problem.surfaces[s];
        Circle circle{0, 1};
        if (!list.empty())
        {
            const Eigen::Map<const Vector> values(list.data(), static_cast<Index>(list.size()));
            circle.center = values.mean();
            circle.radius = std::sqrt((values.array() - circle.center).abs2().mean());
            m_relaxed += size;
        }
        m_circles.push_back(circle);
        for (Index n = first; n < first + size; ++n)
        {
            m_origin[n] = unit.Nearest(origin[n] - circle.center);
        }
    }
}

void
SurfaceVariables::Pin(Index element)
{
    m_free[element] = 0;
    --m_relaxed;
}

void
SurfaceVariables::Apply(const Eigen::VectorXd& x, Vector& theta)
{
    BestKernels().phasors(m_tangents.data(), x.data(), m_tangents.size());
    BestKernels().scaleRows(m_tangents, m_origin.data(), false, m_tangents);
    for (size_t s = 0; s < m_circles.size(); ++s)
    {
        const PhaseSet& set = *m_problem.phaseSets[s];
        const auto [first, size] = m_problem.surfaces[s];
        if (!set.values.empty())
        {
            for (Index n = first; n < first + size; ++n)
            {
                m_tangents[n] *= m_circles[s].radius;
                theta[n] = IsPinned(n) ? theta[n] : m_circles[s].center + m_tangents[n];
            }
        }
        else if (set.minAmplitude == 1)
        {
            theta.segment(first, size) = m_tangents.segment(first, size);
        }
        else
        {
            const Complex shift = std::polar(1.0, -set.offset);
            for (Index n = first; n < first + size; ++n)
            {
                const Complex shifted = m_tangents[n] * shift;
                const double base = std::max((shifted.imag() + 1) / 2, 1e-300);
                const double rise = (1 - set.minAmplitude) * std::pow(base, set.exponent);
                const double slope =
                    set.exponent * rise * shifted.real() / (2 * std::max(base, 1e-12));
                theta[n] = m_tangents[n] * (set.minAmplitude + rise);
                m_tangents[n] *= Complex(set.minAmplitude + rise, -slope);
            }
        }
    }
}

// Alone, an element adds 2 |g| cos(angle - best) to the objective, so its curvature is about 2 |g|.
// A share of the mean stands for what the elements do to each other.
void
SurfaceVariables::Pull(const Vector& byTheta, Eigen::VectorXd& gradient)
{
    const Index elements = m_tangents.size();
    for (Index n = 0; n < elements; ++n)
    {
        const Complex g = byTheta[n];
        const Complex t = m_tangents[n];
        const double along = g.imag() * t.real() - g.real() * t.imag();
        const double across = g.real() * t.real() + g.imag() * t.imag();
        gradient[n] = 2 * m_free[n] * along;
        m_inverseCurvatures[n] = std::abs(across) + 0.5 * std::abs(along); // |g t|, without a root
    }
    if (elements > 0)
    {
        const double shared = 0.15 * m_inverseCurvatures.mean() + 1e-100;
        m_inverseCurvatures = 0.5 * m_free.array() / (m_inverseCurvatures.array() + shared);
    }
}

void
SurfaceVariables::Precondition(Eigen::VectorXd& vector) const
{
    vector.head(m_tangents.size()).array() *= m_inverseCurvatures.array();
}

} // namespace ns3::bmm
