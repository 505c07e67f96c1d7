// SPDX-License-Identifier: GPL-2.0-only

#include "ris-problem-builder.h"

#include "../channel/ris-scene-state.h"
#include "../common/ris-random.h"
#include "../device/ris-mmse.h"

#include "ns3/ris-error.h"

#include <map>

namespace ns3
{

namespace
{

/**
 * Rewrites a link of R x T antennas as one from a single antenna to R T of them, with an entry for
 * each pair. Its gain is the sum over the pairs, whatever the phases, since no beam is left to
 * form.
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
    link.direct.resize(receive * transmit, 1); // keeps the entries, column after column
}

/// Refuses a load above 1, beyond the rounding of a design that was saved in single precision.
void
CheckLoad(double load, const std::string& limit)
{
    if (!(load <= 1 + 1e-5))
    {
        RisFail("the optimizer's design takes " + std::to_string(load) + " times " + limit);
    }
}

} // namespace

bmm::Index
RisProblemBuilder::Part::AddTransmitter(Ptr<RisArray> array,
                                        double power,
                                        std::vector<bmm::PowerConstraint> constraints)
{
    transmitters.push_back(array);
    lists.transmitters.push_back({array->GetNElements(), power, std::move(constraints)});
    antennas += array->GetNElements();
    return transmitters.size() - 1;
}

void
RisProblemBuilder::Part::AddLink(Ptr<RisLink> link, Ptr<RisArray> array, bmm::Link numbers)
{
    bmm::Index antenna = 0;
    for (bmm::Index i = 0; i < numbers.transmitter; ++i)
    {
        antenna += lists.transmitters[i].antennas;
    }
    places.push_back({link, antenna, rows, streams});
    receivers.push_back(array);
    lists.links.push_back(numbers);
    rows += numbers.antennas;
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
    Ptr<RisArray> from = m_scene->GetAntennas(link.transmitter);
    Ptr<RisArray> to = m_scene->GetAntennas(link.receiver);
    const bool cascade = !RisSceneState::Of(*m_scene).edges.empty();
    const bool swapped = cascade && from->GetNElements() > to->GetNElements();
    if (swapped)
    {
        std::swap(from, to); // the paths over surfaces are the same in both directions
    }
    const bmm::Index pairs = bmm::Index{to->GetNElements()} * (cascade ? 1 : from->GetNElements());
    Part& part = m_parts.emplace_back();
    part.frequency = link.frequency;
    part.stock = true;
    part.swapped = swapped;
    part.transmitters = {from};
    part.lists.transmitters = {{1, link.power, {}}};
    part.antennas = 1;
    part.AddLink(nullptr, to, {0, pairs, 1, link.noise * pairs, link.weight});
}

void
RisProblemBuilder::AddUplink(Ptr<RisLink> link, double weight)
{
    const std::vector<RisSubband> subbands = link->GetTransmitter()->GetNetwork()->GetSubbands();
    double blocks = 0;
    Part& part = m_parts.emplace_back();
    for (uint32_t i = 0; i < subbands.size(); ++i)
    {
        const uint32_t used = link->UsesSubband(i) ? subbands[i].blocks : 0;
        blocks += used;
        part.frequency += used * subbands[i].frequency;
    }
    if (blocks == 0)
    {
        m_parts.pop_back();
        return;
    }
    part.frequency /= blocks;
    const auto sender = link->GetReceiver()->GetPhy();
    const auto listener = link->GetTransmitter()->GetPhy();
    part.AddLink(nullptr,
                 listener->GetAntennas(),
                 {part.AddTransmitter(sender->GetAntennas(), sender->GetTxPower(), {}),
                  listener->GetAntennas()->GetNElements(),
                  1,
                  listener->GetNoiseDensity() * blocks * RisNetwork::RESOURCE_BLOCK_HZ,
                  weight});
}

void
RisProblemBuilder::AddSubbands(const std::vector<Ptr<RisLink>>& links,
                               const std::vector<double>& weights)
{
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
        Part part;
        part.subband = index;
        part.frequency = subbands[index].frequency;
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
                transmitters[device] = part.AddTransmitter(device->GetPhy()->GetAntennas(),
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
            part.AddLink(links[k],
                         phy->GetAntennas(),
                         {transmitters[links[k]->GetTransmitter()],
                          phy->GetAntennas()->GetNElements(),
                          links[k]->GetStreams(),
                          noise,
                          weights[k]});
        }
        if (!part.places.empty())
        {
            m_parts.push_back(std::move(part));
        }
    }
}

bool
RisProblemBuilder::IsEmpty() const
{
    return m_parts.empty();
}

size_t
RisProblemBuilder::CountLinks() const
{
    size_t count = 0;
    for (const auto& part : m_parts)
    {
        count += part.places.size();
    }
    return count;
}

std::vector<bmm::Resource>
RisProblemBuilder::Measure(double error, uint64_t seed) const
{
    std::vector<bmm::Resource> resources;
    uint64_t blurred = 0;
    for (const auto& part : m_parts)
    {
        bmm::Resource& resource = resources.emplace_back(
            m_scene->GetHops(part.transmitters, part.receivers, part.frequency));
        resource.transmitters = part.lists.transmitters;
        resource.links = part.lists.links;
        if (part.swapped)
        {
            resource.direct =
                m_scene->GetHop(part.receivers[0], part.transmitters[0], part.frequency)
                    .transpose();
        }
        if (error > 0)
        {
            Blur(part, resource, error, seed, blurred);
        }
        if (part.stock)
        {
            StackAntennaPairs(resource);
        }
    }
    return resources;
}

void
RisProblemBuilder::Blur(const Part& part,
                        bmm::Resource& resource,
                        double error,
                        uint64_t seed,
                        uint64_t& hops) const
{
    const auto blur = [&](Eigen::Ref<bmm::Matrix> hop) {
        const double amplitude = std::sqrt(error * hop.squaredNorm() / hop.size());
        hop = std::sqrt(1 - error) * hop +
              amplitude * RisGaussianMatrix(hop.rows(), hop.cols(), RisDeriveSeed(seed, hops++));
    };
    const auto blurTiles = [&](bmm::Matrix& all, const auto& sources, const auto& sinks) {
        bmm::Index column = 0;
        for (const auto& from : sources)
        {
            bmm::Index row = 0;
            for (const auto& to : sinks)
            {
                blur(all.block(row, column, to->GetNElements(), from->GetNElements()));
                row += to->GetNElements();
            }
            column += from->GetNElements();
        }
    };
    blurTiles(resource.direct, part.transmitters, part.receivers);
    blurTiles(resource.toSurfaces, part.transmitters, m_scene->GetSurfaces());
    blurTiles(resource.fromSurfaces, m_scene->GetSurfaces(), part.receivers);
    for (auto& hop : resource.between)
    {
        blur(hop.gain);
    }
}

void
RisProblemBuilder::Check(const bmm::Problem& problem, const bmm::Design& design) const
{
    bool fits = design.precoders.size() == m_parts.size() &&
                design.theta.size() == problem.resources[0].toSurfaces.rows();
    for (size_t i = 0; fits && i < m_parts.size(); ++i)
    {
        fits = design.precoders[i].rows() == m_parts[i].antennas &&
               design.precoders[i].cols() == m_parts[i].streams;
    }
    if (!fits)
    {
        RisFail("the optimizer's design does not have the sizes of its problem");
    }
    if (!design.theta.allFinite())
    {
        RisFail("the optimizer's design has a phase that is not finite");
    }
    for (size_t i = 0; i < m_parts.size(); ++i)
    {
        for (size_t k = 0; k < m_parts[i].places.size(); ++k)
        {
            const Place& place = m_parts[i].places[k];
            const bmm::Link& link = m_parts[i].lists.links[k];
            const auto streams = design.precoders[i].middleCols(place.stream, link.streams);
            const double own =
                streams
                    .middleRows(place.antenna,
                                m_parts[i].lists.transmitters[link.transmitter].antennas)
                    .squaredNorm();
            if (streams.squaredNorm() > own * (1 + 1e-9))
            {
                RisFail("the optimizer's design sends a link's streams from the antennas of "
                        "another transmitter");
            }
        }
        bmm::Index first = 0;
        for (const auto& transmitter : m_parts[i].lists.transmitters)
        {
            const bmm::Matrix own = design.precoders[i].middleRows(first, transmitter.antennas);
            CheckLoad(own.squaredNorm() / transmitter.power, "a transmitter's power");
            if (problem.power == bmm::PowerSet::PER_ANTENNA)
            {
                CheckLoad(own.rowwise().squaredNorm().maxCoeff() * own.rows() / transmitter.power,
                          "an antenna's share of the power");
            }
            for (const auto& [form, limit] : transmitter.constraints)
            {
                const double used =
                    own.conjugate().cwiseProduct(form.lazyProduct(own)).sum().real();
                CheckLoad(used > 0 ? used / limit : 0,
                          "the limit of a power constraint on its antennas");
            }
            first += transmitter.antennas;
        }
    }
}

std::vector<RisGrant>
RisProblemBuilder::ToGrants(const bmm::Problem& problem, const bmm::Design& design) const
{
    std::vector<RisGrant> grants;
    for (size_t i = 0; i < m_parts.size() && m_parts[i].places[0].link; ++i)
    {
        const Part& part = m_parts[i];
        const bmm::Matrix heard =
            bmm::Channel(problem, i, design.theta).lazyProduct(design.precoders[i]);
        for (size_t k = 0; k < part.places.size(); ++k)
        {
            const Place& place = part.places[k];
            const bmm::Link& link = part.lists.links[k];
            bmm::Matrix others = heard.middleRows(place.row, link.antennas);
            const bmm::Matrix wanted = others.middleCols(place.stream, link.streams);
            others.middleCols(place.stream, link.streams).setZero();
            bmm::Matrix covariance = others.lazyProduct(others.adjoint());
            covariance.diagonal().array() += link.noise;
            grants.push_back(
                {place.link,
                 part.subband,
                 design.precoders[i].block(place.antenna,
                                           place.stream,
                                           part.lists.transmitters[link.transmitter].antennas,
                                           link.streams),
                 RisStreamSinrs(wanted, covariance)});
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
    for (const auto& part : m_parts)
    {
        bmm::Matrix& all = precoders.emplace_back(bmm::Matrix::Zero(part.antennas, part.streams));
        for (size_t k = 0; k < part.places.size(); ++k)
        {
            const Place& place = part.places[k];
            const bmm::Link& link = part.lists.links[k];
            const bmm::Transmitter& transmitter = part.lists.transmitters[link.transmitter];
            auto own = all.block(place.antenna, place.stream, transmitter.antennas, link.streams);
            const auto found = granted.find({place.link, part.subband});
            if (!place.link)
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
