// SPDX-License-Identifier: GPL-2.0-only

// Cells on a square grid share one band. Each has the geometry of the paper's downlink, with a
// surface of its own, and designs for itself against the interference from the others.

#include "ns3/double.h"
#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    constexpr uint32_t MOST_CELLS = 400;
    constexpr uint32_t MOST_USERS = 4000;
    uint32_t cells = 7;
    double spacing = 500;
    double cellPower = 30;
    RisScenario scenario([&](RisScenario& site, RisHelper& ris) {
        if (site.options.txPower == 0 && !site.options.optimizer.WasGiven("tx-power"))
        {
            ris.SetPhyAttribute("TxPower", DoubleValue(cellPower));
        }
        return RisScenario::Grid(cells, spacing)(site, ris);
    });
    RisCommandLine commandLine(__FILE__,
                               "Cells on a square grid, each with a surface and its users.");
    commandLine.AddValue("cells", "Number of cells", cells, 1U, MOST_CELLS);
    commandLine.AddValue("spacing",
                         "Distance between neighbouring base stations, in m",
                         spacing,
                         1.0,
                         1e7);
    commandLine.AddValue(
        "band-power",
        "Power of each base station and user, in dBm over the band, unless tx-power is given",
        cellPower,
        -200.0,
        200.0);
    scenario.options.network.coordination = "cell";
    scenario.options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    if (cells * scenario.options.users > MOST_USERS)
    {
        throw bmm::Error("--cells times --users must be at most " + std::to_string(MOST_USERS));
    }
    scenario.Report(std::cout);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
