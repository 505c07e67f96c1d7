// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-start.h"
#include "../paper/bmm-precoder-block.h"
#include "bmm-phase-line-search.h"

namespace ns3::bmm
{

// The auxiliary variables of fractional programming are those of the minorizer. The precoders take
// one prox-linear step from a point with Nesterov's momentum, k / (k + 3) after k steps, which
// restarts when the objective falls. The phases take one gradient step.
void
RunFractionalProgramming(const Run& run)
{
    StartPrecoders(run);
    State& state = run.state;
    auto& precoders = state.design.precoders;
    PrecoderBlock block(state, PrecoderStep::CLOSED_FORM);
    PhaseLineSearch phases(state);
    auto previous = precoders;
    Eigen::VectorXd gradient;
    double age = 0;
    double before = 0;
    do
    {
        before = state.objective;
        previous.swap(precoders);
        for (size_t r = 0; r < precoders.size(); ++r)
        {
            precoders[r] = previous[r] + age / (age + 3) * (previous[r] - precoders[r]);
        }
        ++age;
        state.ScaleToLimits(false);
        state.UpdateLinks();
        if (block.Step(state.problem.weights) < before)
        {
            age = 0;
            precoders = previous;
            state.UpdateLinks();
            block.Step(state.problem.weights);
        }
        phases.Gradient(gradient);
        phases.Advance(gradient, gradient.squaredNorm());
        run.monitor.Offer(state.design, state.objective);
    } while (run.monitor.Continue(before, state.objective));
}

} // namespace ns3::bmm
