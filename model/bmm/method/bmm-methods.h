// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_METHODS_H
#define BMM_METHODS_H

#include "../system/bmm-state.h"
#include "bmm-convergence-monitor.h"

namespace ns3::bmm
{

/// What a method gets for one start. It offers its designs to the monitor.
struct Run
{
    State& state; ///< with allowed phases, and nothing else set
    ConvergenceMonitor& monitor;
    const Options& options;
    const Design* warmStart; ///< the problem's design that the phases come from, or null
    unsigned start;          ///< counted from 0
    uint64_t seed;           ///< of this start
};

/**
 * The first point of the paper's methods and the baselines: regularized zero-forcing, or the warm
 * start's precoders where they are better and serve every stream. Offers it to the monitor.
 */
void StartFromZeroForcing(const Run& run);

/// Runs BMM from the state, which is up to date, for as long as the monitor says.
void Iterate(const Run& run, PrecoderStep step, bool serial);

void RunBmm(const Run& run);
void RunSquarem(const Run& run);
void RunLogSumExp(const Run& run);
void RunWmmseRcg(const Run& run);
void RunFractional(const Run& run);
void RunFast(const Run& run);

} // namespace ns3::bmm

#endif // BMM_METHODS_H
