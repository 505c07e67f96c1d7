// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-run-starts.h"

#include "../numeric/bmm-parallel.h"
#include "../system/bmm-evaluate.h"
#include "../system/bmm-groups.h"
#include "bmm-methods.h"

#include <mutex>

namespace ns3::bmm
{
namespace
{

/// For RetryWithLowerGains(), tuned on the paper's downlink with amplifiers that are 30 to 60 dB
/// noisier than the receivers. A result of this many times that without a surface stands.
constexpr double CLEAR_GAIN_OF_AMPLIFIERS = 1.5;
/// Otherwise the amplitudes fall by this factor, up to this many times,
constexpr double GAIN_STEP = 0.3;
constexpr int GAIN_STEPS = 12;
/// as far as that raises the objective by this factor.
constexpr double WORTH_A_GAIN_STEP = 1.003;

/// Options::initialPhases may have only a coefficient for each element, which then reflects by it.
Vector
CompleteCoefficients(const std::vector<Surface>& surfaces, const Vector& given)
{
    const std::vector<Range> ranges = CoefficientRanges(surfaces);
    Vector theta(ranges.back().first + ranges.back().size);
    if (given.size() == theta.size())
    {
        return given;
    }
    const std::vector<Range> elements = ElementRanges(surfaces);
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        RowsOf(theta, ranges[s]) =
            MakeSurfaceModel(surfaces[s])->FromDiagonal(RowsOf(given, elements[s]), {});
    }
    return theta;
}

/// Random coefficients, or the allowed ones nearest to Options::initialPhases.
Vector
DrawHeldPhases(const Problem& problem, const Options& options)
{
    const bool given = options.initialPhases.size() > 0;
    const std::vector<Range> ranges = CoefficientRanges(problem.surfaces);
    Vector theta = given ? CompleteCoefficients(problem.surfaces, options.initialPhases)
                         : Vector(CountCoefficients(problem.surfaces));
    std::vector<std::unique_ptr<DiagonalForm>> forms;
    std::vector<Vector> own;
    Random random(options.seed);
    for (size_t s = 0; s < ranges.size(); ++s)
    {
        const Surface& surface = problem.surfaces[s];
        const auto& form =
            forms.emplace_back(surface.groups.empty() ? nullptr : MakeGroupedForm(surface));
        own.push_back(!given ? random.Phasors(form ? form->CountCoefficients() : ranges[s].size)
                      : form ? form->Import(RowsOf(theta, ranges[s]))
                             : Vector(RowsOf(theta, ranges[s])));
    }
    for (size_t s = 0; s < ranges.size(); ++s)
    {
        const auto model = MakeSurfaceModel(problem.surfaces[s]);
        given ? model->Project(own[s]) : model->Randomize(random, own[s]);
        RowsOf(theta, ranges[s]) = forms[s] ? forms[s]->Export(own[s]) : own[s];
    }
    LevelGains(problem, theta);
    return theta;
}

/// The allowed coefficients nearest to `given`, or random ones if that is empty. Unless
/// `keepsGains`, amplifiers get a gain that suits their budget.
Vector
FindFirstPhases(const NormalizedProblem& problem,
                const Vector& given,
                bool keepsGains,
                uint64_t seed)
{
    Random random(seed);
    Vector theta = given.size() > 0
                       ? problem.Import(CompleteCoefficients(problem.original.surfaces, given))
                       : random.Phasors(problem.elements);
    for (const NormalizedSurface& surface : problem.surfaces)
    {
        auto own = theta.segment(surface.elements.first, surface.elements.size);
        if (given.size() > 0 && !problem.cost) // such a search goes on from a design of its own
        {
            surface.model->PrepareStart(own);
        }
        given.size() > 0 ? surface.model->Project(own) : surface.model->Randomize(random, own);
    }
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const NormalizedSurface& surface = problem.surfaces[s];
        auto own = RowsOf(theta, surface.elements);
        if (surface.model->GetAmplifier() && (!keepsGains || own.isZero(0)))
        {
            Vector levelled = problem.Export({problem.MakeEmptyDesign().precoders, theta}).theta;
            LevelGains(problem.original, levelled);
            own = RowsOf(levelled, CoefficientRanges(problem.original.surfaces)[s]);
        }
    }
    return theta;
}

