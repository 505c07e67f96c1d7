// SPDX-License-Identifier: GPL-2.0-only

#include "ris-link.h"

#include "ris-arq.h"
#include "ris-net-device.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisLink");
NS_OBJECT_ENSURE_REGISTERED(RisLink);

TypeId
RisLink::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisLink")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisLink>()
            .AddAttribute("Weight",
                          "The link's weight in a weighted-sum objective. The scheduler "
                          "multiplies it by a factor of its own.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&RisLink::m_weight),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Streams",
                          "The number of spatial streams in each direction.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisLink::m_streams),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Subband",
                          "The only subband that the link may use, counted from 1. 0 lets it use "
                          "all subbands.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisLink::m_subband),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Active",
                          "Whether the receiver is in the network. Setting it to false drops the "
                          "link's queued packets and stops its traffic.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisLink::SetActive, &RisLink::IsActive),
                          MakeBooleanChecker())
            .AddAttribute(
                "QueueType",
                "The type and attributes of the link's queues, which are created when "
                "the link is added to its network.",
                ObjectFactoryValue(ObjectFactory(DropTailQueue<Packet>::GetTypeId().GetName())),
                MakeObjectFactoryAccessor(&RisLink::m_queueFactory),
                MakeObjectFactoryChecker())
            .AddAttribute("ForwardQueue",
                          "The transmitter's queue of downlink packets.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&RisLink::m_forwardQueue),
                          MakePointerChecker<Queue<Packet>>())
            .AddAttribute("ReverseQueue",
                          "The receiver's queue of uplink packets.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&RisLink::m_reverseQueue),
                          MakePointerChecker<Queue<Packet>>());
    return tid;
}

RisLink::RisLink() = default;
RisLink::~RisLink() = default;

void
RisLink::Attach(Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver, uint32_t index)
{
    m_transmitter = transmitter;
    m_receiver = receiver;
    m_index = index;
    for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
    {
        auto& queue = direction == RisDirection::FORWARD ? m_forwardQueue : m_reverseQueue;
        queue = DynamicCast<Queue<Packet>>(m_queueFactory.Create());
        if (!queue)
        {
            RisFail("a link's QueueType is " + m_queueFactory.GetTypeId().GetName() +
                    ", which is no queue of packets");
        }
        m_arq[size_t(direction)] =
            std::make_unique<RisArq>(queue,
                                     m_queueFactory.Create<Queue<Packet>>(),
                                     [this, direction](Ptr<Packet> frame, bool arrived) {
                                         arrived ? GetAddressee(direction)->Receive(frame)
                                                 : GetSender(direction)->m_dropTrace(frame);
                                     });
        GetSender(direction)->AddLink(this);
    }
}

Ptr<RisNetDevice>
RisLink::GetTransmitter() const
{
    return m_transmitter;
}

Ptr<RisNetDevice>
RisLink::GetReceiver() const
{
    return m_receiver;
}

Ptr<RisNetDevice>
RisLink::GetSender(RisDirection direction) const
{
    return direction == RisDirection::FORWARD ? m_transmitter : m_receiver;
}

Ptr<RisNetDevice>
RisLink::GetAddressee(RisDirection direction) const
{
    return direction == RisDirection::FORWARD ? m_receiver : m_transmitter;
}

uint32_t
RisLink::GetIndex() const
{
    return m_index;
}

double
RisLink::GetWeight() const
{
    return m_weight;
}

uint32_t
RisLink::GetStreams() const
{
    return m_streams;
}

uint32_t
RisLink::GetSubband() const
{
    return m_subband;
}

bool
RisLink::UsesSubband(uint32_t subband) const
{
    return m_subband == 0 || m_subband == subband + 1;
}

void
RisLink::SetActive(bool active)
{
    NS_LOG_FUNCTION(this << active);
    if (std::exchange(m_active, active) == active || !m_receiver)
    {
        return;
    }
    for (const auto& arq : m_arq)
    {
        arq->Flush();
    }
    m_receiver->m_linkChangeTrace();
}

bool
RisLink::IsActive() const
{
    return m_active;
}

Ptr<Queue<Packet>>
RisLink::GetQueue(RisDirection direction) const
{
    return direction == RisDirection::FORWARD ? m_forwardQueue : m_reverseQueue;
}

RisArq&
RisLink::GetArq(RisDirection direction) const
{
    return *m_arq[size_t(direction)];
}

uint32_t
RisLink::GetBacklogPackets(RisDirection direction) const
{
    const auto& arq = m_arq[size_t(direction)];
    return arq ? arq->GetNPackets() : 0;
}

uint64_t
RisLink::GetBacklogBytes(RisDirection direction) const
{
    const auto& arq = m_arq[size_t(direction)];
    return arq ? arq->GetNBytes() : 0;
}

uint64_t
RisLink::GetOfferedPackets(RisDirection direction) const
{
    const auto& arq = m_arq[size_t(direction)];
    return arq ? arq->GetOfferedPackets() : 0;
}

uint64_t
RisLink::GetDeliveredBytes(RisDirection direction) const
{
    const auto& arq = m_arq[size_t(direction)];
    return arq ? arq->GetDeliveredBytes() : 0;
}

void
RisLink::DoDispose()
{
    m_transmitter = nullptr;
    m_receiver = nullptr;
}

} // namespace ns3
