// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-local-search.h"

#include "bmm-tuning.h"
#include "bmm-user-selection.h"

#include <algorithm>

namespace ns3::bmm
{

LocalSearch::LocalSearch(State& state, ConvergenceMonitor& monitor)
    : m_state(state),
      m_monitor(monitor),
      m_surfaces(state.problem, state.design.theta),
      m_initializer(state, m_surfaces),
      m_objective(state, m_surfaces)
{
    m_lbfgs.x.setZero(m_objective.Size());
}

void
LocalSearch::StartFromShares(const Eigen::VectorXd& shares)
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
    ZeroForce(m_state, shares);
    StartFromPrecoders();
}

void
LocalSearch::StartFromPrecoders()
{
    m_state.UpdateLinks();
    m_objective.Reset();
    Offer();
}

void
LocalSearch::RandomizePhases(uint64_t seed)
{
    m_lbfgs.x.head(m_surfaces.Size()) = Random(seed).Angles(m_surfaces.Size());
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
        m_unscaledPrecoders = m_state.design.precoders;
        m_state.ScaleToLimits(false);
        m_state.UpdateLinks();
    }
    const double objective = m_state.objective;
    if (!m_surfaces.IsRelaxed())
    {
        m_monitor.Offer(m_state.design, objective);
    }
    if (!m_objective.KeepsLimits())
    {
        m_state.design.precoders.swap(m_unscaledPrecoders);
        m_state.UpdateLinks();
    }
    return objective;
}

bool
LocalSearch::RunStage(double tolerance, int& steps, int length)
{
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
        if (m_objective.KeepsLimits())
        {
            Offer();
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

// The objective is nearly a sinusoid in the common angle, so three samples give its peak.
bool
LocalSearch::TurnSurfaces(double tolerance)
{
    constexpr double THIRD = 2 * M_PI / 3;
    bool turned = false;
    for (size_t s = 0; s < m_state.problem.surfaces.size(); ++s)
    {
        auto angles = RowsOf(m_lbfgs.x, m_surfaces.GetFirstVariables(s));
        const Eigen::ArrayXd start = angles;
        const auto valueAt = [&](double angle) {
            angles = start + angle;
            return m_objective.Value(m_lbfgs.x);
        };
        const double present = m_lbfgs.value;
        const Complex phasor = (present + valueAt(THIRD) * std::polar(1.0, THIRD) +
                                valueAt(-THIRD) * std::polar(1.0, -THIRD)) *
                               (2.0 / 3);
        const bool gains = std::abs(phasor) - phasor.real() > tolerance &&
                           valueAt(std::arg(phasor)) > present + tolerance;
        m_lbfgs.value = valueAt(gains ? std::arg(phasor) : 0);
        turned = turned || gains;
    }
    return turned;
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
