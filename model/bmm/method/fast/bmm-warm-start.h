// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_WARM_START_H
#define BMM_WARM_START_H

#include "../bmm-methods.h"
#include "bmm-local-search.h"

namespace ns3::bmm
{

/**
 * Loads the precoders of the run's warm start, if it has any, and offers the design to the monitor.
 * Returns whether a search can go on from there: every stream has a beam, and the weights are
 * about those that the design was made for.
 */
bool LoadWarmStart(const Run& run);

/**
 * Takes a few steps from the loaded warm start. Returns whether it was made for so similar a
 * problem that its user selection can be kept.
 */
bool ContinueWarmStart(const Run& run, LocalSearch& search);

} // namespace ns3::bmm

#endif // BMM_WARM_START_H
