// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PRECISION_H
#define BMM_PRECISION_H

#include "../../system/bmm-state.h"
#include "bmm-tuning.h"

namespace ns3::bmm
{

/// Lets each channel use single precision where that is quicker and its error is well below the
/// `tolerance`. Returns whether any does.
inline bool
ChoosePrecision(State& state, double tolerance)
{
    using namespace tuning::precision;
    bool single = false;
    // A target has to be met more exactly than single precision can tell.
    if (!state.problem.HasTarget() && tolerance >= LEAST_TOLERANCE &&
        state.problem.elements >= LEAST_ELEMENTS)
    {
        for (CascadedChannel& channel : state.channels)
        {
            single = channel.UseSinglePrecision(MOST_SNR) || single;
        }
    }
    return single;
}

inline void
UseDoublePrecision(State& state)
{
    for (CascadedChannel& channel : state.channels)
    {
        channel.UseDoublePrecision();
    }
}

} // namespace ns3::bmm

#endif // BMM_PRECISION_H
