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

} // namespace ns3::bmm::io

#endif // BMM_SIZES_H
