// SPDX-License-Identifier: GPL-2.0-only

#include "ris-uplink-builder.h"

#include "../bmm/numeric/bmm-range.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Each link's power gain, as a sum over its subbands, if the surfaces' phases were random.
std::map<Ptr<RisLink>, double>
MeasureGains(const RisUplinkBuilder::Downlinks& downlinks)
{
    std::map<Ptr<RisLink>, double> gains;
    for (size_t r = 0; r < downlinks.links.size(); ++r)
    {
        const bmm::Resource& hops = downlinks.resources[r];
        const auto rows = bmm::ReceiverRows(hops.links);
        const auto columns = bmm::RangesOf(hops.transmitters, &bmm::Transmitter::antennas);
        for (size_t k = 0; k < rows.size(); ++k)
        {
            const bmm::Range station = columns[hops.links[k].transmitter];
            gains[downlinks.links[r].links[k]] +=
                bmm::BlockOf(hops.direct, rows[k], station).squaredNorm() +
                bmm::RowsOf(hops.fromSurfaces, rows[k]).squaredNorm() *
                    bmm::ColumnsOf(hops.toSurfaces, station).squaredNorm() /
                    double(std::max<bmm::Index>(hops.toSurfaces.rows(), 1));
        }
    }
    return gains;
}

/// The hops from `senders` to `receivers`, which are rows and columns of the downlink's.
void
TransposeHops(const bmm::Resource& down,
              const std::vector<bmm::Range>& senders,
              const std::vector<bmm::Range>& receivers,
              bmm::Resource& up)
{
    const bmm::Index elements = down.toSurfaces.rows();
    const auto columns = bmm::RangesOf(senders, &bmm::Range::size);
    const auto rows = bmm::RangesOf(receivers, &bmm::Range::size);
    up.direct.resize(rows.back().first + rows.back().size,
                     columns.back().first + columns.back().size);
    up.toSurfaces.resize(elements, up.direct.cols());
    up.fromSurfaces.resize(up.direct.rows(), elements);
    const auto transpose = [](const bmm::Matrix& from,
                              bmm::Range fromRows,
                              bmm::Range fromColumns,
                              bmm::Matrix& to,
                              bmm::Range toRows,
                              bmm::Range toColumns) {
        bmm::BlockOf(to, toRows, toColumns) = bmm::BlockOf(from, fromRows, fromColumns).transpose();
    };
    const bmm::Range all{0, elements};
    for (size_t t = 0; t < senders.size(); ++t)
    {
        transpose(down.fromSurfaces, senders[t], all, up.toSurfaces, all, columns[t]);
        for (size_t r = 0; r < receivers.size(); ++r)
        {
            transpose(down.direct, senders[t], receivers[r], up.direct, rows[r], columns[t]);
        }
    }
    for (size_t r = 0; r < receivers.size(); ++r)
    {
        transpose(down.toSurfaces, all, receivers[r], up.fromSurfaces, rows[r], all);
    }
    const auto pick = [](const Eigen::MatrixXi& sides, const std::vector<bmm::Range>& arrays) {
        Eigen::MatrixXi picked(0, sides.cols());
        for (size_t i = 0; i < arrays.size() && sides.size() > 0; ++i)
        {
            picked.conservativeResize(picked.rows() + arrays[i].size, Eigen::NoChange);
            picked.bottomRows(arrays[i].size) = bmm::RowsOf(sides, arrays[i]);
        }
        return picked;
    };
    up.txSides = pick(down.rxSides, senders);
    up.rxSides = pick(down.txSides, receivers);
    for (const bmm::SurfaceHop& hop : down.between)
    {
        up.between.push_back({hop.to, hop.from, hop.gain.transpose()});
    }
}

} // namespace

RisUplinkBuilder::RisUplinkBuilder(const Downlinks& downlinks,
                                   const std::vector<Ptr<RisLink>>& links,
                                   const std::vector<double>& weights,
                                   Access access,
                                   bool usesWeights,
                                   bool fixedPower)
    : m_access(access),
      m_fixedPower(fixedPower),
      m_subbands(links[0]->GetTransmitter()->GetNetwork()->GetSubbands())
{
    // The link that is decoded last meets no interference from its cell. A weighted sum is largest
    // if that is the one with the largest weight. Among equal weights it is the weakest link, which
    // evens out the rates.
    std::map<Ptr<RisLink>, double> gains = MeasureGains(downlinks);
    std::map<Ptr<RisNetDevice>, size_t> cells;
    std::vector<std::tuple<size_t, double, double, size_t>> order;
    for (size_t k = 0; k < links.size(); ++k)
    {
        m_weights[links[k]] = weights[k];
        order.emplace_back(cells.emplace(links[k]->GetTransmitter(), cells.size()).first->second,
                           usesWeights ? weights[k] : 0,
                           -gains[links[k]] * links[k]->GetReceiver()->GetPhy()->GetTxPower(),
                           k);
    }
    std::sort(order.begin(), order.end());
    for (const auto& entry : order)
    {
        m_ranks[links[std::get<3>(entry)]] = m_order.size();
        m_order.push_back(links[std::get<3>(entry)]);
    }
}

