// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_METHODS_H
#define BMM_METHODS_H

#include "bmm-state.h"
#include "bmm-tracker.h"

namespace ns3::bmm
{

/// What a method gets for one start. It offers its designs to the tracker.
struct Run
{
    State& state; ///< with allowed phases, and nothing else set
    Tracker& tracker;
    const Options& options;
    const Design* warmStart; ///< the problem's design that the phases come from, or null
    unsigned start;          ///< counted from 0
    uint64_t seed;           ///< of this start
};

/**
 * The first point of the paper's methods and the baselines: regularized zero-forcing, or the warm
 * start's precoders where they are better and serve every stream. Offers it to the tracker.
 */
void StartPlainly(const Run& run);

/// Runs BMM from the state, which is up to date, for as long as the tracker says.
void Iterate(const Run& run, PrecoderStep step, bool serial);

void RunBmm(const Run& run);
void RunSquarem(const Run& run);
void RunLogSumExp(const Run& run);
void RunWmmseRcg(const Run& run);
void RunFractional(const Run& run);
void RunFast(const Run& run);

} // namespace ns3::bmm

#endif // BMM_METHODS_H
