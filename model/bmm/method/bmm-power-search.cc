// SPDX-License-Identifier: GPL-2.0-only

// The objectives that count the transmit power. A design for the base objective chooses the users,
// or shows whether a target can be met. The method then goes on from there, and pays for each watt.

#include "../numeric/bmm-parallel.h"
#include "../system/bmm-active-surfaces.h"
#include "../system/bmm-evaluate.h"
#include "bmm-methods.h"
#include "bmm-run-starts.h"

namespace ns3::bmm
{
namespace
{

/// The design for the base objective is only a start, so it ends at this gain.
constexpr double START_TOLERANCE = 3e-4;
/// If the best design takes less than this share of its start's power, other users or phases may
/// suit that power. A start is then made for it,
constexpr double MUCH_LESS_POWER = 0.4;
/// times this, so that it can still meet a target.
constexpr double POWER_HEADROOM = 1.3;
constexpr int MOST_POWER_LEVELS = 3;
/// StepDown() first tries this share of the power, and ends when its steps are finer than the next.
constexpr double FIRST_STEP_DOWN = 0.1;
constexpr double LAST_STEP_DOWN = 0.8;
constexpr int MOST_STEPS_DOWN = 30;
/// A resource that a design has nearly switched off counts with this share of all the power.
constexpr double LEAST_SHARE_OF_RESOURCE = 1e-9;

/// Under a target the objective is the watts, and a design that misses it counts by its least SINR.
bool
IsBetter(const Result& a, const Result& b, bool hasTarget)
{
    if (a.stop == StopReason::TARGET_MISSED || b.stop == StopReason::TARGET_MISSED)
    {
        return a.leastSinr > b.leastSinr;
    }
    return hasTarget ? a.objective < b.objective : a.objective > b.objective;
}

/// One of the Options::starts.
class PowerSearch
{
  public:
    PowerSearch(const Problem& problem, const Options& options, unsigned start)
        : m_problem(problem),
          m_base(problem),
          m_options(options),
          m_start{start, 1},
          m_target(GetTargetSinr(problem))
    {
        m_base.objective = *GetUtility(problem.objective).GetBaseObjective();
    }

    Result Solve()
    {
        Result best = Search();
        if (m_start.first == 0 && CanContinue())
        {
            Result continued = Descend(*m_options.warmStart);
            if (!Misses(continued.leastSinr) && IsBetter(continued, best, m_target.has_value()))
            {
                best = std::move(continued);
            }
        }
        best.iterations = m_iterations;
        return best;
    }

  private:
    /// The search from a design for the base objective.
    Result Search()
    {
        Result start = Start(START_TOLERANCE);
        if (Misses(start.objective))
        {
            start = Start(0);
        }
        if (Misses(start.objective))
        {
            start.leastSinr = start.objective;
            start.objective = CountWatts(start.design);
            start.history = {{start.objective, start.history.back().seconds}};
            start.stop = StopReason::TARGET_MISSED;
            return start;
        }
        Result best = Descend(start.design);
        for (int level = 1; level < MOST_POWER_LEVELS; ++level)
        {
            const double watts = CountWatts(best.design);
            if (!(watts > 0 && watts < MUCH_LESS_POWER * CountWatts(start.design)))
            {
                break;
            }
            TryPower(POWER_HEADROOM, best, start);
        }
        if (m_options.method != Method::FAST && !m_options.holdPhases &&
            !ListActiveElements(m_problem.surfaces).empty())
        {
            StepDown(best);
        }
        return best;
    }

    bool Misses(double leastSinr) const
    {
        return m_target && leastSinr < *m_target * (1 - State::TARGET_ROUNDING);
    }

    /// Whether the warm start is a whole design that the method can go on from.
    bool CanContinue() const
    {
        const std::optional<Design>& warm = m_options.warmStart;
        return warm && !warm->precoders.empty() && CountWatts(*warm) > 0 &&
               !Misses(Evaluate(m_problem, *warm).utility);
    }

    /// A design for the base objective, within the powers that LimitPower() has left it.
    Result Start(double leastTolerance)
    {
        Options options = m_options;
        options.tolerance =
            std::max(leastTolerance,
                     options.tolerance.value_or(GetMethodInfo(options.method).tolerance));
        Result result = RunStarts(m_base, options, m_start);
        m_iterations += result.iterations;
        return result;
    }

    /// Runs the method on the problem itself, from `start`.
    Result Descend(const Design& start)
    {
        Options options = m_options;
        options.warmStart = start;
        Result result = RunStarts(m_problem, options, {0, 1});
        m_iterations += result.iterations;
        if (m_target)
        {
            result.leastSinr = Evaluate(m_problem, result.design).utility;
            for (Progress& progress : result.history)
            {
                progress.objective =
                    progress.objective > 0 ? 1 / progress.objective : CountWatts(start);
            }
        }
        return result;
    }

    /// Makes a `start` for a share of the power of `best`, and keeps what comes of it if that is
    /// better.
    bool TryPower(double share, Result& best, Result& start)
    {
        LimitPower(best.design, share);
        start = Start(START_TOLERANCE);
        Result other = Misses(start.objective) ? best : Descend(start.design);
        const bool improves = IsBetter(other, best, m_target.has_value());
        if (improves)
        {
            best = std::move(other);
        }
        return improves;
    }

    /// Amplifiers make up for less power with more gain. Steps in one block at a time cannot make
    /// that trade, so lower powers are searched.
    void StepDown(Result& best)
    {
        Result start;
        double share = FIRST_STEP_DOWN;
        for (int step = 0; step < MOST_STEPS_DOWN && share < LAST_STEP_DOWN; ++step)
        {
            share = TryPower(share, best, start) ? share : std::sqrt(share);
        }
    }

    /// Gives each transmitter of the base problem a share of what its resource takes in `design`.
    void LimitPower(const Design& design, double share)
    {
        for (size_t r = 0; r < m_base.resources.size(); ++r)
        {
            auto& transmitters = m_base.resources[r].transmitters;
            const double watts = design.precoders[r].squaredNorm();
            const double enough =
                share * std::max(watts, LEAST_SHARE_OF_RESOURCE * CountWatts(design));
            for (size_t t = 0; t < transmitters.size() && watts > 0; ++t)
            {
                const double given = m_problem.resources[r].transmitters[t].power;
                transmitters[t].power =
                    transmitters[t].fixedPower ? given : std::min(given, enough);
            }
        }
    }

    const Problem& m_problem;
    Problem m_base;
    const Options& m_options;
    Range m_start;
    std::optional<double> m_target;
    unsigned m_iterations{0};
};

} // namespace

Result
SolveWithPowerCost(const Problem& problem, const Options& options)
{
    // A baseline's coefficients are drawn once, whatever the power.
    Options own = options;
    if (const auto held = FindHeldPhases(problem, options))
    {
        own.warmStart = options.warmStart.value_or(Design());
        own.warmStart->theta = *held;
        own.holdPhases = true;
    }
    std::vector<Result> results(options.starts);
    InParallel(options.starts, options.threads, [&](size_t start) {
        results[start] = PowerSearch(problem, own, start).Solve();
    });
    const bool hasTarget = GetTargetSinr(problem).has_value();
    Result best = results[0];
    unsigned iterations = 0;
    for (const Result& result : results)
    {
        iterations += result.iterations;
        best = IsBetter(result, best, hasTarget) ? result : best;
    }
    best.iterations = iterations;
    return best;
}

} // namespace ns3::bmm
