// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CONVERGENCE_MONITOR_H
#define BMM_CONVERGENCE_MONITOR_H

#include "../system/bmm-normalized-problem.h"

#include "ns3/bmm-solve.h"

#include <chrono>

namespace ns3::bmm
{

using Clock = std::chrono::steady_clock;

inline double
SecondsSince(Clock::time_point start)
{
    return std::chrono::duration<double>(Clock::now() - start).count();
}

/// The record of one start: its best feasible design, its history, and when it is to stop.
class ConvergenceMonitor
{
  public:
    ConvergenceMonitor(const NormalizedProblem& problem,
                       unsigned limit,
                       double relativeGain,
                       Clock::time_point start)
        : tolerance(relativeGain),
          best(problem.MakeEmptyDesign()),
          m_unit(problem.unit),
          m_limit(limit),
          m_start(start)
    {
        constexpr unsigned MOST_RESERVED = 2000; // few starts take more iterations
        history.reserve(std::min(limit, MOST_RESERVED) + 1);
    }

    /// Keeps a feasible design if it is the best so far. The first one opens the history.
    void Offer(const Design& design, double value)
    {
        if (history.empty() || value > objective)
        {
            best = design;
            objective = value;
        }
        if (history.empty())
        {
            CountIteration();
        }
    }

    /// Lets the history show the value, but for rounding, of a design that is yet to be offered.
    void Announce(double value)
    {
        m_announced = std::max(m_announced, value);
    }

    /// Ends an iteration.
    void CountIteration()
    {
        history.push_back({std::max(objective, m_announced) * m_unit, SecondsSince(m_start)});
    }

    /// Credits the last iteration with any better design that was offered after it, and takes
    /// back whatever was announced beyond the best design.
    void Close()
    {
        history.back().objective = objective * m_unit;
        for (Progress& progress : history)
        {
            progress.objective = std::min(progress.objective, objective * m_unit);
        }
    }

    /// Whether the limit on the iterations has been reached.
    bool Exhausted() const
    {
        return history.size() > m_limit;
    }

    /// Ends an iteration that led from the value `before` to `after`, and says whether to go on.
    bool Continue(double before, double after)
    {
        CountIteration();
        return after - before > tolerance * std::abs(before) && !Exhausted();
    }

    double tolerance;
    Design best;
    double objective{0}; ///< of `best`, as NormalizedProblem::Combine() gives it
    std::vector<Progress> history;
    bool stalled{false}; ///< set by a method that found no step, short of convergence

  private:
    double m_announced{0};
    double m_unit;
    unsigned m_limit;
    Clock::time_point m_start;
};

} // namespace ns3::bmm

#endif // BMM_CONVERGENCE_MONITOR_H
