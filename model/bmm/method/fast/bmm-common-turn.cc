// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-common-turn.h"

#include "bmm-tuning.h"

namespace ns3::bmm
{

// The function is nearly a sinusoid in the common angle, so three samples give its peak.
bool
TurnSurfaces(SmoothFunction& function,
             Lbfgs& lbfgs,
             const SurfaceVariables& surfaces,
             double tolerance)
{
    constexpr double THIRD = 2 * M_PI / 3;
    const double least = tuning::search::LEAST_GAIN_OF_TURN * tolerance;
    bool turned = false;
    for (size_t s = 0; s < surfaces.CountSurfaces(); ++s)
    {
        auto variables = RowsOf(lbfgs.x, surfaces.GetVariables(s));
        const Eigen::VectorXd start = variables;
        const auto valueAt = [&](double angle) {
            variables = start;
            surfaces.Turn(s, angle, lbfgs.x);
            return function.Value(lbfgs.x);
        };
        const double present = lbfgs.value;
        const Complex phasor = (present + valueAt(THIRD) * std::polar(1.0, THIRD) +
                                valueAt(-THIRD) * std::polar(1.0, -THIRD)) *
                               (2.0 / 3);
        const bool gains =
            std::abs(phasor) - phasor.real() > least && valueAt(std::arg(phasor)) > present + least;
        lbfgs.value = valueAt(gains ? std::arg(phasor) : 0);
        turned = turned || gains;
    }
    return turned;
}

} // namespace ns3::bmm
