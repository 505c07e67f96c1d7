// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROGRESS_H
#define RIS_PROGRESS_H

#include "ns3/nstime.h"

namespace ns3
{

/**
 * Runs the simulation for `duration`, leaving out what is due at the very end, so that no new slot,
 * draw or design is begun. At a terminal, a run of more than a second shows its progress on one
 * line of standard error.
 */
void RisRunFor(Time duration);

} // namespace ns3

#endif // RIS_PROGRESS_H
