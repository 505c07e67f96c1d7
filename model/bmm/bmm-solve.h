// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SOLVE_H
#define BMM_SOLVE_H

#include "bmm-problem.h"

#include <cstdint>
#include <functional>
#include <optional>

namespace ns3::bmm
{

/**
 * @ingroup ris-optimizer
 * The algorithm that Solve() runs.
 */
enum class Method
{
    FAST,       ///< quasi-Newton steps in both blocks, with BMM as the fallback
    BMM,        ///< the paper's method, all phases at once
    BMM_SERIAL, ///< the paper's method, one phase at a time
    SQUAREM,    ///< BMM with safeguarded extrapolation
    WMMSE_RCG,  ///< baseline: WMMSE and Riemannian conjugate gradient
    FP,         ///< baseline: fractional programming
    LOGSUMEXP,  ///< baseline: smoothed max-min
    RANDOM,     ///< baseline: random phases, designed precoders
    NONE,       ///< baseline: no surface, designed precoders
};

/**
 * @ingroup ris-optimizer
 * How the paper's methods update the precoders.
 */
enum class PrecoderStep
{
    EXACT,       ///< the block's optimum, by its multipliers
    CLOSED_FORM, ///< one more majorization, which needs no search
};

/**
 * @ingroup ris-optimizer
 * How Solve() searches.
 */
struct Options
{
    Method method{Method::FAST};
    PrecoderStep precoderStep{PrecoderStep::EXACT};
    unsigned starts{1};              ///< the best of this many is kept
    unsigned iterations{0};          ///< limit per start; 0 is the method's own
    std::optional<double> tolerance; ///< relative gain at which to stop; unset is the method's own
    unsigned threads{1};             ///< share the starts, and change no result
    uint64_t seed{1};                ///< of every random draw
    /// Where the paper's methods and the baselines start, and RANDOM's phases. Empty: drawn.
    /// It is like Design::theta, or has what each element reflects. Of amplifiers, only the phases
    /// count.
    Vector initialPhases;
    /// The design for a similar channel, as the first start. Without precoders, its phases alone.
    std::optional<Design> warmStart;
    /// Keeps the phases of `warmStart` exactly as they are and designs only the precoders. Those
    /// keep an amplifier's budget, unless a transmitter of that turn has a fixed power, or the
    /// other inflow alone exceeds it.
    bool holdPhases{false};
};

/**
 * @ingroup ris-optimizer
 * Why the best start has ended.
 */
enum class StopReason
{
    CONVERGED,       ///< the gain fell below the tolerance
    ITERATION_LIMIT, ///< Options::iterations was reached
    STALLED,         ///< no step ascends
    /// The method has found no design within the limits that meets Problem::targetSinr. The design
    /// is that for the largest minimum, Result::leastSinr.
    TARGET_MISSED,
};

/**
 * @ingroup ris-optimizer
 * The best feasible design's objective after some work.
 */
struct Progress
{
    double objective{0};
    double seconds{0};
};

/**
 * @ingroup ris-optimizer
 * The best design that Solve() has found, and how it got there.
 */
struct Result
{
    Design design;
    Eigen::VectorXd rates;         ///< as Rates()
    double objective{0};           ///< as ObjectiveValue()
    std::vector<Progress> history; ///< of the start that won: its first point, then each iteration
    StopReason stop{StopReason::CONVERGED};
    unsigned iterations{0}; ///< over all starts
    double seconds{0};      ///< wall-clock time
    double leastSinr{0};    ///< of any link; only for Objective::MIN_POWER
};

/**
 * @ingroup ris-optimizer
 * Finds a locally optimal design. Throws an Error for a bad problem, or for a method that was not
 * made for it.
 */
Result Solve(const Problem& problem, const Options& options = {});

/**
 * @ingroup ris-optimizer
 * Fills in the problem with the given index and, if it wants, changes the options for it.
 */
using ProblemSource = std::function<void(size_t index, Problem& problem, Options& options)>;

/**
 * @ingroup ris-optimizer
 * Solves `count` problems on Options::threads threads, each with a seed of its own derived from
 * Options::seed. `source` may be called from several threads at once. Of several exceptions, that
 * of the lowest index is passed on.
 */
std::vector<Result> SolveMany(size_t count, const ProblemSource& source, const Options& options);

/**
 * @ingroup ris-optimizer
 * Like SolveMany(), but all problems get the same reflection coefficients, as a surface does that
 * knows only the channel's statistics. They maximize the objective over the links of all problems
 * together: for a sum, the mean of the problems' objectives, and for a minimum, the worst one. Each
 * problem then gets the precoders for them. The problems must have the same surfaces. Only the
 * first one's Options::initialPhases count.
 */
std::vector<Result> SolveWithCommonPhases(size_t count,
                                          const ProblemSource& source,
                                          const Options& options);

} // namespace ns3::bmm

RIS_BIND_MEMBERS(ns3::bmm::Result,
                 &S::design,
                 &S::rates,
                 &S::objective,
                 &S::history,
                 &S::stop,
                 &S::iterations,
                 &S::seconds);

#endif // BMM_SOLVE_H
