// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_START_H
#define BMM_START_H

#include "bmm-methods.h"

namespace ns3::bmm
{

/**
 * Sets the first precoders of a run, and offers the design to the monitor. They are regularized
 * zero-forcing, or those of the warm start if they are better and give every stream some power. An
 * objective with a PowerCost always has a warm start, and takes its beams with the powers that
 * suit.
 */
void StartPrecoders(const Run& run);

} // namespace ns3::bmm

#endif // BMM_START_H
