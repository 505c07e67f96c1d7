// SPDX-License-Identifier: GPL-2.0-only

// The device under ns-3's own stack and tools.

#include "ris-test-scene.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/config-store.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/icmpv4.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/queue.h"
#include "ns3/ris-flow-helper.h"
#include "ns3/ris-optimizer-helper.h"

#include <fstream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;

Ptr<Socket>
Open(Ptr<NetDevice> device, const std::string& factory)
{
    return Socket::CreateSocket(device->GetNode(), TypeId::LookupByName(factory));
}

Ipv4InterfaceContainer
InstallIp(const NetDeviceContainer& devices)
{
    InternetStackHelper().InstallAll();
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    Scene::Advance(MilliSeconds(1)); // traffic control is ready only once the nodes have started
    return interfaces;
}

/// Echo requests, ARP included: down, up, and from one user to another.
void
Ping(RisTest& t)
{
    for (const bool designed : {true, false})
    {
        Scene scene;
        const NetDeviceContainer devices = scene.Cell(3);
        if (designed)
        {
            RisOptimizerHelper().Install(devices);
        }
        scene.AssignStreams(1);
        const Ipv4InterfaceContainer addresses = InstallIp(devices);
        for (const auto& [from, to] : {std::pair{0, 2}, {3, 0}, {1, 2}})
        {
            const auto socket = Open(devices.Get(from), "ns3::Ipv4RawSocketFactory");
            socket->SetAttribute("Protocol", UintegerValue(1));
            for (int i = 0; i < 5; ++i)
            {
                const auto packet = Create<Packet>(56);
                Icmpv4Header header;
                header.SetType(Icmpv4Header::ICMPV4_ECHO);
                packet->AddHeader(Icmpv4Echo());
                packet->AddHeader(header);
                socket->SendTo(packet, 0, InetSocketAddress(addresses.GetAddress(to)));
                Scene::Advance(MilliSeconds(i == 0 ? 300 : 100));
                const Ptr<Packet> reply = socket->Recv();
                Ipv4Header ip;
                t.True(reply && reply->RemoveHeader(ip) && reply->RemoveHeader(header) &&
                           header.GetType() == Icmpv4Header::ICMPV4_ECHO_REPLY &&
                           ip.GetSource() == addresses.GetAddress(to),
                       "echo reply");
            }
        }
    }
}

uint64_t
Transfer(Ptr<NetDevice> from, Ptr<NetDevice> to, const Address& address, uint64_t bytes, Time limit)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1400));
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(bytes));
    source.Install(from->GetNode());
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(to->GetNode()).Get(0));
    for (const Time end = Simulator::Now() + limit;
         Simulator::Now() < end && sink->GetTotalRx() < bytes;)
    {
        Scene::Advance(MilliSeconds(50));
    }
    return sink->GetTotalRx();
}

void
Tcp(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(4);
    RisOptimizerHelper().Install(devices);
    scene.AssignStreams(1);
    const Ipv4InterfaceContainer addresses = InstallIp(devices);
    t.Near(Transfer(devices.Get(0),
                    devices.Get(2),
                    InetSocketAddress(addresses.GetAddress(2), 80),
                    1e6,
                    Seconds(2)),
           1e6,
           0,
           "down");
    t.Near(Transfer(devices.Get(1),
                    devices.Get(0),
                    InetSocketAddress(addresses.GetAddress(0), 80),
                    2e5,
                    Seconds(2)),
           2e5,
           0,
           "up");
}

void
TcpToMovingUser(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(MilliSeconds(1)));
    scene.SetHopModel("ns3::RisRicianHopModel", "Fading", StringValue("doppler"));
    const NetDeviceContainer devices = scene.Cell(1, {3, 0, 0});
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Period", TimeValue(MilliSeconds(5)));
    optimizer.SetAttribute("Delay", TimeValue(MilliSeconds(1)));
    optimizer.Install(devices);
    scene.AssignStreams(1);
    const Address address = InetSocketAddress(InstallIp(devices).GetAddress(1), 80);
    t.Near(Transfer(devices.Get(0), devices.Get(1), address, 5e5, Seconds(10)),
           5e5,
           0,
           "the transfer completes");
}

