// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-check-options.h"

#include "bmm-methods.h"

namespace ns3::bmm
{
namespace
{

void
CheckPhases(const Vector& theta,
            const Problem& problem,
            bool mayBeDiagonal,
            const std::string& name)
{
    const Index elements = CountElements(problem.surfaces);
    const Index coefficients = CountCoefficients(problem.surfaces);
    if (theta.size() != coefficients && !(mayBeDiagonal && theta.size() == elements))
    {
        throw Error(name + " number " + std::to_string(theta.size()) + ", but there are " +
                    std::to_string(elements) + " elements" +
                    (coefficients != elements
                         ? " with " + std::to_string(coefficients) + " coefficients"
                         : ""));
    }
    if (!std::isfinite(theta.squaredNorm()))
    {
        throw Error(name + " hold a number that is not finite");
    }
}

void
CheckWarmStart(const Problem& problem, const Design& design)
{
    CheckPhases(design.theta, problem, false, "the warm start's phases");
    bool fits = design.precoders.empty() || design.precoders.size() == problem.resources.size();
    for (size_t r = 0; fits && r < design.precoders.size(); ++r)
    {
        const Matrix& precoder = design.precoders[r];
        fits = precoder.rows() == problem.resources[r].direct.cols() &&
               precoder.cols() == CountStreams(problem.resources[r]) &&
               std::isfinite(precoder.squaredNorm());
    }
    if (!fits)
    {
        throw Error("the warm start's precoders are not finite or do not have the problem's sizes");
    }
}

/// Refuses a problem whose power cannot fall, or can fall without end.
void
CheckLeastPower(const Problem& problem)
{
    if (HasFixedPower(problem))
    {
        throw Error("the objective minpower cannot lower the power of a transmitter whose power is "
                    "fixed, as that of a stock device or an orthogonal uplink is");
    }
    for (const ActiveElements& active : ListActiveElements(problem.surfaces))
    {
        if (active.amplifier.noise == 0 && std::isinf(active.amplifier.gain))
        {
            throw Error(
                "the objective minpower has no least power if amplifiers have neither noise "
                "nor a largest gain; give amplifier_noise or amplifier_gain");
        }
    }
}

} // namespace

void
CheckOptions(const Problem& problem, const Options& options)
{
    if (options.starts == 0 || options.threads == 0)
    {
        throw Error("the numbers of starts and of threads are at least 1");
    }
    if (options.tolerance && !(*options.tolerance >= 0))
    {
        throw Error("the tolerance is negative or not a number");
    }
    if (options.initialPhases.size() > 0)
    {
        CheckPhases(options.initialPhases, problem, true, "the initial phases");
    }
    if (options.warmStart)
    {
        CheckWarmStart(problem, *options.warmStart);
    }
    else if (options.holdPhases)
    {
        throw Error("phases cannot be held without a warm start that gives them");
    }
    if (GetTargetSinr(problem))
    {
        CheckLeastPower(problem);
    }
    GetMethodInfo(options.method).CheckSupport(problem, options);
}

} // namespace ns3::bmm
