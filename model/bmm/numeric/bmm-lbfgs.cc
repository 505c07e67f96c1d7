// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-lbfgs.h"

#include "bmm-floors.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{
namespace
{

/// Of the preconditioned gradient, before any curvature is known. The preconditioner ignores how
/// the variables act on each other, so its full step tends to overshoot.
constexpr double FIRST_SCALE = 0.7;
/// Every variable is an angle or a relative amplitude, so a step of more than this is a guess.
constexpr double LONGEST_STEP = 3;
/// Armijo's condition, with its customary constant: the share of the slope that a step has to gain.
constexpr double SUFFICIENT_GAIN = 1e-4;
/// A failed step is cut to the vertex of the fitted parabola, but to no less than this share.
constexpr double DEEPEST_CUT = 0.1;
constexpr int MOST_CUTS = 12;
/// A step that gains this share of the slope has met no curvature, and is extended by this factor.
constexpr double NEARLY_LINEAR = 0.9;
constexpr double EXTENSION = 3;
/// A slope below this share of the value is lost in the rounding of the value.
constexpr double ROUNDING = 1e-13;
/// If no step gains although the slope is above this share of the value, rounding is not the cause.
constexpr double CLEAR_SLOPE = 1e-9;
/// A pair with less curvature than this, relative to the preconditioner's, is not stored.
constexpr double LEAST_CURVATURE = 1e-8;

double
Dot(const Eigen::VectorXd& a, const Eigen::VectorXd& b)
{
    return BestKernels().dot(a.data(), b.data(), a.size());
}

} // namespace

void
Lbfgs::Start(SmoothFunction& function)
{
    m_pairs = 0;
    m_scale = FIRST_SCALE;
    Resume(function);
}

void
Lbfgs::Resume(SmoothFunction& function)
{
    m_gradient.resize(x.size());
    value = function.Value(x);
    function.Gradient(m_gradient);
}

// The two-loop recursion. Each pass over the direction also takes the dot product for the next.
void
Lbfgs::FindDirection(SmoothFunction& function)
{
    const auto size = static_cast<Index>(m_memory.size());
    const Index count = std::min(m_pairs, size);
    const Index newest = (m_pairs - 1) % size;
    const auto pair = [&](Index age) -> Pair& {
        const Index slot = newest - std::clamp<Index>(age, 0, count - 1);
        return m_memory[slot < 0 ? slot + size : slot];
    };
    const auto addAndDot = [this](double scale, const auto& added, const auto& next) {
        return BestKernels().addAndDot(m_direction.data(),
                                       scale,
                                       added.data(),
                                       next.data(),
                                       x.size());
    };
    m_direction = m_gradient;
    double product = count > 0 ? Dot(m_direction, pair(0).step) : 0;
    for (Index age = 0; age < count; ++age)
    {
        pair(age).share = product * pair(age).inverseProduct;
        product = addAndDot(-pair(age).share, pair(age).change, pair(age + 1).step);
    }
    function.Precondition(m_direction);
    m_direction *= m_scale;
    product = count > 0 ? Dot(m_direction, pair(count - 1).change) : 0;
    for (Index age = count - 1; age >= 0; --age)
    {
        product = addAndDot(pair(age).share - product * pair(age).inverseProduct,
                            pair(age).step,
                            pair(age - 1).change);
    }
}

bool
Lbfgs::SearchLine(SmoothFunction& function)
{
    const double slope = Dot(m_gradient, m_direction);
    blocked = false;
    if (slope <= ROUNDING * std::abs(value))
    {
        return false;
    }
    const double longest = LONGEST_STEP / m_direction.cwiseAbs().maxCoeff();
    const auto probe = [&](double length) {
        m_trial = x + length * m_direction;
        return function.Value(m_trial) - value;
    };
    double length = std::min(1.0, longest);
    double gain = probe(length);
    int cuts = 0;
    for (; !(gain > SUFFICIENT_GAIN * length * slope); ++cuts)
    {
        if (cuts == MOST_CUTS)
        {
            blocked = !(slope < CLEAR_SLOPE * std::abs(value));
            function.Value(x);
            function.Gradient(m_gradient);
            return false;
        }
        const double vertex = 0.5 * length * slope / (length * slope - gain);
        length *= vertex > DEEPEST_CUT ? vertex : DEEPEST_CUT;
        gain = probe(length);
    }
    // Where the function hardly bends, as near a saddle, the step is too short to learn from.
    while (cuts == 0 && gain > NEARLY_LINEAR * length * slope && EXTENSION * length <= longest)
    {
        const double further = probe(EXTENSION * length);
        if (!(further > gain))
        {
            gain = probe(length);
            break;
        }
        length *= EXTENSION;
        gain = further;
    }
    value += gain;
    return true;
}

bool
Lbfgs::Step(SmoothFunction& function)
{
    FindDirection(function);
    if (!SearchLine(function))
    {
        return std::exchange(m_pairs, 0) > 0 && Step(function);
    }
    m_trialGradient.resize(x.size());
    function.Gradient(m_trialGradient);
    x.swap(m_trial);
    m_gradient.swap(m_trialGradient);
    m_trial = x - m_trial;
    m_trialGradient -= m_gradient;
    const double product = Dot(m_trial, m_trialGradient);
    m_direction = m_trialGradient;
    function.Precondition(m_direction);
    const double curvature = Dot(m_direction, m_trialGradient);
    if (product > LEAST_CURVATURE * curvature && curvature > TINY_DIVISOR)
    {
        Pair& pair = m_memory[m_pairs++ % m_memory.size()];
        pair.step.swap(m_trial);
        pair.change.swap(m_trialGradient);
        pair.inverseProduct = 1 / product;
        m_scale = product / curvature;
    }
    return true;
}

} // namespace ns3::bmm
