// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-start.h"

#include "bmm-zero-forcing.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// With less than this share of the mean power, a stream takes too many iterations to recover.
constexpr double LEAST_POWER = 1e-3;

/// A stream without power has no gradient, so no step of these methods would bring it back.
bool
ServesEveryStream(const std::vector<Matrix>& precoders)
{
    return std::all_of(precoders.begin(), precoders.end(), [](const Matrix& precoder) {
        const auto powers = precoder.colwise().squaredNorm();
        return powers.minCoeff() > LEAST_POWER * powers.mean();
    });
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

} // namespace ns3::bmm
