// SPDX-License-Identifier: GPL-2.0-only

#include "ris-slot.h"

#include "../common/ris-compat.h"
#include "ris-arq.h"
#include "ris-medium.h"
#include "ris-mmse.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisSlot");

RisSlot::RisSlot(RisNetwork& network, RisDirection direction, double share)
    : m_network(network),
      m_direction(direction),
      m_share(share),
      m_offset(network.m_roundRobinOffset[size_t(direction)]++),
      m_subbands(network.GetSubbands()),
      m_firstSamples{0},
      m_transmission{direction}
{
    const auto subbands = uint32_t(m_subbands.size());
    for (uint32_t index = 0; index < subbands; ++index)
    {
        const RisSubband& subband = m_subbands[index];
        const uint32_t count =
            std::min((network.m_channelSamples + subbands - 1) / subbands, subband.blocks);
        for (uint32_t i = 0; i < count; ++i)
        {
            const uint32_t first = i * subband.blocks / count;
            const uint32_t blocks = (i + 1) * subband.blocks / count - first;
            const double offCentre = first + (double(blocks) - subband.blocks) / 2;
            m_transmission.samples.push_back(
                {index,
                 subband.firstBlock + first,
                 blocks,
                 subband.frequency + offCentre * network.GetResourceBlockWidth()});
        }
        m_firstSamples.push_back(m_transmission.samples.size());
    }
    for (const auto& link : network.m_links)
    {
        Expire(*link);
    }
}

void
RisSlot::Expire(const RisLink& link)
{
    // A signal that the spectrum channel drops is never acknowledged, so a timeout is needed.
    constexpr int64_t ACK_TIMEOUT_SLOTS = 10;
    const Time deadline = Simulator::Now() - ACK_TIMEOUT_SLOTS * m_network.GetSlotTime();
    RisArq& arq = link.GetArq(m_direction);
    if (const auto oldest = arq.GetOldestUnacknowledged(); oldest && *oldest < deadline)
    {
        const Time propagationDelay =
            RisGetDelayModel(*m_network.m_channel)
                ->GetDelay(link.GetSender(m_direction)->GetPhy()->GetMobility(),
                           link.GetAddressee(m_direction)->GetPhy()->GetMobility());
        arq.Expire(deadline - 2 * propagationDelay, m_network.m_retransmissions);
    }
}

void
RisSlot::Fill()
{
    std::vector<bool> yielding(m_network.m_links.size());
    const bool reverse = m_direction == RisDirection::REVERSE;
    std::vector<RisStream> streams = reverse ? ServeNeglected(yielding) : std::vector<RisStream>();
    FillByGrants(yielding);
    if (reverse || !m_network.m_hasGrants)
    {
        AddRoundRobin(yielding, streams);
    }
    if (!streams.empty() && m_network.m_medium->IsDisturbed())
    {
        AllowForInterference(streams);
    }
    for (const RisStream& stream : streams)
    {
        AddBlock(stream);
    }
}

void
RisSlot::FillByGrants(const std::vector<bool>& yielding)
{
    std::vector<RisStream>& streams = m_network.m_streams[size_t(m_direction)];
    if (streams.empty())
    {
        streams = RisListStreams(m_network.m_grants[size_t(m_direction)],
                                 m_subbands,
                                 *m_network.m_linkModel);
    }
    for (const RisStream& stream : streams)
    {
        // If the subbands or the antennas have changed since the grant was made, the link sends
        // nothing until its next grant.
        const auto antennas =
            stream.link->GetSender(m_direction)->GetPhy()->GetAntennas()->GetNElements();
        const auto fits = [&](const RisStream::Part& part) {
            return part.subband < m_subbands.size() && part.precoder.size() == antennas &&
                   part.firstBlock == m_subbands[part.subband].firstBlock &&
                   part.blocks == m_subbands[part.subband].blocks;
        };
        if (!yielding[stream.link->GetIndex()] &&
            std::all_of(stream.parts.begin(), stream.parts.end(), fits))
        {
            AddBlock(stream);
        }
    }
}

