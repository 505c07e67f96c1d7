// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-variables.h"

#include "../../numeric/bmm-floors.h"
#include "bmm-tuning.h"

namespace ns3::bmm
{

SurfaceVariables::SurfaceVariables(const NormalizedProblem& problem, const Vector& origin)
    : m_fixed(problem.elements)
{
    Index count = 0;
    for (const auto& surface : problem.surfaces)
    {
        auto model = MakeSurfaceModel(*surface.description);
        model->SetOrigin(origin.segment(surface.elements.first, surface.elements.size));
        const Range variables{count, surface.elements.size * model->CountVariablesPerElement()};
        const Index relaxed = model->GetDiscreteValues().empty() ? 0 : surface.elements.size;
        m_parts.push_back({surface.elements, variables, std::move(model), Vector(relaxed)});
        count += variables.size;
        m_relaxed += relaxed;
    }
    m_derivatives.resize(count);
    m_inverseCurvatures.resize(count);
    m_free.setOnes(count);
}

void
SurfaceVariables::Fix(Index element)
{
    m_fixed[element] = true;
    --m_relaxed;
    for (const Part& part : m_parts)
    {
        const Index n = element - part.elements.first;
        for (Index i = n; n >= 0 && n < part.elements.size && i < part.variables.size;
             i += part.elements.size)
        {
            m_free[part.variables.first + i] = 0;
        }
    }
}

void
SurfaceVariables::Apply(const Eigen::VectorXd& x, Vector& theta)
{
    if (m_aligned)
    {
        m_aligned->Apply(x, theta);
        return;
    }
    for (Part& part : m_parts)
    {
        const auto [first, size] = part.elements;
        const auto variables = x.segment(part.variables.first, part.variables.size);
        auto derivatives = m_derivatives.segment(part.variables.first, part.variables.size);
        if (part.relaxed.size() == 0)
        {
            part.model->Evaluate(variables, theta.segment(first, size), derivatives);
            continue;
        }
        part.model->Evaluate(variables, part.relaxed, derivatives);
        for (Index n = 0; n < size; ++n)
        {
            theta[first + n] = IsFixed(first + n) ? theta[first + n] : part.relaxed[n];
        }
    }
}

// Alone, an element adds about 2 |g d| cos(x - best) to the objective, where g is the gradient in
// its coefficient and d the coefficient's derivative. So its curvature is about 2 |g d|.
void
SurfaceVariables::PullBack(const Vector& byTheta, Eigen::VectorXd& gradient)
{
    for (const Part& part : m_parts)
    {
        for (Index done = 0; done < part.variables.size; done += part.elements.size)
        {
            const Complex* byCoefficient = &byTheta[part.elements.first];
            const Index first = part.variables.first + done;
            for (Index n = 0; n < part.elements.size; ++n)
            {
                const Complex g = byCoefficient[n];
                const Complex d = m_derivatives[first + n];
                const double along = g.imag() * d.imag() + g.real() * d.real();
                const double across = g.real() * d.imag() - g.imag() * d.real();
                gradient[first + n] = 2 * m_free[first + n] * along;
                m_inverseCurvatures[first + n] =
                    std::abs(across) + tuning::search::SHARE_OF_IMAGINARY_PART * std::abs(along);
            }
        }
    }
    if (Size() > 0)
    {
        const double shared = tuning::search::SHARED_CURVATURE * m_inverseCurvatures.mean() + TINY;
        m_inverseCurvatures = 0.5 * m_free.array() / (m_inverseCurvatures.array() + shared);
    }
}

void
SurfaceVariables::Precondition(Eigen::VectorXd& vector) const
{
    if (m_aligned)
    {
        m_aligned->Precondition(vector);
        return;
    }
    vector.head(Size()).array() *= m_inverseCurvatures.array();
}

} // namespace ns3::bmm
