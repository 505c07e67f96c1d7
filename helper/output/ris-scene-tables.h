// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENE_TABLES_H
#define RIS_SCENE_TABLES_H

#include "ns3/ris-scene.h"

#include <ostream>

namespace ns3
{

/// The header of coverage.csv.
constexpr const char* RIS_COVERAGE_COLUMNS = "x_m,y_m,with_db,without_db";

/// Writes layout.csv: the name, role, position and array of each surface, and of each node that has
/// a position and a device. A null scene gives only the header.
void RisWriteLayout(std::ostream& stream, Ptr<RisScene> scene);

/// Writes phases.csv: the current reflection coefficient of every element of every surface.
void RisWritePhases(std::ostream& stream, Ptr<RisScene> scene);

/**
 * Writes coverage.csv: the channel gain with and without the surfaces on a grid at the receivers'
 * mean height. The gain is that from the strongest transmitter to a single antenna, with
 * maximum-ratio transmission. It adds probe nodes to the simulation, so call it after the run. A
 * null scene gives only the header.
 */
void RisWriteCoverage(std::ostream& stream, Ptr<RisScene> scene);

} // namespace ns3

#endif // RIS_SCENE_TABLES_H
