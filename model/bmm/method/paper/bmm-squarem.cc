// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-start.h"
#include "bmm-iteration.h"

namespace ns3::bmm
{
namespace
{

/// Keeps the extrapolation finite where two steps are all but equal.
constexpr double LONGEST_EXTRAPOLATION = 1e6;
/// A shorter one is not worth an evaluation of its own.
constexpr double SHORTEST_EXTRAPOLATION = 1.1;

/// Calls `visit` with the phases of the designs, and then with each of their precoders.
template <class Visit, class... Designs>
void
ForEachPart(Visit visit, Design& design, const Designs&... others)
{
    visit(design.theta, others.theta...);
    for (size_t r = 0; r < design.precoders.size(); ++r)
    {
        visit(design.precoders[r], others.precoders[r]...);
    }
}

} // namespace

// The paper's Section VII-G. Two iterations lead from x0 over x1 to x2. With r = x1 - x0 and
// v = x2 - 2 x1 + x0, the point x0 + 2 a r + a^2 v is made feasible and gets a third iteration. If
// that ends below x2, a moves halfway to 1, where the point is x2.
void
RunSquarem(const Run& run)
{
    StartPrecoders(run);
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
        for (double a = v > 0 ? std::min(std::sqrt(r / v), LONGEST_EXTRAPOLATION) : 1;;
             a = (a + 1) / 2)
        {
            if (a < SHORTEST_EXTRAPOLATION)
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
