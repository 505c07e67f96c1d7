// SPDX-License-Identifier: GPL-2.0-only

// A base station serves four users through a surface for one second, with the paper's channel.

#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/ris-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t side = 10;
    CommandLine cmd(__FILE__);
    cmd.Usage("The smallest scenario: a cell and a surface.");
    cmd.AddValue("side", "Number of rows, and of columns, of the surface", side);
    cmd.Parse(argc, argv);

    NodeContainer baseStation(1);
    NodeContainer surfaces(1);
    NodeContainer users(4);
    auto positions = CreateObject<ListPositionAllocator>();
    positions->Add(Vector(0, 0, 10));
    positions->Add(Vector(200, 0, 10));
    for (double x : {194, 198, 202, 206})
    {
        positions->Add(Vector(x, 30, 0));
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.InstallAll();

    RisHelper ris;
    ris.SetSurfaceAttribute("Rows", UintegerValue(side));
    ris.SetSurfaceAttribute("Columns", UintegerValue(side));
    ris.InstallSurfaces(surfaces);
    NetDeviceContainer devices = ris.InstallCell(baseStation, users);

    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Objective", StringValue("minrate"));
    optimizer.Install(devices);

    RisFlowHelper flows; // IP addresses and UDP traffic; stock applications work as well
    flows.Install(devices);

    Simulator::Stop(Seconds(1));
    Simulator::Run();
    flows.Print(std::cout);
    Simulator::Destroy();
    return 0;
}
