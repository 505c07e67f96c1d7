// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-amplifier-block.h"

#include "../../numeric/bmm-floors.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace ns3::bmm
{
namespace
{

/// A load may miss 1 by this, as the multipliers are inexact. The step is scaled into the budget.
constexpr double LOAD_TOLERANCE = 1e-9;
/// With several turns, this many of their multipliers are fitted, the most violated first.
constexpr int MOST_FITS = 8;
/// A bracket for a multiplier widens by this factor, up to this many times.
constexpr double WIDENING = 4;
constexpr int MOST_WIDENINGS = 200;

} // namespace

AmplifierBlock::AmplifierBlock(State& state, size_t surface, bool serial)
    : PhaseBlock(state, surface, serial),
      m_state(state),
      m_elements(state.problem.surfaces[surface].elements),
      m_amplifiers(state.problem.surfaces[surface].model->GetAmplifier()->elements)
{
}

void
AmplifierBlock::Anchor()
{
    PhaseBlock::Anchor();
    std::vector<const Eigen::VectorXd*> watts;
    for (const NormalizedResource& resource : m_state.problem.resources)
    {
        for (const NoiseSources& sources : resource.amplifiers)
        {
            if (sources.coefficient == m_elements.first)
            {
                watts.push_back(&sources.watts);
            }
        }
    }
    m_noise = MeasureHearing(watts);
    m_inflows.clear();
    const auto& loads = m_state.amplifiers.Measure(m_state.design);
    for (size_t b = 0; b < loads.size(); ++b)
    {
        if (m_state.problem.budgets[b].coefficients.first == m_elements.first)
        {
            m_inflows.push_back(loads[b].inflows);
        }
    }
    m_multipliers.resize(m_inflows.size());
}

double
AmplifierBlock::MeasureLoad(size_t budget) const
{
    return m_inflows[budget].dot(
        m_state.design.theta.segment(m_elements.first, m_amplifiers).cwiseAbs2());
}

void
AmplifierBlock::Move(const Eigen::VectorXd& weights, double stiffness)
{
    Eigen::VectorXd prices = m_noise.lazyProduct(weights);
    for (size_t b = 0; b < m_inflows.size(); ++b)
    {
        prices.head(m_amplifiers) += m_multipliers[b] * m_inflows[b];
    }
    SetPrices(prices);
    PhaseBlock::Maximize(weights, stiffness);
}

void
AmplifierBlock::FitMultiplier(size_t budget, const Eigen::VectorXd& weights, double stiffness)
{
    // The inverse root of the load is nearly linear in the multiplier.
    const auto slack = [&](double multiplier) {
        m_multipliers[budget] = multiplier;
        Move(weights, stiffness);
        return 1 / std::sqrt(MeasureLoad(budget) + TINY) - 1;
    };
    double high =
        m_multipliers[budget] > 0 ? m_multipliers[budget] : weights.dot(m_state.values) + TINY;
    double low = 0;
    double atLow = slack(0);
    if (atLow >= 0)
    {
        return;
    }
    double atHigh = slack(high);
    for (int count = 0; atHigh < 0 && count < MOST_WIDENINGS; ++count)
    {
        low = std::exchange(high, high * WIDENING);
        atLow = std::exchange(atHigh, slack(high));
    }
    if (atHigh > 0)
    {
        std::uintmax_t rounds = MOST_WIDENINGS;
        const auto isNarrow = [](double a, double b) { return b - a <= LOAD_TOLERANCE * b; };
        slack(boost::math::tools::toms748_solve(slack, low, high, atLow, atHigh, isNarrow, rounds)
                  .second);
    }
}

void
AmplifierBlock::Maximize(const Eigen::VectorXd& weights, double stiffness)
{
    Move(weights, stiffness);
    for (int fit = 0; fit < MOST_FITS; ++fit)
    {
        size_t worst = 0;
        double violation = 0;
        for (size_t b = 0; b < m_inflows.size(); ++b)
        {
            const double excess = MeasureLoad(b) - 1;
            if (const double own = m_multipliers[b] > 0 ? std::abs(excess) : excess;
                own > violation)
            {
                worst = b;
                violation = own;
            }
        }
        if (violation < 2 * LOAD_TOLERANCE)
        {
            break;
        }
        FitMultiplier(worst, weights, stiffness);
    }

    // The multipliers are inexact, so the step is made feasible and taken only if it gains.
    auto theta = RowsOf(m_state.design.theta, m_elements);
    for (size_t b = 0; b < m_inflows.size(); ++b)
    {
        theta.topRows(m_amplifiers) *= 1 / std::sqrt(std::max(1.0, MeasureLoad(b)));
    }
    Eigen::VectorXd gains = Eigen::VectorXd::Zero(weights.size());
    AddGains(gains);
    if (!(weights.dot(gains) > 0))
    {
        theta = GetAnchor();
    }
}

void
AmplifierBlock::AddGains(Eigen::VectorXd& values)
{
    PhaseBlock::AddGains(values);
    const Eigen::VectorXd rise =
        RowsOf(m_state.design.theta, m_elements).cwiseAbs2() - GetAnchor().cwiseAbs2();
    values -= m_noise.transpose().lazyProduct(rise);
}

} // namespace ns3::bmm
