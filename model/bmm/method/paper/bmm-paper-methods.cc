// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-methods.h"
#include "../bmm-zero-forcing.h"
#include "bmm-iteration.h"

namespace ns3::bmm
{
namespace
{

/// A stream without power has no gradient, so no step of these methods would bring it back.
bool
ServesEveryStream(const std::vector<Matrix>& precoders)
{
    return std::all_of(precoders.begin(), precoders.end(), [](const Matrix& precoder) {
        const auto powers = precoder.colwise().squaredNorm();
        return powers.minCoeff() > 1e-3 * powers.mean();
    });
}

/// Calls `visit` with the phases of the designs, and then with each of their precoders.
template <class Visit, class... Designs>
void
ForEachPart(Visit visit, Design& design, const Designs&... others)
{
    visit(design.theta, others.theta...);
    for (size_t b = 0; b < design.precoders.size(); ++b)
    {
        visit(design.precoders[b], others.precoders[b]...);
    }
}

} // namespace

void
StartFromZeroForcing(const Run& run)
{
    State& state = run.state;
    state.UpdateChannels();
    ZeroForce(state, Eigen::VectorXd::Ones(state.values.size()));
    const double fresh = state.UpdateLinks();
    if (run.warmStart && !run.warmStart->precoders.empty())
    {
        auto precoders = state.design.precoders;
        state.problem.Import(*run.warmStart, state.design.precoders);
        state.ScaleToLimits(false);
        if (!ServesEveryStream(state.design.precoders) || state.UpdateLinks() < fresh)
        {
            state.design.precoders = std::move(precoders);
            state.UpdateLinks();
        }
    }
    run.monitor.Offer(state.design, state.objective);
}

void
Iterate(const Run& run, PrecoderStep step, bool serial)
{
    BmmIteration iteration(run.state, step, serial);
    double before = 0;
    do
    {
        before = run.state.objective;
        iteration.Run();
        run.monitor.Offer(run.state.design, run.state.objective);
    } while (run.monitor.Continue(before, run.state.objective));
}

void
RunBmm(const Run& run)
{
    StartFromZeroForcing(run);
    Iterate(run, run.options.precoderStep, run.options.method == Method::BMM_SERIAL);
}

// Two cycles lead from x0 over x1 to x2. With r = x1 - x0 and v = x2 - 2 x1 + x0, the point
// x0 + 2 a r + a^2 v is made feasible and gets a third iteration. At a = 1 it is x2.
void
RunSquarem(const Run& run)
{
    StartFromZeroForcing(run);
    State& state = run.state;
    BmmIteration iteration(state, run.options.precoderStep, false);
    Design x0;
    Design x1;
    Design x2;
    double before = 0;
    do
    {
        before = state.objective;
        x0 = state.design;
        iteration.Run();
        x1 = state.design;
        const double plain = iteration.Run();
        x2 = state.design;
        double r = 0;
        double v = 0;
        ForEachPart(
            [&](const auto& first, const auto& second, const auto& third) {
                r += (second - first).squaredNorm();
                v += (third - 2 * second + first).squaredNorm();
            },
            x0,
            x1,
            x2);
        for (double a = v > 0 ? std::min(std::sqrt(r / v), 1e6) : 1;; a = (a + 1) / 2)
        {
            if (a < 1.1)
            {
                state.design = x2;
                state.Evaluate();
                iteration.Run();
                break;
            }
            ForEachPart(
                [a](auto& x, const auto& first, const auto& second, const auto& third) {
                    x = (1 - a) * (1 - a) * first + 2 * a * (1 - a) * second + a * a * third;
                },
                state.design,
                x0,
                x1,
                x2);
            state.problem.Project(state.design.theta);
            state.ScaleToLimits(false);
            state.Evaluate();
            if (iteration.Run() >= plain)
            {
                break;
            }
        }
        run.monitor.Offer(state.design, state.objective);
    } while (run.monitor.Continue(before, state.objective));
}

} // namespace ns3::bmm
