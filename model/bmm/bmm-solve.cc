// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-solve.h"

#include "method/bmm-check-options.h"
#include "method/bmm-methods.h"
#include "method/bmm-run-starts.h"
#include "numeric/bmm-parallel.h"
#include "system/bmm-active-surfaces.h"
#include "system/bmm-evaluate.h"

namespace ns3::bmm
{

Result
Solve(const Problem& problem, const Options& options)
{
    const auto began = Clock::now();
    Validate(problem);
    CheckOptions(problem, options);
    Result result = GetUtility(problem.objective).GetBaseObjective()
                        ? SolveWithPowerCost(problem, options)
                        : RunStarts(problem, options, {0, options.starts});
    // Random gains suit transmitters that spread their power evenly. One whose power is fixed
    // cannot make up for a beam that loads the amplifiers more.
    if (GetMethodInfo(options.method).surfaces == MethodInfo::Surfaces::RANDOM &&
        !options.holdPhases && HasFixedPower(problem) &&
        LowerGainsToBudgets(problem, result.design))
    {
        Evaluation evaluation = Evaluate(problem, result.design);
        result.rates = std::move(evaluation.rates);
        result.objective = evaluation.objective;
        result.history = {{result.objective, SecondsSince(began)}};
    }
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
