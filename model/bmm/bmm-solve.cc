// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-solve.h"

#include "bmm-names.h"
#include "method/bmm-methods.h"
#include "numeric/bmm-random.h"

#include <atomic>
#include <mutex>
#include <thread>

namespace ns3::bmm
{
namespace
{

struct Recipe
{
    void (*run)(const Run&);
    unsigned iterations;
    double tolerance;
};

Recipe
RecipeOf(Method method)
{
    switch (method)
    {
    case Method::FAST:
    case Method::RANDOM:
    case Method::NONE:
        return {RunFast, 10000, 1e-5};
    case Method::SQUAREM:
        return {RunSquarem, 1000, 1e-6};
    case Method::WMMSE_RCG:
        return {RunWmmseRcg, 1000, 1e-6};
    case Method::FP:
        return {RunFractional, 2000, 1e-6};
    case Method::LOGSUMEXP:
        return {RunLogSumExp, 2000, 1e-6};
    case Method::BMM:
    case Method::BMM_SERIAL:
        break;
    }
    return {RunBmm, 2000, 1e-6};
}

void
CheckPhases(const Vector& theta, Index elements, const std::string& name)
{
    if (theta.size() != elements)
    {
        throw Error(name + " number " + std::to_string(theta.size()) + ", but there are " +
                    std::to_string(elements) + " elements");
    }
    if (!std::isfinite(theta.squaredNorm()))
    {
        throw Error(name + " hold a number that is not finite");
    }
}

void
CheckWarmStart(const Problem& problem, const Design& design)
{
    CheckPhases(design.theta, CountElements(problem.surfaces), "the warm start's phases");
    bool fits = design.precoders.empty() || design.precoders.size() == problem.resources.size();
    for (size_t r = 0; fits && r < design.precoders.size(); ++r)
    {
        const Matrix& precoder = design.precoders[r];
        fits = precoder.rows() == problem.resources[r].direct.cols() &&
               precoder.cols() == CountStreams(problem.resources[r]) &&
               std::isfinite(precoder.squaredNorm());
    }
    if (!fits)
    {
        throw Error("the warm start's precoders are not finite or do not have the problem's sizes");
    }
}

void
CheckBaseline(const Problem& problem, const Options& options)
{
    const Method method = options.method;
    const auto refuse = [method](const std::string& reason) {
        throw Error("the baseline " + NameOf(method) + " is made for " + reason);
    };
    if (method == Method::LOGSUMEXP && !IsMinimum(problem.objective))
    {
        refuse("the objectives minrate and minsinr, not " + NameOf(problem.objective));
    }
    if (method != Method::WMMSE_RCG && method != Method::FP)
    {
        return;
    }
    if (problem.objective != Objective::WSR)
    {
        refuse("the objective wsr, not " + NameOf(problem.objective));
    }
    for (const auto& [elements, set] : problem.surfaces)
    {
        if (!options.holdPhases && (!set.values.empty() || set.minAmplitude != 1))
        {
            refuse("continuous phases of unit amplitude");
        }
    }
}

void
CheckOptions(const Problem& problem, const Options& options)
{
    if (options.starts == 0 || options.threads == 0)
    {
        throw Error("the numbers of starts and of threads are at least 1");
    }
    if (options.tolerance && !(*options.tolerance >= 0))
    {
        throw Error("the tolerance is negative or not a number");
    }
    if (options.initialPhases.size() > 0)
    {
        CheckPhases(options.initialPhases, CountElements(problem.surfaces), "the initial phases");
    }
    if (options.warmStart)
    {
        CheckWarmStart(problem, *options.warmStart);
    }
    else if (options.holdPhases)
    {
        throw Error("phases cannot be held without a warm start that gives them");
    }
    CheckBaseline(problem, options);
}

/// The allowed coefficients nearest to `given`, or random ones if that is empty.
Vector
AllowedPhases(const Problem& problem, const Vector& given, uint64_t seed)
{
    Vector theta = given;
    Random random(seed);
    if (given.size() == 0)
    {
        theta = random.Phasors(CountElements(problem.surfaces));
    }
    Index n = 0;
    for (const auto& [elements, set] : problem.surfaces)
    {
        for (const Index end = n + elements; n < end; ++n)
        {
            if (given.size() > 0)
            {
                theta[n] = set.Nearest(theta[n]);
            }
            else if (!set.values.empty())
            {
                theta[n] = set.values[random.Next() % set.values.size()];
            }
            else if (set.minAmplitude != 1)
            {
                theta[n] = set.At(std::arg(theta[n]));
            }
        }
    }
    return theta;
}

/// The phases of a solve that designs the precoders alone.
std::optional<Vector>
HeldPhases(const Problem& problem, const Options& options)
{
    if (options.method == Method::NONE)
    {
        return Vector::Zero(CountElements(problem.surfaces));
    }
    if (options.holdPhases)
    {
        return options.warmStart->theta;
    }
    if (options.method == Method::RANDOM)
    {
        return AllowedPhases(problem, options.initialPhases, options.seed);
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
    const Recipe recipe = RecipeOf(options.method);
    ConvergenceMonitor monitor(normalized,
                               options.iterations > 0 ? options.iterations : recipe.iterations,
                               options.tolerance.value_or(recipe.tolerance),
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
        state.design.theta = AllowedPhases(problem, given, seed);
    }
    if (normalized.resources.empty())
    {
        monitor.Offer(state.design, 0);
    }
    else
    {
        recipe.run({state, monitor, options, warmStart, start, seed});
        monitor.Close();
    }
    return monitor;
}

/// Runs job(0) to job(count - 1), and passes on the exception of the lowest index.
void
InParallel(size_t count, unsigned threads, const std::function<void(size_t)>& job)
{
    std::atomic<size_t> next{0};
    std::mutex mutex;
    std::exception_ptr failure;
    size_t failed = count;
    const auto work = [&] {
        for (size_t index = next++; index < count; index = next++)
        {
            try
            {
                job(index);
            }
            catch (...)
            {
                const std::lock_guard lock(mutex);
                next = count; // every lower index has been handed out
                failure = index < failed ? std::current_exception() : failure;
                failed = std::min(failed, index);
            }
        }
    };
    std::vector<std::thread> workers;
    try
    {
        while (workers.size() + 1 < std::min<size_t>(threads, count))
        {
            workers.emplace_back(work);
        }
    }
    catch (const std::system_error&)
    {
        // Fewer threads give the same results.
    }
    work();
    for (auto& worker : workers)
    {
        worker.join();
    }
    if (failure)
    {
        std::rethrow_exception(failure);
    }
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
    Evaluation score = Evaluate(problem, result.design);
    if (!std::isfinite(score.objective + score.rates.sum()))
    {
        throw Error("the signal-to-noise ratio is too large to compute with");
    }
    result.rates = std::move(score.rates);
    result.objective = score.objective;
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
