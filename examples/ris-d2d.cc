// SPDX-License-Identifier: GPL-2.0-only

// The paper's MIMO device-to-device system. Transmitter-receiver pairs with several antennas at
// each end interfere with each other, and share a surface that stands among the receivers.

#include "ns3/ris-scenario.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    uint32_t streams = 0;
    RisScenario scenario([&streams](RisScenario& site, RisHelper& ris) {
        const RisScenarioOptions& options = site.options;
        const Vector farEnd(options.distance, 30, 0);
        ris.SetAntennas(options.antennas, options.antennas);
        ris.SetLinkAttribute(
            "Streams",
            UintegerValue(streams ? streams : std::min(options.users, options.antennas)));
        ris.InstallSurfaces(site.Place(farEnd));
        const NodeContainer transmitters = site.Scatter(options.users, Vector(0, 0, 10), 10, false);
        return ris.InstallPairs(transmitters, site.Scatter(options.users, farEnd, 10));
    });
    RisCommandLine commandLine(__FILE__,
                               "Pairs with several antennas at each end share a surface.");
    commandLine.AddValue("streams",
                         "Number of streams per pair; 0 for the smaller of the numbers of pairs "
                         "and antennas",
                         streams,
                         0U,
                         64U);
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
