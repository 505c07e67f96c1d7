// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CELLS_H
#define RIS_CELLS_H

#include "../ris-problem-builder.h"

namespace ns3
{

class RisChannelTable;

/// The base stations of a network, in the order of their first links. A station's index is the
/// number of its cell, as in RisMedium::GetStation().
std::vector<Ptr<RisNetDevice>> RisListStations(const RisNetwork& network);

/**
 * The base station that each surface of the scene belongs to. Unless it is `given`, it is that of
 * the link for which the product of the distances to the surface is least. Surfaces with a hop
 * between them belong to one.
 */
std::vector<Ptr<RisNetDevice>> RisFindOwners(const RisNetwork& network,
                                             const std::map<Ptr<RisSurface>, Ptr<Node>>& given);

/// For each cell of the table, its own surfaces, and the others that its links have a path over.
std::vector<RisSurfaceChoice> RisChooseSurfaces(const RisScene& scene,
                                                const RisChannelTable& table);

} // namespace ns3

#endif // RIS_CELLS_H
