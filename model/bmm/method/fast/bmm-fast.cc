// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-methods.h"
#include "bmm-local-search.h"
#include "bmm-user-selection.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

constexpr int UNLIMITED = std::numeric_limits<int>::max();
constexpr int WARM_STEPS = 4;            ///< after which a warm start is judged
constexpr int TRIAL_STEPS = 100;         ///< at most, for each choice of links
constexpr double TRIAL_TOLERANCE = 1e-3; ///< enough to rank the choices

/// Whether the climb from `start` has stayed so near it that it was the design for a like problem.
bool
StaysNear(const State& state, const Design& start)
{
    if (start.theta.size() > 0)
    {
        Vector theta = state.design.theta;
        state.problem.Project(theta);
        const double spread = (start.theta.array() - start.theta.mean()).abs2().sum();
        // Rounding to a list turns a few small moves into large ones.
        const bool rounded = (theta - state.design.theta).squaredNorm() > 0.02 * spread;
        if ((theta - start.theta).squaredNorm() > (rounded ? 0.6 : 0.25) * spread)
        {
            return false;
        }
    }
    for (size_t b = 0; b < start.precoders.size(); ++b)
    {
        const Matrix& before = start.precoders[b];
        const Matrix& now = state.design.precoders[b];
        double overlap = 0;
        for (Index j = 0; j < now.cols(); ++j)
        {
            overlap += std::sqrt(std::norm(before.col(j).dot(now.col(j))));
        }
        if (overlap < 0.9 * before.norm() * now.norm())
        {
            return false;
        }
    }
    return true;
}

/// Climbs from several choices of links for a while, and leaves the search at the best.
void
Explore(const Run& run, LocalSearch& search)
{
    LocalSearch::Checkpoint best;
    const double rough = std::max(run.monitor.tolerance, TRIAL_TOLERANCE);
    UserSelection selection(run.state, run.seed);
    const auto attempt = [&](const Eigen::VectorXd& shares) {
        search.Open(shares);
        const double objective = search.Maximize(rough, TRIAL_STEPS);
        if (objective > best.objective)
        {
            search.Save(best);
            best.objective = objective;
            selection.Adopt();
            return true;
        }
        return false;
    };
    attempt(run.start == 0 ? selection.Everyone() : selection.Drawn());
    for (int trial = 0; trial < selection.Trials() && !run.monitor.Exhausted(); ++trial)
    {
        // Exchanges get at most every other trial, after the first three.
        auto shares = trial < 3 || trial % 2 == 0 ? selection.Exchanged() : std::nullopt;

        if (!shares)
        {
            search.RandomizePhases(Random::Derive(run.seed, trial));
            shares = selection.Drawn();
        }
        if (!attempt(*shares))
        {
            search.Restore(best);
        }
    }
}

/// Loads the warm start into the state, and says whether it has a beam for every stream.
bool
Resume(const Run& run)
{
    State& state = run.state;
    if (!run.warmStart || run.warmStart->precoders.empty())
    {
        return false;
    }
    state.problem.Import(*run.warmStart, state.design.precoders);
    state.ScaleToLimits(false);
    state.Evaluate();
    run.monitor.Offer(state.design, state.objective);
    const auto& precoders = state.design.precoders;
    return std::all_of(precoders.begin(), precoders.end(), [](const Matrix& precoder) {
        return precoder.colwise().squaredNorm().minCoeff() > 0;
    });
}

/// Aims the beams anew, at the powers that they have, if that beats the stale ones.
void
Refresh(State& state, const Design& stale)
{
    Eigen::VectorXd powers(state.values.size());
    for (size_t b = 0; b < stale.precoders.size(); ++b)
    {
        for (const auto& link : state.problem.resources[b].links)
        {
            powers[link.index] = ColumnsOf(stale.precoders[b], link.streams).squaredNorm();
        }
    }
    const double before = state.objective;
    ZeroForce(state, powers);
    if (!(state.UpdateLinks() > before))
    {
        state.design.precoders = stale.precoders;
    }
}

} // namespace

void
RunFast(const Run& run)
{
    State& state = run.state;
    const bool resumed = Resume(run);
    if (run.monitor.history.empty())
    {
        StartFromZeroForcing(run);
    }
    LocalSearch search(state, run.monitor);
    bool trusted = false;
    if (resumed && state.problem.HasWeightsLike(*run.warmStart))
    {
        const Design start = state.design;
        Refresh(state, start);
        search.Begin();
        search.Maximize(run.monitor.tolerance, WARM_STEPS);
        UserSelection selection(state, run.seed);
        selection.Adopt();
        // Nothing shows whether a choice of links suits these weights, unless the design names its
        // own.
        const bool vouched = !run.warmStart->weights.empty() || IsMinimum(state.problem.objective);
        trusted = (vouched || selection.Trials() == 0) && StaysNear(state, start) &&
                  !search.NeglectsALink() && selection.IsInOrder();
    }
    if (!trusted)
    {
        Explore(run, search);
    }
    const double relaxed = search.Maximize(run.monitor.tolerance, UNLIMITED);
    if (search.IsRelaxed())
    {
        search.Round(run.start > 0 ? std::optional(run.seed) : std::nullopt);
        // Where rounding costs much, it has spoilt nulls, and other precoders may suit it better.
        if (search.Maximize(run.monitor.tolerance, UNLIMITED) < 0.8 * relaxed)
        {
            Explore(run, search);
            search.Maximize(run.monitor.tolerance, UNLIMITED);
        }
    }
    if (search.IsBlocked() && !run.monitor.Exhausted())
    {
        state.design = run.monitor.best;
        const double before = state.Evaluate();
        Iterate(run, PrecoderStep::EXACT, true);
        run.monitor.stalled = !(state.objective > before);
    }
}

} // namespace ns3::bmm
