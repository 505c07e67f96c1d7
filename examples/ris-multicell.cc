// SPDX-License-Identifier: GPL-2.0-only

// Two base stations use the same band, and share a surface at the edge of their cells, at the
// distance d from each. The precoders of both and the phases are optimized jointly.

#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

static NetDeviceContainer
TwoCells(RisScenario& site, RisHelper& ris)
{
    const double d = site.options.distance;
    const uint32_t users = site.options.users;
    ris.InstallSurfaces(site.Place(Vector(d, 0, 10)));
    const Ptr<Node> west = site.Place(Vector(0, 0, 10));
    const Ptr<Node> east = site.Place(Vector(2 * d, 0, 10));
    NetDeviceContainer devices =
        ris.InstallCell(west, site.Scatter(users - users / 2, Vector(d - 10, 30, 0), 10));
    devices.Add(ris.InstallCell(east, site.Scatter(users / 2, Vector(d + 10, 30, 0), 10)));
    return devices;
}

static int
Main(int argc, char* argv[])
{
    RisScenario scenario(TwoCells);
    RisCommandLine commandLine(__FILE__,
                               "Two base stations, with half the users each, share a surface.");
    scenario.options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    scenario.Report(std::cout);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
