// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-precoder-qcqp.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{
namespace
{

/// R is singular with fewer streams than antennas, so a multiple of I is added: the larger of these
/// shares of the gradient's norm and of R's trace. As a proximal term, it keeps the ascent.
constexpr double RIDGE_BY_GRADIENT = 1e-9;
constexpr double RIDGE_BY_TRACE = 1e-13;
/// The same for the Hessian of the dual, scaled to a unit diagonal. Constraints may be dependent.
constexpr double NEWTON_RIDGE = 1e-9;
/// A slack constraint drops out if its own Newton step is 1 / this times its multiplier.
constexpr double DROP_OUT = 1e-3;
/// Of the loads, by the optimality conditions.
constexpr double TOLERANCE = 1e-10;
constexpr int MOST_DUAL_ROUNDS = 40;
/// Below this violation, the fall of the dual is lost in rounding, and only the loads can tell.
constexpr double NEAR_OPTIMUM = 1e-4;
/// A Newton step is accepted if it leaves no more than this share of the violation.
constexpr double SUFFICIENT_FALL = 0.9;
/// Otherwise it is cut by this factor, down to these lengths.
constexpr double CUT = 0.3;
constexpr double SHORTEST_DUAL_STEP = 1e-6;
constexpr double SHORTEST_STEP_NEAR_OPTIMUM = 0.2;

} // namespace

PrecoderQcqp::PrecoderQcqp(const PowerConstraints& limits)
    : m_limits(limits)
{
}

double
PrecoderQcqp::Dual(const std::vector<Group>& groups, const Matrix& gradient)
{
    const Matrix& general = m_limits.General();
    const Index antennas = m_start.rows();
    const Index rows = antennas + general.rows();
    m_scaledRows = general;
    for (Index row = antennas; row < rows; ++row)
    {
        m_scaledRows.row(row - antennas) *= m_multipliers[m_limits.Owner(row)];
    }
    m_penalty.setZero(antennas, antennas);
    if (rows > antennas)
    {
        AdjointMultiply(m_penalty, general, m_scaledRows);
    }
    for (Index row = 0; row < antennas; ++row)
    {
        m_penalty(row, row) += m_limits.Weight(row) * m_multipliers[m_limits.Owner(row)];
    }
    m_right = gradient;
    m_candidate = m_start;
    m_white.resizeLike(m_start);
    m_image.resize(rows, m_start.cols());
    m_factorImage.resize(rows, antennas);
    m_coupling.resize(rows, rows);
    m_overlap.resize(rows, rows);
    m_hessian.setZero(m_limits.Count(), m_limits.Count());
    Multiply(m_right, m_penalty, m_start, Store::SUBTRACT);
    for (const auto& [columns, curvature] : groups)
    {
        m_system = curvature + m_penalty;
        m_system.diagonal().array() += m_ridge;
        auto factor = m_factorImage.topRows(antennas);
        auto candidate = ColumnsOf(m_candidate, columns);
        auto image = ColumnsOf(m_image, columns);
        InverseFactor(factor, m_system, m_ridge);
        AdjointMultiply(ColumnsOf(m_white, columns), factor, ColumnsOf(m_right, columns));
        Multiply(candidate, factor, ColumnsOf(m_white, columns), Store::ADD);

        image.topRows(antennas) = candidate;
        Multiply(image.bottomRows(general.rows()), general, candidate);
        Multiply(m_factorImage.bottomRows(general.rows()), general, factor);
        MultiplyAdjoint(m_coupling, m_factorImage, m_factorImage);
        MultiplyAdjoint(m_overlap, image, image);
        for (Index j = 0; j < rows; ++j)
        {
            for (Index i = 0; i < rows; ++i)
            {
                m_hessian(m_limits.Owner(i), m_limits.Owner(j)) +=
                    2 * m_limits.Weight(i) * m_limits.Weight(j) *
                    (m_coupling(i, j) * std::conj(m_overlap(i, j))).real();
            }
        }
    }
    m_limits.Measure(m_candidate, m_image, m_loads);
    return m_white.squaredNorm() + m_multipliers.sum() - m_multipliers.dot(m_startLoads);
}