void
OverIpv6(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(2);
    RisOptimizerHelper().Install(devices);
    scene.AssignStreams(1);
    InternetStackHelper().InstallAll();
    const Ipv6InterfaceContainer addresses =
        Ipv6AddressHelper("2001:db8::", Ipv6Prefix(64)).Assign(devices);
    Scene::Advance(Seconds(1.1)); // duplicate address detection
    t.Near(Transfer(devices.Get(0),
                    devices.Get(2),
                    Inet6SocketAddress(addresses.GetAddress(2, 1), 80),
                    1e5,
                    Seconds(2)),
           1e5,
           0,
           "TCP over IPv6");
}

void
Broadcast(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(3);
    RisOptimizerHelper().Install(devices);
    scene.AssignStreams(1);
    InstallIp(devices);
    std::vector<Ptr<Socket>> sockets;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        sockets.push_back(Open(devices.Get(i), "ns3::UdpSocketFactory"));
        sockets[i]->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
        sockets[i]->SetAllowBroadcast(true);
    }
    sockets[0]->SendTo(Create<Packet>(100), 0, InetSocketAddress("10.0.0.255", 9));
    sockets[2]->SendTo(Create<Packet>(10), 0, InetSocketAddress("10.0.0.255", 9));
    Scene::Advance(MilliSeconds(200));
    const std::array expected{10, 110, 100, 110};
    for (size_t i = 0; i < sockets.size(); ++i)
    {
        t.Near(sockets[i]->GetRxAvailable(), expected[i], 0, "all others hear a broadcast once");
    }
}

void
Monitored(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(2);
    RisOptimizerHelper().Install(devices);
    scene.AssignStreams(1);
    RisFlowHelper flows;
    flows.Install(devices, DataRate("30Mbps"));
    FlowMonitorHelper helper;
    const auto monitor = helper.InstallAll();
    int deviceDrops = 0;
    RisListen<Ptr<const Packet>>(devices.Get(0), "MacTxDrop", [&deviceDrops](Ptr<const Packet>) {
        ++deviceDrops;
    });
    Scene::Advance(MilliSeconds(500));
    t.Near(monitor->GetFlowStats().size(), 2, 0, "flows");
    for (const auto& [id, stats] : monitor->GetFlowStats())
    {
        const RisFlowResult own = flows.GetResults().at(id - 1);
        // The first packet may leave before the monitor has started.
        t.Near(stats.rxPackets, own.received, 1, "packets");
        t.Near(1e3 * stats.delaySum.GetSeconds() / stats.rxPackets, own.delay, 1, "delay");
        t.True(!stats.packetsDropped.empty(), "traffic control drops the overload");
    }
    t.AtMost(deviceDrops, 1, "flow control keeps the device's queues from overflowing");
}

void
Configuration(RisTest& t)
{
    const std::string path = t.TempFile("config.txt");
    const auto store = [&path](const std::string& mode) {
        Config::SetDefault("ns3::ConfigStore::Filename", StringValue(path));
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
        ConfigStore().ConfigureAttributes();
    };
    const std::vector<std::pair<std::string, std::string>> settings{
        {"/$ns3::RisController/Objective", "minrate"},
        {"/$ns3::RisScene/DirectHop/$ns3::RisRicianHopModel/KFactor", "7"},
        {"/$ns3::RisNetwork/Retransmissions", "2"},
        {"/$ns3::RisNetwork/LinkModel/TargetErrorRate", "0.25"},
        {"/NodeList/0/$ns3::RisSurface/Rows", "3"},
        {"/NodeList/1/DeviceList/0/$ns3::RisNetDevice/Phy/NoiseDensity", "-170"},
        {"/NodeList/1/DeviceList/0/$ns3::RisNetDevice/Phy/Antennas/Columns", "2"},
        {"/NodeList/1/DeviceList/0/$ns3::RisNetDevice/Links/0/Weight", "5"},
        {"/NodeList/1/DeviceList/0/$ns3::RisNetDevice/Links/0/ForwardQueue/MaxSize", "17p"}};
    {
        Scene scene;
        RisOptimizerHelper().Install(scene.Cell(2));
        for (const auto& [setting, value] : settings)
        {
            t.True(Config::SetFailSafe(setting, StringValue(value)), setting);
        }
        t.True(!Config::SetFailSafe("/$ns3::RisController/Method", StringValue("best")),
               "an unknown word is refused");
        store("Save");
    }
    Scene scene;
    const auto controller = RisOptimizerHelper().Install(scene.Cell(2));
    store("Load");
    for (const auto& [setting, value] : settings)
    {
        const size_t slash = setting.rfind('/');
        StringValue loaded;
        Config::LookupMatches(setting.substr(0, slash))
            .Get(0)
            ->GetAttribute(setting.substr(slash + 1), loaded);
        t.True(loaded.Get() == value, setting + " is " + loaded.Get());
    }
    bmm::Problem problem;
    Config::ConnectWithoutContext(
        "/$ns3::RisController/Design",
        Callback<void, const RisDesignReport&>(
            [&problem](const RisDesignReport& report) { problem = report.problem; }));
    Scene::Advance(MilliSeconds(1));
    t.True(problem.objective == bmm::Objective::MIN_RATE && problem.surfaces.at(0).elements == 30 &&
               problem.resources.at(0).direct.rows() == 3,
           "the settings reach the design");
}

