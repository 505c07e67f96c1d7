// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-start.h"
#include "../paper/bmm-precoder-block.h"
#include "bmm-phase-line-search.h"

namespace ns3::bmm
{
namespace
{

/// Each block is solved until a step gains less than this share, or for this many steps.
constexpr double INNER_TOLERANCE = 1e-4;
constexpr int INNER_STEPS = 50;

/// The update of WMMSE is the same as the exact step on the minorizer.
void
Wmmse(State& state, PrecoderBlock& block)
{
    for (int step = 0; step < INNER_STEPS; ++step)
    {
        const double before = state.objective;
        if (!(block.Step(state.problem.weights) > before * (1 + INNER_TOLERANCE)))
        {
            break;
        }
    }
}

} // namespace

// The blocks are solved in turn: the precoders by WMMSE, and the phases by Riemannian conjugate
// gradient with Polak and Ribiere's rule.
void
RunWmmseRcg(const Run& run)
{
    StartPrecoders(run);
    State& state = run.state;
    PrecoderBlock precoders(state, PrecoderStep::EXACT);
    PhaseLineSearch phases(state);
    Eigen::VectorXd gradient;
    Eigen::VectorXd previous;
    Eigen::VectorXd direction;
    double before = 0;
    do
    {
        before = state.objective;
        Wmmse(state, precoders);
        phases.Gradient(gradient);
        direction = gradient;
        for (int step = 0; step < INNER_STEPS; ++step)
        {
            const double last = state.objective;
            if (!phases.Advance(direction, direction.dot(gradient)) ||
                state.objective < last * (1 + INNER_TOLERANCE))
            {
                break;
            }
            previous.swap(gradient);
            phases.Gradient(gradient);
            const double memory = gradient.dot(gradient - previous) / previous.squaredNorm();
            direction = gradient + std::max(memory, 0.0) * direction;
            if (direction.dot(gradient) <= 0)
            {
                direction = gradient;
            }
        }
        run.monitor.Offer(state.design, state.objective);
    } while (run.monitor.Continue(before, state.objective));
}

} // namespace ns3::bmm
