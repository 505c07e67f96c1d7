// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-local-search.h"

#include "../../system/bmm-power-control.h"
#include "bmm-common-turn.h"
#include "bmm-eigenmodes.h"
#include "bmm-precision.h"
#include "bmm-user-selection.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{

LocalSearch::LocalSearch(State& state, ConvergenceMonitor& monitor)
    : m_state(state),
      m_monitor(monitor),
      m_surfaces(state.problem, state.design.theta),
      m_initializer(state, m_surfaces),
      m_objective(state, m_surfaces),
      m_single(ChoosePrecision(state, monitor.tolerance))
{
    m_lbfgs.x.setZero(m_objective.Size());
}

void
LocalSearch::OpenChannels(const Eigen::VectorXd& shares)
{
    if (m_surfaces.Size() > 0)
    {
        m_initializer.SetShares(shares);
        m_lbfgs.Start(m_initializer);
        for (int step = 0; step < tuning::start::MOST_STEPS && !m_monitor.Exhausted(); ++step)
        {
            const double before = m_lbfgs.value;
            const bool moved = m_lbfgs.Step(m_initializer);
            m_monitor.CountIteration();
            if (!moved || m_lbfgs.value < tuning::start::LEAST_GAIN * before)
            {
                break;
            }
        }
    }
}

void
LocalSearch::StartFromShares(const Eigen::VectorXd& shares)
{
    OpenChannels(shares);
    ZeroForce(m_state, shares);
    StartFromPrecoders();
}

void
LocalSearch::StartFromPrecoders()
{
    m_state.UpdateLinks();
    m_objective.Reset();
    if (!m_single || m_monitor.Exhausted())
    {
        Offer();
    }
}

void
LocalSearch::RandomizePhases(uint64_t seed)
{
    Random random(seed);
    m_surfaces.Randomize(random, m_lbfgs.x);
    m_surfaces.Apply(m_lbfgs.x, m_state.design.theta);
    m_state.UpdateChannels();
}

bool
LocalSearch::NeglectsALink() const
{
    const Eigen::VectorXd weightedValues = m_state.problem.weights.cwiseProduct(m_state.values);
    for (size_t r = 0; r < m_state.problem.resources.size(); ++r)
    {
        for (const auto& link : m_state.problem.resources[r].links)
        {
            if (!IsServed(weightedValues, link.index) &&
                m_objective.GainOverCost(r, link) > tuning::warm::UNSERVED_MARGIN)
            {
                return true;
            }
        }
    }
    return false;
}

double
LocalSearch::Offer()
{
    if (!m_objective.KeepsLimits())
    {
        m_unscaled = m_state.design;
        m_state.ScaleToLimits(false);
        m_state.UpdateLinks();
        if (m_state.problem.HasTarget())
        {
            ControlPower(m_state);
        }
    }
    const double objective = m_state.objective;
    if (!m_surfaces.IsRelaxed() && m_noise == 1 && objective > m_monitor.objective)
    {
        if (m_single)
        {
            UseDoublePrecision(m_state);
            m_state.Evaluate();
            ChoosePrecision(m_state, m_monitor.tolerance);
        }
        m_monitor.Offer(m_state.design, m_state.objective);
    }
    if (!m_objective.KeepsLimits())
    {
        std::swap(m_state.design, m_unscaled);
        m_state.problem.budgets.empty() ? m_state.UpdateLinks() : m_state.Evaluate();
    }
    return objective;
}

bool
LocalSearch::RunStage(double tolerance, int& steps, int length)
{
    if (SeparateStreams(m_state))
    {
        m_state.UpdateLinks();
    }
    m_objective.Anchor(m_lbfgs.x);
    m_lbfgs.Start(m_objective);
    for (int smallGains = 0; smallGains < tuning::search::SMALL_GAINS; --length)
    {
        if (length == 0 || steps == 0 || m_monitor.Exhausted())
        {
            return false;
        }
        --steps;
        const double before = m_lbfgs.value;
        const bool moved = m_lbfgs.Step(m_objective);
        if (m_objective.KeepsLimits() && !m_surfaces.IsRelaxed() && m_noise == 1)
        {
            m_single ? m_monitor.Announce(m_state.objective) : void(Offer());
        }
        m_monitor.CountIteration();
        if (!moved)
        {
            break;
        }
        smallGains = m_lbfgs.value - before <= tolerance ? smallGains + 1 : 0;
    }
    return true;
}

double
LocalSearch::Advance(double tolerance, int steps)
{
    RunStage(tolerance, steps, steps);
    return m_state.objective;
}

double
LocalSearch::Maximize(double tolerance, int steps)
{
    using namespace tuning::search;
    double gap = 0;
    int tightenings = 0;
    for (int length = FIRST_STAGE_STEPS;; length = std::min(2 * length, MOST_STAGE_STEPS))
    {
        const double stageTolerance = std::max(tolerance, TOLERANCE_OVER_GAP * gap);
        const double before = m_state.objective;
        const bool converged = RunStage(stageTolerance, steps, length);
        const double objective = Offer();
        gap = m_objective.Gap();
        const bool tight = !(gap > GAP_OVER_TOLERANCE * tolerance);
        const bool stale =
            std::abs(m_state.objective - before) > STALE_STAGE_GAIN * tolerance * before;
        const bool final =
            (tight && !stale && stageTolerance == tolerance) || tightenings == MOST_TIGHTENINGS;
        if ((converged && final) || steps == 0 || m_monitor.Exhausted())
        {
            return objective;
        }
        if (converged && !tight)
        {
            m_objective.Tighten();
            ++tightenings;
        }
    }
}

bool
LocalSearch::TurnSurfaces()
{
    return bmm::TurnSurfaces(m_objective, m_lbfgs, m_surfaces, m_monitor.tolerance);
}

void
LocalSearch::SetNoise(double factor)
{
    m_noise = factor;
    m_objective.SetNoise(factor);
    for (CascadedChannel& channel : m_state.channels)
    {
        channel.SetNoise(factor);
    }
    m_state.Evaluate();
}

bool
LocalSearch::RaisePrecision()
{
    UseDoublePrecision(m_state);
    m_state.Evaluate();
    return std::exchange(m_single, false);
}

void
LocalSearch::Save(Checkpoint& checkpoint) const
{
    checkpoint.design = m_state.design;
    checkpoint.surfaceVariables = m_lbfgs.x.head(m_surfaces.Size());
}

void
LocalSearch::Restore(const Checkpoint& checkpoint)
{
    m_state.design = checkpoint.design;
    m_lbfgs.x.head(m_surfaces.Size()) = checkpoint.surfaceVariables;
    m_state.Evaluate();
    m_objective.Reset();
}

} // namespace ns3::bmm
