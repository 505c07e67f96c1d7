// SPDX-License-Identifier: GPL-2.0-only

// The method `fast`: user selection, quasi-Newton steps in phases and precoders at once, and
// rounding. The manual's page on the mathematics derives it.

#include "../bmm-start.h"
#include "../paper/bmm-iteration.h"
#include "bmm-user-selection.h"
#include "bmm-warm-start.h"

#include <algorithm>
#include <limits>

namespace ns3::bmm
{
namespace
{

constexpr int UNLIMITED = std::numeric_limits<int>::max();

/// Runs a short search from each of several user selections, and leaves the search at the best.
void
SelectUsers(const Run& run, LocalSearch& search)
{
    using namespace tuning::selection;
    LocalSearch::Checkpoint best;
    UserSelection selection(run.state, run.seed);
    const auto improves = [&](const Eigen::VectorXd& shares) {
        search.StartFromShares(shares);
        const double objective =
            search.Maximize(std::max(run.monitor.tolerance, TRIAL_TOLERANCE), TRIAL_STEPS);
        if (!(objective > best.objective))
        {
            return false;
        }
        search.Save(best);
        best.objective = objective;
        selection.SetIncumbent();
        return true;
    };
    if (!improves(run.start == 0 ? selection.ServeAll() : selection.Draw()))
    {
        return; // the objective is not a number, which Solve() reports
    }
    for (int trial = 0; trial < selection.CountTrials() && !run.monitor.Exhausted(); ++trial)
    {
        const bool mayExchange = trial < FIRST_EXCHANGES || trial % 2 == 0;
        auto shares = mayExchange ? selection.Exchange() : std::nullopt;
        if (!shares)
        {
            search.RandomizePhases(Random::Derive(run.seed, trial));
            shares = selection.Draw();
        }
        if (!improves(*shares))
        {
            search.Restore(best);
        }
    }
}

/// Rounds the relaxed design, whose objective is `relaxed`, and finishes the precoders for it.
void
RoundPhases(const Run& run, LocalSearch& search, double relaxed)
{
    search.Round(run.start > 0 ? std::optional(run.seed) : std::nullopt);
    if (search.Maximize(run.monitor.tolerance, UNLIMITED) < tuning::rounding::SPOILT * relaxed)
    {
        SelectUsers(run, search);
        search.Maximize(run.monitor.tolerance, UNLIMITED);
    }
}

/// Serial BMM from the best design so far. It needs no line search, so it may pass where one
/// failed.
void
FallBackOnBmm(const Run& run)
{
    run.state.design = run.monitor.best;
    const double before = run.state.Evaluate();
    IterateBmm(run, PrecoderStep::EXACT, /*serial=*/true);
    run.monitor.stalled = !(run.state.objective > before);
}

} // namespace

void
RunFast(const Run& run)
{
    const bool warm = LoadWarmStart(run);
    if (run.monitor.history.empty())
    {
        StartFromZeroForcing(run);
    }
    LocalSearch search(run.state, run.monitor);
    if (!warm || !ContinueWarmStart(run, search))
    {
        SelectUsers(run, search);
    }
    double objective = search.Maximize(run.monitor.tolerance, UNLIMITED);
    if (!run.monitor.Exhausted() &&
        search.TurnSurfaces(tuning::search::LEAST_GAIN_OF_TURN * run.monitor.tolerance))
    {
        objective = search.Maximize(run.monitor.tolerance, UNLIMITED);
    }
    if (search.IsRelaxed())
    {
        RoundPhases(run, search, objective);
    }
    if (search.IsBlocked() && !run.monitor.Exhausted() &&
        !HasFixedPower(run.state.problem.original))
    {
        FallBackOnBmm(run);
    }
}

} // namespace ns3::bmm
