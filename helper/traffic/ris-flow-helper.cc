// SPDX-License-Identifier: GPL-2.0-only

#include "ris-flow-helper.h"

#include "ris-traffic-source.h"

#include "ns3/arp-cache.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/ris-error.h"
#include "ns3/ris-net-device.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

#include <iomanip>
#include <optional>
#include <sstream>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisFlowHelper");

namespace
{

Ptr<Ipv4Interface>
InterfaceOf(const Ptr<NetDevice>& device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    const int32_t index = ip ? ip->GetInterfaceForDevice(device) : -1;
    if (index < 0 || ip->GetNAddresses(index) == 0)
    {
        RisFail("a link's device on node " + std::to_string(device->GetNode()->GetId()) +
                " has no IPv4 address");
    }
    return ip->GetInterface(index);
}

/// Adds a permanent entry for `peer` to the ARP cache of `device`. ns-3's NeighborCacheHelper is
/// not used, because it crashes if any node on the channel has no IP stack.
void
AddArpEntry(const Ptr<NetDevice>& device, const Ptr<NetDevice>& peer)
{
    ArpCache::Entry* entry =
        InterfaceOf(device)->GetArpCache()->Add(InterfaceOf(peer)->GetAddress(0).GetLocal());
    entry->SetMacAddress(peer->GetAddress());
    entry->MarkPermanent();
}

/// Adds a host route to `peer` through `device` if the node has several devices on the subnet.
/// Without it, IP would send to all addresses of the subnet through the same interface.
void
AddHostRoute(const Ptr<NetDevice>& device,
             const Ptr<NetDevice>& peer,
             const NetDeviceContainer& subnet)
{
    const Ptr<Node> node = device->GetNode();
    if (std::count_if(subnet.Begin(), subnet.End(), [&node](const auto& other) {
            return other->GetNode() == node;
        }) < 2)
    {
        return;
    }
    const auto ip = node->GetObject<Ipv4>();
    const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(ip);
    if (!routing)
    {
        RisWarn("node " + std::to_string(node->GetId()) +
                " has several devices on one subnet and no static "
                "routing, so its packets may leave by the wrong one; give each cell a subnet, and "
                "use RisFlowHelper::Add");
        return;
    }
    routing->AddHostRouteTo(InterfaceOf(peer)->GetAddress(0).GetLocal(),
                            ip->GetInterfaceForDevice(device));
}

} // namespace

struct RisFlowHelper::Flow
{
    static void Receive(std::shared_ptr<Flow> flow, Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv())
        {
            SeqTsHeader stamp;
            packet->PeekHeader(stamp);
            ++flow->received;
            flow->bytes += packet->GetSize();
            flow->delays += (Simulator::Now() - stamp.GetTs()).GetSeconds();
        }
    }

    static void End(std::shared_ptr<Flow> flow)
    {
        flow->end = Simulator::Now();
    }

    Ptr<RisTrafficSource> source;
    uint32_t sourceNode{0};
    uint32_t sinkNode{0};
    Time start;
    std::optional<Time> end; ///< when its simulation was destroyed; unset until then
    uint64_t received{0};
    uint64_t bytes{0};
    double delays{0}; ///< the sum of the packets' delays, in seconds
};

void
RisFlowHelper::Install(const NetDeviceContainer& devices, DataRate load)
{
    InstallFlows(devices, {RisDirection::FORWARD}, load);
}

void
RisFlowHelper::InstallFlows(const NetDeviceContainer& devices,
                            const std::vector<RisDirection>& directions,
                            DataRate load)
{
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    std::vector<Ptr<RisLink>> links;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto own = DynamicCast<RisNetDevice>(*device);
        if (!own)
        {
            RisFail("RisFlowHelper::Install takes RisNetDevices; use Add for others");
        }
        if (!own->GetNode()->GetObject<Ipv4>())
        {
            internet.Install(own->GetNode());
        }
        if (!own->GetLinks().empty() && own->GetLinks()[0]->GetReceiver() == own)
        {
            links.push_back(own->GetLinks()[0]);
        }
    }
    Ipv4Address subnet("10.1.0.0");
    // Find a free subnet by looking at the nodes. Ipv4AddressGenerator::IsAddressAllocated cannot
    // be used, because its result is inverted in older ns-3 releases.
    const auto isOnSubnet = [&subnet](const Ptr<Node>& node) {
        const auto ip = node->GetObject<Ipv4>();
        return ip && ip->GetInterfaceForPrefix(subnet, "255.255.0.0") >= 0;
    };
    while (std::any_of(NodeList::Begin(), NodeList::End(), isOnSubnet))
    {
        subnet.Set(subnet.Get() + 0x10000);
    }
    Ipv4AddressHelper(subnet, "255.255.0.0").Assign(devices);
    for (const auto& link : links)
    {
        AddArpEntry(link->GetTransmitter(), link->GetReceiver());
        AddArpEntry(link->GetReceiver(), link->GetTransmitter());
        AddHostRoute(link->GetTransmitter(), link->GetReceiver(), devices);
        AddHostRoute(link->GetReceiver(), link->GetTransmitter(), devices);
    }
    for (const RisDirection direction : directions)
    {
        for (const auto& link : links)
        {
            StartOnLink(link, direction, load, Seconds(0));
        }
    }
}

