// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENE_TABLES_H
#define RIS_SCENE_TABLES_H

#include "ns3/ris-scene.h"

#include <ostream>

namespace ns3
{

/// layout.csv: every node that has a position, with its name, role and array. No rows for a null
/// scene.
void RisWriteLayout(std::ostream& stream, Ptr<RisScene> scene);

/// phases.csv: the coefficients in force on every surface.
void RisWritePhases(std::ostream& stream, Ptr<RisScene> scene);

/**
 * coverage.csv: on a grid at the receivers' height, the gain from the best transmitter to one
 * antenna with a matched beam, with and without the surfaces. It adds probing nodes, so call it
 * after the run. No rows for a null scene.
 */
void RisWriteCoverage(std::ostream& stream, Ptr<RisScene> scene);

} // namespace ns3

#endif // RIS_SCENE_TABLES_H
