// SPDX-License-Identifier: GPL-2.0-only

// The numbers that steer the method `fast`. They were tuned on problems like the benchmarks of
// utils/compare.py, for the least time at which one start stays near the best known objective. The
// manual's page on performance tells what each heuristic is worth.

#ifndef BMM_TUNING_H
#define BMM_TUNING_H

namespace ns3::bmm::tuning
{

/// When the products with the surfaces' hops are in single precision, whose error is about 1e-7.
namespace precision
{
/// The tolerance has to be at least this, so that the error ends no search,
constexpr double LEAST_TOLERANCE = 1e-6;
/// and the reflected paths' SNR at most this, so that the error stays far below the noise.
constexpr double MOST_SNR = 1e8;
/// With fewer elements than this, the conversions cost what the products save.
constexpr int LEAST_ELEMENTS = 32;
} // namespace precision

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
/// A transmitter's amplitude above this differs from 1 by rounding alone.
constexpr double FULL_AMPLITUDE = 0.999999;

/// This share of the elements' mean curvature is added to each, for what they do to each other.
constexpr double SHARED_CURVATURE = 0.15;
/// A common turn of a surface's phases resumes the search if it gains this many tolerances. Smaller
/// gains are within what the stopping rule leaves anyway.
constexpr double LEAST_GAIN_OF_TURN = 10;
} // namespace search

/// The NullPreconditioner. Its terms are the real and imaginary parts of what streams hear of
/// others.
namespace nulls
{
/// A term is left out unless it makes a direction this many times stiffer than the diagonal has it.
constexpr double LEAST_STIFFNESS = 2;
/// With more terms than this, the matrix costs more than the steps that it saves.
constexpr int MOST_TERMS = 100;
/// It is kept for one step more for each this many terms, so that it takes about half of the time.
constexpr int TERMS_PER_STEP = 4;
} // namespace nulls

/// The penalties that stand for amplifiers' budgets and for SINR targets. See Multipliers.
namespace penalties
{
/// A budget's first multiplier is this share of what more power would gain. The signals that bypass
/// the amplifiers, and the amplifiers' noise, take the rest.
constexpr double BUDGET_SHARE = 0.7;
/// The first sharpness. A load then passes its budget by 20% if its multiplier is half of the true
/// one.
constexpr double BUDGET_SHARPNESS = 4;
constexpr double TARGET_SHARPNESS = 2;
/// The search aims this share above a target, so that the powers which meet it exactly are lower
/// than the search's, and keep the limits.
constexpr double TARGET_MARGIN = 2e-4;
} // namespace penalties

/// Discrete phases, and the other relaxed models.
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
/// Where streams compete for antennas, rounding that keeps less than this share has spoilt nulls
/// that the phases made,
constexpr double WORTH_RETRIES = 0.92;
/// and this many designs are made and rounded in more noise, which stands for the rounding's error.
constexpr int RETRIES = 6;
/// How much suits is not known, so the noise is the SNR to powers from this one up to 1.
constexpr double LEAST_NOISE_EXPONENT = 0.3;
/// Each takes this many steps before it is rounded.
constexpr int NOISY_STEPS = 30;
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
/// A trial is abandoned if this many times its last gain would not bring it up to the best.
constexpr double GAINS_TO_COME = 4;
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

/// The search in the dual uplink, for one transmitter and users with one antenna.
namespace dual
{
/// A minimum with more links per antenna than this is left to the precoders' own variables, since
/// the dual's work grows with the cube of the served links.
constexpr int MOST_LINKS_PER_ANTENNA = 4;
/// A link's amplitude takes steps as if it had at least this part of an even share of the power, so
/// that it can fade out and return in a few.
constexpr double LEAST_POWER = 0.1;
/// Subsets differ by less than other trials do, and steps are cheap, so trials end at this gain.
constexpr double TOLERANCE = 3e-4;
/// One step may be poor, so a trial's last gain counts as at least this share of the one before.
constexpr double SHARE_OF_EARLIER_GAIN = 0.5;
/// A link with less than this share of the largest value has faded out, and counts as not served.
constexpr double FADED = 0.02;
/// One that is revived gets this share of the objective, at which its steps gain measurably.
constexpr double REVIVED = 0.003;
/// The phases favour the served links. So another is rated with this multiple of the amplitude that
/// they could steer to it, over the root of the number of links that would share them.
constexpr double STEERED_SHARE = 1.2;
/// A move is not tried if its rating loses this share of one served link's mean value.
constexpr double HOPELESS_LOSS = 0.8;
/// Nor is a link dropped if that loses this many nats. The phases that it frees raise the others'
/// powers by a share of one over their number, which is about one nat in all.
constexpr double HOPELESS_DROP = 2;
/// The search ends when this many moves in a row have failed,
constexpr double LEAST_FAILURES = 6;
/// and this many more for each link that is not served.
constexpr double FAILURES_PER_OUTSIDER = 0.5;
/// Where surfaces feed each other, the best subset starts from this many other random phases.
constexpr int RESTARTS = 6;
/// Resources are shared out among users in this many passes. A user's weight is its total to the
/// power of -1, -2, -4 and so on: the first passes find good channels, and the last ones balance.
constexpr int SHARING_PASSES = 5;
/// With fewer resources per user than this, whole ones cannot balance the totals, so serving every
/// link is tried too.
constexpr int RESOURCES_PER_USER = 2;
} // namespace dual