std::vector<RisStream>
RisSlot::ServeNeglected(std::vector<bool>& yielding)
{
    // A design may leave a user out for as long as the channel holds. One slot after this time
    // keeps its acknowledgements and ARP replies alive, and costs the others at most 5% of the
    // uplink.
    constexpr int64_t LONGEST_WAIT_MS = 100;
    const Time now = Simulator::Now();
    const Time limit = now - MilliSeconds(LONGEST_WAIT_MS);
    std::vector<Time>& waits = m_network.m_uplinkWaits;
    waits.resize(yielding.size(), now);
    const auto isServed = [&](const Ptr<RisLink>& link) { return waits[link->GetIndex()] > limit; };
    for (const auto& link : m_network.m_links)
    {
        waits[link->GetIndex()] =
            link->GetArq(m_direction).HasDataToSend() ? waits[link->GetIndex()] : now;
    }
    std::vector<RisStream> streams;
    if (m_network.GetUplinkGrants().empty() ||
        std::all_of(m_network.m_links.begin(), m_network.m_links.end(), isServed))
    {
        return streams;
    }
    for (const auto& links : m_network.m_medium->GroupLinks(m_direction))
    {
        std::vector<Ptr<RisLink>> neglected;
        std::remove_copy_if(links.begin(), links.end(), std::back_inserter(neglected), isServed);
        const size_t before = streams.size();
        for (RisStream& stream : DivideBand(neglected))
        {
            waits[stream.link->GetIndex()] = now;
            if (m_network.m_linkModel->Select(stream.sinr, stream.blocks, m_share).bytes >
                RisArq::SEGMENT_HEADER_BYTES)
            {
                streams.push_back(std::move(stream));
            }
        }
        for (const auto& link : links)
        {
            yielding[link->GetIndex()] = streams.size() > before;
        }
    }
    return streams;
}

void
RisSlot::AddRoundRobin(const std::vector<bool>& yielding, std::vector<RisStream>& streams)
{
    std::vector<bool> taken = yielding;
    for (const RisTransportBlock& block : m_transmission.blocks)
    {
        taken[block.link->GetIndex()] = true;
    }
    const auto waits = [&](const Ptr<RisLink>& link) {
        return !taken[link->GetIndex()] && link->GetArq(m_direction).HasDataToSend();
    };
    if (std::none_of(m_network.m_links.begin(), m_network.m_links.end(), waits))
    {
        return;
    }
    for (auto& links : m_network.m_medium->GroupLinks(m_direction))
    {
        if (std::none_of(links.begin(), links.end(), [&](const auto& link) {
                return bool(taken[link->GetIndex()]);
            }))
        {
            links.erase(std::remove_if(links.begin(), links.end(), std::not_fn(waits)),
                        links.end());
            std::vector<RisStream> own = DivideBand(links);
            std::move(own.begin(), own.end(), std::back_inserter(streams));
        }
    }
}

void
RisSlot::AllowForInterference(std::vector<RisStream>& streams)
{
    RisTransmission granted = m_transmission;
    const size_t first = granted.blocks.size();
    for (const RisStream& stream : streams)
    {
        m_transmission.blocks.push_back({stream.link, {}, nullptr, {}, nullptr});
        for (const RisStream::Part& part : stream.parts)
        {
            Emit(*stream.link, part);
        }
    }
    auto sinrs = m_network.m_medium->Predict(std::exchange(m_transmission, std::move(granted)));
    RisLinkModel& model = *m_network.m_linkModel;
    for (size_t i = 0; i < streams.size(); ++i)
    {
        const std::vector<RisSinrSample>& samples = sinrs[first + i].samples;
        streams[i].sinr = model.GetEffectiveSinr(model.SelectAcross(samples, m_share), samples);
    }
}

std::vector<RisStream>
RisSlot::DivideBand(const std::vector<Ptr<RisLink>>& links) const
{
    std::vector<RisStream> streams;
    std::map<Ptr<RisLink>, size_t> indices;
    std::map<Ptr<RisNetDevice>, uint32_t> blocksOf;
    for (uint32_t index = 0; index < m_subbands.size(); ++index)
    {
        std::vector<Ptr<RisLink>> waiting;
        std::copy_if(links.begin(),
                     links.end(),
                     std::back_inserter(waiting),
                     [index](const auto& link) { return link->UsesSubband(index); });
        const RisSubband& subband = m_subbands[index];
        const uint32_t served = std::min<size_t>(waiting.size(), subband.blocks);
        for (uint32_t i = 0; i < served; ++i)
        {
            const auto& link = waiting[(m_offset + subband.firstBlock + i) % waiting.size()];
            const uint32_t first = i * subband.blocks / served;
            const uint32_t blocks = (i + 1) * subband.blocks / served - first;
            if (indices.emplace(link, streams.size()).second)
            {
                streams.push_back({link});
            }
            streams[indices[link]].parts.push_back(
                {index, subband.firstBlock + first, blocks, {}, 0});
            blocksOf[link->GetSender(m_direction)] += blocks;
        }
    }
    // Each sender beamforms with perfect CSI of its own link, which it is assumed to have from
    // channel reciprocity.
    for (RisStream& stream : streams)
    {
        const auto sender = stream.link->GetSender(m_direction);
        const double noiseDensity =
            stream.link->GetAddressee(m_direction)->GetPhy()->GetNoiseDensity();
        for (RisStream::Part& part : stream.parts)
        {
            const Eigen::MatrixXcd channel =
                m_network.m_medium->GetChannel(*stream.link,
                                               m_direction,
                                               m_subbands[part.subband].frequency);
            const double power = sender->GetPhy()->GetTxPower() * part.blocks / blocksOf[sender];
            part.precoder = std::sqrt(power) * RisStrongestBeam(channel);
            part.sinr = channel.lazyProduct(part.precoder).squaredNorm() /
                        (noiseDensity * part.blocks * m_network.GetResourceBlockWidth());
        }
        stream.KeepUsefulParts(*m_network.m_linkModel);
    }
    return streams;
}

