// SPDX-License-Identifier: GPL-2.0-only

#include "ris-problem-builder.h"

#include "../bmm/system/bmm-evaluate.h"
#include "../channel/ris-scene-state.h"
#include "../device/ris-mmse.h"

#include "ns3/log.h"
#include "ns3/ris-error.h"

#include <map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisProblemBuilder");

namespace
{

/**
 * Rewrites an R x T MIMO link as a SIMO link with R T receive antennas, one for each antenna pair.
 * For any phases, its power gain is then the sum over the pairs, with no transmit beamforming gain.
 * This is not possible over connected surfaces, where only the first transmit antenna is kept.
 */
void
StackAntennaPairs(bmm::Resource& link)
{
    const bmm::Index receive = link.direct.rows();
    const bmm::Index transmit = link.direct.cols();
    if (transmit == 1)
    {
        return;
    }
    if (!link.between.empty())
    {
        RisWarn(
            "over connected surfaces, a stock link with several antennas at both ends is designed "
            "for one of them; give one end a single antenna");
        link.direct = link.direct.col(0).eval();
        link.toSurfaces = link.toSurfaces.col(0).eval();
        return;
    }
    bmm::Matrix fromSurfaces(receive * transmit, link.toSurfaces.rows());
    for (bmm::Index t = 0; t < transmit; ++t)
    {
        fromSurfaces.middleRows(t * receive, receive) =
            link.fromSurfaces * link.toSurfaces.col(t).asDiagonal();
    }
    link.fromSurfaces = std::move(fromSurfaces);
    link.toSurfaces.setOnes(link.toSurfaces.rows(), 1);
    // Eigen keeps the entries when their number is unchanged, so this stacks the columns.
    link.direct.resize(receive * transmit, 1);
}

} // namespace

bmm::Index
RisProblemBuilder::ResourceLayout::AddTransmitter(Ptr<RisArray> array,
                                                  double power,
                                                  std::vector<bmm::PowerConstraint> constraints)
{
    transmitters.push_back(array);
    description.transmitters.push_back({array->GetNElements(), power, std::move(constraints)});
    antennas += array->GetNElements();
    return transmitters.size() - 1;
}

void
RisProblemBuilder::ResourceLayout::AddLink(Ptr<RisLink> link,
                                           Ptr<RisArray> array,
                                           bmm::Link numbers)
{
    bmm::Index antenna = 0;
    for (bmm::Index i = 0; i < numbers.transmitter; ++i)
    {
        antenna += description.transmitters[i].antennas;
    }
    positions.push_back({link, antenna, streams});
    receivers.push_back(array);
    description.links.push_back(numbers);
    streams += numbers.streams;
}

RisProblemBuilder::RisProblemBuilder(Ptr<RisScene> scene,
                                     const std::vector<Ptr<RisLink>>& links,
                                     const std::vector<double>& weights,
                                     const std::vector<RisStockLink>& stockLinks)
    : m_scene(scene)
{
    if (!links.empty())
    {
        AddSubbands(links, weights);
    }
    for (const auto& link : stockLinks)
    {
        AddStockLink(link);
    }
}

void
RisProblemBuilder::AddStockLink(const RisStockLink& link)
{
    NS_LOG_FUNCTION(this << link.transmitter->GetId() << link.receiver->GetId() << link.frequency
                         << link.power << link.noise);
    Ptr<RisArray> from = m_scene->GetAntennas(link.transmitter);
    Ptr<RisArray> to = m_scene->GetAntennas(link.receiver);
    const bool cascade = !RisSceneState::Of(*m_scene).edges.empty();
    const bool swapped = cascade && from->GetNElements() > to->GetNElements();
    if (swapped)
    {
        std::swap(from, to); // the paths over surfaces are reciprocal
    }
    const bmm::Index pairs = bmm::Index{to->GetNElements()} * (cascade ? 1 : from->GetNElements());
    ResourceLayout& layout = m_layouts.emplace_back();
    layout.frequency = link.frequency;
    layout.stock = true;
    layout.swapped = swapped;
    layout.transmitters = {from};
    layout.description.transmitters = {{1, link.power, {}}};
    layout.antennas = 1;
    layout.AddLink(nullptr, to, {0, pairs, 1, link.noise * pairs, link.weight});
}

