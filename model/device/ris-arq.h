// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ARQ_H
#define RIS_ARQ_H

#include "ris-outer-loop.h"

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/queue.h"

#include <deque>
#include <functional>
#include <memory>
#include <optional>

namespace ns3
{

/**
 * Automatic repeat request (ARQ) for one direction of a link. It segments queued packets into
 * transport blocks, retransmits lost segments, and delivers the reassembled packets in order.
 * Acknowledgements are immediate and never lost, so one object holds the state of both ends.
 */
class RisArq
{
  public:
    /// The size of the header that precedes each segment in a transport block.
    static constexpr uint32_t SEGMENT_HEADER_BYTES = 3;

    /// A part of a packet, or all of it.
    struct Segment
    {
        uint64_t sequence; ///< the sequence number of its packet
        uint32_t bytes;
        uint32_t failures; ///< how often it has been lost
    };

    /// The contents of a transport block that has been sent.
    struct Block
    {
        std::vector<Segment> segments;
        Time sent;
        bool resolved{false}; ///< whether it has been counted as decoded or lost
    };

    /// Called for each packet, in order, once it has been received completely or has been dropped.
    using DeliveryCallback = std::function<void(Ptr<Packet> packet, bool arrived)>;

    /**
     * @param queue holds the unicast frames
     * @param groupQueue holds the broadcast and multicast frames; the two queues are
     *        served alternately
     * @param deliver receives the delivered and the dropped packets
     */
    RisArq(Ptr<Queue<Packet>> queue, Ptr<Queue<Packet>> groupQueue, DeliveryCallback deliver);

    /// Queues a frame, in the group queue if `forGroup` is set. Returns false if the queue is full.
    bool Enqueue(Ptr<Packet> frame, bool forGroup);

    bool HasDataToSend() const;

    /**
     * Fills a transport block of `bytes` bytes, with retransmissions before new data. Returns null
     * if there is no data, or if the block has no room beyond a segment header.
     */
    std::shared_ptr<Block> Fill(uint32_t bytes);

    /**
     * Processes the ACK or NACK of a block. Lost segments are queued for retransmission, and a
     * packet is dropped when one of its segments has been lost more than `retransmissions` times.
     */
    void Resolve(Block& block, bool decoded, uint32_t retransmissions);

    /// The transmission time of the oldest block that still awaits its ACK or NACK, if any.
    std::optional<Time> GetOldestUnacknowledged();

    /// Treats as lost all blocks that were sent before `deadline` and still await an ACK or NACK.
    void Expire(Time deadline, uint32_t retransmissions);

    /// Drops every packet that has not been received completely, including those in the queues.
    void Flush();

    RisOuterLoop& GetOuterLoop();

    /// The backlog: packets and bytes that are queued, in flight or awaiting retransmission.
    uint32_t GetNPackets() const;
    uint64_t GetNBytes() const;

    /// The bytes that await transmission or retransmission, plus one segment header.
    uint64_t GetUnsentBytes() const;

    /// These counters run from the creation of the link.
    uint64_t GetOfferedPackets() const;
    uint64_t GetDeliveredBytes() const;
    uint64_t GetLostBlocks() const;
    uint64_t GetDecodedBlocks() const;

  private:
    struct Pending
    {
        Ptr<Packet> packet;
        uint32_t missing; ///< bytes that have not arrived
        bool givenUp;
    };

    /// The packet with this sequence number, or null if it has been dropped or delivered.
    Pending* Find(uint64_t sequence);
    /// Takes the next frame, alternating between the two queues. Returns null if both are empty.
    Ptr<Packet> Dequeue();
    void Release();

    Ptr<Queue<Packet>> m_queue;
    Ptr<Queue<Packet>> m_groupQueue;
    bool m_groupsNext{true};
    DeliveryCallback m_deliver;
    std::deque<Pending> m_window; ///< packets that are dequeued but not yet passed to m_deliver
    uint64_t m_firstSequence{0};  ///< sequence number of the first packet in m_window
    std::deque<Segment> m_unsent;
    std::deque<std::shared_ptr<Block>> m_inFlight;
    RisOuterLoop m_outerLoop;
    uint64_t m_offeredPackets{0};
    uint64_t m_lostBlocks{0};
    uint64_t m_decodedBlocks{0};
    uint64_t m_deliveredBytes{0};
};

} // namespace ns3

#endif // RIS_ARQ_H
