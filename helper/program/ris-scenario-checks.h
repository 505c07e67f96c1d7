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

/// Refuses an input file that a run would replace in its output folder.
void RisCheckNotOverwritten(const std::string& input, const std::string& folder);

/// Refuses flows in a direction without slots, and a network whose hops do not fit into the memory.
void RisCheckNetwork(const RisScenarioOptions& options,
                     const RisNetwork& network,
                     const RisController& controller);

/// Fails if the options for the surfaces do not apply to the layout or the file of this network.
void RisCheckSurfaces(const RisScenarioOptions& options, const RisNetwork& network);

} // namespace ns3

#endif // RIS_SCENARIO_CHECKS_H
