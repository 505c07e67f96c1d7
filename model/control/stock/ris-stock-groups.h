// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_GROUPS_H
#define RIS_STOCK_GROUPS_H

#include "ns3/ris-stock-link.h"

#include <vector>

namespace ns3
{

/**
 * Sorts stock links by when they are on the air.
 *
 * A user is a base station and one of its devices, with all links between the two. The users of a
 * cell take turns. Cells that are on the air together share their turns: turn j has the j-th user
 * of each, and a cell with fewer users starts again with its first.
 */
struct RisStockGroups
{
    /// Links of one turn that interfere with each other, each of another cell.
    struct Group
    {
        std::vector<size_t> links;
        size_t turn{0};
    };

    /// `interfere` tells whether two links of different cells can be on the air together, in one
    /// band.
    RisStockGroups(const std::vector<RisStockLink>& links,
                   const std::function<bool(size_t, size_t)>& interfere);

    /// In the order of their first links. Without interference, there is one for each link.
    std::vector<Group> groups;
    std::vector<size_t> userOfLink;
    std::vector<size_t> appearances; ///< in how many groups each link is
    std::vector<size_t> turnOfUser;  ///< the first turn that has it
};

} // namespace ns3

#endif // RIS_STOCK_GROUPS_H
