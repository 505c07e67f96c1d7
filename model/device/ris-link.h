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

enum class RisDirection
{
    FORWARD, ///< from the link's transmitter to its receiver, by the designed precoder
    REVERSE, ///< the way back
};

/// A transmitter, a receiver, and a queue in each direction. RisNetwork::AddLink makes it.
class RisLink : public Object
{
  public:
    static TypeId GetTypeId();
    RisLink();
    ~RisLink() override;

    Ptr<RisNetDevice> GetTransmitter() const;
    Ptr<RisNetDevice> GetReceiver() const;

    /// Its place among the network's links, from 0.
    uint32_t GetIndex() const;

    double GetWeight() const;
    uint32_t GetStreams() const;

    /// The attribute Subband.
    uint32_t GetSubband() const;

    /// Whether it may use the subband with this index, from 0.
    bool UsesSubband(uint32_t subband) const;

    /// Lets the receiver leave or come back. Leaving drops what waits in both directions.
    void SetActive(bool active);
    bool IsActive() const;

    /// Frames that a transmitter sends to a group wait in a queue of their own.
    Ptr<Queue<Packet>> GetQueue(RisDirection direction = RisDirection::FORWARD) const;

    /// Packets in the queue, or sent in part and not yet delivered.
    uint32_t GetBacklogPackets(RisDirection direction = RisDirection::FORWARD) const;
    uint64_t GetBacklogBytes(RisDirection direction = RisDirection::FORWARD) const;

    /// Frames since the start, whatever became of them.
    uint64_t GetOfferedPackets(RisDirection direction = RisDirection::FORWARD) const;

    /// Bytes of whole frames since the start.
    uint64_t GetDeliveredBytes(RisDirection direction = RisDirection::FORWARD) const;

  private:
    friend class RisDeliveryWatch;
    friend class RisNetDevice;
    friend class RisNetwork;
    friend class RisSlot;

    void Attach(Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver, uint32_t index);
    RisArq& GetArq(RisDirection direction) const;
    Ptr<RisNetDevice> GetSender(RisDirection direction) const;
    Ptr<RisNetDevice> GetAddressee(RisDirection direction) const;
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
    std::array<std::unique_ptr<RisArq>, 2> m_arq; ///< by direction
};

} // namespace ns3

#endif // RIS_LINK_H
