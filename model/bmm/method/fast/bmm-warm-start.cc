// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-warm-start.h"

#include "bmm-user-selection.h"

#include <algorithm>
#include <limits>

namespace ns3::bmm
{
namespace
{

using namespace tuning::warm;

/// Whether the problem's weights are those of `design` but for a factor, or it names none.
bool
HasSimilarWeights(const Problem& problem, const Design& design)
{
    double least = std::numeric_limits<double>::max();
    double most = 0;
    size_t k = 0;
    for (const auto& resource : problem.resources)
    {
        for (size_t i = 0; i < resource.links.size() && k < design.weights.size(); ++i, ++k)
        {
            if (const double weight = resource.links[i].weight; weight > 0 || design.weights[k] > 0)
            {
                const double ratio = weight / std::max(design.weights[k], TINY);
                least = std::min(least, ratio);
                most = std::max(most, ratio);
            }
        }
    }
    return most / WEIGHT_SPREAD <= least;
}

bool
PhasesStayNear(const State& state, const Vector& start)
{
    if (start.size() == 0)
    {
        return true;
    }
    Vector theta = state.design.theta;
    state.problem.Project(theta);
    const double variance = (start.array() - start.mean()).abs2().sum();
    const bool discrete = (theta - state.design.theta).squaredNorm() > ROUNDING_MOVE * variance;
    return (theta - start).squaredNorm() <=
           (discrete ? DISCRETE_PHASE_MOVE : PHASE_MOVE) * variance;
}

bool
BeamsStayNear(const State& state, const std::vector<Matrix>& start)
{
    for (size_t r = 0; r < start.size(); ++r)
    {
        const Matrix& now = state.design.precoders[r];
        double overlap = 0;
        for (Index j = 0; j < now.cols(); ++j)
        {
            overlap += std::sqrt(std::norm(start[r].col(j).dot(now.col(j))));
        }
        if (overlap < BEAM_CORRELATION * start[r].norm() * now.norm())
        {
            return false;
        }
    }
    return true;
}

/// Zero-forces for the new channel with the powers of the `old` precoders, if that beats them.
void
AimBeamsAnew(State& state, const std::vector<Matrix>& old)
{
    Eigen::VectorXd powers(state.values.size());
    for (size_t r = 0; r < old.size(); ++r)
    {
        for (const auto& link : state.problem.resources[r].links)
        {
            powers[link.index] = ColumnsOf(old[r], link.streams).squaredNorm();
        }
    }
    const double before = state.objective;
    ZeroForce(state, powers);
    if (!(state.UpdateLinks() > before))
    {
        state.design.precoders = old;
    }
}

} // namespace

bool
LoadWarmStart(const Run& run)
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
    const auto hasEveryBeam = [](const Matrix& precoder) {
        return precoder.colwise().squaredNorm().minCoeff() > 0;
    };
    const auto& precoders = state.design.precoders;
    // A link without a beam has no gradient. The search notices where a sum neglects it.
    const bool mayLackBeams = state.objective > 0 && !run.warmStart->weights.empty();
    return (mayLackBeams || std::all_of(precoders.begin(), precoders.end(), hasEveryBeam)) &&
           (!state.problem.utility.UsesWeights() ||
            HasSimilarWeights(state.problem.original, *run.warmStart));
}

bool
ContinueWarmStart(const Run& run, LocalSearch& search)
{
    State& state = run.state;
    const Design start = state.design;
    AimBeamsAnew(state, start.precoders);
    search.StartFromPrecoders();
    search.Maximize(run.monitor.tolerance, STEPS);
    UserSelection selection(state, run.seed);
    selection.SetIncumbent();
    // If the design does not name its weights, nothing shows that its selection suits these.
    const bool weightsFit = !run.warmStart->weights.empty() ||
                            !state.problem.utility.UsesWeights() || selection.CountTrials() == 0;
    return weightsFit && PhasesStayNear(state, start.theta) &&
           BeamsStayNear(state, start.precoders) && !search.NeglectsALink() &&
           selection.IsPlausible();
}

} // namespace ns3::bmm
