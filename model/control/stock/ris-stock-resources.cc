// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-resources.h"

#include "../../bmm/numeric/bmm-range.h"
#include "../../bmm/system/bmm-evaluate.h"
#include "../../channel/ris-amplifiers.h"
#include "../../channel/ris-scene-state.h"
#include "../sharing/ris-sharing.h"

#include "ns3/ris-error.h"

#include <Eigen/Cholesky>

namespace ns3
{

namespace
{

/**
 * Rewrites an R x T MIMO link as a SIMO link with R T receive antennas, one for each antenna pair.
 * For any phases, its power gain is then the sum over the pairs, with no transmit beamforming gain.
 * This is not possible with hops between surfaces, where only the first transmit antenna is kept.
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
        RisWarn("with hops between surfaces, a stock link with several antennas at both ends is "
                "designed for one of them; give one end a single antenna");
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
    if (link.rxSides.size() > 0)
    {
        link.txSides = link.txSides.topRows(1).eval();
        link.rxSides = link.rxSides.replicate(transmit, 1).eval();
    }
}

std::vector<RisStockEnds>
ListEnds(RisScene& scene, const std::vector<RisStockLink>& links, bool designBeams)
{
    std::vector<RisStockEnds> ends;
    ends.reserve(links.size());
    for (const RisStockLink& link : links)
    {
        ends.emplace_back(scene, link, designBeams);
    }
    return ends;
}

} // namespace

RisStockResources::RisStockResources(Ptr<RisScene> scene,
                                     std::vector<RisStockLink> links,
                                     Scope scope)
    : m_scene(scene),
      m_links(std::move(links)),
      m_ends(ListEnds(*scene, m_links, scope.beams)),
      m_groups(m_links, [&](size_t a, size_t b) { return scope.interference && Interfere(a, b); })
{
}

bool
RisStockResources::Senses(size_t listener, size_t talker) const
{
    if (m_links[listener].senseThreshold == 0)
    {
        return false;
    }
    const bmm::Matrix hop = m_scene->GetHop(m_ends[talker].from.array,
                                            m_ends[listener].from.array,
                                            m_links[talker].frequency);
    return m_links[talker].power * hop.squaredNorm() / hop.size() >
           m_links[listener].senseThreshold;
}

bool
RisStockResources::Interfere(size_t a, size_t b) const
{
    const RisStockLink& one = m_links[a];
    const RisStockLink& other = m_links[b];
    if (!one.channel || one.channel != other.channel || one.frequency != other.frequency ||
        one.uplink != other.uplink || one.transmitter == other.receiver ||
        one.receiver == other.transmitter || Senses(a, b) || Senses(b, a))
    {
        return false;
    }
    if (m_ends[a].AveragesAntennas() || m_ends[b].AveragesAntennas())
    {
        RisWarn("a stock link with several antennas and no beams is designed without the "
                "interference of other cells; give its nodes single antennas");
        return false;
    }
    return true;
}

bool
RisStockResources::HasInterference() const
{
    const RisStockGroups all(m_links, [this](size_t a, size_t b) { return Interfere(a, b); });
    return std::any_of(all.groups.begin(), all.groups.end(), [](const auto& group) {
        return group.links.size() > 1;
    });
}

bool
RisStockResources::HoldsAllBeams() const
{
    return std::all_of(m_ends.begin(), m_ends.end(), [](const RisStockEnds& ends) {
        return !ends.DesignsBeams() && ends.from.weights.size() > 0;
    });
}

bmm::Resource
RisStockResources::MeasureAveraged(size_t link) const
{
    const RisStockEnds& ends = m_ends[link];
    const double frequency = m_links[link].frequency;
    for (const auto& surface : m_scene->GetSurfaces())
    {
        if (const auto& response = RisSceneState::GetResponse(*surface);
            !response.NeedsOnlyCascades() ||
            (response.HasTwoSides() && !RisSceneState::Of(*m_scene).edges.empty()))
        {
            RisFail("a surface of the model " + surface->GetDescription().model +
                    " cannot be designed for a stock link with several antennas and no beams; give "
                    "its nodes single antennas");
        }
    }
    // With hops between surfaces, StackAntennaPairs() keeps one transmit antenna. The paths over
    // surfaces are reciprocal, so the end with fewer antennas can take the transmitter's place.
    if (RisSceneState::Of(*m_scene).edges.empty() ||
        ends.from.CountInputs() <= ends.to.CountInputs())
    {
        return RisStackHops(*m_scene, {ends.from}, {ends.to}, frequency);
    }
    bmm::Resource resource = RisStackHops(*m_scene, {ends.to}, {ends.from}, frequency);
    resource.direct = RisStackHops(*m_scene, {ends.from}, {ends.to}, frequency).direct.transpose();
    return resource;
}

void
RisStockResources::PrepareForAmplifiers(size_t group, bmm::Resource& resource) const
{
    const std::vector<size_t>& links = m_groups.groups[group].links;
    const RisStockLink& first = m_links[links.front()];
    if (!(first.bandwidth > 0))
    {
        RisFail("a stock link needs its bandwidth for the noise of an active surface");
    }
    resource.bandwidth = first.bandwidth;
    // Groups on one carrier take turns, unless they share its band. Those on different ones are on
    // the air at once.
    resource.turn = first.simultaneous
                        ? -1
                        : -1 - std::count_if(m_groups.groups.begin(),
                                             m_groups.groups.begin() + std::ptrdiff_t(group),
                                             [&](const auto& earlier) {
                                                 return m_links[earlier.links.front()].frequency ==
                                                        first.frequency;
                                             });
    // A link's power has its receiver's gain, which belongs behind the surface.
    const auto columns = bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas);
    const auto rows = bmm::ReceiverRows(resource.links);
    resource.reserved.setZero(resource.toSurfaces.rows());
    for (size_t k = 0; k < links.size(); ++k)
    {
        const RisStockLink& link = m_links[links[k]];
        const double amplitude = std::sqrt(link.receiveGain);
        bmm::ColumnsOf(resource.toSurfaces, columns[k]) *= 1 / amplitude;
        bmm::RowsOf(resource.fromSurfaces, rows[k]) *= amplitude;
        resource.reserved +=
            std::max(link.mostPower - link.power, 0.0) *
            bmm::ColumnsOf(resource.toSurfaces, columns[k]).cwiseAbs2().rowwise().sum();
    }
}

bmm::Resource
RisStockResources::Measure(size_t group) const
{
    const std::vector<size_t>& links = m_groups.groups[group].links;
    const auto weightOf = [this](size_t link) {
        return m_links[link].weight / m_groups.appearances[link];
    };
    if (const size_t link = links.front(); m_ends[link].AveragesAntennas())
    {
        bmm::Resource resource = MeasureAveraged(link);
        resource.transmitters = {{resource.direct.cols(), m_links[link].power, {}}};
        resource.links = {{0, resource.direct.rows(), 1, m_links[link].noise, weightOf(link)}};
        return resource;
    }
    std::vector<RisWeightedArray> transmitters;
    std::vector<RisWeightedArray> receivers;
    for (const size_t link : links)
    {
        transmitters.push_back(m_ends[link].from);
        receivers.push_back(m_ends[link].to);
    }
    bmm::Resource resource =
        RisStackHops(*m_scene, transmitters, receivers, m_links[links.front()].frequency);
    for (size_t k = 0; k < links.size(); ++k)
    {
        const RisStockLink& link = m_links[links[k]];
        // A transmitter that is alone has no reason to lower its power, and every method takes it.
        resource.transmitters.push_back(
            {transmitters[k].CountInputs(), link.power, {}, links.size() > 1});
        resource.links.push_back(
            {bmm::Index(k), receivers[k].CountInputs(), 1, link.noise, weightOf(links[k])});
    }
    if (RisHasAmplifiers(*m_scene))
    {
        PrepareForAmplifiers(group, resource);
    }
    return resource;
}

void
RisStockResources::RemoveBeams(size_t group, bmm::Resource& resource) const
{
    if (m_ends[m_groups.groups[group].links.front()].AveragesAntennas())
    {
        StackAntennaPairs(resource);
        resource.transmitters[0].antennas = 1;
        resource.links[0].antennas = resource.direct.rows();
        resource.links[0].noise *= static_cast<double>(resource.direct.rows());
    }
}

bmm::Matrix
RisStockResources::MakeEvenPrecoder(size_t group) const
{
    const std::vector<size_t>& links = m_groups.groups[group].links;
    bmm::Matrix precoder(0, links.size());
    for (size_t k = 0; k < links.size(); ++k)
    {
        const RisStockEnds& ends = m_ends[links[k]];
        const bmm::Index antennas = ends.DesignsBeams() ? ends.from.CountInputs() : 1;
        precoder.conservativeResize(precoder.rows() + antennas, Eigen::NoChange);
        precoder.bottomRows(antennas).setZero();
        precoder.col(k).tail(antennas).setConstant(std::sqrt(m_links[links[k]].power / antennas));
    }
    return precoder;
}

RisStockResources::Outcome
RisStockResources::Evaluate(const bmm::Problem& problem,
                            size_t first,
                            bmm::Design design,
                            const std::vector<bmm::Vector>& patterns) const
{
    Outcome outcome{std::vector<double>(m_links.size(), NAN),
                    std::vector<double>(m_links.size()),
                    {}};
    std::vector<std::function<void()>> downlinkSetters;
    for (size_t g = 0; g < m_groups.groups.size(); ++g)
    {
        const auto& [links, turn] = m_groups.groups[g];
        // The devices send at their full power, whatever the design has.
        bmm::Matrix& precoder = design.precoders[first + g];
        const bmm::Matrix even = MakeEvenPrecoder(g);
        for (bmm::Index k = 0; k < precoder.cols(); ++k)
        {
            const double norm = precoder.col(k).norm();
            precoder.col(k) =
                norm > 0 ? bmm::Vector(precoder.col(k) * (even.col(k).norm() / norm)) : even.col(k);
        }
        design.theta = patterns.empty() ? design.theta : patterns[turn];
        const std::vector<bmm::Reception> receptions = bmm::Receive(problem, first + g, design);
        const auto antennas =
            bmm::RangesOf(problem.resources[first + g].transmitters, &bmm::Transmitter::antennas);
        for (size_t k = 0; k < links.size(); ++k)
        {
            const size_t link = links[k];
            if (turn != m_groups.turnOfUser[m_groups.userOfLink[link]])
            {
                continue;
            }
            const bmm::Vector filter = receptions[k].covariance.llt().solve(receptions[k].signal);
            outcome.sinrs[link] = filter.dot(receptions[k].signal.col(0)).real();
            outcome.snrs[link] = std::norm(filter.normalized().dot(receptions[k].signal.col(0)));
            if (m_ends[link].DesignsBeams() && filter.norm() > 0)
            {
                (m_links[link].uplink ? outcome.beamSetters : downlinkSetters)
                    .push_back(m_ends[link].PrepareBeams(bmm::RowsOf(precoder, antennas[k]).col(k),
                                                         filter));
            }
        }
    }
    // A device that keeps one beam for both directions is left with the downlink's.
    outcome.beamSetters.insert(outcome.beamSetters.end(),
                               downlinkSetters.begin(),
                               downlinkSetters.end());
    return outcome;
}

bool
RisStockResources::IsByLink() const
{
    size_t link = 0;
    return std::all_of(m_groups.groups.begin(), m_groups.groups.end(), [&link](const auto& group) {
        return group.links == std::vector{link++};
    });
}

void
RisStockResources::SplitByLink(size_t first, bmm::Problem& problem, bmm::Result& result) const
{
    std::vector<bmm::Resource> resources(m_links.size());
    std::vector<bmm::Matrix> precoders(m_links.size());
    Eigen::VectorXd rates(m_links.size());
    bmm::Index before = 0;
    for (size_t r = 0; r < first; ++r)
    {
        before += bmm::Index(problem.resources[r].links.size());
    }
    bmm::Index next = before;
    for (size_t g = 0; g < m_groups.groups.size(); ++g)
    {
        const auto& [links, turn] = m_groups.groups[g];
        const bmm::Resource& shared = problem.resources[first + g];
        const auto antennas = bmm::RangesOf(shared.transmitters, &bmm::Transmitter::antennas);
        for (size_t k = 0; k < links.size(); ++k, ++next)
        {
            const size_t link = links[k];
            if (turn == m_groups.turnOfUser[m_groups.userOfLink[link]])
            {
                resources[link] = RisIsolateLink(shared, k);
                resources[link].links[0].weight = m_links[link].weight;
                precoders[link] =
                    bmm::RowsOf(result.design.precoders[first + g], antennas[k]).col(k);
                rates[link] = result.rates[next];
            }
        }
    }
    const auto replace = [first, count = m_groups.groups.size()](auto& all, const auto& byLink) {
        all.insert(all.erase(all.begin() + first, all.begin() + first + count),
                   byLink.begin(),
                   byLink.end());
    };
    replace(problem.resources, resources);
    replace(result.design.precoders, precoders);
    const bmm::Index after = result.rates.size() - next;
    Eigen::VectorXd all(before + rates.size() + after);
    all << result.rates.head(before), rates, result.rates.tail(after);
    result.rates = all;
    result.design.weights = {};
}

} // namespace ns3
