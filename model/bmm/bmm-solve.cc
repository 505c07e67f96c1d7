// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-solve.h"

#include "method/bmm-check-options.h"
#include "method/bmm-methods.h"
#include "numeric/bmm-parallel.h"
#include "system/bmm-evaluate.h"

#include <mutex>

namespace ns3::bmm
{
namespace
{

/// For each group, the allowed coefficient nearest to those that `given` has for its elements, or a
/// random one if `given` is empty.
Vector
AllowedPhases(const Problem& problem, const Groups& groups, const Vector& given, uint64_t seed)
{
    Random random(seed);
    Vector theta = given.size() > 0 ? groups.Average(given) : random.Phasors(groups.Count());
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const auto model = MakeSurfaceModel(problem.surfaces[s]);
        auto own = theta.segment(groups.OfSurface(s).first, groups.OfSurface(s).size);
        given.size() > 0 ? model->Project(own) : model->Randomize(random, own);
    }
    return theta;
}

/// The coefficients of a solve that designs the precoders alone.
std::optional<Vector>
HeldPhases(const Problem& problem, const Options& options)
{
    const MethodInfo::Surfaces surfaces = GetMethodInfo(options.method).surfaces;
    if (surfaces == MethodInfo::Surfaces::ABSENT)
    {
        return Vector::Zero(CountElements(problem.surfaces));
    }
    if (options.holdPhases)
    {
        return options.warmStart->theta;
    }
    if (surfaces == MethodInfo::Surfaces::RANDOM)
    {
        const Groups groups(problem.surfaces);
        return groups.Expand(AllowedPhases(problem, groups, options.initialPhases, options.seed));
    }
    return std::nullopt;
}

ConvergenceMonitor
RunStart(const Problem& problem,
         const NormalizedProblem& normalized,
         const Options& options,
         unsigned start,
         Clock::time_point began)
{
    const MethodInfo& method = GetMethodInfo(options.method);
    ConvergenceMonitor monitor(normalized,
                               options.iterations > 0 ? options.iterations : method.iterations,
                               options.tolerance.value_or(method.tolerance),
                               began);
    const uint64_t seed = Random::Derive(options.seed, start);
    const Design* warmStart = start == 0 && options.warmStart ? &*options.warmStart : nullptr;
    State state(normalized);
    if (normalized.elements > 0)
    {
        const Vector none;
        const Vector& given = warmStart    ? warmStart->theta
                              : start == 0 ? options.initialPhases
                                           : none;
        state.design.theta = AllowedPhases(problem, normalized.groups, given, seed);
    }
    if (normalized.resources.empty())
    {
        monitor.Offer(state.design, 0);
    }
    else
    {
        method.run({state, monitor, options, warmStart, start, seed});
        monitor.Close();
    }
    return monitor;
}

} // namespace

Result
Solve(const Problem& problem, const Options& options)
{
    const auto began = Clock::now();
    Validate(problem);
    CheckOptions(problem, options);
    const auto held = HeldPhases(problem, options);
    const NormalizedProblem normalized(problem, held ? &*held : nullptr);

    Result result;
    std::mutex mutex;
    std::optional<ConvergenceMonitor> winner;
    size_t winnerStart = 0;
    InParallel(options.starts, options.threads, [&](size_t start) {
        ConvergenceMonitor monitor = RunStart(problem, normalized, options, start, began);
        const std::lock_guard lock(mutex);
        result.iterations += monitor.history.size() - 1;
        if (!winner || monitor.objective > winner->objective ||
            (monitor.objective == winner->objective && start < winnerStart))
        {
            winner = std::move(monitor);
            winnerStart = start;
        }
    });

    result.design = normalized.Export(winner->best);
    Evaluation evaluation = Evaluate(problem, result.design);
    if (!std::isfinite(evaluation.objective + evaluation.rates.sum()))
    {
        throw Error("the signal-to-noise ratio is too large to compute with");
    }
    result.rates = std::move(evaluation.rates);
    result.objective = evaluation.objective;
    result.stop = winner->Exhausted() ? StopReason::ITERATION_LIMIT
                  : winner->stalled   ? StopReason::STALLED
                                      : StopReason::CONVERGED;
    result.history.assign(winner->history.begin(), winner->history.end());
    result.seconds = SecondsSince(began);
    return result;
}

std::vector<Result>
SolveMany(size_t count, const ProblemSource& source, const Options& options)
{
    std::vector<Result> results(count);
    InParallel(count, options.threads, [&](size_t index) {
        Problem problem;
        Options own = options;
        own.seed = Random::Derive(options.seed, index);
        // Threads that no problem needs go to the starts.
        own.threads = static_cast<unsigned>((options.threads + count - 1) / count);
        source(index, problem, own);
        results[index] = Solve(problem, own);
    });
    return results;
}

} // namespace ns3::bmm