double
PrecoderQcqp::Violation() const
{
    double worst = 0;
    for (Index j = 0; j < m_loads.size(); ++j)
    {
        const double excess = m_loads[j] - 1;
        worst = std::max(worst, m_multipliers[j] > 0 ? std::abs(excess) : excess);
    }
    return worst;
}

void
PrecoderQcqp::NewtonStep(bool secular)
{
    const Index count = m_loads.size();
    m_newton.setIdentity(count, count);
    m_newtonFactor.resize(count, count);
    m_newtonSides.setZero(count, 2);
    // A slack limit whose own step would pass zero goes there, and leaves the system.
    const auto leaves = [this](Index j) {
        return m_loads[j] < 1 && m_multipliers[j] * m_hessian(j, j) <= DROP_OUT * (1 - m_loads[j]);
    };
    for (Index j = 0; j < count; ++j)
    {
        m_step[j] = leaves(j) ? 0 : 1 / std::sqrt(m_hessian(j, j));
        const double load = m_loads[j];
        m_newtonSides(j, 0) = m_step[j] * (secular ? 2 * load * (std::sqrt(load) - 1) : load - 1);
        for (Index i = 0; i < j; ++i)
        {
            m_newton(j, i) = m_step[i] * m_step[j] * m_hessian(i, j) * (1 - NEWTON_RIDGE);
        }
    }
    InverseFactor(m_newtonFactor, m_newton, NEWTON_RIDGE);
    AdjointMultiply(m_newtonSides.col(1), m_newtonFactor, m_newtonSides.col(0));
    Multiply(m_newtonSides.col(0), m_newtonFactor, m_newtonSides.col(1));
    for (Index j = 0; j < count; ++j)
    {
        m_step[j] = leaves(j) ? -m_multipliers[j] : m_step[j] * m_newtonSides(j, 0).real();
    }
}

void
PrecoderQcqp::Maximize(const std::vector<Group>& groups,
                       const Matrix& gradient,
                       Eigen::Ref<Matrix> precoder)
{
    const double steepness = gradient.norm();
    if (!(steepness > TINY))
    {
        return;
    }
    m_ridge = RIDGE_BY_GRADIENT * steepness;
    for (const auto& group : groups)
    {
        m_ridge = std::max(m_ridge, RIDGE_BY_TRACE * group.curvature.trace().real());
    }
    const Index count = m_limits.Count();
    if (m_multipliers.size() != count)
    {
        m_multipliers.setConstant(count, steepness / static_cast<double>(count));
        m_step.resize(count);
    }
    m_start = precoder;
    m_limits.Measure(m_start, m_image, m_startLoads);
    double dual = Dual(groups, gradient);
    double violation = Violation();
    for (int round = 0; round < MOST_DUAL_ROUNDS && violation > TOLERANCE; ++round)
    {
        NewtonStep(true);
        if (m_step.dot(m_loads) <= m_step.sum())
        {
            NewtonStep(false);
        }
        m_previous = m_multipliers;
        const double dualBefore = dual;
        const double violationBefore = violation;
        const bool near = violation < NEAR_OPTIMUM;
        const double shortest = near ? SHORTEST_STEP_NEAR_OPTIMUM : SHORTEST_DUAL_STEP;
        bool gains = false;
        for (double length = 1; length > shortest && !gains; length *= CUT)
        {
            m_multipliers = (m_previous + length * m_step).cwiseMax(0);
            dual = Dual(groups, gradient);
            violation = Violation();
            gains = violation < SUFFICIENT_FALL * violationBefore || (!near && dual < dualBefore);
        }
        if (!gains)
        {
            break;
        }
    }

    // The search is inexact, so the step is made feasible and taken only if it gains.
    m_candidate *= 1 / std::sqrt(std::max(1.0, m_loads.maxCoeff()));
    m_white = m_candidate - m_start;
    m_right = 2 * gradient;
    for (const auto& [columns, curvature] : groups)
    {
        Multiply(ColumnsOf(m_right, columns),
                 curvature,
                 ColumnsOf(m_white, columns),
                 Store::SUBTRACT);
    }
    if (m_white.cwiseProduct(m_right.conjugate()).sum().real() > 0)
    {
        precoder = m_candidate;
    }
}

} // namespace ns3::bmm
