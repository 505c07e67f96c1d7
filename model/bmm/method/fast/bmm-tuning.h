// SPDX-License-Identifier: GPL-2.0-only

// The numbers that steer the method `fast`. They were tuned on problems like the benchmarks of
// utils/compare.py, for the least time at which one start stays near the best known objective. The
// manual's page on performance tells what each heuristic is worth.

#ifndef BMM_TUNING_H
#define BMM_TUNING_H

namespace ns3::bmm::tuning
{

/// The log-det start.
namespace start
{
/// It only has to reach the right basin, so it stops early: after this many steps,
constexpr int MOST_STEPS = 15;
/// or when a step raises the log-det by less than this factor.
constexpr double LEAST_GAIN = 1.01;
} // namespace start

/// The local search. A stage is a run of L-BFGS steps between two renewals of the receive filters.
namespace search
{
/// The first filters are soon out of date, so the stages start with this many steps and double,
constexpr int FIRST_STAGE_STEPS = 6;
/// up to this many. Each renewal costs L-BFGS its memory.
constexpr int MOST_STAGE_STEPS = 80;
/// A stage has converged after this many small gains in a row. One alone may be a poor step.
constexpr int SMALL_GAINS = 2;
/// While soft extrema hide much, a stage is solved only to this share of their gap.
constexpr double TOLERANCE_OVER_GAP = 0.002;
/// They are tight when the gap is this many tolerances. The true loss is far below the gap.
constexpr double GAP_OVER_TOLERANCE = 10;
/// Ends the search where a gap does not close, as when a link can get no signal.
constexpr int MOST_TIGHTENINGS = 40;
/// A stage that gained more than this many tolerances may have stopped only because its filters no
/// longer fit, so another follows.
constexpr double STALE_STAGE_GAIN = 30;
/// A transmitter that is switched off has no price of power. It gets this share of the mean.
constexpr double LEAST_PRICE = 1e-3;
/// |z| is estimated without a root, as |Re z| plus this share of |Im z|.
constexpr double SHARE_OF_IMAGINARY_PART = 0.5;
/// This share of the elements' mean curvature is added to each, for what they do to each other.
constexpr double SHARED_CURVATURE = 0.15;
/// A common turn of a surface's phases resumes the search if it gains this many tolerances. Smaller
/// gains are within what the stopping rule leaves anyway.
constexpr double LEAST_GAIN_OF_TURN = 10;
} // namespace search

/// Discrete phases.
namespace rounding
{
/// Each round fixes this many tenths of the free elements,
constexpr unsigned TENTHS_PER_ROUND = 3;
/// but at least one in this many of all elements, which bounds the number of rounds.
constexpr unsigned MOST_ROUNDS = 40;
/// The free elements and the precoders then adapt for this many steps.
constexpr int STEPS_PER_ROUND = 8;
/// Until the phases are final, searches stop at this multiple of the tolerance.
constexpr double TOLERANCE_FACTOR = 10;
/// Later starts shift each element by this over the root of their number before rounding, so that
/// they end differently. The more elements there are, the less the relaxed optimum misleads.
constexpr double DITHER = 3;
/// At most this many passes try to change single elements,
constexpr int MOST_PASSES = 20;
/// and the precoders adapt for this many steps before each.
constexpr int STEPS_PER_PASS = 30;
/// A whole step can gain against the gradient, so a pass also tries this many of the least
/// unpromising changes.
constexpr unsigned EXTRA_CHANGES = 8;
/// A pass has at most this many evaluations, so that its work stays linear in the elements.
constexpr unsigned MOST_EVALUATIONS = 256;
/// If rounding keeps less than this share of the objective, it has spoilt the precoders' nulls, and
/// the user selection is made again.
constexpr double SPOILT = 0.8;
} // namespace rounding

/// User selection. A trial is a short search from another split of the power among the links.
namespace selection
{
/// A link is unserved if its weighted value is below this share of the mean.
constexpr double UNSERVED = 0.02;
/// If one is below this share of the mean, it may be better dropped or served in another's place,
constexpr double WEAK = 0.4;
/// and this many trials are made.
constexpr int FEW_TRIALS = 4;
/// This many are made where local optima abound.
constexpr int MANY_TRIALS = 8;
/// With more served links than this, another selection changes little of the sum, and none is made.
constexpr int MOST_LINKS = 16;
/// A trial ends after this many steps, or at this tolerance, which is enough to rank the trials.
constexpr int TRIAL_STEPS = 100;
constexpr double TRIAL_TOLERANCE = 1e-3;
/// This many trials may all be exchanges of one link for another. After them, every other one may.
constexpr int FIRST_EXCHANGES = 3;
/// A link that is left out keeps this share of the power, so that it has a gradient to return by,
constexpr double POWER_FLOOR = 1e-4;
/// but no more than gives the strongest link this SNR, so that it disturbs nobody.
constexpr double FLOOR_SNR = 0.01;
/// A link that is exchanged for another keeps this multiple of the floor, so that it can return.
constexpr double EXCHANGED_FLOORS = 1e3;
/// Phases align with one beam of the transmitter. That beam has about this share of the amplitude
/// at the surface, over the fourth root of the number of antennas.
constexpr double BEAM_SHARE = 0.8;
/// A random split raises uniform numbers to a random power of up to this.
constexpr double MOST_CONTRAST = 4;
/// A random subset ranks the links by their value alone, times this plus a uniform number.
constexpr double LEAST_RANK_FACTOR = 0.3;
/// With this probability it leaves one antenna to spare, which makes nulls cheaper.
constexpr double SPARE_ANTENNA = 0.3;
} // namespace selection

/// Whether a warm start keeps its user selection.
namespace warm
{
/// It is judged after this many steps.
constexpr int STEPS = 4;
/// The ratios of new to old weights may differ by this factor.
constexpr double WEIGHT_SPREAD = 1.25;
/// The coefficients may have moved by this share of their variance, as a squared distance,
constexpr double PHASE_MOVE = 0.25;
/// or by this share if they are discrete, since rounding turns a few small moves into large ones.
constexpr double DISCRETE_PHASE_MOVE = 0.6;
/// They count as discrete if rounding moves them by this share.
constexpr double ROUNDING_MOVE = 0.02;
/// The new beams have to keep this correlation with the old ones.
constexpr double BEAM_CORRELATION = 0.9;
/// An unserved link may beat a served one, or the price of power, by this factor.
constexpr double UNSERVED_MARGIN = 1.2;
} // namespace warm

} // namespace ns3::bmm::tuning

#endif // BMM_TUNING_H
