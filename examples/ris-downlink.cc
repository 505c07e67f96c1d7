// SPDX-License-Identifier: GPL-2.0-only

// A packet-level simulation of the paper's multi-user MISO downlink. RisScenario::Downlink defines
// its geometry.

#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    RisScenario scenario(RisScenario::Downlink);
    RisCommandLine commandLine(__FILE__, "A base station serves its users through a surface.");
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
