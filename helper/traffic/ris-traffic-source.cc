// SPDX-License-Identifier: GPL-2.0-only

#include "ris-traffic-source.h"

#include "ns3/log.h"
#include "ns3/net-device.h"
#include "ns3/queue.h"
#include "ns3/ris-error.h"
#include "ns3/ris-network.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisTrafficSource");
NS_OBJECT_ENSURE_REGISTERED(RisTrafficSource);

namespace
{

constexpr uint32_t UDP_HEADER_BYTES = 8;
constexpr uint32_t IPV4_HEADER_BYTES = 20;
/// An upper bound on what the UDP, IPv4 and Ethernet headers add to a payload.
constexpr uint32_t MOST_HEADER_BYTES = 100;
/// A payload holds at least the SeqTsHeader, and fits into one IPv4 datagram.
constexpr uint32_t LEAST_PAYLOAD_BYTES = 12;
constexpr uint32_t MOST_PAYLOAD_BYTES = 65535 - IPV4_HEADER_BYTES - UDP_HEADER_BYTES;
/// A queue that is shorter than this is meant to limit its flow.
constexpr uint32_t LONG_QUEUE_PACKETS = 50;

} // namespace

TypeId
RisTrafficSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisTrafficSource")
            .SetParent<Application>()
            .SetGroupName("Ris")
            .AddConstructor<RisTrafficSource>()
            .AddAttribute("PacketSize",
                          "The size of each packet's UDP payload, in bytes.",
                          UintegerValue(1400),
                          MakeUintegerAccessor(&RisTrafficSource::m_packetSize),
                          MakeUintegerChecker<uint32_t>(LEAST_PAYLOAD_BYTES, MOST_PAYLOAD_BYTES));
    return tid;
}

void
RisTrafficSource::Setup(const Address& destination, DataRate rate, Ptr<RisLink> link)
{
    m_destination = destination;
    m_rate = rate;
    m_link = link;
}

uint64_t
RisTrafficSource::GetSent() const
{
    return m_sent;
}

void
RisTrafficSource::StartApplication()
{
    NS_LOG_FUNCTION(this);
    m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
    m_socket->Connect(m_destination);
    m_socket->ShutdownRecv();
    Send();
}

void
RisTrafficSource::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_event.Cancel();
}

void
RisTrafficSource::Send()
{
    uint32_t count = 1;
    if (m_link)
    {
        // Fill the queue but leave room for one more frame, so that flow control never holds a
        // packet back in the layers above the device.
        const bool uplink = m_link->GetReceiver()->GetNode() == GetNode();
        const RisDirection direction = uplink ? RisDirection::REVERSE : RisDirection::FORWARD;
        const auto queue = m_link->GetQueue(direction);
        const uint16_t mtu = m_link->GetSender(direction)->GetMtu();
        const uint32_t frame = std::max<uint32_t>(m_packetSize + MOST_HEADER_BYTES, mtu);
        // An upper bound on the IP fragments of one packet, each of which is a frame of its own.
        const uint32_t datagram = m_packetSize + UDP_HEADER_BYTES + IPV4_HEADER_BYTES;
        const uint32_t fragments = 1 + (datagram - 1) / (mtu - IPV4_HEADER_BYTES);
        count = 0;
        while (m_link->IsActive() &&
               !queue->WouldOverflow((count + 1) * fragments + 1, (count + 2) * frame))
        {
            ++count;
        }
        if (m_sent > 0 && count >= LONG_QUEUE_PACKETS && queue->IsEmpty() &&
            m_link->GetBacklogPackets(direction) >= count)
        {
            RisWarn("one slot empties the queue of a full-buffer flow, which limits its goodput; "
                    "raise ns3::DropTailQueue<Packet>::MaxSize");
        }
    }
    for (uint32_t i = 0; i < count; ++i)
    {
        SeqTsHeader stamp;
        stamp.SetSeq(m_sent++);
        const auto packet = Create<Packet>(m_packetSize - stamp.GetSerializedSize());
        packet->AddHeader(stamp);
        m_socket->Send(packet);
    }
    m_event = Simulator::Schedule(m_link ? m_link->GetTransmitter()->GetNetwork()->GetSlotTime()
                                         : m_rate.CalculateBytesTxTime(m_packetSize),
                                  &RisTrafficSource::Send,
                                  this);
}

void
RisTrafficSource::DoDispose()
{
    m_link = nullptr;
    m_socket = nullptr;
    Application::DoDispose();
}

} // namespace ns3
