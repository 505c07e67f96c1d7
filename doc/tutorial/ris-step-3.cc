// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

static Ptr<Node>
NodeAt(double x, double y, double z)
{
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(Vector(x, y, z));
    node->AggregateObject(mobility);
    return node;
}

/// The cell's goodput in Mbit/s, with a surface of side x side elements.
static double
Simulate(const std::string& method, uint32_t side)
{
    NodeContainer baseStation(NodeAt(0, 0, 10));
    NodeContainer users(NodeAt(196, 30, 0), NodeAt(204, 30, 0));

    RisHelper ris;
    ris.SetSurfaceAttribute("Rows", UintegerValue(side));
    ris.SetSurfaceAttribute("Columns", UintegerValue(side));
    ris.InstallSurfaces(NodeAt(200, 0, 10));
    NetDeviceContainer devices = ris.InstallCell(baseStation, users);

    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Method", StringValue(method));
    optimizer.Install(devices);

    RisFlowHelper flows;
    flows.Install(devices);

    Simulator::Stop(Seconds(0.5));
    Simulator::Run();
    double goodput = 0;
    for (const RisFlowResult& flow : flows.GetResults())
    {
        goodput += flow.goodput;
    }
    Simulator::Destroy();
    return goodput;
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    for (const char* method : {"fast", "bmm", "random", "none"})
    {
        std::cout << method << ": " << Simulate(method, 16) << " Mbit/s\n";
    }
    return 0;
}
