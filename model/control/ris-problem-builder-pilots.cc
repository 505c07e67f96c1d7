// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisProblemBuilder that a sounding needs.

#include "../bmm/numeric/bmm-range.h"
#include "../channel/ris-scene-state.h"
#include "../channel/ris-trajectory.h"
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
    arrays.insert(arrays.end(), m_surfaces.begin(), m_surfaces.end());
    return std::any_of(arrays.begin(), arrays.end(), [](const Ptr<RisArray>& array) {
        return RisMoves(*array->GetNode()->GetObject<MobilityModel>());
    });
}

uint64_t
RisProblemBuilder::GetHopRevision() const
{
    RisSceneState& state = RisSceneState::Of(*m_scene);
    uint64_t revision = state.paths.GetGraphRevision();
    for (const auto& array : ListArrays())
    {
        for (const auto& surface : m_surfaces)
        {
            revision += state.GetDrawnHop(array, surface).GetRevision();
        }
    }
    for (const ResourceLayout& layout : m_layouts)
    {
        for (const auto& from : layout.transmitters)
        {
            for (const auto& to : layout.receivers)
            {
                revision += state.GetDrawnHop(from, to).GetRevision();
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
    const double seconds = m_scene->GetObject<RisNetwork>()->GetSlotTime().GetSeconds() *
                           double(pilots.symbols) / RisNetwork::SYMBOLS_PER_SLOT;
    pilots.joules = power * seconds;
    for (const auto& [link, blocks] : blocksOf)
    {
        pilots.senders.push_back(link->GetReceiver()->GetPhy());
    }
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

} // namespace ns3
