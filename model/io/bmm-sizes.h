// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SIZES_H
#define BMM_SIZES_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm::io
{

/**
 * The offset of each item when the items are concatenated, where the member `size` gives an item's
 * length. One more entry at the end holds the total length.
 */
template <class Item>
std::vector<Index>
Starts(const std::vector<Item>& items, Index Item::*size)
{
    std::vector<Index> starts{0};
    for (const Item& item : items)
    {
        starts.push_back(starts.back() + item.*size);
    }
    return starts;
}

/// The dimensions that a design for a given problem must have.
struct DesignSizes
{
    explicit DesignSizes(const Problem& problem)
        : elements(Starts(problem.surfaces, &Surface::elements).back())
    {
        for (const Resource& resource : problem.resources)
        {
            const Index rows = Starts(resource.transmitters, &Transmitter::antennas).back();
            const Index columns = Starts(resource.links, &Link::streams).back();
            precoders.emplace_back(rows, columns);
            antennas = std::max<uint64_t>(antennas, rows);
            streams += columns;
            links += resource.links.size();
        }
    }

    uint64_t elements;
    uint64_t antennas{0}; ///< the largest number of transmit antennas in any resource
    uint64_t streams{0};
    uint64_t links{0};
    std::vector<std::pair<Index, Index>> precoders;
};

} // namespace ns3::bmm::io

#endif // BMM_SIZES_H
