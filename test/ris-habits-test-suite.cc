// SPDX-License-Identifier: GPL-2.0-only

// What works with ns-3's own helpers and devices works with the module's.

#include "ris-test-scene.h"

#include "ns3/bridge-net-device.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/ris-flow-helper.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/spectrum-channel.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// Mbit/s of the first link over 100 ms. It ends the simulation.
double
Goodput(const NetDeviceContainer& devices, const RisOptimizerHelper& optimizer = {})
{
    optimizer.Install(devices);
    RisFlowHelper flows;
    flows.Install(devices);
    Scene::Advance(MilliSeconds(100));
    Simulator::Destroy();
    return flows.GetResults()[0].goodput;
}

void
HelpersOutliveARun(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(MilliSeconds(4)));
    scene.SetHopModel("ns3::RisRicianHopModel", "KFactor", DoubleValue(1));
    RisOptimizerHelper optimizer;
    optimizer.SetScheduler("ns3::RisProportionalFairScheduler");
    const double first = Goodput(scene.Cell(3), optimizer);
    scene.SetNetworkAttribute("Retransmissions", UintegerValue(4));
    t.Near(Goodput(scene.Cell(3), optimizer), first, 0, "the second run repeats the first");
    t.True(first > 0.5 && first < 20, "the results outlive their simulation");
    t.True(scene.GetScene()->GetCoherenceTime() == MilliSeconds(4) &&
               scene.GetScene()->GetFrequency() == Scene::CARRIER,
           "the settings stay");
}

void
DefaultsBetweenRuns(RisTest& t)
{
    RisHelper ris;
    ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisRicianHopModel", "KFactor", DoubleValue(1e12));
    Simulator::Destroy();
    for (const double loss : {20, 45})
    {
        Config::SetDefault("ns3::RisRicianHopModel::ReferenceLoss", DoubleValue(loss));
        Config::SetDefault("ns3::RisScene::CoherenceTime", TimeValue(MilliSeconds(loss)));
        const auto scene = ris.GetScene();
        const auto hop = scene->GetHop(scene->GetAntennas(Scene::At({})),
                                       scene->GetAntennas(Scene::At({1, 0, 0})),
                                       3.5e9);
        t.Near(Scene::Db(hop.squaredNorm()), -loss, 1e-3, "the hop model's default");
        t.True(scene->GetCoherenceTime() == MilliSeconds(loss), "the scene's");
        Simulator::Destroy();
    }
}

void
SecondHelper(RisTest& t)
{
    RisTestWarnings warnings;
    std::array<double, 4> goodput{}; // one helper; the surface first; the cell first; no surface
    for (size_t order = 0; order < goodput.size(); ++order)
    {
        const NodeContainer nodes(Scene::At({0, 0, 10}),
                                  Scene::At({300, 0, 10}),
                                  Scene::At({300, 20, 0}));
        RisHelper ris;
        RisHelper other;
        if (order < 2)
        {
            (order == 0 ? ris : other).InstallSurfaces(nodes.Get(1));
        }
        const auto devices = ris.InstallCell(nodes.Get(0), nodes.Get(2));
        RisOptimizerHelper().Install(devices);
        if (order == 2)
        {
            other.InstallSurfaces(nodes.Get(1));
        }
        goodput[order] = Goodput(devices);
    }
    t.Near(goodput[1], goodput[0], 0, "the surface first");
    t.Near(goodput[2], goodput[0], 0, "the cell first");
    t.True(goodput[0] > goodput[3], "the surface counts");
    t.True(warnings.empty(), warnings.Text());

    Scene first;
    Scene second;
    first.Cell(1);
    second.Cell(1);
    Scene::Advance(MilliSeconds(1));
    t.True(first.GetScene()->GetSurfaces().size() == 1 && warnings.Have("scene of its own"),
           "two whole scenes stay apart, with a warning");
}

void
DefaultAntennas(RisTest& t)
{
    const auto antennas = [] {
        Scene scene;
        return DynamicCast<RisNetDevice>(scene.Cell(1).Get(0))
            ->GetPhy()
            ->GetAntennas()
            ->GetNElements();
    };
    t.Near(antennas(), 4, 0, "the paper's");
    for (const uint32_t columns : {6, 1})
    {
        Config::SetDefault("ns3::RisArray::Columns", UintegerValue(columns));
        t.Near(antennas(), columns, 0, "the script's default");
    }
    Config::Reset();
    Config::SetDefault("ns3::RisArray::Rows", UintegerValue(2));
    t.Near(antennas(), 8, 0, "two rows of the paper's");
    Config::Reset();
    const TypeId type = RisArray::GetTypeId();
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        Config::SetDefault(type.GetAttributeFullName(i), *type.GetAttribute(i).initialValue);
    }
    t.Near(antennas(), 4, 0, "defaults that are loaded as they were saved change nothing");
}

