// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-lbfgs.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{
namespace
{

double
Dot(const Eigen::VectorXd& a, const Eigen::VectorXd& b)
{
    return BestKernels().dot(a.data(), b.data(), a.size());
}

} // namespace

void
Lbfgs::Start(SmoothFunction& function)
{
    if (m_gradient.size() != x.size())
    {
        m_gradient = m_direction = m_trial = m_trialGradient = x;
        m_steps.fill(x);
        m_changes.fill(x);
    }
    m_pairs = 0;
    m_scale = 0.7;
    value = function.Value(x);
    function.Gradient(m_gradient);
}

// The two-loop recursion. Each pass over the direction also takes the dot product for the next.
void
Lbfgs::FindDirection(SmoothFunction& function)
{
    const Index count = std::min(m_pairs, MEMORY);
    const auto slot = [&](Index age) {
        return (m_pairs - 1 - std::clamp<Index>(age, 0, count - 1)) % MEMORY;
    };
    const auto addAndDot = [this](double scale, const auto& added, const auto& next) {
        return BestKernels().addAndDot(m_direction.data(),
                                       scale,
                                       added.data(),
                                       next.data(),
                                       x.size());
    };
    std::array<double, MEMORY> shares{};
    m_direction = m_gradient;
    double product = count > 0 ? Dot(m_direction, m_steps[slot(0)]) : 0;
    for (Index age = 0; age < count; ++age)
    {
        shares[age] = product * m_inverseProducts[slot(age)];
        product = addAndDot(-shares[age], m_changes[slot(age)], m_steps[slot(age + 1)]);
    }
    function.Precondition(m_direction);
    m_direction *= m_scale;
    product = count > 0 ? Dot(m_direction, m_changes[slot(count - 1)]) : 0;
    for (Index age = count - 1; age >= 0; --age)
    {
        product = addAndDot(shares[age] - product * m_inverseProducts[slot(age)],
                            m_steps[slot(age)],
                            m_changes[slot(age - 1)]);
    }
}

bool
Lbfgs::Search(SmoothFunction& function)
{
    const double slope = Dot(m_gradient, m_direction);
    blocked = false;
    if (slope <= 1e-13 * std::abs(value))
    {
        return false;
    }
    // Every variable is an angle or a share of an amplitude, so a longer step than this is a guess.
    const double longest = 3 / m_direction.cwiseAbs().maxCoeff();
    const auto probe = [&](double length) {
        m_trial = x + length * m_direction;
        return function.Value(m_trial) - value;
    };
    double length = std::min(1.0, longest);
    double gain = probe(length);
    int cuts = 0;
    for (; !(gain > 1e-4 * length * slope); ++cuts)
    {
        if (cuts == 12)
        {
            blocked = !(slope < 1e-9 * std::abs(value));
            function.Value(x);
            function.Gradient(m_gradient);
            return false;
        }
        const double vertex = 0.5 * length * slope / (length * slope - gain);
        length *= vertex > 0.1 ? vertex : 0.1;
        gain = probe(length);
    }
    // Where the function hardly bends, as near a saddle, the step is too short to learn from.
    while (cuts == 0 && gain > 0.9 * length * slope && 3 * length <= longest)
    {
        const double further = probe(3 * length);
        if (!(further > gain))
        {
            gain = probe(length);
            break;
        }
        length *= 3;
        gain = further;
    }
    value += gain;
    return true;
}

bool
Lbfgs::Step(SmoothFunction& function)
{
    FindDirection(function);
    if (!Search(function))
    {
        return std::exchange(m_pairs, 0) > 0 && Step(function);
    }
    function.Gradient(m_trialGradient);
    x.swap(m_trial);
    m_gradient.swap(m_trialGradient);
    m_trial = x - m_trial;
    m_trialGradient -= m_gradient;
    const double product = Dot(m_trial, m_trialGradient);
    m_direction = m_trialGradient;
    function.Precondition(m_direction);
    const double curvature = Dot(m_direction, m_trialGradient);
    if (product > 1e-8 * curvature && curvature > 1e-300)
    {
        const Index slot = m_pairs++ % MEMORY;
        m_steps[slot].swap(m_trial);
        m_changes[slot].swap(m_trialGradient);
        m_inverseProducts[slot] = 1 / product;
        m_scale = product / curvature;
    }
    return true;
}

} // namespace ns3::bmm
