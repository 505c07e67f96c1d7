// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_RUN_STARTS_H
#define BMM_RUN_STARTS_H

#include "../numeric/bmm-range.h"

#include "ns3/bmm-solve.h"

namespace ns3::bmm
{

/// The coefficients of a solve that designs the precoders alone; empty if it designs them too.
std::optional<Vector> FindHeldPhases(const Problem& problem, const Options& options);

/// Runs the method from these of its starts and keeps the best. The problem and the options are
/// valid.
Result RunStarts(const Problem& problem, const Options& options, Range starts);

/// Solve() for an objective with a PowerCost.
Result SolveWithPowerCost(const Problem& problem, const Options& options);

} // namespace ns3::bmm

#endif // BMM_RUN_STARTS_H
