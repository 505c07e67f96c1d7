// SPDX-License-Identifier: GPL-2.0-only

#include "ris-problem-builder.h"

#include "../bmm/numeric/bmm-range.h"
#include "../bmm/system/bmm-evaluate.h"
#include "../bmm/system/bmm-surface-order.h"
#include "../channel/ris-stacked-hops.h"
#include "../device/ris-mmse.h"

#include "ns3/log.h"
#include "ns3/ris-error.h"

#include <map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisProblemBuilder");

namespace
{

bmm::Vector
JoinReflections(const std::vector<Ptr<RisSurface>>& surfaces)
{
    bmm::Vector theta;
    for (const auto& surface : surfaces)
    {
        const bmm::Vector& own = surface->GetReflections();
        theta.conservativeResize(theta.size() + own.size());
        theta.tail(own.size()) = own;
    }
    return theta;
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
    positions.push_back({link, antenna});
    receivers.push_back(array);
    description.links.push_back(numbers);
}

RisProblemBuilder::RisProblemBuilder(Ptr<RisScene> scene,
                                     const std::vector<Ptr<RisLink>>& links,
                                     const std::vector<double>& weights,
                                     RisStockResources stock,
                                     std::optional<RisSurfaceChoice> surfaces)
    : m_scene(scene),
      m_stock(std::move(stock)),
      m_choice(surfaces.value_or(RisSurfaceChoice()))
{
    for (size_t s = 0; !surfaces && s < scene->GetSurfaces().size(); ++s)
    {
        m_choice.designed.push_back(s);
    }
    for (const size_t s : m_choice.designed)
    {
        m_surfaces.push_back(scene->GetSurfaces()[s]);
    }
    for (const size_t s : m_choice.others)
    {
        m_others.push_back(scene->GetSurfaces()[s]);
    }
    m_othersReflections = JoinReflections(m_others);
    if (!links.empty())
    {
        AddSubbands(links, weights);
    }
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

    const double allBlocks = subbands.back().firstBlock + subbands.back().blocks;
    for (uint32_t index = 0; index < subbands.size(); ++index)
    {
        ResourceLayout layout;
        layout.subband = index;
        layout.description.frequency = subbands[index].frequency;
        layout.description.bandwidth = subbands[index].blocks * network->GetResourceBlockWidth();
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
                layout.stations.push_back(device);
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
                phy->GetNoiseDensity() * subbands[index].blocks * network->GetResourceBlockWidth();
            // The rate in a subband counts by its width.
            const bool spans = subbands.size() > 1 && links[k]->GetSubband() == 0;
            const double width =
                spans ? double(subbands[index].blocks * subbands.size()) / allBlocks : 1;
            layout.AddLink(links[k],
                           phy->GetAntennas(),
                           {transmitters[links[k]->GetTransmitter()],
                            phy->GetAntennas()->GetNElements(),
                            links[k]->GetStreams(),
                            noise,
                            weights[k] * width,
                            false,
                            spans ? bmm::Index(links[k]->GetIndex()) : -1});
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
    return m_layouts.size();
}

const std::vector<Ptr<RisSurface>>&
RisProblemBuilder::GetSurfaces() const
{
    return m_surfaces;
}

bmm::Vector
RisProblemBuilder::GetReflections() const
{
    return JoinReflections(m_surfaces);
}

std::vector<RisResourceLinks>
RisProblemBuilder::ListLinks() const
{
    std::vector<RisResourceLinks> lists;
    for (const ResourceLayout& layout : m_layouts)
    {
        lists.push_back({layout.subband, RisDirection::FORWARD});
        for (const LinkPosition& position : layout.positions)
        {
            lists.back().links.push_back(position.link);
        }
    }
    return lists;
}

template <class OfLayout, class OfStockGroup>
auto
RisProblemBuilder::ForEachResource(const OfLayout& ofLayout, const OfStockGroup& ofStockGroup) const
{
    std::vector<decltype(ofStockGroup(0))> results;
    for (const ResourceLayout& layout : m_layouts)
    {
        results.push_back(ofLayout(layout));
    }
    for (size_t group = 0; group < m_stock.GetGroups().groups.size(); ++group)
    {
        results.push_back(ofStockGroup(group));
    }
    return results;
}

size_t
RisProblemBuilder::GetUser(const RisLink& link) const
{
    return m_stock.GetGroups().turnOfUser.size() + link.GetIndex();
}

std::vector<std::vector<size_t>>
RisProblemBuilder::ListUsers() const
{
    const RisStockGroups& stock = m_stock.GetGroups();
    return ForEachResource(
        [&](const ResourceLayout& layout) {
            std::vector<size_t> users;
            for (const LinkPosition& position : layout.positions)
            {
                users.push_back(GetUser(*position.link));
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

bmm::Resource
RisProblemBuilder::StackHops(const ResourceLayout& layout,
                             const std::vector<size_t>& surfaces) const
{
    return RisStackHops(*m_scene,
                        {layout.transmitters.begin(), layout.transmitters.end()},
                        {layout.receivers.begin(), layout.receivers.end()},
                        layout.description.frequency,
                        &surfaces);
}

std::vector<bmm::Resource>
RisProblemBuilder::MeasureHops() const
{
    std::vector<bmm::Resource> resources = ForEachResource(
        [this](const ResourceLayout& layout) {
            bmm::Resource resource = StackHops(layout, m_choice.designed);
            resource.transmitters = layout.description.transmitters;
            resource.links = layout.description.links;
            resource.bandwidth = layout.description.bandwidth;
            return resource;
        },
        [this](size_t group) { return m_stock.Measure(group); });
    AddOtherSurfaces(resources, 1, false);
    return resources;
}

void
RisProblemBuilder::AddOtherSurfaces(std::vector<bmm::Resource>& resources,
                                    double factor,
                                    bool present) const
{
    bmm::Problem others;
    for (const auto& surface : m_others)
    {
        others.surfaces.push_back(surface->GetDescription());
    }
    const bool resized = bmm::CountCoefficients(others.surfaces) != m_othersReflections.size();
    const bmm::Vector theta = present || resized ? JoinReflections(m_others) : m_othersReflections;
    for (size_t r = 0; r < m_layouts.size() && !m_others.empty(); ++r)
    {
        others.resources.clear();
        bmm::Matrix& direct =
            others.resources.emplace_back(StackHops(m_layouts[r], m_choice.others)).direct;
        direct.setZero();
        if (direct.rows() == resources[r].direct.rows() &&
            direct.cols() == resources[r].direct.cols())
        {
            resources[r].direct += factor * bmm::Channel(others, 0, theta);
        }
    }
}

void
RisProblemBuilder::RemoveStockBeams(std::vector<bmm::Resource>& resources) const
{
    for (size_t group = 0; group < m_stock.GetGroups().groups.size(); ++group)
    {
        m_stock.RemoveBeams(group, resources[m_layouts.size() + group]);
    }
}

std::vector<RisGrant>
RisProblemBuilder::ToGrants(const bmm::Problem& problem, const bmm::Design& design) const
{
    std::vector<RisGrant> grants;
    const std::vector<RisResourceLinks> lists = ListLinks();
    for (size_t r = 0; r < lists.size(); ++r)
    {
        std::vector<RisGrant> some = RisMakeGrants(problem, design, r, lists[r]);
        std::move(some.begin(), some.end(), std::back_inserter(grants));
    }
    return grants;
}

std::vector<bmm::Matrix>
RisProblemBuilder::ToPrecoders(const std::vector<RisGrant>& grants) const
{
    const std::vector<RisResourceLinks> lists = ListLinks();
    return ForEachResource(
        [&](const ResourceLayout& layout) {
            return RisAssemblePrecoder(layout.description,
                                       lists[&layout - m_layouts.data()],
                                       grants);
        },
        [this](size_t group) { return m_stock.MakeEvenPrecoder(group); });
}

std::vector<RisGrant>
RisMakeGrants(const bmm::Problem& problem,
              const bmm::Design& design,
              size_t resource,
              const RisResourceLinks& links)
{
    const bmm::Resource& numbers = problem.resources[resource];
    const auto antennas = bmm::RangesOf(numbers.transmitters, &bmm::Transmitter::antennas);
    const auto streams = bmm::RangesOf(numbers.links, &bmm::Link::streams);
    const auto receptions = bmm::Receive(problem, bmm::Index(resource), design);
    std::vector<RisGrant> grants;
    for (size_t k = 0; k < streams.size(); ++k)
    {
        grants.push_back({links.links[k],
                          links.subband,
                          bmm::BlockOf(design.precoders[resource],
                                       antennas[numbers.links[k].transmitter],
                                       streams[k]),
                          RisStreamSinrs(receptions[k].signal, receptions[k].covariance),
                          links.direction});
    }
    return grants;
}

bmm::Matrix
RisAssemblePrecoder(const bmm::Resource& resource,
                    const RisResourceLinks& links,
                    const std::vector<RisGrant>& grants)
{
    const auto antennas = bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas);
    const auto streams = bmm::RangesOf(resource.links, &bmm::Link::streams);
    bmm::Matrix all = bmm::Matrix::Zero(antennas.back().first + antennas.back().size,
                                        streams.back().first + streams.back().size);
    for (const RisGrant& grant : grants)
    {
        const size_t k = grant.subband != links.subband
                             ? streams.size()
                             : std::find(links.links.begin(), links.links.end(), grant.link) -
                                   links.links.begin();
        if (k < streams.size())
        {
            auto own = bmm::BlockOf(all, antennas[resource.links[k].transmitter], streams[k]);
            if (grant.precoder.rows() == own.rows() && grant.precoder.cols() == own.cols())
            {
                own = grant.precoder;
            }
        }
    }
    return all;
}

} // namespace ns3
