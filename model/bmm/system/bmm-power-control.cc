// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-power-control.h"

#include "../numeric/bmm-floors.h"

#include <boost/math/tools/minima.hpp>

namespace ns3::bmm
{
namespace
{

/// The receive filters follow the powers. That converges quadratically, so few rounds are needed.
constexpr int MOST_FILTER_ROUNDS = 8;
/// Factors this near to 1 end them. The powers aim as far above the target.
constexpr double SETTLED_FACTOR = 1e-9;
/// The most efficient factor is sought down to exp() of this, and to this many bits.
constexpr double LEAST_LOG_FACTOR = -60;
constexpr int FACTOR_BITS = 16;

/**
 * Behind fixed receive filters, link k reaches the target if p_k = noise_k + sum_j coupling_kj p_j,
 * where p has the factors on the links' present powers.
 */
struct PowerEquations
{
    PowerEquations(const State& state, size_t r)
    {
        const auto& links = state.problem.resources[r].links;
        const LinkMinorizer& minorizer = state.minorizers[r];
        const auto count = static_cast<Index>(links.size());
        Matrix filtered;
        minorizer.Apply(minorizer.Received(), filtered);
        matrix.resize(count, count);
        noise.resize(count);
        for (Index k = 0; k < count; ++k)
        {
            const double sinr = std::max(state.values[links[k].index], TINY);
            const double scale = *state.problem.cost->target * (1 + SETTLED_FACTOR) / (sinr * sinr);
            noise[k] = scale * minorizer.Filter(links[k]).squaredNorm();
            for (Index j = 0; j < count; ++j)
            {
                matrix(k, j) =
                    j == k
                        ? 1
                        : -scale *
                              BlockOf(filtered, links[k].streams, links[j].streams).squaredNorm();
            }
        }
    }

    Eigen::MatrixXd matrix; ///< I - coupling
    Eigen::VectorXd noise;
};

/// Returns whether the powers have settled, or no powers meet the target.
bool
AimAtTarget(State& state)
{
    double change = 0;
    for (size_t r = 0; r < state.problem.resources.size(); ++r)
    {
        PowerEquations equations(state, r);
        Eigen::VectorXd& factors = equations.noise;
        SolveForPowers(equations.matrix, factors);
        if (!(equations.matrix.diagonal().minCoeff() > 0 && factors.minCoeff() > 0 &&
              std::isfinite(factors.sum())))
        {
            continue;
        }
        const auto& links = state.problem.resources[r].links;
        for (Index k = 0; k < factors.size(); ++k)
        {
            ColumnsOf(state.design.precoders[r], links[k].streams) *= std::sqrt(factors[k]);
            change = std::max(change, std::abs(factors[k] - 1));
        }
    }
    state.UpdateLinks();
    return change < SETTLED_FACTOR;
}

void
ScaleEfficiently(State& state)
{
    const std::vector<Matrix> start = state.design.precoders;
    const double before = state.objective;
    const auto loss = [&](double logFactor) {
        for (size_t r = 0; r < start.size(); ++r)
        {
            state.design.precoders[r] = start[r] * std::exp(logFactor / 2);
        }
        state.ScaleToLimits(false);
        return -state.UpdateLinks();
    };
    // More power might break an amplifier's budget, and so change the coefficients.
    double most = state.problem.budgets.empty() ? -LEAST_LOG_FACTOR : 0;
    for (size_t r = 0; r < start.size(); ++r)
    {
        for (const auto& transmitter : state.problem.resources[r].transmitters)
        {
            most = std::min(
                most,
                -std::log(transmitter.limits.LargestLoad(BlockOf(start[r], transmitter)) + TINY));
        }
    }
    const auto [best, least] = boost::math::tools::brent_find_minima(loss,
                                                                     LEAST_LOG_FACTOR,
                                                                     std::max(most, 0.0),
                                                                     FACTOR_BITS);
    loss(-least > before ? best : 0);
}

} // namespace

void
SolveForPowers(Eigen::MatrixXd& a, Eigen::VectorXd& b)
{
    for (Index j = 0; j < b.size(); ++j)
    {
        const double inverse = 1 / std::max(a(j, j), TINY);
        for (Index i = 0; i < b.size(); ++i)
        {
            const double factor = i == j ? 0 : a(i, j) * inverse;
            for (Index k = j + 1; k < b.size(); ++k)
            {
                a(i, k) -= factor * a(j, k);
            }
            b[i] -= factor * b[j];
        }
    }
    for (Index j = 0; j < b.size(); ++j)
    {
        b[j] /= std::max(a(j, j), TINY);
    }
}

void
ControlPower(State& state)
{
    if (!state.problem.HasTarget())
    {
        return ScaleEfficiently(state);
    }
    for (int round = 0; round < MOST_FILTER_ROUNDS && !AimAtTarget(state); ++round)
    {
    }
    state.ScaleToLimits(false);
    state.UpdateLinks();
}

double
TryPowerControl(State& state)
{
    const Design given = state.design;
    const double before = state.objective;
    ControlPower(state);
    if (state.objective < before)
    {
        state.design = given;
        state.Evaluate();
    }
    return state.objective;
}

// These are the multipliers of the power equations, which solve the transposed system.
Eigen::VectorXd
PriceTargets(const State& state)
{
    Eigen::VectorXd prices(state.values.size());
    for (size_t r = 0; r < state.problem.resources.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        Eigen::MatrixXd transposed = PowerEquations(state, r).matrix.transpose();
        Eigen::VectorXd watts(transposed.rows());
        for (Index k = 0; k < watts.size(); ++k)
        {
            const NormalizedLink& link = resource.links[k];
            watts[k] = ColumnsOf(state.design.precoders[r], link.streams).squaredNorm() *
                       std::pow(resource.transmitters[link.transmitter].amplitude, 2);
        }
        Eigen::VectorXd savings = watts;
        SolveForPowers(transposed, savings);
        const bool sound = transposed.diagonal().minCoeff() > 0 && std::isfinite(savings.sum());
        prices.segment(resource.links[0].index, watts.size()) =
            (sound ? savings : watts) / *state.problem.cost->target;
    }
    return prices;
}

} // namespace ns3::bmm
