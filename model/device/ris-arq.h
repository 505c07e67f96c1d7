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
 * One direction of a link, from its queue to in-order delivery: segmentation, retransmission
 * and reassembly. Acknowledgements are immediate and never lost, so one
 * object holds the state of both ends.
 */
class RisArq
{
  public:
    /// The header in front of each piece of a packet in a block.
    static constexpr uint32_t SEGMENT_HEADER_BYTES = 3;

    struct Segment
    {
        uint64_t sequence; ///< of its packet
        uint32_t bytes;
        uint32_t failures;
    };

    struct Block
    {
        std::vector<Segment> segments;
        Time sent;
        bool resolved{false};
    };

    /// Takes each packet, in order, once it has arrived whole or has been given up.
    using Outlet = std::function<void(Ptr<Packet> packet, bool arrived)>;

    /// @param groupQueue of frames for groups, which take turns with those of `queue`
    RisArq(Ptr<Queue<Packet>> queue, Ptr<Queue<Packet>> groupQueue, Outlet outlet);

    /// False if the frame's queue is full.
    bool Enqueue(Ptr<Packet> frame, bool forGroup);

    bool HasDataToSend() const;

    /// Fills a block of this size, retransmissions first. Null if nothing goes into it.
    std::shared_ptr<Block> Fill(uint32_t bytes);

    /// A packet is given up when one of its segments has failed more than `retransmissions` times.
    void Resolve(Block& block, bool decoded, uint32_t retransmissions);

    /// When the oldest block that no receiver has answered for was sent.
    std::optional<Time> GetOldestUnanswered();

    /// Counts blocks sent before `deadline` that no receiver has answered for as lost.
    void Expire(Time deadline, uint32_t retransmissions);

    /// Gives up every packet, those in the queue too.
    void Flush();

    RisOuterLoop& GetOuterLoop();

    /// Packets and bytes in the queue or on their way.
    uint32_t GetNPackets() const;
    uint64_t GetNBytes() const;

    /// Bytes that wait for a block, with the header of one segment.
    uint64_t GetUnsentBytes() const;

    /// Counts since the start.
    uint64_t GetOfferedPackets() const;
    uint64_t GetDeliveredBytes() const;
    uint64_t GetLostBlocks() const;

  private:
    struct Pending
    {
        Ptr<Packet> packet;
        uint32_t missing; ///< bytes that have not arrived
        bool givenUp;
    };

    /// Null if the packet has been given up.
    Pending* Find(uint64_t sequence);
    /// Null if both queues are empty.
    Ptr<Packet> Dequeue();
    void Release();

    Ptr<Queue<Packet>> m_queue;
    Ptr<Queue<Packet>> m_groupQueue;
    bool m_groupsNext{true};
    Outlet m_outlet;
    std::deque<Pending> m_window; ///< packets taken from the queue and not yet released
    uint64_t m_firstSequence{0};  ///< of the window
    std::deque<Segment> m_unsent;
    std::deque<std::shared_ptr<Block>> m_inFlight;
    RisOuterLoop m_outerLoop;
    uint64_t m_offeredPackets{0};
    uint64_t m_lostBlocks{0};
    uint64_t m_deliveredBytes{0};
};

} // namespace ns3

#endif // RIS_ARQ_H
