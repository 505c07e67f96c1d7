// SPDX-License-Identifier: GPL-2.0-only

// The method `fast`: user selection, quasi-Newton steps in phases and precoders at once, and
// rounding. The manual's page on the mathematics derives it.

#include "../bmm-start.h"
#include "../paper/bmm-iteration.h"
#include "bmm-downlink-search.h"
#include "bmm-precision.h"
#include "bmm-stream-search.h"
#include "bmm-tabu-search.h"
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

/// Makes a design for more noise than there is, so that it needs no deep nulls, and rounds it.
void
RoundInNoise(const Run& run, LocalSearch& search, int retry)
{
    using namespace tuning::rounding;
    Run own = run;
    own.seed = Random::Derive(~run.seed, retry);
    StreamSearch streams(own, search);
    const double exponent =
        LEAST_NOISE_EXPONENT + (1 - LEAST_NOISE_EXPONENT) * (retry + 0.5) / RETRIES;
    streams.StartAnew(1 + retry, std::pow(streams.GetSnr(), exponent));
    search.Maximize(tuning::selection::TRIAL_TOLERANCE, NOISY_STEPS);
    search.Round(own.seed);
    search.SetNoise(1);
    search.Round(std::nullopt);
    search.Maximize(run.monitor.tolerance, UNLIMITED);
}

/// Searches among the discrete values from the best design so far, and finishes the powers.
void
SearchValues(const Run& run, LocalSearch& search)
{
    for (Design& design : TabuSearch(run.state.problem, run.seed).Solve(run.monitor.best.theta))
    {
        run.state.design = std::move(design);
        run.state.ScaleToLimits(false);
        run.state.UpdateChannels();
        search.StartFromPrecoders();
        search.Maximize(run.monitor.tolerance, UNLIMITED);
    }
}

/// Rounds the relaxed design, whose objective is `relaxed`, and finishes the precoders for it.
void
RoundPhases(const Run& run, std::optional<LocalSearch>& search, double relaxed)
{
    using namespace tuning::rounding;
    search->Round(run.start > 0 ? std::optional(run.seed) : std::nullopt);
    const double rounded = search->Maximize(run.monitor.tolerance, UNLIMITED);
    if (StreamSearch::Suits(run.state.problem) && !DownlinkSearch::Suits(run.state.problem))
    {
        const int retries = rounded < WORTH_RETRIES * relaxed ? RETRIES : 0;
        for (int retry = 0; retry < retries && !run.monitor.Exhausted(); ++retry)
        {
            RoundInNoise(run, search.emplace(run.state, run.monitor), retry);
        }
        if (rounded < WORTH_RETRIES * relaxed && !run.monitor.Exhausted() &&
            TabuSearch::Suits(run.state.problem))
        {
            SearchValues(run, *search);
        }
    }
    else if (rounded < SPOILT * relaxed)
    {
        SelectUsers(run, *search);
        search->Maximize(run.monitor.tolerance, UNLIMITED);
    }
}

/// Serial BMM from the best design so far. It needs no line search, so it may pass where one
/// failed.
void
FallBackOnBmm(const Run& run)
{
    UseDoublePrecision(run.state);
    run.state.design = run.monitor.best;
    const double before = run.state.Evaluate();
    IterateBmm(run, PrecoderStep::EXACT, /*serial=*/true);
    run.monitor.stalled = !(run.state.objective > before);
}

/// The search for an objective with a PowerCost, whose warm start has made the choice of users.
void
LowerPower(const Run& run)
{
    StartPrecoders(run);
    LocalSearch search(run.state, run.monitor);
    search.StartFromPrecoders();
    search.Maximize(run.monitor.tolerance, UNLIMITED);
    if (search.IsRelaxed())
    {
        search.Round(std::nullopt);
        search.Maximize(run.monitor.tolerance, UNLIMITED);
    }
}

} // namespace

void
RunFast(const Run& run)
{
    if (run.state.problem.cost)
    {
        return LowerPower(run);
    }
    const bool warm = LoadWarmStart(run);
    if (run.monitor.history.empty())
    {
        StartPrecoders(run);
    }
    const NormalizedProblem& problem = run.state.problem;
    std::optional<LocalSearch> search;
    const bool selects = !warm || !ContinueWarmStart(run, search.emplace(run.state, run.monitor));
    if (selects && DownlinkSearch::Suits(problem))
    {
        if (DownlinkSearch(run).Solve())
        {
            return;
        }
        search.emplace(run.state, run.monitor).StartFromPrecoders();
    }
    else if (selects)
    {
        LocalSearch& local = search ? *search : search.emplace(run.state, run.monitor);
        StreamSearch::Suits(problem) ? StreamSearch(run, local).Solve() : SelectUsers(run, local);
    }
    double objective = search->Maximize(run.monitor.tolerance, UNLIMITED);
    if (!run.monitor.Exhausted() && search->TurnSurfaces())
    {
        objective = search->Maximize(run.monitor.tolerance, UNLIMITED);
    }
    if (search->IsRelaxed())
    {
        RoundPhases(run, search, objective);
    }
    if (search->IsBlocked() && search->RaisePrecision())
    {
        search->Maximize(run.monitor.tolerance, UNLIMITED);
    }
    if (search->IsBlocked() && !run.monitor.Exhausted() && !HasFixedPower(problem.original))
    {
        FallBackOnBmm(run);
    }
}

} // namespace ns3::bmm
