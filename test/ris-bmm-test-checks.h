// SPDX-License-Identifier: GPL-2.0-only

// Checks that hold for every problem, which several of the optimizer's suites make.

#ifndef RIS_BMM_TEST_CHECKS_H
#define RIS_BMM_TEST_CHECKS_H

#include "../model/bmm/method/fast/bmm-joint-objective.h"
#include "../model/bmm/method/fast/bmm-log-det-initializer.h"
#include "../model/bmm/method/paper/bmm-iteration.h"
#include "ris-bmm-test-problems.h"

namespace ns3::bmm::test
{

inline void
CheckPower(RisTest& t,
           const Problem& problem,
           size_t r,
           const Matrix& precoder,
           const std::string& what)
{
    const Resource& resource = problem.resources[r];
    Index row = 0;
    for (size_t index = 0; index < resource.transmitters.size(); ++index)
    {
        const auto& [antennas, power, constraints] = resource.transmitters[index];
        const Matrix own = precoder.middleRows(row, antennas);
        const Matrix covariance = Times(own, own.adjoint());
        t.AtMost(covariance.trace().real(), power * (1 + 1e-9), what + ": total power");
        for (Index a = 0; a < antennas && problem.power == PowerSet::PER_ANTENNA; ++a)
        {
            t.AtMost(covariance(a, a).real() * antennas, power * (1 + 1e-9), what + ": an antenna");
        }
        for (const auto& [form, limit] : constraints)
        {
            t.AtMost(Times(form, covariance).trace().real(),
                     limit * (1 + 1e-9),
                     what + ": a limit");
        }
        Index column = 0;
        for (const auto& link : resource.links)
        {
            t.True(link.transmitter == static_cast<Index>(index) ||
                       own.middleCols(column, link.streams).isZero(0),
                   what + ": a link keeps to its transmitter");
            column += link.streams;
        }
        row += antennas;
    }
}

inline bool
IsAllowed(const Surface& surface, Complex theta)
{
    const PhaseSet& set = surface.phases;
    if (surface.model != Surface().model)
    {
        Vector nearest = Vector::Constant(1, theta);
        MakeSurfaceModel(surface)->Project(nearest);
        return std::abs(nearest[0] - theta) < 1e-9;
    }
    return set.values.empty() ? std::abs(set.At(std::arg(theta)) - theta) < 1e-9
                              : std::count(set.values.begin(), set.values.end(), theta) > 0;
}

/// Solves, and checks that the design is feasible and that all that is reported about it is true.
inline Result
Checked(RisTest& t,
        const Problem& problem,
        const Options& options,
        std::string what,
        double precision = 1e-8)
{
    what += ", " + NameOf(options.method) + ", " + NameOf(problem.objective);
    Result result = Solve(problem, options);
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        CheckPower(t, problem, r, result.design.precoders[r], what);
    }
    Index n = 0;
    for (const Surface& surface : problem.surfaces)
    {
        for (const Index end = n + surface.elements; n < end && !options.holdPhases; ++n)
        {
            const Complex theta = result.design.theta[n];
            t.True(options.method == Method::NONE ? theta == 0.0 : IsAllowed(surface, theta),
                   what + ": a coefficient is allowed");
        }
    }
    const Outcome plain = Recompute(problem, result.design);
    for (size_t k = 0; k < plain.rates.size(); ++k)
    {
        t.Near(result.rates[k],
               plain.rates[k],
               precision * (1 + plain.rates[k]),
               what + ": a rate");
    }
    const double margin = precision * (1 + plain.objective);
    t.Near(result.objective, plain.objective, margin, what + ": the objective");
    t.Near(result.history.back().objective, plain.objective, margin, what + ": the history's end");
    for (size_t i = 1; i < result.history.size(); ++i)
    {
        t.AtLeast(result.history[i].objective, result.history[i - 1].objective, what + ": history");
    }
    return result;
}

/// The methods of the table that take this problem.
inline std::vector<Method>
MethodsFor(const Problem& problem)
{
    std::vector<Method> methods;
    for (const auto& [method, name] : Names<Method>())
    {
        try
        {
            GetMethodInfo(method).CheckSupport(problem, {});
            methods.push_back(method);
        }
        catch (const Error&)
        {
            // The recorded results hold the methods to what they accept.
        }
    }
    return methods;
}

/// The history holds the best design so far, so this looks at the iterates themselves.
inline void
CheckIterationsAscend(RisTest& t, const Problem& problem, Draws& draws, const std::string& what)
{
    const NormalizedProblem normalized(problem);
    for (const auto& [step, name] : Names<PrecoderStep>())
    {
        for (const bool serial : {false, true})
        {
            State state(normalized);
            state.design.theta = draws.Phases(normalized.elements);
            normalized.Project(state.design.theta);
            state.UpdateChannels();
            ZeroForce(state, normalized.weights);
            state.UpdateLinks();
            BmmIteration iteration(state, step, serial);
            for (int count = 0; count < 3; ++count)
            {
                const double before = state.objective;
                t.AtLeast(iteration.Run(), before * (1 - 1e-12), what + ": a step, " + name);
            }
        }
    }
}