void
RisProblemBuilder::AddUplink(Ptr<RisLink> link, double weight)
{
    NS_LOG_FUNCTION(this << link->GetIndex() << weight);
    const std::vector<RisSubband> subbands = link->GetTransmitter()->GetNetwork()->GetSubbands();
    double blocks = 0;
    ResourceLayout& layout = m_layouts.emplace_back();
    for (uint32_t i = 0; i < subbands.size(); ++i)
    {
        const uint32_t used = link->UsesSubband(i) ? subbands[i].blocks : 0;
        blocks += used;
        layout.frequency += used * subbands[i].frequency;
    }
    if (blocks == 0)
    {
        m_layouts.pop_back();
        return;
    }
    layout.frequency /= blocks;
    const auto sender = link->GetReceiver()->GetPhy();
    const auto listener = link->GetTransmitter()->GetPhy();
    layout.AddLink(nullptr,
                   listener->GetAntennas(),
                   {layout.AddTransmitter(sender->GetAntennas(), sender->GetTxPower(), {}),
                    listener->GetAntennas()->GetNElements(),
                    1,
                    listener->GetNoiseDensity() * blocks * RisNetwork::RESOURCE_BLOCK_HZ,
                    weight});
}

void
RisProblemBuilder::AddSubbands(const std::vector<Ptr<RisLink>>& links,
                               const std::vector<double>& weights)
{
    NS_LOG_FUNCTION(this << links.size());
    const auto network = links[0]->GetTransmitter()->GetNetwork();
    const std::vector<RisSubband> subbands = network->GetSubbands();
    for (const auto& link : links)
    {
        if (link->GetSubband() > subbands.size())
        {
            RisFail("link " + std::to_string(link->GetIndex() + 1) + " is in subband " +
                    std::to_string(link->GetSubband()) + " of " + std::to_string(subbands.size()));
        }
    }

    // A transmitter spreads its power evenly over the subbands that its links may use.
    const auto shareOf = [&](const RisNetDevice& device, uint32_t index) {
        double blocks = 0;
        for (uint32_t i = 0; i < subbands.size(); ++i)
        {
            const auto& own = device.GetLinks();
            const bool used = std::any_of(own.begin(), own.end(), [i](const auto& link) {
                return link->UsesSubband(i);
            });
            blocks += used ? subbands[i].blocks : 0;
        }
        return subbands[index].blocks / blocks;
    };

    for (uint32_t index = 0; index < subbands.size(); ++index)
    {
        ResourceLayout layout;
        layout.subband = index;
        layout.frequency = subbands[index].frequency;
        std::map<Ptr<RisNetDevice>, bmm::Index> transmitters;
        for (const auto& device : network->GetDevices())
        {
            const auto startsHere = [&](const auto& link) {
                return link->GetTransmitter() == device && link->UsesSubband(index);
            };
            if (std::any_of(links.begin(), links.end(), startsHere))
            {
                const double share = shareOf(*device, index);
                auto constraints = device->GetPhy()->GetPowerConstraints();
                for (auto& constraint : constraints)
                {
                    constraint.limit *= share;
                }
                transmitters[device] = layout.AddTransmitter(device->GetPhy()->GetAntennas(),
                                                             device->GetPhy()->GetTxPower() * share,
                                                             constraints);
            }
        }
        for (size_t k = 0; k < links.size(); ++k)
        {
            if (!links[k]->UsesSubband(index))
            {
                continue;
            }
            const auto phy = links[k]->GetReceiver()->GetPhy();
            const double noise =
                phy->GetNoiseDensity() * subbands[index].blocks * RisNetwork::RESOURCE_BLOCK_HZ;
            layout.AddLink(links[k],
                           phy->GetAntennas(),
                           {transmitters[links[k]->GetTransmitter()],
                            phy->GetAntennas()->GetNElements(),
                            links[k]->GetStreams(),
                            noise,
                            weights[k]});
        }
        if (!layout.positions.empty())
        {
            m_layouts.push_back(std::move(layout));
        }
    }
}

