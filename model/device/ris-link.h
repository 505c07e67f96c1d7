// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_H
#define RIS_LINK_H

#include "ns3/object-factory.h"
#include "ns3/packet.h"
#include "ns3/queue-fwd.h"

#include <array>
#include <memory>

namespace ns3
{

class RisArq;
class RisNetDevice;

/**
 * @ingroup ris-device
 * The direction of a transmission on a RisLink. In a cell, the link's transmitter is the base
 * station and its receiver is a user. In a device-to-device pair, they are the two peers.
 */
enum class RisDirection
{
    FORWARD, ///< downlink: from transmitter to receiver, with the optimized precoder
    REVERSE, ///< uplink: from receiver to transmitter, whose antennas a cell's links share
};

/**
 * @ingroup ris-device
 * A bidirectional link between two RisNetDevice objects, with a queue and ARQ in each direction.
 * The names "transmitter" and "receiver" refer to the forward (downlink) direction. Create the link
 * and pass it to RisNetwork::AddLink(), which connects it to the devices and creates its queues.
 * The network then keeps a reference to it and disposes of it.
 */
class RisLink : public Object
{
  public:
    static TypeId GetTypeId();
    RisLink();
    ~RisLink() override;

    Ptr<RisNetDevice> GetTransmitter() const;
    Ptr<RisNetDevice> GetReceiver() const;

    /// The device that sends in this direction, and the one that it sends to.
    Ptr<RisNetDevice> GetSender(RisDirection direction) const;
    Ptr<RisNetDevice> GetAddressee(RisDirection direction) const;

    /// The link's index in RisNetwork::GetLinks(), counted from 0.
    uint32_t GetIndex() const;

    double GetWeight() const;
    uint32_t GetStreams() const;

    /// The only subband that the link may use, counted from 1, or 0 if it may use all of them.
    uint32_t GetSubband() const;

    /// Whether the link may use this subband. Unlike in GetSubband(), the index counts from 0.
    bool UsesSubband(uint32_t subband) const;

    /// Makes the receiver leave or rejoin. Leaving drops the backlog in both directions.
    void SetActive(bool active);
    bool IsActive() const;

    /**
     * The sender's queue for this direction. Broadcast and multicast frames on the downlink are not
     * in it; they wait in a separate, internal queue.
     */
    Ptr<Queue<Packet>> GetQueue(RisDirection direction = RisDirection::FORWARD) const;

    /// The packets that are queued, or whose transmission has begun but that are not yet delivered.
    /// This and the following counters are 0 until the link is added to a network.
    uint32_t GetBacklogPackets(RisDirection direction = RisDirection::FORWARD) const;
    uint64_t GetBacklogBytes(RisDirection direction = RisDirection::FORWARD) const;

    /// The number of frames offered to the link's queues so far, including those that were dropped.
    uint64_t GetOfferedPackets(RisDirection direction = RisDirection::FORWARD) const;

    /// The total size of the frames delivered so far, including their Ethernet headers.
    uint64_t GetDeliveredBytes(RisDirection direction = RisDirection::FORWARD) const;

  private:
    friend class RisDeliveryWatch;
    friend class RisNetDevice;
    friend class RisNetwork;
    friend class RisSlot;

    void Attach(Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver, uint32_t index);
    RisArq& GetArq(RisDirection direction) const;
    void DoDispose() override;

    double m_weight{1};
    uint32_t m_streams{1};
    uint32_t m_subband{0};
    bool m_active{true};
    ObjectFactory m_queueFactory;
    Ptr<Queue<Packet>> m_forwardQueue;
    Ptr<Queue<Packet>> m_reverseQueue;

    Ptr<RisNetDevice> m_transmitter;
    Ptr<RisNetDevice> m_receiver;
    uint32_t m_index{0};
    std::array<std::unique_ptr<RisArq>, 2> m_arq; ///< indexed by RisDirection
};

} // namespace ns3

#endif // RIS_LINK_H
