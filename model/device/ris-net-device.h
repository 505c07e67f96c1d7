// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_NET_DEVICE_H
#define RIS_NET_DEVICE_H

#include "ris-link.h"
#include "ris-phy.h"

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class QueueItem;
class RisCellChannel;
class RisNetwork;

/**
 * @ingroup ris-device
 * A multi-antenna network device that carries Ethernet frames over RisLink objects. It is either
 * the transmitter of any number of links (a base station) or the receiver of one link (a user), and
 * in both roles it sends and receives frames.
 *
 * A transmitter sends one copy of a broadcast or multicast frame on each active link, and relays
 * frames between its receivers, as an access point does. RisNetwork::AddDevice() creates the device
 * and adds it to a node.
 */
class RisNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();
    RisNetDevice();
    ~RisNetDevice() override;

    Ptr<RisPhy> GetPhy() const;
    Ptr<RisNetwork> GetNetwork() const;

    /// All links of a transmitter, or the single link of a receiver.
    const std::vector<Ptr<RisLink>>& GetLinks() const;

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    /**
     * The network's spectrum channel if only this cell's devices are attached to it. Otherwise, a
     * view of that channel that lists only this cell's devices, as ns-3's global routing requires.
     */
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  private:
    friend class RisLink;
    friend class RisMedium;
    friend class RisNetwork;

    /**
     * Gives each of the first `links` links its own transmit queue in the NetDeviceQueueInterface,
     * so that the traffic control layer can stop and restart each link separately.
     */
    void EnableFlowControl(uint32_t links);
    void AddLink(Ptr<RisLink> link);
    bool IsTransmitter() const;
    /// The index of the link whose receiver has this address, or the number of links if none has.
    size_t FindLink(Mac48Address address) const;
    size_t SelectQueue(Ptr<QueueItem> item) const;
    /**
     * Queues the frame on the links that lead to its destination. A broadcast or multicast frame is
     * not sent back to its source.
     */
    bool Forward(Ptr<Packet> frame, Mac48Address source, Mac48Address destination);
    /**
     * Queues the frame on `link`, or drops it and returns false. `link` is null if no link leads to
     * the destination.
     */
    bool Enqueue(Ptr<RisLink> link, Ptr<Packet> frame, bool forGroup = false);
    void Receive(Ptr<Packet> frame);
    void Deliver(Ptr<const Packet> frame);
    void DoDispose() override;

    Ptr<Node> m_node;
    Ptr<RisPhy> m_phy;
    Ptr<RisNetwork> m_network;
    mutable Ptr<RisCellChannel> m_cellChannel; ///< a transmitter's view, created on first use
    std::vector<Ptr<RisLink>> m_links;
    uint32_t m_controlledLinks{0};
    uint32_t m_ifIndex{0};
    uint16_t m_mtu{0};
    Mac48Address m_address;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
    TracedCallback<> m_linkChangeTrace;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
};

} // namespace ns3

#endif // RIS_NET_DEVICE_H
