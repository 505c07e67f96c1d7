// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-start.h"

#include "../system/bmm-power-control.h"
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

void
StartWithPowerControl(const Run& run)
{
    State& state = run.state;
    state.problem.Import(*run.warmStart, state.design.precoders);
    state.ScaleToLimits(false);
    state.Evaluate();
    TryPowerControl(state);
    run.monitor.Offer(state.design, state.objective);
}

} // namespace

void
StartPrecoders(const Run& run)
{
    State& state = run.state;
    if (state.problem.cost)
    {
        return StartWithPowerControl(run);
    }
    const Eigen::VectorXd shares = Eigen::VectorXd::Ones(state.values.size());
    state.UpdateChannels();
    ZeroForce(state, shares);
    if (state.problem.elements > 0 && !state.problem.budgets.empty() && !run.warmStart)
    {
        // Beams load an amplifier more than the even power that its first gain is for. Lower that
        // gain, since no block could later trade it for transmit power.
        state.ScaleToPowerLimits(true);
        state.amplifiers.ScaleToBudgets(state.design, true);
        state.UpdateChannels();
        ZeroForce(state, shares);
    }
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