std::vector<bmm::Resource>
RisUplinkBuilder::MakeResources(const Downlinks& downlinks)
{
    m_lists.clear();
    std::vector<bmm::Resource> resources;
    for (size_t r = 0; r < downlinks.links.size(); ++r)
    {
        if (m_access != Access::ORTHOGONAL)
        {
            AddResource(downlinks, r, m_order, resources);
            continue;
        }
        for (const auto& link : m_order)
        {
            AddResource(downlinks, r, {link}, resources);
        }
    }
    return resources;
}

void
RisUplinkBuilder::AddResource(const Downlinks& downlinks,
                              size_t index,
                              const std::vector<Ptr<RisLink>>& links,
                              std::vector<bmm::Resource>& resources)
{
    const RisResourceLinks& known = downlinks.links[index];
    const bmm::Resource& down = downlinks.resources[index];
    const auto rows = bmm::ReceiverRows(down.links);
    const auto columns = bmm::RangesOf(down.transmitters, &bmm::Transmitter::antennas);
    const double blocks = m_subbands[known.subband].blocks;
    const double allBlocks = m_subbands.back().firstBlock + m_subbands.back().blocks;

    RisResourceLinks list{known.subband, RisDirection::REVERSE};
    bmm::Resource up;
    up.cancellation = m_access == Access::CANCELLATION;
    up.frequency = down.frequency;
    up.bandwidth = down.bandwidth;
    up.turn = RIS_UPLINK_TURN;
    std::vector<size_t> origins; // of each link, among the downlinks
    std::vector<bmm::Range> senders;
    std::vector<bmm::Range> receivers;
    for (const auto& link : links)
    {
        const size_t k =
            std::find(known.links.begin(), known.links.end(), link) - known.links.begin();
        if (k == known.links.size())
        {
            continue;
        }
        const auto network = link->GetTransmitter()->GetNetwork();
        const RisPhy& user = *link->GetReceiver()->GetPhy();
        const bool spans = down.links[k].user >= 0;
        const double share = spans ? blocks / allBlocks : 1;
        up.transmitters.push_back(
            {rows[k].size, user.GetTxPower() * share, user.GetPowerConstraints(), m_fixedPower});
        for (auto& constraint : up.transmitters.back().constraints)
        {
            constraint.limit *= share;
        }
        const bmm::Range station = columns[down.links[k].transmitter];
        const bool shares = !receivers.empty() && receivers.back().first == station.first;
        up.links.push_back(
            {bmm::Index(senders.size()),
             station.size,
             down.links[k].streams,
             link->GetTransmitter()->GetPhy()->GetNoiseDensity() * blocks *
                 network->GetResourceBlockWidth(),
             m_weights[link] * (spans ? share * double(m_subbands.size()) : 1),
             shares,
             spans ? down.links[k].user + bmm::Index(network->GetLinks().size()) : -1});
        list.links.push_back(link);
        origins.push_back(k);
        senders.push_back(rows[k]);
        if (!shares)
        {
            receivers.push_back(station);
        }
    }
    if (origins.empty())
    {
        return;
    }
    // As in the downlink, the estimates' error counts as noise as far as it carries other links.
    const bool errs = !downlinks.errors.empty() && downlinks.errors[index].variances.size() > 0;
    for (size_t k = 0; errs && k < origins.size(); ++k)
    {
        for (size_t j = 0; j < origins.size(); ++j)
        {
            const auto entries = RisListRows(down, origins[j], down.links[origins[k]].transmitter);
            up.links[k].noise += (1 - 1 / double(origins.size())) * up.transmitters[j].power *
                                 downlinks.errors[index].variances(entries).mean();
        }
    }
    TransposeHops(down, senders, receivers, up);
    m_lists.push_back(std::move(list));
    resources.push_back(std::move(up));
}

std::vector<RisGrant>
RisUplinkBuilder::ToGrants(const bmm::Problem& problem, const bmm::Design& design) const
{
    std::vector<std::vector<RisGrant>> byRank(m_ranks.size());
    for (size_t r = 0; r < m_lists.size() && m_access != Access::ORTHOGONAL; ++r)
    {
        for (RisGrant& grant : RisMakeGrants(problem, design, r, m_lists[r]))
        {
            byRank[m_ranks.at(grant.link)].push_back(std::move(grant));
        }
    }
    std::vector<RisGrant> grants;
    for (auto& some : byRank)
    {
        std::move(some.begin(), some.end(), std::back_inserter(grants));
    }
    return grants;
}

} // namespace ns3