bool
RisProblemBuilder::IsEmpty() const
{
    return m_layouts.empty();
}

size_t
RisProblemBuilder::CountLinks() const
{
    size_t count = 0;
    for (const auto& layout : m_layouts)
    {
        count += layout.positions.size();
    }
    return count;
}

std::vector<bmm::Resource>
RisProblemBuilder::MeasureHops() const
{
    std::vector<bmm::Resource> resources;
    for (const auto& layout : m_layouts)
    {
        bmm::Resource& resource = resources.emplace_back(
            m_scene->GetHops(layout.transmitters, layout.receivers, layout.frequency));
        resource.transmitters = layout.description.transmitters;
        resource.links = layout.description.links;
        if (layout.swapped)
        {
            resource.direct =
                m_scene->GetHop(layout.receivers[0], layout.transmitters[0], layout.frequency)
                    .transpose();
        }
        if (layout.stock)
        {
            bmm::Link& link = resource.links[0];
            link.noise /= static_cast<double>(link.antennas);
            link.antennas = resource.direct.rows();
            resource.transmitters[0].antennas = resource.direct.cols();
        }
    }
    return resources;
}

void
RisProblemBuilder::RemoveStockBeams(std::vector<bmm::Resource>& resources) const
{
    for (size_t i = 0; i < m_layouts.size(); ++i)
    {
        if (m_layouts[i].stock)
        {
            StackAntennaPairs(resources[i]);
            resources[i].transmitters = m_layouts[i].description.transmitters;
            resources[i].links = m_layouts[i].description.links;
        }
    }
}

std::vector<RisGrant>
RisProblemBuilder::ToGrants(const bmm::Problem& problem, const bmm::Design& design) const
{
    std::vector<RisGrant> grants;
    for (size_t i = 0; i < m_layouts.size() && m_layouts[i].positions[0].link; ++i)
    {
        const ResourceLayout& layout = m_layouts[i];
        const auto receptions = bmm::Receive(problem, i, design);
        for (size_t k = 0; k < layout.positions.size(); ++k)
        {
            const LinkPosition& position = layout.positions[k];
            const bmm::Link& link = layout.description.links[k];
            const bmm::Index antennas = layout.description.transmitters[link.transmitter].antennas;
            grants.push_back({position.link,
                              layout.subband,
                              design.precoders[i]
                                  .block(position.antenna, position.stream, antennas, link.streams),
                              RisStreamSinrs(receptions[k].signal, receptions[k].covariance)});
        }
    }
    return grants;
}

std::vector<bmm::Matrix>
RisProblemBuilder::ToPrecoders(const std::vector<RisGrant>& grants) const
{
    std::map<std::pair<Ptr<RisLink>, uint32_t>, const bmm::Matrix*> granted;
    for (const auto& grant : grants)
    {
        granted[{grant.link, grant.subband}] = &grant.precoder;
    }
    std::vector<bmm::Matrix> precoders;
    for (const auto& layout : m_layouts)
    {
        bmm::Matrix& all =
            precoders.emplace_back(bmm::Matrix::Zero(layout.antennas, layout.streams));
        for (size_t k = 0; k < layout.positions.size(); ++k)
        {
            const LinkPosition& position = layout.positions[k];
            const bmm::Link& link = layout.description.links[k];
            const bmm::Transmitter& transmitter = layout.description.transmitters[link.transmitter];
            auto own =
                all.block(position.antenna, position.stream, transmitter.antennas, link.streams);
            const auto found = granted.find({position.link, layout.subband});
            if (!position.link)
            {
                own.setConstant(std::sqrt(transmitter.power / own.size()));
            }
            else if (found != granted.end() && found->second->rows() == own.rows() &&
                     found->second->cols() == own.cols())
            {
                own = *found->second;
            }
        }
    }
    return precoders;
}

} // namespace ns3