void
RisFlowHelper::Add(Ptr<RisLink> link, DataRate load, Time start)
{
    StartOnLink(link, RisDirection::FORWARD, load, start);
}

void
RisFlowHelper::AddUplink(Ptr<RisLink> link, DataRate load, Time start)
{
    StartOnLink(link, RisDirection::REVERSE, load, start);
}

void
RisFlowHelper::StartOnLink(Ptr<RisLink> link, RisDirection direction, DataRate load, Time start)
{
    Start(link->GetSender(direction)->GetNode(),
          link->GetAddressee(direction)->GetNode(),
          InterfaceOf(link->GetAddressee(direction))->GetAddress(0).GetLocal(),
          load,
          start,
          load.GetBitRate() == 0 ? link : nullptr);
}

void
RisFlowHelper::Add(Ptr<Node> source, Ptr<Node> sink, Ipv4Address address, DataRate load, Time start)
{
    if (load.GetBitRate() == 0)
    {
        RisFail("a flow that is not on a RisLink needs a rate above 0");
    }
    Start(source, sink, address, load, start, nullptr);
}

void
RisFlowHelper::Start(Ptr<Node> source,
                     Ptr<Node> sink,
                     Ipv4Address address,
                     DataRate load,
                     Time start,
                     Ptr<RisLink> saturated)
{
    NS_LOG_FUNCTION(this << source->GetId() << sink->GetId() << address << load);
    for (const auto& node : {source, sink})
    {
        if (!node->GetObject<Ipv4>())
        {
            RisFail("node " + std::to_string(node->GetId()) + " has a flow but no IP stack");
        }
    }
    const auto flow = m_flows.emplace_back(std::make_shared<Flow>());
    const auto socket = Socket::CreateSocket(sink, UdpSocketFactory::GetTypeId());
    Address bound;
    socket->Bind();
    socket->GetSockName(bound);
    socket->SetRecvCallback(MakeBoundCallback(&Flow::Receive, flow));

    flow->sourceNode = source->GetId();
    flow->sinkNode = sink->GetId();
    flow->start = Simulator::Now() + start;
    flow->source = CreateObject<RisTrafficSource>();
    flow->source->Setup(InetSocketAddress(address, InetSocketAddress::ConvertFrom(bound).GetPort()),
                        load,
                        saturated);
    flow->source->SetStartTime(start);
    source->AddApplication(flow->source);
    Simulator::ScheduleDestroy(&Flow::End, flow);
}

std::vector<RisFlowResult>
RisFlowHelper::GetResults() const
{
    std::vector<RisFlowResult> results;
    for (const auto& flow : m_flows)
    {
        const double seconds =
            ((flow->end ? *flow->end : Simulator::Now()) - flow->start).GetSeconds();
        results.push_back({flow->source->GetSent(),
                           flow->received,
                           seconds > 0 ? 8e-6 * flow->bytes / seconds : 0,
                           flow->received > 0 ? 1e3 * flow->delays / flow->received : NAN});
    }
    return results;
}

void
RisFlowHelper::WriteCsv(std::ostream& stream) const
{
    stream << "flow,tx_packets,rx_packets,goodput_mbps,delay_ms\n";
    uint32_t number = 0;
    for (const auto& flow : GetResults())
    {
        stream << ++number << ',' << flow.sent << ',' << flow.received << ',' << flow.goodput << ','
               << flow.delay << '\n';
    }
}

void
RisFlowHelper::WriteNodesCsv(std::ostream& stream) const
{
    stream << "flow,source_node,sink_node\n";
    uint32_t number = 0;
    for (const auto& flow : m_flows)
    {
        stream << ++number << ',' << flow->sourceNode << ',' << flow->sinkNode << '\n';
    }
}

void
RisFlowHelper::Print(std::ostream& stream) const
{
    uint32_t number = 0;
    for (const auto& flow : GetResults())
    {
        std::ostringstream line;
        line << std::fixed << std::setprecision(2) << "flow " << ++number << ": " << flow.received
             << " of " << flow.sent << " packets, " << flow.goodput << " Mbit/s";
        if (flow.received > 0)
        {
            line << ", " << flow.delay << " ms";
        }
        stream << line.str() << '\n';
    }
}

} // namespace ns3