inline void
Randomize(State& state, Draws& draws)
{
    state.design.theta = draws.Phases(state.problem.elements);
    state.problem.Project(state.design.theta);
    for (size_t b = 0; b < state.problem.resources.size(); ++b)
    {
        for (const auto& transmitter : state.problem.resources[b].transmitters)
        {
            BlockOf(state.design.precoders[b], transmitter) =
                draws.Gaussian(transmitter.antennas.size, transmitter.streams.size, 0.2);
        }
    }
    state.ScaleToLimits(false);
    state.Evaluate();
}

inline void
Stretch(Design& design, const Design& anchor, double length)
{
    design.theta = anchor.theta + length * (design.theta - anchor.theta);
    for (size_t b = 0; b < anchor.precoders.size(); ++b)
    {
        design.precoders[b] =
            anchor.precoders[b] + length * (design.precoders[b] - anchor.precoders[b]);
    }
}

/// Each block's minorizers lie below the links' values, and touch them at the anchor.
/// `rounding` is the relative error that a link's value may have.
inline void
CheckMinorizers(RisTest& t,
                const Problem& problem,
                Draws& draws,
                const std::string& what = "",
                double rounding = 0)
{
    const NormalizedProblem normalized(problem);
    State state(normalized);
    for (const bool serial : {false, true})
    {
        for (const auto& block : MakeBlocks(state, PrecoderStep::EXACT, serial))
        {
            // Over a very short step, a minorizer that touches is right to first order.
            for (const double length : {30.0, 1.0, 1e-6})
            {
                Randomize(state, draws);
                const Eigen::VectorXd before = state.values;
                Eigen::VectorXd bounds = before;
                const Design anchor = state.design;
                block->Anchor();
                block->Maximize(normalized.weights, 1);
                Stretch(state.design, anchor, length);
                block->AddGains(bounds);
                block->Commit();
                double change = 0;
                double slack = 0;
                for (Index k = 0; k < bounds.size(); ++k)
                {
                    t.AtMost(bounds[k],
                             state.values[k] * (1 + rounding) + 1e-10,
                             "a minorizer " + what);
                    change += std::abs(state.values[k] - before[k]);
                    slack += state.values[k] - bounds[k];
                }
                if (length < 1)
                {
                    t.AtMost(slack,
                             1e-3 * change + 1e-13 + rounding * state.values.sum(),
                             "the slack near the anchor " + what);
                }
            }
        }
    }
}

inline void
CheckGradient(RisTest& t,
              SmoothFunction& function,
              Eigen::VectorXd x,
              const std::string& what,
              double precision = 1e-6)
{
    Eigen::VectorXd gradient(x.size());
    function.Value(x);
    function.Gradient(gradient);
    for (Index i = 0; i < x.size(); ++i)
    {
        const auto difference = [&](double length) {
            Eigen::VectorXd above = x;
            Eigen::VectorXd below = x;
            above[i] += length;
            below[i] -= length;
            return (function.Value(above) - function.Value(below)) / (2 * length);
        };
        // Richardson's extrapolation allows steps that are well above the rounding of the value.
        // Where the function is steep it also bends sharply, so the steps are shorter there.
        const double step = 2e-5 / std::max(1.0, std::abs(difference(2e-5)) / 1000);
        const double slope = (4 * difference(step) - difference(2 * step)) / 3;
        t.Near(gradient[i],
               slope,
               precision * (1 + std::abs(slope)),
               what + ", variable " + std::to_string(i));
    }
}

/// The gradients of both functions that `fast` maximizes, at a random design.
inline void
CheckGradients(RisTest& t,
               const Problem& problem,
               Draws& draws,
               const std::string& name,
               double precision = 1e-6)
{
    const NormalizedProblem normalized(problem);
    State state(normalized);
    Randomize(state, draws);
    for (auto& precoder : state.design.precoders)
    {
        precoder *= 0.7; // away from the amplitudes' bound
    }
    state.UpdateLinks();
    SurfaceVariables surfaces(normalized, state.design.theta);
    JointObjective joint(state, surfaces);
    Eigen::VectorXd x = Eigen::VectorXd::Zero(joint.Size());
    joint.Anchor(x);
    for (Index j = 0; j < x.size(); ++j)
    {
        x[j] += 0.05 * draws.Normal();
    }
    CheckGradient(t, joint, x, name, precision);

    LogDetInitializer initializer(state, surfaces);
    initializer.SetShares(normalized.weights);
    CheckGradient(t, initializer, x.head(surfaces.Size()), "the initializer, " + name, precision);
}

} // namespace ns3::bmm::test

#endif // RIS_BMM_TEST_CHECKS_H
