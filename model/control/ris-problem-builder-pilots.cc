// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisProblemBuilder that a sounding needs.

#include "../bmm/numeric/bmm-range.h"
#include "../channel/ris-scene-state.h"
#include "../device/ris-numerology.h"
#include "ris-problem-builder.h"

namespace ns3
{

std::vector<Ptr<RisArray>>
RisProblemBuilder::ListArrays() const
{
    std::vector<Ptr<RisArray>> arrays;
    for (const ResourceLayout& layout : m_layouts)
    {
        arrays.insert(arrays.end(), layout.transmitters.begin(), layout.transmitters.end());
        arrays.insert(arrays.end(), layout.receivers.begin(), layout.receivers.end());
    }
    return arrays;
}

bool
RisProblemBuilder::HasMovingArrays() const
{
    std::vector<Ptr<RisArray>> arrays = ListArrays();
    arrays.insert(arrays.end(), m_scene->GetSurfaces().begin(), m_scene->GetSurfaces().end());
    return std::any_of(arrays.begin(), arrays.end(), [](const Ptr<RisArray>& array) {
        return array->GetNode()->GetObject<MobilityModel>()->GetVelocity().GetLength() > 0;
    });
}

uint64_t
RisProblemBuilder::GetHopRevision() const
{
    RisSceneState& state = RisSceneState::Of(*m_scene);
    uint64_t revision = 0;
    for (const ResourceLayout& layout : m_layouts)
    {
        for (const auto& from : layout.transmitters)
        {
            for (const auto& to : layout.receivers)
            {
                revision += 2 * state.GetDrawnHop(from, to).GetRevision() +
                            state.GetReflectedHopRevision(from, to);
            }
        }
    }
    return revision;
}

RisProblemBuilder::Pilots
RisProblemBuilder::DescribePilots(double power) const
{
    Pilots pilots;
    std::map<Ptr<RisLink>, double> blocksOf;
    for (const ResourceLayout& layout : m_layouts)
    {
        double antennas = 0;
        for (const LinkPosition& position : layout.positions)
        {
            blocksOf[position.link] += layout.blocks;
            antennas += position.link->GetReceiver()->GetPhy()->GetAntennas()->GetNElements();
        }
        pilots.symbols =
            std::max(pilots.symbols,
                     bmm::Index(std::ceil(antennas / (layout.blocks * RIS_SUBCARRIERS_PER_BLOCK))));
    }
    const double seconds = RisNetwork::GetSlotDuration().GetSeconds() * double(pilots.symbols) /
                           RisNetwork::SYMBOLS_PER_SLOT;
    for (const ResourceLayout& layout : m_layouts)
    {
        const auto users = bmm::RangesOf(layout.description.links, &bmm::Link::antennas);
        Eigen::VectorXd inverseEnergies(users.back().first + users.back().size);
        Eigen::VectorXd densities(layout.antennas);
        for (size_t k = 0; k < users.size(); ++k)
        {
            const LinkPosition& position = layout.positions[k];
            const double antennas =
                position.link->GetReceiver()->GetPhy()->GetAntennas()->GetNElements();
            const double energy =
                power * seconds * layout.blocks / blocksOf[position.link] / antennas;
            const bmm::Index transmitter = layout.description.links[k].transmitter;
            // Of an uplink, the user is the transmitter. Only the product of the two counts.
            bmm::RowsOf(inverseEnergies, users[k]).setConstant(1 / energy);
            densities
                .segment(position.antenna, layout.description.transmitters[transmitter].antennas)
                .setConstant(position.link->GetTransmitter()->GetPhy()->GetNoiseDensity());
        }
        const Eigen::MatrixXd noise = inverseEnergies.lazyProduct(densities.transpose());
        pilots.noise.emplace_back(noise.reshaped());
    }
    return pilots;
}

void
RisProblemBuilder::CopyDownlinks(const RisProblemBuilder& other,
                                 const std::vector<bmm::Resource>& given,
                                 std::vector<bmm::Resource>& resources) const
{
    for (size_t r = 0; r < m_subbands * other.m_subbands; ++r)
    {
        const ResourceLayout& ours = m_layouts[r / other.m_subbands];
        const ResourceLayout& theirs = other.m_layouts[r % other.m_subbands];
        if (ours.subband != theirs.subband)
        {
            continue;
        }
        bmm::Resource& to = resources[r / other.m_subbands];
        const bmm::Resource& from = given[r % other.m_subbands];
        // The antennas that both have, as our indices and as theirs.
        std::array<std::vector<bmm::Index>, 2> columns;
        std::array<std::vector<bmm::Index>, 2> rows;
        const auto match = [](auto& indices, bmm::Range own, bmm::Range others) {
            for (bmm::Index i = 0; i < own.size && own.size == others.size; ++i)
            {
                indices[0].push_back(own.first + i);
                indices[1].push_back(others.first + i);
            }
        };
        const auto ourColumns = bmm::RangesOf(to.transmitters, &bmm::Transmitter::antennas);
        const auto theirColumns = bmm::RangesOf(from.transmitters, &bmm::Transmitter::antennas);
        for (size_t t = 0; t < theirs.transmitters.size(); ++t)
        {
            const size_t own = std::find(ours.transmitters.begin(),
                                         ours.transmitters.end(),
                                         theirs.transmitters[t]) -
                               ours.transmitters.begin();
            if (own < ourColumns.size())
            {
                match(columns, ourColumns[own], theirColumns[t]);
            }
        }
        const auto ourRows = bmm::RangesOf(to.links, &bmm::Link::antennas);
        const auto theirRows = bmm::RangesOf(from.links, &bmm::Link::antennas);
        for (size_t k = 0; k < theirs.positions.size(); ++k)
        {
            const auto isSame = [&](const LinkPosition& own) {
                return own.link == theirs.positions[k].link;
            };
            const size_t own = std::find_if(ours.positions.begin(), ours.positions.end(), isSame) -
                               ours.positions.begin();
            if (own < ourRows.size())
            {
                match(rows, ourRows[own], theirRows[k]);
                to.links[own].noise = from.links[k].noise;
            }
        }
        to.direct(rows[0], columns[0]) = from.direct(rows[1], columns[1]);
        if (to.toSurfaces.rows() == from.toSurfaces.rows())
        {
            to.toSurfaces(Eigen::all, columns[0]) = from.toSurfaces(Eigen::all, columns[1]);
            to.fromSurfaces(rows[0], Eigen::all) = from.fromSurfaces(rows[1], Eigen::all);
        }
    }
}

} // namespace ns3