ConvergenceMonitor
RunStart(const NormalizedProblem& normalized,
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
        state.design.theta = FindFirstPhases(normalized, given, warmStart != nullptr, seed);
    }
    if (normalized.resources.empty())
    {
        state.ScaleToLimits(false);
        monitor.Offer(state.design, 0);
    }
    else
    {
        method.run({state, monitor, options, warmStart, start, seed});
        monitor.Close();
    }
    return monitor;
}

/// The best of these starts.
Result
RunEachStart(const Problem& problem, const Options& options, Range starts)
{
    const auto began = Clock::now();
    const auto held = FindHeldPhases(problem, options);
    const NormalizedProblem normalized(problem, held ? &*held : nullptr);

    Result result;
    std::mutex mutex;
    std::optional<ConvergenceMonitor> winner;
    size_t winnerStart = 0;
    InParallel(starts.size, options.threads, [&](size_t start) {
        ConvergenceMonitor monitor = RunStart(normalized, options, starts.first + start, began);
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
    return result;
}

/**
 * Amplifiers start with the gain that uses up their budget. If their noise then drowns the direct
 * paths, users are given up for good. So a `result` that is not far above the design for no surface
 * is searched for again from that design, with lower gains.
 */
void
RetryWithLowerGains(const Problem& problem, const Options& options, Result& result)
{
    Options bare = options;
    bare.method = Method::NONE;
    bare.warmStart.reset();
    const Result without = RunEachStart(problem, bare, {0, 1});
    if (result.objective >= CLEAR_GAIN_OF_AMPLIFIERS * without.objective)
    {
        return;
    }
    Options again = options;
    Design trial = without.design;
    trial.theta = result.design.theta;
    const std::vector<ActiveElements> surfaces = ListActiveElements(problem.surfaces);
    double best = -1;
    for (int step = 0; step < GAIN_STEPS; ++step)
    {
        for (const ActiveElements& active : surfaces)
        {
            RowsOf(trial.theta, active.coefficients) *= GAIN_STEP;
        }
        // Of gains that serve about equally well, the largest has the most gradient.
        if (const double objective = ObjectiveValue(problem, trial);
            objective > best * WORTH_A_GAIN_STEP)
        {
            best = objective;
            again.warmStart = trial;
        }
    }
    Result other = RunEachStart(problem, again, {0, 1});
    const unsigned iterations = result.iterations + without.iterations + other.iterations;
    if (other.objective > result.objective)
    {
        result = std::move(other);
    }
    result.iterations = iterations;
}

} // namespace

std::optional<Vector>
FindHeldPhases(const Problem& problem, const Options& options)
{
    const MethodInfo::Surfaces surfaces = GetMethodInfo(options.method).surfaces;
    if (surfaces == MethodInfo::Surfaces::ABSENT)
    {
        return Vector::Zero(CountCoefficients(problem.surfaces));
    }
    if (options.holdPhases)
    {
        return options.warmStart->theta;
    }
    if (surfaces == MethodInfo::Surfaces::RANDOM)
    {
        return DrawHeldPhases(problem, options);
    }
    return std::nullopt;
}

Result
RunStarts(const Problem& problem, const Options& options, Range starts)
{
    Result result = RunEachStart(problem, options, starts);
    if (options.method == Method::FAST && starts.first == 0 && !options.holdPhases &&
        result.stop != StopReason::ITERATION_LIMIT &&
        !GetUtility(problem.objective).GetBaseObjective() &&
        !ListActiveElements(problem.surfaces).empty())
    {
        RetryWithLowerGains(problem, options, result);
    }
    return result;
}

} // namespace ns3::bmm
