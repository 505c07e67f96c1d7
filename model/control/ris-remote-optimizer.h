// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_REMOTE_OPTIMIZER_H
#define RIS_REMOTE_OPTIMIZER_H

// Lets the process that started this program design in place of the module's optimizer. The Python
// package uses it, and nothing else should: the protocol may change with each release.
//
// The environment variable RIS_REMOTE_OPTIMIZER holds "DESCRIPTOR:FOLDER". For each design, this
// program writes FOLDER/problem.npz, and sends the line "SECONDS OBJECTIVE POWER" over the socket
// DESCRIPTOR. The other process writes FOLDER/design.npz, and answers with one byte.

#include "ns3/bmm-solve.h"

namespace ns3
{

/// Whether the process that started this program has asked to make the designs.
bool RisHasRemoteOptimizer();

/// Gets a design from that process and checks it. Throws a bmm::Error if it is bad or does not
/// come.
bmm::Result RisAskRemoteOptimizer(const bmm::Problem& problem);

} // namespace ns3

#endif // RIS_REMOTE_OPTIMIZER_H
