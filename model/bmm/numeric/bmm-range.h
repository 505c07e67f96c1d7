// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_RANGE_H
#define BMM_RANGE_H

#include "ns3/bmm-problem.h"

#include <functional>

namespace ns3::bmm
{

/// Consecutive rows or columns.
struct Range
{
    Index first{0};
    Index size{0};
};

/// The ranges of items that lie one after the other, with a member or a function for their sizes.
template <class Item, class Size>
std::vector<Range>
RangesOf(const std::vector<Item>& items, Size size)
{
    std::vector<Range> ranges;
    ranges.reserve(items.size());
    Index first = 0;
    for (const Item& item : items)
    {
        ranges.push_back({first, std::invoke(size, item)});
        first += ranges.back().size;
    }
    return ranges;
}

/// Each link's rows in the hops. Links that share antennas have the same.
inline std::vector<Range>
ReceiverRows(const std::vector<Link>& links)
{
    std::vector<Range> ranges;
    ranges.reserve(links.size());
    Range rows;
    for (const Link& link : links)
    {
        rows = link.sharesAntennas ? rows : Range{rows.first + rows.size, link.antennas};
        ranges.push_back(rows);
    }
    return ranges;
}

inline Eigen::Map<const Eigen::VectorXd>
ToEigen(const std::vector<double>& numbers)
{
    return {numbers.data(), static_cast<Index>(numbers.size())};
}

template <class Dense>
auto
RowsOf(Dense& matrix, Range rows)
{
    return matrix.middleRows(rows.first, rows.size);
}

template <class Dense>
auto
ColumnsOf(Dense& matrix, Range columns)
{
    return matrix.middleCols(columns.first, columns.size);
}

template <class Dense>
auto
BlockOf(Dense& matrix, Range rows, Range columns)
{
    return matrix.block(rows.first, columns.first, rows.size, columns.size);
}

} // namespace ns3::bmm

#endif // BMM_RANGE_H
