// SPDX-License-Identifier: GPL-2.0-only

#include "ris-slot.h"

#include "../common/ris-compat.h"
#include "ris-arq.h"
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
      m_subbands(network.GetSubbands())
{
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
    const Time deadline = Simulator::Now() - ACK_TIMEOUT_SLOTS * RisNetwork::GetSlotDuration();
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
RisSlot::FillByGrants()
{
    for (const auto& grant : m_network.m_grants)
    {
        // If the subbands or the antennas have changed since the grant was made, the link sends
        // nothing until its next grant.
        const bool fits = grant.subband < m_subbands.size() &&
                          grant.precoder.rows() ==
                              grant.link->GetTransmitter()->GetPhy()->GetAntennas()->GetNElements();
        for (Eigen::Index stream = 0; fits && stream < grant.sinrs.size(); ++stream)
        {
            AddStream(grant.link,
                      grant.subband,
                      m_subbands[grant.subband],
                      stream,
                      grant.precoder.col(stream),
                      grant.sinrs[stream]);
        }
    }
}

void
RisSlot::FillRoundRobin(uint64_t offset)
{
    std::vector<std::tuple<Ptr<RisLink>, uint32_t, RisSubband>> parts;
    std::map<Ptr<RisNetDevice>, uint32_t> blocksOf;
    for (uint32_t index = 0; index < m_subbands.size(); ++index)
    {
        std::vector<Ptr<RisLink>> waiting;
        std::copy_if(m_network.m_links.begin(),
                     m_network.m_links.end(),
                     std::back_inserter(waiting),
                     [&](const auto& link) {
                         return link->UsesSubband(index) &&
                                link->GetArq(m_direction).HasDataToSend();
                     });
        const RisSubband& subband = m_subbands[index];
        const uint32_t served = std::min<size_t>(waiting.size(), subband.blocks);
        for (uint32_t i = 0; i < served; ++i)
        {
            const auto& link = waiting[(offset + subband.firstBlock + i) % waiting.size()];
            const uint32_t first = i * subband.blocks / served;
            const uint32_t blocks = (i + 1) * subband.blocks / served - first;
            parts.emplace_back(link,
                               index,
                               RisSubband{subband.firstBlock + first, blocks, subband.frequency});
            blocksOf[link->GetSender(m_direction)] += blocks;
        }
    }
    // Each sender beamforms with perfect CSI of its own link, which it is assumed to have from
    // channel reciprocity.
    for (const auto& [link, index, part] : parts)
    {
        const auto sender = link->GetSender(m_direction);
        const auto addressee = link->GetAddressee(m_direction)->GetPhy();
        const Eigen::MatrixXcd channel =
            m_network.GetScene()->GetChannel(sender->GetPhy()->GetAntennas(),
                                             addressee->GetAntennas(),
                                             part.frequency);
        const double power = sender->GetPhy()->GetTxPower() * part.blocks / blocksOf[sender];
        const double noise =
            addressee->GetNoiseDensity() * part.blocks * RisNetwork::RESOURCE_BLOCK_HZ;
        const Eigen::VectorXcd precoder = std::sqrt(power) * RisStrongestBeam(channel);
        AddStream(link,
                  index,
                  part,
                  0,
                  precoder,
                  channel.lazyProduct(precoder).squaredNorm() / noise);
    }
}

void
RisSlot::AddStream(const Ptr<RisLink>& link,
                   uint32_t subband,
                   const RisSubband& part,
                   uint32_t stream,
                   const Eigen::VectorXcd& precoder,
                   double sinr)
{
    NS_LOG_FUNCTION(this << link->GetIndex() << subband << stream);
    RisArq& arq = link->GetArq(m_direction);
    if (!arq.HasDataToSend())
    {
        return;
    }
    const Ptr<RisLinkModel> model = m_network.m_linkModel;
    const double step = m_network.m_adaptationStep;
    RisOuterLoop& loop = arq.GetOuterLoop();
    const RisOuterLoop::Attempt attempt{sinr, part.blocks, m_share, arq.GetUnsentBytes()};
    const RisBlockFormat format = model->Select(sinr * loop.GetBackoff(), part.blocks, m_share);
    const auto block = arq.Fill(format.bytes);
    if (!block)
    {
        // If only the back-off prevents a transmission, the attempt counts as a success. Otherwise
        // the link would get no more feedback, and its back-off would never decrease.
        if (model->Select(sinr, part.blocks, m_share).bytes > RisArq::SEGMENT_HEADER_BYTES)
        {
            loop.Update(attempt, sinr, true, *model, step);
        }
        return;
    }

    const auto sender = link->GetSender(m_direction);
    Emission& emission = m_emissions[{sender->GetNode()->GetId(), sender->GetIfIndex()}];
    emission.phy = sender->GetPhy();
    const auto bins = m_network.m_spectrumModel->Begin() + part.firstBlock;
    const size_t band = std::find_if(emission.bands.begin(),
                                     emission.bands.end(),
                                     [&](const auto& known) { return known.low == bins->fl; }) -
                        emission.bands.begin();
    if (band == emission.bands.size())
    {
        emission.bands.push_back({bins->fl, bins[part.blocks - 1].fh, part.frequency, {}});
        emission.blocks.emplace_back();
    }
    Eigen::MatrixXcd& columns = emission.bands[band].precoder;
    columns.conservativeResize(precoder.size(), columns.cols() + 1);
    columns.rightCols<1>() = precoder;
    RisBlockReport report{m_network.m_slotEnd - RisNetwork::GetSlotDuration(),
                          link->GetIndex(),
                          m_direction,
                          subband,
                          stream,
                          8 * format.bytes};
    report.began = Simulator::Now();
    emission.blocks[band].push_back(
        {PeekPointer(link->GetAddressee(m_direction)->GetPhy()),
         format,
         model,
         report,
         [&arq, block, attempt, model, step, limit = m_network.m_retransmissions](bool decoded,
                                                                                  double measured) {
             arq.GetOuterLoop().Update(attempt, measured, decoded, *model, step);
             arq.Resolve(*block, decoded, limit);
         }});
}

void
RisSlot::Transmit()
{
    for (auto& [sender, emission] : m_emissions)
    {
        const auto signal = Create<RisSignal>();
        signal->txPhy = emission.phy;
        // A short guard time keeps the signal from overlapping that of the next slot.
        constexpr int64_t GUARD_TIME_NS = 100;
        signal->duration = m_network.m_slotEnd - Simulator::Now() - NanoSeconds(GUARD_TIME_NS);
        signal->psd = Create<SpectrumValue>(m_network.m_spectrumModel);
        for (const auto& band : emission.bands)
        {
            const double density = band.precoder.squaredNorm() / (band.high - band.low);
            auto value = signal->psd->ValuesBegin();
            for (auto bin = signal->psd->ConstBandsBegin(); bin != signal->psd->ConstBandsEnd();
                 ++bin, ++value)
            {
                *value += bin->fc > band.low && bin->fc < band.high ? density : 0;
            }
        }
        signal->bands = std::make_shared<decltype(emission.bands)>(std::move(emission.bands));
        signal->blocks = std::make_shared<decltype(emission.blocks)>(std::move(emission.blocks));
        m_network.m_channel->StartTx(signal);
        DeliverToOwnNode(signal);
    }
}

void
RisSlot::DeliverToOwnNode(const Ptr<RisSignal>& signal)
{
    // ns-3's spectrum channels deliver no signal to receivers on the sender's own node.
    const Ptr<Node> node = signal->txPhy->GetDevice()->GetNode();
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<RisNetDevice>(node->GetDevice(i));
        if (device && device->GetPhy() != signal->txPhy &&
            PeekPointer(device->GetNetwork()) == &m_network)
        {
            Simulator::ScheduleWithContext(node->GetId(),
                                           Time(),
                                           &RisPhy::StartRx,
                                           device->GetPhy(),
                                           signal->Copy());
        }
    }
}

} // namespace ns3
