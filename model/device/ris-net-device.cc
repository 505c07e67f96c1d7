// SPDX-License-Identifier: GPL-2.0-only

#include "ris-net-device.h"

#include "ris-arq.h"
#include "ris-cell-channel.h"
#include "ris-network.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/object-factory.h"
#include "ns3/object-vector.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisNetDevice");
NS_OBJECT_ENSURE_REGISTERED(RisNetDevice);

TypeId
RisNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Ris")
            .AddConstructor<RisNetDevice>()
            .AddAttribute("Mtu",
                          "The largest payload of a frame, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&RisNetDevice::m_mtu),
                          MakeUintegerChecker<uint16_t>(68))
            .AddAttribute("Phy",
                          "The device's RisPhy.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&RisNetDevice::m_phy),
                          MakePointerChecker<RisPhy>())
            .AddAttribute("Links",
                          "All links of a transmitter, or the single link of a receiver.",
                          ObjectVectorValue(),
                          MakeObjectVectorAccessor(&RisNetDevice::m_links),
                          MakeObjectVectorChecker<RisLink>())
            .AddTraceSource("MacTx",
                            "A frame is offered to a link. It later appears either in this "
                            "device's MacTxDrop or in the peer's MacRx.",
                            MakeTraceSourceAccessor(&RisNetDevice::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource(
                "MacTxDrop",
                "A frame is dropped: its queue is full, no active link leads to its destination, "
                "it is larger than the MTU, or its retransmissions are used up.",
                MakeTraceSourceAccessor(&RisNetDevice::m_dropTrace),
                "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "A frame has been received completely.",
                            MakeTraceSourceAccessor(&RisNetDevice::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Sniffer",
                            "A frame that this device sends or receives, for pcap files.",
                            MakeTraceSourceAccessor(&RisNetDevice::m_snifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

RisNetDevice::RisNetDevice() = default;
RisNetDevice::~RisNetDevice() = default;

void
RisNetDevice::EnableFlowControl(uint32_t links)
{
    // One extra queue serves a transmitter's broadcast and multicast frames and its remaining
    // links, or a receiver's only link. ns-3 stores a queue's index in one byte, hence the limit.
    m_controlledLinks = std::min(links, 255U);
    const auto queues =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues",
                                                            UintegerValue(m_controlledLinks + 1));
    queues->SetSelectQueueCallback([this](Ptr<QueueItem> item) { return SelectQueue(item); });
    AggregateObject(queues);
}

size_t
RisNetDevice::SelectQueue(Ptr<QueueItem> item) const
{
    const Address destination = StaticCast<QueueDiscItem>(item)->GetAddress();
    const size_t link = FindLink(Mac48Address::ConvertFrom(destination));
    return link < m_links.size() ? std::min<size_t>(link, m_controlledLinks) : m_controlledLinks;
}

void
RisNetDevice::AddLink(Ptr<RisLink> link)
{
    m_links.push_back(link);
    const auto queues = GetObject<NetDeviceQueueInterface>();
    if (queues && !IsTransmitter())
    {
        queues->GetTxQueue(m_controlledLinks)
            ->ConnectQueueTraces(link->GetQueue(RisDirection::REVERSE));
    }
    else if (queues && m_links.size() <= m_controlledLinks)
    {
        queues->GetTxQueue(m_links.size() - 1)
            ->ConnectQueueTraces(link->GetQueue(RisDirection::FORWARD));
    }
    if (m_links.size() == 1)
    {
        m_linkChangeTrace();
    }
}

bool
RisNetDevice::IsTransmitter() const
{
    return m_links.empty() || PeekPointer(m_links[0]->GetTransmitter()) == this;
}

size_t
RisNetDevice::FindLink(Mac48Address address) const
{
    size_t index = 0;
    while (index < m_links.size() && m_links[index]->GetReceiver()->m_address != address)
    {
        ++index;
    }
    return index;
}

bool
RisNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    return SendFrom(packet, m_address, destination, protocol);
}

bool
RisNetDevice::SendFrom(Ptr<Packet> packet,
                       const Address& source,
                       const Address& destination,
                       uint16_t protocol)
{
    NS_LOG_FUNCTION(this << packet << source << destination << protocol);
    EthernetHeader header(false);
    header.SetSource(Mac48Address::ConvertFrom(source));
    header.SetDestination(Mac48Address::ConvertFrom(destination));
    header.SetLengthType(protocol);
    packet->AddHeader(header);
    m_snifferTrace(packet);
    return Forward(packet, header.GetSource(), header.GetDestination());
}

bool
RisNetDevice::Forward(Ptr<Packet> frame, Mac48Address source, Mac48Address destination)
{
    if (!IsTransmitter())
    {
        return Enqueue(m_links[0], frame);
    }
    if (!destination.IsGroup())
    {
        const size_t index = FindLink(destination);
        return Enqueue(index < m_links.size() ? m_links[index] : nullptr, frame);
    }
    if (source == m_address && std::none_of(m_links.begin(), m_links.end(), [](const auto& link) {
            return link->IsActive();
        }))
    {
        return Enqueue(nullptr, frame);
    }
    bool queued = false;
    for (const auto& link : m_links)
    {
        if (link->IsActive() && link->GetReceiver()->m_address != source)
        {
            queued = Enqueue(link, frame->Copy(), true) || queued;
        }
    }
    return queued;
}

bool
RisNetDevice::Enqueue(Ptr<RisLink> link, Ptr<Packet> frame, bool forGroup)
{
    m_txTrace(frame);
    const bool fits = frame->GetSize() <= m_mtu + EthernetHeader(false).GetSerializedSize();
    if (fits && link && link->IsActive() &&
        link->GetArq(IsTransmitter() ? RisDirection::FORWARD : RisDirection::REVERSE)
            .Enqueue(frame, forGroup))
    {
        return true;
    }
    m_dropTrace(frame);
    return false;
}

void
RisNetDevice::Receive(Ptr<Packet> frame)
{
    m_rxTrace(frame);
    m_snifferTrace(frame);
    // Delivery is scheduled in this node's context, because this call may run in another one: when
    // the sender drops a packet, the complete packets that were waiting behind it are released.
    Simulator::ScheduleWithContext(m_node->GetId(),
                                   Seconds(0),
                                   &RisNetDevice::Deliver,
                                   this,
                                   frame);
}

void
RisNetDevice::Deliver(Ptr<const Packet> frame)
{
    NS_LOG_FUNCTION(this << frame);
    const Ptr<Packet> packet = frame->Copy();
    EthernetHeader header(false);
    packet->RemoveHeader(header);
    const Mac48Address source = header.GetSource();
    const Mac48Address destination = header.GetDestination();
    const PacketType type = destination == m_address    ? PACKET_HOST
                            : destination.IsBroadcast() ? PACKET_BROADCAST
                            : destination.IsGroup()     ? PACKET_MULTICAST
                                                        : PACKET_OTHERHOST;
    // A unicast frame that is addressed to none of the users may be for a host behind a bridge, in
    // which case it is left to the bridge and not relayed.
    const bool bridged = !m_promiscuousReceive.IsNull() && type == PACKET_OTHERHOST &&
                         FindLink(destination) == m_links.size();
    if (IsTransmitter() && type != PACKET_HOST && !bridged)
    {
        Forward(frame->Copy(), source, destination);
    }
    if (!m_promiscuousReceive.IsNull())
    {
        m_promiscuousReceive(this, packet, header.GetLengthType(), source, destination, type);
    }
    if (type != PACKET_OTHERHOST)
    {
        m_receive(this, packet, header.GetLengthType(), source);
    }
}

Ptr<RisPhy>
RisNetDevice::GetPhy() const
{
    return m_phy;
}

Ptr<RisNetwork>
RisNetDevice::GetNetwork() const
{
    return m_network;
}

const std::vector<Ptr<RisLink>>&
RisNetDevice::GetLinks() const
{
    return m_links;
}

void
RisNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
RisNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
RisNetDevice::GetChannel() const
{
    if (!IsTransmitter() && m_links[0]->GetTransmitter())
    {
        return m_links[0]->GetTransmitter()->GetChannel();
    }
    const Ptr<SpectrumChannel> shared = m_network ? m_network->GetChannel() : nullptr;
    if (!shared || shared->GetNDevices() <= 1 + m_links.size())
    {
        return shared;
    }
    if (!m_cellChannel)
    {
        m_cellChannel = CreateObject<RisCellChannel>();
        m_cellChannel->Attach(const_cast<RisNetDevice*>(this), shared);
    }
    return m_cellChannel;
}

void
RisNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
RisNetDevice::GetAddress() const
{
    return m_address;
}

bool
RisNetDevice::SetMtu(uint16_t mtu)
{
    return SetAttributeFailSafe("Mtu", UintegerValue(mtu));
}

uint16_t
RisNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
RisNetDevice::IsLinkUp() const
{
    return !m_links.empty() && (IsTransmitter() || m_links[0]->IsActive());
}

void
RisNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChangeTrace.ConnectWithoutContext(callback);
}

bool
RisNetDevice::IsBroadcast() const
{
    return true;
}

Address
RisNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
RisNetDevice::IsMulticast() const
{
    return true;
}

Address
RisNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
RisNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
RisNetDevice::IsBridge() const
{
    return false;
}

bool
RisNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
RisNetDevice::GetNode() const
{
    return m_node;
}

void
RisNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
RisNetDevice::NeedsArp() const
{
    return true;
}

void
RisNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
RisNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscuousReceive = callback;
}

bool
RisNetDevice::SupportsSendFrom() const
{
    // As in Wi-Fi, a base station can be a port of a bridge, and a user cannot.
    return IsTransmitter();
}

void
RisNetDevice::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    m_node = nullptr;
    m_network = nullptr;
    m_cellChannel = nullptr;
    m_links.clear();
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3