/// The AlignedPhases.
namespace aligned
{
/// They need this many elements for each entry of the channel. With fewer, single elements make
/// the function rough: it saves few steps, and its trials find the best users less often.
constexpr int ELEMENTS_PER_ENTRY = 100;
/// L-BFGS keeps this many pairs, which cost next to nothing with so few variables.
constexpr int MEMORY = 24;
/// This share is added to the diagonal of a hop's Gram matrix, which is singular for a pure line of
/// sight. It bounds the cancellation in single precision.
constexpr double RIDGE = 1e-3;
} // namespace aligned

/// The TabuSearch. Its work is counted in ratings of a move, so that it hardly grows with the
/// elements. It gains most where they are few.
namespace tabu
{
/// With more values than this, rounding loses little, and a step has too many moves.
constexpr unsigned MOST_VALUES = 16;
/// An element rests for a random number of steps up to this. Shorter rests let the search circle.
constexpr int LONGEST_REST = 16;
/// Each set of links gets this many ratings, which are enough to rank the sets.
constexpr int TRIAL_RATINGS = 15000;
/// This many of the best sets of one size grow by a link,
constexpr unsigned PARENTS = 3;
/// unless the best of them has less than this share of what a smaller one has.
constexpr double WORTH_GROWING = 0.95;
/// This many of all sets then get this many ratings, since deeper nulls keep turning up.
constexpr unsigned FINALISTS = 3;
constexpr int FINAL_RATINGS = 150000;
} // namespace tabu

/// The StreamSearch. Tuned on 3 to 8 pairs with 1 to 4 antennas, at 0 to 30 dBm.
namespace streams
{
/// Above this SNR, the local optima of a sum differ by 10% and more,
constexpr double HIGH_SNR = 50;
/// so there are this many trials from new phases,
constexpr int MANY_STARTS = 4;
/// and neighbouring allocations are tried until this many in a row have failed, or twice as many
/// have been tried.
constexpr int MANY_FAILURES = 6;
/// More links have more neighbours, so this many may fail for each,
constexpr double FAILURES_PER_LINK = 1.5;
/// up to this many, which bounds the time.
constexpr int MOST_FAILURES = 12;
/// Below that SNR, for a minimum, and before rounding, these numbers are enough.
constexpr int FEW_STARTS = 3;
constexpr int FEW_FAILURES = 3;
/// The first trial begins in noise that leaves this SNR,
constexpr double FIRST_SNR = 1;
/// and each further one at this multiple. Low ones suit single antennas, and high ones many
/// streams.
constexpr double SNR_FACTOR = 4;
/// A neighbouring allocation begins at this SNR, where the phases can still leave their nulls.
constexpr double NEIGHBOUR_SNR = 5;
/// The noise is raised by at least this factor, so that every trial has a stage.
constexpr double LEAST_RAISE = 1.5;
/// It falls by up to this factor from stage to stage, so that the nulls can follow,
constexpr double FALL = 12;
/// unless that takes more stages than this.
constexpr int MOST_STAGES = 6;
/// Each stage has up to this many steps. More hardly change which streams survive.
constexpr int STAGE_STEPS = 12;
/// A stage for a given allocation has up to this many, since its nulls have to form,
constexpr int ALLOCATION_STEPS = 24;
/// and ends at this tolerance. At that of the trials, beams stop short of aligning.
constexpr double ALLOCATION_TOLERANCE = 1e-4;
/// Random beams of this amplitude leave nothing of the old ones.
constexpr double NEW_BEAMS = 10;
/// While streams compete, each stage begins with random beams of this amplitude added,
constexpr double DISTURBANCE = 0.3;
/// and every trial ends with these, which spoil little.
constexpr double LAST_DISTURBANCE = 1e-3;
/// A stream of the allocation has the rate log(this + SINR), so that it is worth its nulls even
/// while it is drowned. With 1 in its place, most new streams are given up at once.
constexpr double OFFSET = 0.03;
/// Any other keeps this amplitude, so that it has a direction.
constexpr double FAINT = 1e-3;
/// A stream counts as served if it has this share of the best stream's rate.
constexpr double SERVED = 0.2;
/// Allocations are tried in the order of a uniform number. Adding a stream gains most often, so
/// this is added to the number for moving one to another link,
constexpr double MOVE_DELAY = 0.6;
/// and this for dropping one.
constexpr double DROP_DELAY = 0.8;
/// The best allocation itself is tried from new phases and beams, and that early, since beams
/// that are only half aligned are a common local optimum. Its first visit counts as 1.
constexpr double REPEAT_DELAY = -1.5;
} // namespace streams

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
