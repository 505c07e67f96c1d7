// SPDX-License-Identifier: GPL-2.0-only

// The paper's MIMO device-to-device system. Transmitter-receiver pairs with several antennas at
// each end interfere with each other, and share a surface that stands among the receivers.

#include "ns3/ris-scenario.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <sstream>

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
    std::vector<bmm::Index> counts;
    commandLine.AddOption("streams",
                          "Number of streams per pair; 0 for the smaller of the numbers of pairs "
                          "and antennas, or for those of a replayed file, which also takes a list",
                          "0",
                          [&counts](const std::string& text) {
                              counts.clear();
                              std::istringstream list(text + ",");
                              for (std::string word; std::getline(list, word, ',');)
                              {
                                  counts.push_back(RisCommandLine::ParseNumber(word, 0, 64, true));
                              }
                          });
    scenario.options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    if (scenario.options.channels.empty() && counts.size() > 1)
    {
        throw bmm::Error("--streams takes a list only with --channels");
    }
    streams = counts.empty() ? 0 : counts[0];
    if (!scenario.options.channels.empty() && counts != std::vector<bmm::Index>{0})
    {
        scenario.options.read.streams = counts;
    }
    scenario.Report(std::cout);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
