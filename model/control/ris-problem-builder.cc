// SPDX-License-Identifier: GPL-2.0-only

#include "ris-problem-builder.h"

#include "../bmm/system/bmm-evaluate.h"
#include "../device/ris-mmse.h"

#include "ns3/log.h"
#include "ns3/ris-error.h"

#include <map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisProblemBuilder");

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
                                     RisStockResources stock)
    : m_scene(scene),
      m_stock(std::move(stock))
{
    if (!links.empty())
    {
        AddSubbands(links, weights);
    }
    m_subbands = m_layouts.size();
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
    layout.blocks = blocks;
    layout.uplink = true;
    const auto sender = link->GetReceiver()->GetPhy();
    const auto listener = link->GetTransmitter()->GetPhy();
    layout.AddLink(link,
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
        layout.blocks = subbands[index].blocks;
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
    return m_layouts.empty() && m_stock.GetLinks().empty();
}

const RisStockResources&
RisProblemBuilder::GetStock() const
{
    return m_stock;
}

size_t
RisProblemBuilder::GetFirstStockResource() const
{
    return m_subbands;
}

template <class OfLayout, class OfStockGroup>
auto
RisProblemBuilder::ForEachResource(const OfLayout& ofLayout, const OfStockGroup& ofStockGroup) const
{
    std::vector<decltype(ofStockGroup(0))> results;
    const size_t groups = m_stock.GetGroups().groups.size();
    for (size_t r = 0; r < m_layouts.size() + groups; ++r)
    {
        const bool stock = r >= m_subbands && r < m_subbands + groups;
        results.push_back(stock ? ofStockGroup(r - m_subbands)
                                : ofLayout(m_layouts[r < m_subbands ? r : r - groups]));
    }
    return results;
}

std::vector<std::vector<size_t>>
RisProblemBuilder::ListUsers() const
{
    const RisStockGroups& stock = m_stock.GetGroups();
    std::map<Ptr<RisLink>, size_t> numbers;
    return ForEachResource(
        [&](const ResourceLayout& layout) {
            std::vector<size_t> users;
            for (const LinkPosition& position : layout.positions)
            {
                users.push_back(
                    numbers.emplace(position.link, stock.turnOfUser.size() + numbers.size())
                        .first->second);
            }
            return users;
        },
        [&](size_t group) {
            std::vector<size_t> users;
            for (const size_t link : stock.groups[group].links)
            {
                users.push_back(stock.userOfLink[link]);
            }
            return users;
        });
}

std::vector<bmm::Resource>
RisProblemBuilder::MeasureHops() const
{
    return ForEachResource(
        [this](const ResourceLayout& layout) {
            bmm::Resource resource =
                m_scene->GetHops(layout.transmitters, layout.receivers, layout.frequency);
            resource.transmitters = layout.description.transmitters;
            resource.links = layout.description.links;
            return resource;
        },
        [this](size_t group) { return m_stock.Measure(group); });
}

void
RisProblemBuilder::RemoveStockBeams(std::vector<bmm::Resource>& resources) const
{
    for (size_t group = 0; group < m_stock.GetGroups().groups.size(); ++group)
    {
        m_stock.RemoveBeams(group, resources[m_subbands + group]);
    }
}

std::vector<RisGrant>
RisProblemBuilder::ToGrants(const bmm::Problem& problem, const bmm::Design& design) const
{
    std::vector<RisGrant> grants;
    for (size_t i = 0; i < m_subbands; ++i)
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
    const auto assemble = [&](const ResourceLayout& layout) {
        bmm::Matrix all = bmm::Matrix::Zero(layout.antennas, layout.streams);
        for (size_t k = 0; k < layout.positions.size(); ++k)
        {
            const LinkPosition& position = layout.positions[k];
            const bmm::Link& link = layout.description.links[k];
            const bmm::Transmitter& transmitter = layout.description.transmitters[link.transmitter];
            auto own =
                all.block(position.antenna, position.stream, transmitter.antennas, link.streams);
            const auto found = granted.find({position.link, layout.subband});
            if (layout.uplink)
            {
                own.setConstant(std::sqrt(transmitter.power / own.size()));
            }
            else if (found != granted.end() && found->second->rows() == own.rows() &&
                     found->second->cols() == own.cols())
            {
                own = *found->second;
            }
        }
        return all;
    };
    return ForEachResource(assemble,
                           [this](size_t group) { return m_stock.MakeEvenPrecoder(group); });
}

bmm::Vector
RisGetAllReflections(const RisScene& scene)
{
    bmm::Vector theta;
    for (const auto& surface : scene.GetSurfaces())
    {
        theta.conservativeResize(theta.size() + surface->GetNElements());
        theta.tail(surface->GetNElements()) = surface->GetReflections();
    }
    return theta;
}

} // namespace ns3
