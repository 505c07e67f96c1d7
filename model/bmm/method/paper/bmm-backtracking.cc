// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-backtracking.h"

namespace ns3::bmm
{
namespace
{

/// Each call first tries this share of the last stiffness, so that steps can grow again.
constexpr double RELAXATION = 0.7;
/// Beyond this stiffness, a step is lost in rounding.
constexpr double STIFFEST = 1e9;

} // namespace

Backtracking::Backtracking(State& state)
    : m_state(state)
{
}

void
Backtracking::Ascend(Block& block,
                     const Eigen::VectorXd& weights,
                     const std::function<double()>& function)
{
    const double before = function();
    m_start = m_state.design;
    for (m_stiffness = std::max(1.0, m_stiffness * RELAXATION); m_stiffness < STIFFEST;
         m_stiffness *= 2)
    {
        block.Maximize(weights, m_stiffness);
        block.Commit();
        if (function() >= before)
        {
            return;
        }
        // The function may have changed other blocks too, which the anchor takes as they were.
        m_state.design = m_start;
        m_state.Evaluate();
    }
    m_stiffness = 1;
}

} // namespace ns3::bmm
