// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisProblemBuilder that copy hops between the problems of different links.

#include "../bmm/numeric/bmm-range.h"
#include "ris-problem-builder.h"

namespace ns3
{

namespace
{

/// A link, a transmitter or a surface that two problems have, with the same size.
struct Common
{
    size_t ourIndex;
    size_t theirIndex;
    bmm::Range ours;
    bmm::Range theirs;
};

template <class Item>
std::vector<Common>
Match(const std::vector<Item>& ours,
      const std::vector<bmm::Range>& ourRanges,
      const std::vector<Item>& theirs,
      const std::vector<bmm::Range>& theirRanges)
{
    std::vector<Common> common;
    for (size_t i = 0; i < theirs.size(); ++i)
    {
        const size_t own = std::find(ours.begin(), ours.end(), theirs[i]) - ours.begin();
        if (own < ours.size() && ourRanges[own].size == theirRanges[i].size)
        {
            common.push_back({own, i, ourRanges[own], theirRanges[i]});
        }
    }
    return common;
}

std::vector<bmm::Range>
ListElements(const std::vector<Ptr<RisSurface>>& surfaces)
{
    return bmm::RangesOf(surfaces, [](const auto& surface) { return surface->GetNElements(); });
}

void
CopyBlocks(const bmm::Matrix& from,
           const std::vector<Common>& rows,
           const std::vector<Common>& columns,
           bmm::Matrix& to)
{
    for (const Common& column : columns)
    {
        for (const Common& row : rows)
        {
            bmm::BlockOf(to, row.ours, column.ours) = bmm::BlockOf(from, row.theirs, column.theirs);
        }
    }
}

/// `to` has a row for each of this many `antennas`, and a column for each of this many `surfaces`.
void
CopySides(const Eigen::MatrixXi& from,
          const std::vector<Common>& arrays,
          const std::vector<Common>& common,
          bmm::Index antennas,
          size_t surfaces,
          Eigen::MatrixXi& to)
{
    if (from.size() > 0 && to.size() == 0)
    {
        to.setOnes(antennas, bmm::Index(surfaces));
    }
    for (size_t s = 0; s < common.size() && from.size() > 0; ++s)
    {
        for (const Common& array : arrays)
        {
            bmm::BlockOf(to, array.ours, {bmm::Index(common[s].ourIndex), 1})
                .setConstant(from(array.theirs.first, bmm::Index(common[s].theirIndex)));
        }
    }
}

} // namespace

size_t
RisProblemBuilder::FindSubband(uint32_t subband) const
{
    const auto isIt = [subband](const ResourceLayout& layout) { return layout.subband == subband; };
    return std::find_if(m_layouts.begin(), m_layouts.end(), isIt) - m_layouts.begin();
}

void
RisProblemBuilder::CopyDownlinks(const RisProblemBuilder& other,
                                 const std::vector<bmm::Resource>& given,
                                 std::vector<bmm::Resource>& resources) const
{
    const std::vector<RisResourceLinks> ourLinks = ListLinks();
    const std::vector<RisResourceLinks> theirLinks = other.ListLinks();
    const auto ourSurfaces = ListElements(m_surfaces);
    const auto theirSurfaces = ListElements(other.m_surfaces);
    const auto elements = Match(m_surfaces, ourSurfaces, other.m_surfaces, theirSurfaces);
    for (size_t r = 0; r < m_layouts.size(); ++r)
    {
        const ResourceLayout& ours = m_layouts[r];
        const size_t q = other.FindSubband(ours.subband);
        if (q == other.m_layouts.size())
        {
            continue;
        }
        const ResourceLayout& theirs = other.m_layouts[q];
        bmm::Resource& to = resources[r];
        const bmm::Resource& from = given[q];
        const auto columns = Match(ours.stations,
                                   bmm::RangesOf(to.transmitters, &bmm::Transmitter::antennas),
                                   theirs.stations,
                                   bmm::RangesOf(from.transmitters, &bmm::Transmitter::antennas));
        const auto rows = Match(ourLinks[r].links,
                                bmm::ReceiverRows(to.links),
                                theirLinks[q].links,
                                bmm::ReceiverRows(from.links));
        CopyBlocks(from.direct, rows, columns, to.direct);
        if (!theirSurfaces.empty() &&
            theirSurfaces.back().first + theirSurfaces.back().size == from.toSurfaces.rows())
        {
            CopyBlocks(from.toSurfaces, elements, columns, to.toSurfaces);
            CopyBlocks(from.fromSurfaces, rows, elements, to.fromSurfaces);
            CopySides(from.txSides,
                      columns,
                      elements,
                      to.direct.cols(),
                      m_surfaces.size(),
                      to.txSides);
            CopySides(from.rxSides,
                      rows,
                      elements,
                      to.direct.rows(),
                      m_surfaces.size(),
                      to.rxSides);
        }
        for (const Common& link : rows)
        {
            to.links[link.ourIndex].noise = from.links[link.theirIndex].noise;
        }
    }
}

std::vector<bmm::Resource>
RisProblemBuilder::Select(const RisProblemBuilder& all,
                          const std::vector<bmm::Resource>& given) const
{
    std::vector<bmm::Resource> resources;
    const bmm::Index elements = given[0].toSurfaces.rows();
    for (const ResourceLayout& layout : m_layouts)
    {
        bmm::Resource& resource = resources.emplace_back(layout.description);
        const bmm::Range last = bmm::ReceiverRows(resource.links).back();
        resource.direct.setZero(last.first + last.size, layout.antennas);
        resource.toSurfaces.setZero(elements, layout.antennas);
        resource.fromSurfaces.setZero(last.first + last.size, elements);
        if (const size_t r = all.FindSubband(layout.subband); r < all.m_layouts.size())
        {
            resource.between = given[r].between;
        }
    }
    CopyDownlinks(all, given, resources);
    resources.insert(resources.end(), given.begin() + all.m_layouts.size(), given.end());
    return resources;
}

} // namespace ns3
