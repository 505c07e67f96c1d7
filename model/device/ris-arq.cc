// SPDX-License-Identifier: GPL-2.0-only

#include "ris-arq.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisArq");

RisArq::RisArq(Ptr<Queue<Packet>> queue, Ptr<Queue<Packet>> groupQueue, DeliveryCallback deliver)
    : m_queue(queue),
      m_groupQueue(groupQueue),
      m_deliver(std::move(deliver))
{
}

bool
RisArq::Enqueue(Ptr<Packet> frame, bool forGroup)
{
    ++m_offeredPackets;
    return (forGroup ? m_groupQueue : m_queue)->Enqueue(frame);
}

Ptr<Packet>
RisArq::Dequeue()
{
    const bool group = !m_groupQueue->IsEmpty() && (m_groupsNext || m_queue->IsEmpty());
    m_groupsNext = !group;
    return (group ? m_groupQueue : m_queue)->Dequeue();
}

bool
RisArq::HasDataToSend() const
{
    return !m_unsent.empty() || !m_queue->IsEmpty() || !m_groupQueue->IsEmpty();
}

RisArq::Pending*
RisArq::Find(uint64_t sequence)
{
    const bool alive = sequence >= m_firstSequence && !m_window[sequence - m_firstSequence].givenUp;
    return alive ? &m_window[sequence - m_firstSequence] : nullptr;
}

std::shared_ptr<RisArq::Block>
RisArq::Fill(uint32_t bytes)
{
    std::vector<Segment> segments;
    while (bytes > SEGMENT_HEADER_BYTES && HasDataToSend())
    {
        if (m_unsent.empty())
        {
            const Ptr<Packet> packet = Dequeue();
            m_unsent.push_back({m_firstSequence + m_window.size(), packet->GetSize(), 0});
            m_window.push_back({packet, packet->GetSize(), false});
        }
        Segment& next = m_unsent.front();
        const uint32_t taken = std::min(next.bytes, bytes - SEGMENT_HEADER_BYTES);
        segments.push_back({next.sequence, taken, next.failures});
        bytes -= taken + SEGMENT_HEADER_BYTES;
        if ((next.bytes -= taken) == 0)
        {
            m_unsent.pop_front();
        }
    }
    if (segments.empty())
    {
        return nullptr;
    }
    return m_inFlight.emplace_back(
        std::make_shared<Block>(Block{std::move(segments), Simulator::Now()}));
}

void
RisArq::Resolve(Block& block, bool decoded, uint32_t retransmissions)
{
    NS_LOG_FUNCTION(this << decoded);
    if (std::exchange(block.resolved, true))
    {
        return;
    }
    ++(decoded ? m_decodedBlocks : m_lostBlocks);
    for (auto segment = block.segments.rbegin(); segment != block.segments.rend(); ++segment)
    {
        Pending* pending = Find(segment->sequence);
        if (pending && decoded)
        {
            pending->missing -= segment->bytes;
        }
        else if (pending && segment->failures >= retransmissions)
        {
            pending->givenUp = true;
        }
        else if (pending)
        {
            m_unsent.push_front({segment->sequence, segment->bytes, segment->failures + 1});
        }
    }
    Release();
}

std::optional<Time>
RisArq::GetOldestUnacknowledged()
{
    while (!m_inFlight.empty() && m_inFlight.front()->resolved)
    {
        m_inFlight.pop_front();
    }
    return m_inFlight.empty() ? std::nullopt : std::optional(m_inFlight.front()->sent);
}

void
RisArq::Expire(Time deadline, uint32_t retransmissions)
{
    while (!m_inFlight.empty() &&
           (m_inFlight.front()->resolved || m_inFlight.front()->sent < deadline))
    {
        const auto block = m_inFlight.front();
        m_inFlight.pop_front();
        Resolve(*block, false, retransmissions);
    }
}

void
RisArq::Flush()
{
    while (const Ptr<Packet> packet = Dequeue())
    {
        m_window.push_back({packet, packet->GetSize(), true});
    }
    for (auto& pending : m_window)
    {
        pending.givenUp = pending.missing > 0;
    }
    Release();
}

void
RisArq::Release()
{
    m_unsent.erase(
        std::remove_if(m_unsent.begin(),
                       m_unsent.end(),
                       [this](const Segment& segment) { return !Find(segment.sequence); }),
        m_unsent.end());
    while (!m_window.empty() && (m_window.front().givenUp || m_window.front().missing == 0))
    {
        const Pending done = m_window.front();
        m_window.pop_front();
        ++m_firstSequence;
        m_deliveredBytes += done.givenUp ? 0 : done.packet->GetSize();
        m_deliver(done.packet, !done.givenUp);
    }
}

RisOuterLoop&
RisArq::GetOuterLoop()
{
    return m_outerLoop;
}

uint32_t
RisArq::GetNPackets() const
{
    return m_queue->GetNPackets() + m_groupQueue->GetNPackets() + m_window.size();
}

uint64_t
RisArq::GetNBytes() const
{
    uint64_t bytes = m_queue->GetNBytes() + m_groupQueue->GetNBytes();
    for (const auto& pending : m_window)
    {
        bytes += pending.missing;
    }
    return bytes;
}

uint64_t
RisArq::GetUnsentBytes() const
{
    uint64_t bytes = SEGMENT_HEADER_BYTES + m_queue->GetNBytes() + m_groupQueue->GetNBytes();
    for (const auto& segment : m_unsent)
    {
        bytes += segment.bytes;
    }
    return bytes;
}

uint64_t
RisArq::GetOfferedPackets() const
{
    return m_offeredPackets;
}

uint64_t
RisArq::GetLostBlocks() const
{
    return m_lostBlocks;
}

uint64_t
RisArq::GetDecodedBlocks() const
{
    return m_decodedBlocks;
}

uint64_t
RisArq::GetDeliveredBytes() const
{
    return m_deliveredBytes;
}

} // namespace ns3
