// SPDX-License-Identifier: GPL-2.0-only

// The paper's downlink with several surfaces, at the distances d, d/2, d/4 and so on from the base
// station. In the cascade topology, the reflected signal passes all surfaces in turn. In the
// general topology, it may skip any of them.

#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    uint32_t count = 2;
    std::string topology = "general";
    RisScenario scenario([&](RisScenario& site, RisHelper& ris) {
        const double d = site.options.distance;
        const Ptr<Node> baseStation = site.Place(Vector(0, 0, 10));
        const NodeContainer users = site.Scatter(site.options.users, Vector(d, 30, 0), 10);

        // Create the farthest surface first, so that adding a surface does not change the fading of
        // the others.
        NodeContainer surfaces;
        for (uint32_t i = 0; i < count; ++i)
        {
            surfaces.Add(site.Place(Vector(d / (1 << i), 0, 10)));
        }
        ris.InstallSurfaces(surfaces);

        const bool cascade = topology == "cascade";
        const auto blocked = CreateObject<RisBlockedHopModel>();
        for (uint32_t i = 0; i < count; ++i)
        {
            for (uint32_t next = 0; next < i; ++next)
            {
                if (!cascade || next + 1 == i)
                {
                    ris.Connect(surfaces.Get(i), surfaces.Get(next));
                }
            }
            if (cascade && i + 1 < count)
            {
                ris.GetScene()->SetHopModel(baseStation, surfaces.Get(i), blocked);
            }
            for (uint32_t k = 0; cascade && i > 0 && k < users.GetN(); ++k)
            {
                ris.GetScene()->SetHopModel(surfaces.Get(i), users.Get(k), blocked);
            }
        }
        return ris.InstallCell(baseStation, users);
    });
    RisCommandLine commandLine(__FILE__, "A base station serves its users over several surfaces.");
    commandLine.AddValue("surfaces", "Number of surfaces", count, 1U, 8U);
    commandLine.AddChoice("topology",
                          "Paths over the surfaces; a signal may skip surfaces, or must pass all "
                          "in turn",
                          topology,
                          {"general", "cascade"});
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
