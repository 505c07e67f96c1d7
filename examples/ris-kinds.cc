// SPDX-License-Identifier: GPL-2.0-only

// Compares the kinds of surface in the paper's downlink, with packets and at an equal total power.
// What a surface draws is taken from the base station's power. Elements that are joined in groups
// of g need (g + 1) / 2 tunable parts each, and draw that many times the power of a passive one.

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

/// The share of the slots in which the base station sends, under the default pattern.
constexpr double DOWNLINK_SHARE = 0.8;
/// The option for the transmit power is per this many Hz.
constexpr double PAPERS_BANDWIDTH = 240e3;

static int
Main(int argc, char* argv[])
{
    RisScenarioOptions options;
    options.optimizer.objective = bmm::Objective::MIN_RATE;
    options.optimizer.consumption.staticPower = 0;
    options.optimizer.consumption.elementPower = 1e-4;
    double totalPower = 0.2;
    double idlePower = 3e-4;
    double amplifierShare = 0.5;
    uint32_t groupSize = 4;
    RisCommandLine commandLine(__FILE__, "The kinds of surface at an equal total power, as CSV.");
    commandLine.AddValue("total-power",
                         "Mean power that the base station and the surface draw, in W",
                         totalPower,
                         0);
    commandLine.AddValue("amplifier-idle-power",
                         "Power that each amplifier draws whatever it sends, in W",
                         idlePower,
                         0);
    commandLine.AddValue("amplifier-share",
                         "Share of the radiated power that an active surface gets",
                         amplifierShare,
                         0.001,
                         0.999);
    commandLine.AddValue("group-size",
                         "Number of elements that a connected surface joins",
                         groupSize,
                         1);
    commandLine.AddValue("elements", "Number of elements", options.elements, 1, 65535);
    commandLine.AddValue("users", "Number of users", options.users, 1, 1024);
    commandLine.AddValue("users-behind", "Number of them behind the surface", options.usersBehind);
    commandLine.AddValue("distance",
                         "Distance from the base station to the surface, in m",
                         options.distance,
                         1,
                         1e7);
    commandLine.AddValue("duration", "Simulated time, in s; 0 for 1 s", options.duration, 0, 1e6);
    options.optimizer.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    Config::SetDefault("ns3::RisSurfaceEnergyModel::AmplifierIdlePower", DoubleValue(idlePower));

    std::ostringstream table;
    table << "kind,transmit_w,drawn_w,goodput_mbps,least_goodput_mbps,bits_per_joule\n";
    for (const std::string kind : {"none", "passive", "star", "connected", "active"})
    {
        RisScenario scenario;
        RisScenarioOptions& own = scenario.options = options;
        bmm::Consumption& consumption = own.optimizer.consumption;
        if (kind == "none")
        {
            own.optimizer.solver.method = bmm::Method::NONE;
        }
        else
        {
            own.surface.model = kind;
        }
        if (kind == "connected")
        {
            own.surface.parameters["group_size"] = groupSize;
            consumption.elementPower *= (groupSize + 1) / 2.0;
        }
        const double perElement =
            kind == "none" ? 0 : consumption.elementPower + (kind == "active" ? idlePower : 0);
        double radiated = (totalPower - consumption.staticPower - own.elements * perElement) *
                          consumption.efficiency / DOWNLINK_SHARE;
        if (radiated <= 0)
        {
            table << kind << ",0,,0,0,0\n"; // the surface alone would draw more than there is
            continue;
        }
        if (kind == "active")
        {
            radiated -= own.surface.parameters["amplifier_power"] = amplifierShare * radiated;
        }
        own.txPower = 30 + 10 * std::log10(radiated * PAPERS_BANDWIDTH /
                                           (own.resourceBlocks * RisNetwork::RESOURCE_BLOCK_HZ));

        double goodput = 0;
        double least = INFINITY;
        for (const RisLinkResult& link : scenario.Run())
        {
            goodput += link.flow.goodput;
            least = std::min(least, link.flow.goodput);
        }
        const double watts = scenario.GetEnergy() / (own.duration > 0 ? own.duration : 1);
        table << kind << ',' << radiated << ',' << watts << ',' << goodput << ',' << least << ','
              << goodput * 1e6 / watts << '\n';
    }
    std::cout << table.str();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