void
Defaults(RisTest& t)
{
    const std::string path = t.TempFile("defaults.txt");
    Config::SetDefault("ns3::ConfigStore::Filename", StringValue(path));
    Config::SetDefault("ns3::ConfigStore::Mode", StringValue("Load"));
    std::ofstream(path)
        << "default ns3::RisArray::Rows \"1\"\ndefault ns3::RisSurface::Columns \"7\"\n"
           "default ns3::RisLink::QueueType \"ns3::DropTailQueue<Packet>[MaxSize=9p]\"\n";
    ConfigStore().ConfigureDefaults();
    Scene scene;
    t.Near(scene.InstallSurfaces(Scene::At({}))[0]->GetNElements(),
           70,
           0,
           "surfaces have defaults of their own");
    scene.Cell(2);
    const auto& links = scene.GetNetwork()->GetLinks();
    t.True(links[0]->GetQueue() != links[1]->GetQueue() &&
               links[1]->GetQueue()->GetMaxSize() == QueueSize("9p"),
           "each link has a queue of its own");
}

void
GrowingNetwork(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const auto relay = Scene::At({500, 0, 0});
    const NetDeviceContainer second = scene.InstallCell(relay, Scene::At({1000, -300, 0}));
    const NetDeviceContainer first = scene.InstallCell(Scene::At({0, 300, 0}), relay);
    RisOptimizerHelper().Install(first);
    t.Near(scene.GetScene()->GetAntennas(relay)->GetNElements(), 4, 0, "a node keeps its antennas");
    RisFlowHelper flows;
    flows.Install(first, DataRate("1Mbps"));
    flows.Install(second, DataRate("1Mbps"));
    Scene::Advance(MilliSeconds(105));
    scene.GetScene()->GetAntennas(relay)->SetAttribute("Columns", UintegerValue(2));
    Scene::Advance(MilliSeconds(100));
    t.True(flows.GetResults()[0].received >= 15 && flows.GetResults()[1].received >= 15,
           "both cells carry their flows");

    int drops = 0;
    scene.GetNetwork()->GetLinks()[1]->SetActive(false);
    RisListen<Ptr<const Packet>>(first.Get(0), "MacTxDrop", [&drops](Ptr<const Packet>) {
        ++drops;
    });
    t.True(!first.Get(0)->Send(Create<Packet>(9), Mac48Address::GetBroadcast(), 1) && drops == 1,
           "a broadcast to nobody is traced");
    scene.SetSceneAttribute("Frequency", DoubleValue(28e9));
    t.Throws([&scene] { scene.GetNetwork()->GetSubbands(); }, "Frequency was changed");
}

RisTestSuite g_suite("ris-stack",
                     {{"ping", Ping},
                      {"TCP", Tcp},
                      {"TCP to a moving user", TcpToMovingUser},
                      {"IPv6", OverIpv6},
                      {"broadcast", Broadcast},
                      {"FlowMonitor and traffic control", Monitored},
                      {"Config and ConfigStore", Configuration},
                      {"stored defaults", Defaults},
                      {"a network that grows and changes", GrowingNetwork}});

} // namespace
