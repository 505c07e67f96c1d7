// SPDX-License-Identifier: GPL-2.0-only

#include "../../numeric/bmm-floors.h"
#include "../bmm-start.h"
#include "../paper/bmm-iteration.h"

namespace ns3::bmm
{
namespace
{

/// The stages' sharpness t, times the links' mean value. The last one leaves the smoothed minimum
/// within log(links) / 1250 of the true one, as a share.
constexpr double RELATIVE_SHARPNESSES[] = {10, 50, 250, 1250};

} // namespace

// BMM on the smoothed minimum -log(mean_k exp(-t value_k)) / t. Whenever it converges, t grows.
void
RunLogSumExp(const Run& run)
{
    StartPrecoders(run);
    State& state = run.state;
    const Users& users = state.problem.users;
    const auto blocks = MakeBlocks(state, run.options.precoderStep, /*serial=*/false);
    std::vector<Backtracking> backtrackings(blocks.size(), Backtracking(state));
    Eigen::VectorXd weights;
    Eigen::VectorXd terms;
    for (const double relativeSharpness : RELATIVE_SHARPNESSES)
    {
        const double sharpness = relativeSharpness / std::max(users.Sum(state.values).mean(), TINY);
        const std::function<double()> smoothed = [&] {
            terms = (sharpness * (state.objective - users.Sum(state.values).array()))
                        .max(LEAST_EXPONENT)
                        .exp();
            return state.objective - std::log(terms.mean()) / sharpness;
        };
        double before = 0;
        do
        {
            before = smoothed();
            for (size_t i = 0; i < blocks.size(); ++i)
            {
                smoothed();
                weights = users.Spread(terms / terms.sum());
                blocks[i]->Anchor();
                backtrackings[i].Ascend(*blocks[i], weights, smoothed);
            }
            run.monitor.Offer(state.design, state.objective);
        } while (run.monitor.Continue(before, smoothed()));
        if (run.monitor.Exhausted())
        {
            return;
        }
    }
}

} // namespace ns3::bmm
