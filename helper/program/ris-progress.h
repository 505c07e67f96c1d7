// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROGRESS_H
#define RIS_PROGRESS_H

#include "ns3/nstime.h"

namespace ns3
{

/**
 * @ingroup ris-helper
 * Runs the simulation for `duration` of simulated time. It stops one time step early, so that no
 * new slot, fading realization or design begins at the very end. If standard error is a terminal, a
 * run that takes more than a second of wall-clock time shows its progress there.
 */
void RisRunFor(Time duration);

} // namespace ns3

#endif // RIS_PROGRESS_H
