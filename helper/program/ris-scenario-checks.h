// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENARIO_CHECKS_H
#define RIS_SCENARIO_CHECKS_H

// What a RisScenario refuses, or warns of, before it simulates.

#include "ris-scenario-options.h"

#include "ns3/ris-controller.h"

namespace ns3
{

/// Rejects options that cannot be combined, and warns of those that will have no effect.
void RisCheckOptions(const RisScenarioOptions& options);

/// Refuses pcap files without a folder, and an output folder in which the run would replace its
/// input.
void RisCheckRun(const RisScenarioOptions& options);

/// Refuses times that are shorter than a slot.
void RisCheckTimes(const RisScenarioOptions& options, const RisNetwork& network);

/// Refuses flows in a direction without slots, and a network whose hops do not fit into the memory.
void RisCheckNetwork(const RisScenarioOptions& options,
                     const RisNetwork& network,
                     const RisController& controller);

/// Refuses options for the surfaces that a replayed file would override.
void RisCheckSurfaces(const RisScenarioOptions& options, const RisNetwork& network);

} // namespace ns3

#endif // RIS_SCENARIO_CHECKS_H
