// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_POWER_CONTROL_H
#define BMM_POWER_CONTROL_H

#include "bmm-state.h"

namespace ns3::bmm
{

/// Solves a x = b in the place of b, by Gauss's elimination. `a` has no positive entry beside its
/// diagonal and a positive inverse, so it needs no pivoting.
void SolveForPowers(Eigen::MatrixXd& a, Eigen::VectorXd& b);

/**
 * For an objective with a PowerCost: keeps the beams' directions, and gives them the powers that
 * suit it. Each link gets the least that meets the target, or else all are scaled by the most
 * efficient factor. The state is up to date before and after, and within its limits after.
 */
void ControlPower(State& state);

/// ControlPower(), unless that lowers the objective. Returns the objective.
double TryPowerControl(State& state);

/// For a target that the links meet exactly: the watts that a unit of each one's SINR would save.
Eigen::VectorXd PriceTargets(const State& state);

} // namespace ns3::bmm

#endif // BMM_POWER_CONTROL_H
