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
        auto model = surface.MakeModel();
        const Index size = surface.elements.size;
        model->SetOrigin(origin.segment(surface.elements.first, size));
        const Range variables{count, model->CountVariables(size)};
        const Index discrete = model->GetDiscreteValues().empty() ? 0 : size;
        const Index gains = model->GetAmplifier() ? model->GetAmplifier()->elements : 0;
        count += variables.size;
        m_relaxed += model->IsRelaxed() ? size / model->CountCoefficientsPerCell() : 0;
        m_hasAngles = m_hasAngles && model->IsPassiveDiagonal() && variables.size == size;
        m_prices.setZero(gains > 0 ? problem.elements : m_prices.size());
        m_parts.push_back({surface.elements, variables, std::move(model), Vector(discrete), gains});
    }
    m_derivatives.resize(count);
    m_inverseCurvatures.resize(count);
    m_free.setOnes(count);
}

void
SurfaceVariables::Fix(Index element, const Eigen::VectorXd& x)
{
    m_fixed[element] = true;
    --m_relaxed;
    const Part& part = *std::find_if(m_parts.begin(), m_parts.end(), [element](const Part& one) {
        return element < one.elements.first + one.elements.size;
    });
    const Index n = element - part.elements.first;
    if (part.relaxed.size() == 0)
    {
        return part.model->Fix(n / part.model->CountCoefficientsPerCell(),
                               x.segment(part.variables.first, part.variables.size));
    }
    for (Index i = n; i < part.variables.size; i += part.elements.size)
    {
        m_free[part.variables.first + i] = 0;
    }
}

void
SurfaceVariables::Randomize(Random& random, Eigen::VectorXd& x) const
{
    for (const Part& part : m_parts)
    {
        part.model->RandomizeVariables(random,
                                       x.segment(part.variables.first, part.variables.size));
    }
}

void
SurfaceVariables::Apply(const Eigen::VectorXd& x, Vector& theta)
{
    m_theta = &theta;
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

void
SurfaceVariables::PullBack(const Vector& byTheta, Eigen::VectorXd& gradient)
{
    for (const Part& part : m_parts)
    {
        const auto [first, size] = part.elements;
        const auto [start, count] = part.variables;
        part.model->PullBack({m_theta->segment(first, size),
                              m_derivatives.segment(start, count),
                              byTheta.segment(first, size),
                              part.gains > 0 ? &m_prices[first] : nullptr},
                             gradient.segment(start, count),
                             m_inverseCurvatures.segment(start, count));
        if (part.relaxed.size() > 0)
        {
            gradient.segment(start, count).array() *= m_free.segment(start, count).array();
        }
    }
    m_prices.setZero();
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

void
SurfaceVariables::PreconditionWithoutGains(Eigen::VectorXd& vector) const
{
    Precondition(vector);
    for (const Part& part : m_parts)
    {
        if (part.gains > 0)
        {
            vector.segment(part.variables.first + part.variables.size - part.gains, part.gains)
                .setZero();
        }
    }
}

} // namespace ns3::bmm