void
GlobalRouting(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const auto router = Scene::At({});
    InternetStackHelper().Install(router);
    Ipv4AddressHelper addresses("10.7.0.0", "255.255.255.0");
    std::vector<Ptr<NetDevice>> users;
    std::vector<Ipv4Address> destinations;
    for (const double x : {-3e3, 0.0, 3e3})
    {
        const NodeContainer nodes(Scene::At({x, 0, 10}), Scene::At({x, 40, 1}));
        InternetStackHelper().Install(nodes);
        const auto cell = scene.InstallCell(nodes.Get(0), nodes.Get(1));
        t.True(users.size() > 0 || cell.Get(1)->GetChannel() == scene.GetNetwork()->GetChannel(),
               "one cell has the channel itself");
        users.push_back(cell.Get(1));
        destinations.push_back(addresses.Assign(cell).GetAddress(1));
        addresses.NewNetwork();
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
        addresses.Assign(wire.Install(router, nodes.Get(0)));
        addresses.NewNetwork();
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    RisFlowHelper flows;
    for (size_t i = 0; i < users.size(); ++i)
    {
        flows.Add(users[(i + 1) % users.size()]->GetNode(),
                  users[i]->GetNode(),
                  destinations[i],
                  DataRate("200kbps"));
    }
    int signals = 0;
    RisListen<Ptr<SpectrumSignalParameters>>(
        users[2]->GetChannel(),
        "TxSigParams",
        [&signals](Ptr<SpectrumSignalParameters>) { ++signals; });
    int everywhere = 0;
    Config::ConnectWithoutContext(
        "/ChannelList/*/$ns3::SpectrumChannel/TxSigParams",
        Callback<void, Ptr<SpectrumSignalParameters>>(
            [&everywhere](Ptr<SpectrumSignalParameters>) { ++everywhere; }));
    Scene::Advance(MilliSeconds(500));
    t.Near(everywhere, signals, 0, "a path to all channels hears each signal once");
    for (const auto& flow : flows.GetResults())
    {
        t.True(flow.sent > 5 && flow.received + 1 >= flow.sent, "from cell to cell");
    }
    t.AtLeast(signals, 50, "a device's channel still has the traces");
}

void
TwoDevicesOnANode(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const NodeContainer nodes(Scene::At({}), Scene::At({100, 0, 0}));
    NetDeviceContainer devices = scene.InstallPairs(nodes.Get(0), nodes.Get(1));
    devices.Add(scene.InstallPairs(nodes.Get(1), nodes.Get(0)));
    RisFlowHelper flows;
    flows.Install(devices, DataRate("5Mbps"));
    Scene::Advance(MilliSeconds(200));
    for (const auto& link : scene.GetNetwork()->GetLinks())
    {
        t.Near(flows.GetResults()[link->GetIndex()].goodput, 5, 0.2, "Mbit/s");
        t.Near(link->GetOfferedPackets(RisDirection::REVERSE),
               0,
               0,
               "each flow takes its own link");
    }
}

void
Bridging(RisTest& t)
{
    Scene scene;
    const auto cell = scene.Cell(1);
    const Ptr<Node> station = cell.Get(0)->GetNode();
    const NodeContainer hosts(CreateObject<Node>(), cell.Get(1)->GetNode());
    const auto wire = SimpleNetDeviceHelper().Install(NodeContainer(hosts.Get(0), station));
    const auto bridge = CreateObject<BridgeNetDevice>();
    station->AddDevice(bridge);
    bridge->AddBridgePort(wire.Get(1));
    bridge->AddBridgePort(cell.Get(0));
    InternetStackHelper().Install(hosts);
    const auto addresses =
        Ipv4AddressHelper("10.7.0.0", "255.255.255.0")
            .Assign(NetDeviceContainer(wire.Get(0), NetDeviceContainer(cell.Get(1))));
    RisFlowHelper flows;
    for (const int from : {0, 1})
    {
        flows.Add(hosts.Get(from),
                  hosts.Get(1 - from),
                  addresses.GetAddress(1 - from),
                  DataRate("200kbps"));
    }
    int drops = 0;
    RisListen<Ptr<const Packet>>(cell.Get(0), "MacTxDrop", [&drops](Ptr<const Packet>) {
        ++drops;
    });
    Scene::Advance(MilliSeconds(500));
    t.True(flows.GetResults()[0].received == 9 && flows.GetResults()[1].received == 9 && drops == 0,
           "both ways");
}

/// A user changes its cell while its IP stack runs.
void
SecondDeviceWhileRunning(RisTest& t)
{
    Scene scene;
    const auto first = scene.Cell(1);
    const auto second = scene.InstallCell(Scene::At({250, 0, 10}), NodeContainer());
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.7.0.0", "255.255.255.0").Assign(first);
    Ipv4AddressHelper addresses("10.8.0.0", "255.255.255.0");
    addresses.Assign(second);
    Scene::Advance(MilliSeconds(20));
    const auto joined = scene.Join(second.Get(0), first.Get(1)->GetNode());
    addresses.Assign(NetDeviceContainer(joined));
    RisFlowHelper flows;
    flows.Add(joined->GetLinks()[0], DataRate("1Mbps"));
    Scene::Advance(MilliSeconds(100));
    t.AtLeast(flows.GetResults()[0].received, 8, "packets");
}

void
LateAttributes(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Delay", StringValue("1ms"));
    optimizer.SetScheduler("ns3::RisQueueScheduler");
    const auto devices = scene.Cell(1);
    optimizer.Install(devices);
    optimizer.Install(devices);
    t.True(warnings.empty(), warnings.Text());
    optimizer.SetAttribute("Objective", StringValue("minrate"));
    optimizer.Install(devices);
    t.True(warnings.Have("Objective has no effect"), warnings.Text());
    scene.GetNetwork()->SetAttribute("ResourceBlocks", UintegerValue(100));
    Scene::Advance(MilliSeconds(1));
    t.True(warnings.Have("ResourceBlocks"), warnings.Text());
}

RisTestSuite g_suite("ris-habits",
                     {{"helpers outlive a run", HelpersOutliveARun},
                      {"defaults that change between runs", DefaultsBetweenRuns},
                      {"a second helper", SecondHelper},
                      {"defaults reach the antennas", DefaultAntennas},
                      {"global routing", GlobalRouting},
                      {"two devices on a node", TwoDevicesOnANode},
                      {"bridging", Bridging},
                      {"a second device while the simulation runs", SecondDeviceWhileRunning},
                      {"attributes that come too late", LateAttributes}});

} // namespace
