// SPDX-License-Identifier: GPL-2.0-only

// The sections that solve each case: methods, race and warm.

#include "ris-bench.h"

#include "ns3/bmm-names.h"

#include <algorithm>
#include <cstdio>
#include <utility>

namespace ns3::bench
{
namespace
{

using Results = std::vector<bmm::Result>;

Results
SolveCase(const Case& solved,
          bmm::Method method,
          bmm::Objective objective,
          const Settings& settings)
{
    Results results;
    for (size_t i = 0; i < solved.problems.size(); ++i)
    {
        bmm::Problem problem = solved.problems[i];
        problem.objective = objective;
        bmm::Options options;
        options.method = method;
        options.seed = i + 1;
        options.initialPhases = solved.initialPhases[i];
        options.iterations = settings.quick ? 50 : 0;
        results.push_back(Timed(problem, options, settings));
    }
    return results;
}

template <class Number>
double
Mean(const Results& results, Number bmm::Result::*member)
{
    double sum = 0;
    for (const auto& result : results)
    {
        sum += result.*member;
    }
    return sum / static_cast<double>(results.size());
}

/// The solver time per snapshot, in seconds, at which the objective averaged over the snapshots
/// first reaches `target`. It is negative if the target is never reached.
double
TimeToReach(const Results& results, double target)
{
    std::vector<std::pair<double, double>> gains;
    for (const auto& result : results)
    {
        double before = 0;
        for (const auto& [objective, seconds] : result.history)
        {
            gains.emplace_back(seconds, objective - before);
            before = objective;
        }
    }
    std::sort(gains.begin(), gains.end());
    double sum = 0;
    for (const auto& [seconds, gain] : gains)
    {
        sum += gain;
        if (sum >= target * static_cast<double>(results.size()))
        {
            return seconds;
        }
    }
    return -1;
}

} // namespace

bmm::Result
Timed(const bmm::Problem& problem, const bmm::Options& options, const Settings& settings)
{
    // The time of the set-up, of each iteration, and of what follows the last.
    const auto spansOf = [](const bmm::Result& result) {
        std::vector<double> spans;
        double before = 0;
        for (const auto& progress : result.history)
        {
            spans.push_back(progress.seconds - std::exchange(before, progress.seconds));
        }
        spans.push_back(result.seconds - before);
        return spans;
    };
    bmm::Result result = bmm::Solve(problem, options);
    auto spans = spansOf(result);
    for (int repeat = 0; repeat < (result.iterations < 300 ? 6 : 1) && !settings.quick; ++repeat)
    {
        const auto again = spansOf(bmm::Solve(problem, options));
        for (size_t i = 0; i < spans.size(); ++i)
        {
            spans[i] = std::min(spans[i], again.at(i));
        }
    }
    result.seconds = 0;
    for (size_t i = 0; i < result.history.size(); ++i)
    {
        result.history[i].seconds = result.seconds += spans[i];
    }
    result.seconds += spans.back();
    return result;
}

void
Methods(const Settings& settings)
{
    using bmm::Method;
    std::printf("%-16s %-8s %-11s %9s %8s %10s %9s %7s\n",
                "case",
                "goal",
                "method",
                "bit/s/Hz",
                "of fast",
                "iterations",
                "ms",
                "x fast");
    for (const auto& solved : settings.cases)
    {
        for (const auto goal : {bmm::Objective::WSR, bmm::Objective::MIN_RATE})
        {
            Results fast;
            for (const auto& [method, name] : bmm::Names<Method>())
            {
                if (goal == bmm::Objective::WSR
                        ? method == Method::LOGSUMEXP
                        : method == Method::WMMSE_RCG || method == Method::FP)
                {
                    continue;
                }
                const Results results = SolveCase(solved, method, goal, settings);
                fast = method == Method::FAST ? results : fast;
                const double objective = Mean(results, &bmm::Result::objective);
                const double seconds = Mean(results, &bmm::Result::seconds);
                std::printf("%-16s %-8s %-11s %9.4f %7.1f%% %10.0f %9.3f %7.1f\n",
                            solved.name.c_str(),
                            bmm::NameOf(goal).c_str(),
                            name.c_str(),
                            objective,
                            100 * objective / Mean(fast, &bmm::Result::objective),
                            Mean(results, &bmm::Result::iterations),
                            1e3 * seconds,
                            seconds / Mean(fast, &bmm::Result::seconds));
            }
        }
    }
}

void
Race(const Settings& settings)
{
    std::printf("Time until the mean sum rate reaches a baseline's final one, less a millionth\n");
    std::printf("%-16s %-10s %9s %12s %9s %7s\n",
                "case",
                "baseline",
                "bit/s/Hz",
                "baseline ms",
                "fast ms",
                "ratio");
    for (const auto& solved : settings.cases)
    {
        const Results fast = SolveCase(solved, bmm::Method::FAST, bmm::Objective::WSR, settings);
        for (const auto method : {bmm::Method::WMMSE_RCG, bmm::Method::FP})
        {
            const Results baseline = SolveCase(solved, method, bmm::Objective::WSR, settings);
            const double target = Mean(baseline, &bmm::Result::objective) * (1 - 1e-6);
            // A snapshot whose solver stopped before the deadline counts only the time that
            // it used.
            const auto meanTime = [target](const Results& results) {
                const double deadline = TimeToReach(results, target);
                double sum = 0;
                for (const auto& result : results)
                {
                    sum += std::min(deadline, result.seconds);
                }
                return sum / static_cast<double>(results.size());
            };
            std::printf("%-16s %-10s %9.4f %12.3f ",
                        solved.name.c_str(),
                        bmm::NameOf(method).c_str(),
                        target,
                        1e3 * meanTime(baseline));
            if (const double seconds = meanTime(fast); seconds > 0)
            {
                std::printf("%9.3f %7.1f\n", 1e3 * seconds, meanTime(baseline) / seconds);
            }
            else
            {
                std::printf("%9s\n", "never");
            }
        }
    }
}

void
Warm(const Settings& settings)
{
    std::printf("%-16s %11s %9s %9s %7s %15s\n",
                "case",
                "correlation",
                "cold ms",
                "warm ms",
                "ratio",
                "warm/cold rate");
    for (const auto& solved : settings.cases)
    {
        const Results before = SolveCase(solved, bmm::Method::FAST, bmm::Objective::WSR, settings);
        for (const double correlation : {0.99, 0.9, 0.0})
        {
            Generator generator(1);
            Results cold;
            Results warm;
            for (size_t i = 0; i < before.size(); ++i)
            {
                const bmm::Problem problem = Faded(solved.problems[i], correlation, generator);
                bmm::Options options;
                cold.push_back(Timed(problem, options, settings));
                options.warmStart = before[i].design;
                warm.push_back(Timed(problem, options, settings));
            }
            const double coldSeconds = Mean(cold, &bmm::Result::seconds);
            const double warmSeconds = Mean(warm, &bmm::Result::seconds);
            std::printf("%-16s %11.2f %9.3f %9.3f %7.1f %14.2f%%\n",
                        solved.name.c_str(),
                        correlation,
                        1e3 * coldSeconds,
                        1e3 * warmSeconds,
                        coldSeconds / warmSeconds,
                        100 * Mean(warm, &bmm::Result::objective) /
                            Mean(cold, &bmm::Result::objective));
        }
    }
}

} // namespace ns3::bench