void
RisSlot::AddBlock(const RisStream& stream)
{
    NS_LOG_FUNCTION(this << stream.link->GetIndex() << stream.number);
    RisArq& arq = stream.link->GetArq(m_direction);
    if (!arq.HasDataToSend())
    {
        return;
    }
    const Ptr<RisLinkModel> model = m_network.m_linkModel;
    const double step = m_network.m_adaptationStep;
    RisOuterLoop& loop = arq.GetOuterLoop();
    const RisOuterLoop::Attempt attempt{stream.sinr, stream.blocks, m_share, arq.GetUnsentBytes()};
    const RisBlockFormat format =
        model->Select(stream.sinr * loop.GetBackoff(), stream.blocks, m_share);
    const auto block = arq.Fill(format.bytes);
    if (!block)
    {
        // If only the back-off prevents a transmission, the attempt counts as a success. Otherwise
        // the link would get no more feedback, and its back-off would never decrease.
        if (model->Select(stream.sinr, stream.blocks, m_share).bytes > RisArq::SEGMENT_HEADER_BYTES)
        {
            loop.Update(attempt, stream.sinr, true, *model, step);
        }
        return;
    }
    RisBlockReport report{m_network.m_slotEnd - m_network.GetSlotTime(),
                          stream.link->GetIndex(),
                          m_direction,
                          stream.parts[0].subband,
                          stream.number,
                          8 * format.bytes};
    if (m_direction == RisDirection::REVERSE)
    {
        m_network.m_uplinkWaits[stream.link->GetIndex()] = Simulator::Now();
    }
    report.began = Simulator::Now();
    m_transmission.blocks.push_back(
        {stream.link,
         format,
         model,
         report,
         [&arq, block, attempt, model, step, limit = m_network.m_retransmissions](bool decoded,
                                                                                  double measured) {
             arq.GetOuterLoop().Update(attempt, measured, decoded, *model, step);
             arq.Resolve(*block, decoded, limit);
         }});
    for (const RisStream::Part& part : stream.parts)
    {
        Emit(*stream.link, part);
    }
}

void
RisSlot::Emit(const RisLink& link, const RisStream::Part& part)
{
    RisPhy* const sender = PeekPointer(link.GetSender(m_direction)->GetPhy());
    for (size_t i = m_firstSamples[part.subband]; i < m_firstSamples[part.subband + 1]; ++i)
    {
        RisTransmission::Sample& sample = m_transmission.samples[i];
        const uint32_t first = std::max(sample.firstBlock, part.firstBlock);
        const uint32_t end =
            std::min(sample.firstBlock + sample.blocks, part.firstBlock + part.blocks);
        if (first >= end)
        {
            continue;
        }
        const auto known =
            std::find_if(sample.emissions.rbegin(), sample.emissions.rend(), [&](const auto& one) {
                return one.sender == sender && one.firstBlock == first;
            });
        RisEmission& emission =
            known != sample.emissions.rend()
                ? *known
                : sample.emissions.emplace_back(RisEmission{sender, 0, first, end - first});
        Eigen::MatrixXcd& columns = emission.precoder;
        columns.conservativeResize(part.precoder.size(), columns.cols() + 1);
        columns.rightCols<1>() = part.precoder * std::sqrt(double(end - first) / part.blocks);
        emission.transportBlocks.push_back(m_transmission.blocks.size() - 1);
    }
}

void
RisSlot::Transmit()
{
    if (!m_transmission.blocks.empty())
    {
        m_network.m_medium->Transmit(std::move(m_transmission));
    }
}

} // namespace ns3
