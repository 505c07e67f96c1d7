// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-phase-line-search.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{
namespace
{

/// The share of the slope that a step has to gain. A large one keeps steps from overshooting.
constexpr double SUFFICIENT_GAIN = 0.3;
constexpr int MOST_HALVINGS = 40;
/// A slope below this share of the objective is lost in rounding.
constexpr double ROUNDING = 1e-14;

} // namespace

PhaseLineSearch::PhaseLineSearch(State& state)
    : m_state(state),
      m_byReceived(state.problem.resources.size()),
      m_byChannels(state.problem.resources.size())
{
}

void
PhaseLineSearch::Gradient(Eigen::VectorXd& gradient)
{
    const Vector& theta = m_state.design.theta;
    m_work.setZero(theta.size());
    for (size_t r = 0; r < m_byReceived.size(); ++r)
    {
        m_state.minorizers[r].Gradient(m_state.problem.weights, m_byReceived[r]);
        m_byChannels[r].resizeLike(m_state.channels[r].Channel());
        MultiplyAdjoint(m_byChannels[r], m_byReceived[r], m_state.design.precoders[r]);
        m_state.channels[r].AddGradient(m_byChannels[r], m_work);
    }
    gradient = 2 * m_work.cwiseProduct(theta.conjugate()).imag();
}

bool
PhaseLineSearch::Advance(const Eigen::VectorXd& direction, double slope)
{
    if (!(slope > ROUNDING * m_state.objective && slope > TINY_SQUARE))
    {
        return false;
    }
    const double before = m_state.objective;
    m_start = m_state.design.theta;
    m_length = std::min(2 * m_length, 1 / direction.cwiseAbs().maxCoeff());
    for (int cut = 0; cut < MOST_HALVINGS; ++cut, m_length /= 2)
    {
        m_turns = m_length * direction;
        BestKernels().phasors(m_work.data(), m_turns.data(), m_turns.size());
        BestKernels().scaleRows(m_state.design.theta, m_work.data(), false, m_start);
        if (m_state.Evaluate() >= before + SUFFICIENT_GAIN * m_length * slope)
        {
            return true;
        }
    }
    m_length = std::numeric_limits<double>::max();
    m_state.design.theta = m_start;
    m_state.Evaluate();
    return false;
}

} // namespace ns3::bmm
