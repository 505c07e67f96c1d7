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

/// Less power than this, in watts, is what rounding has left of none.
constexpr double LEAST_RADIATED = 1e-12;

/// A row of the table.
struct Outcome
{
    double transmitPower{0};
    double drawnPower{0};
    double goodput{0};
    double leastGoodput{INFINITY};
};

/// Runs the scenario with this many watts for the base station.
static Outcome
Simulate(RisScenarioOptions options, double watts)
{
    options.txPower =
        30 + 10 * std::log10(watts * PAPERS_BANDWIDTH /
                             (options.resourceBlocks * RisNetwork::RESOURCE_BLOCK_HZ));
    RisScenario scenario;
    scenario.options = options;
    Outcome outcome{watts};
    for (const RisLinkResult& link : scenario.Run())
    {
        outcome.goodput += link.flow.goodput;
        outcome.leastGoodput = std::min(outcome.leastGoodput, link.flow.goodput);
    }
    outcome.drawnPower = scenario.GetEnergy() / (options.duration > 0 ? options.duration : 1);
    return outcome;
}

/// Gives an active surface each of these shares of the watts, and returns the best outcome.
static Outcome
SimulateActive(RisScenarioOptions options, double watts, const std::vector<double>& shares)
{
    std::optional<Outcome> best;
    for (const double share : shares)
    {
        options.surface.parameters["amplifier_power"] = share * watts;
        const Outcome outcome = Simulate(options, (1 - share) * watts);
        best = best && best->leastGoodput >= outcome.leastGoodput ? best : outcome;
    }
    return best.value_or(Outcome());
}

static int
Main(int argc, char* argv[])
{
    RisScenarioOptions options;
    options.optimizer.objective = bmm::Objective::MIN_RATE;
    options.optimizer.consumption.staticPower = 0;
    options.optimizer.consumption.elementPower = 1e-4;
    double totalPower = 0.2;
    double idlePower = 3e-4;
    double amplifierShare = 0;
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
    commandLine.AddValue(
        "amplifier-share",
        "Share of the radiated power that an active surface gets; 0 for the better of 0.5 and 0.02",
        amplifierShare,
        0,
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
    if (options.optimizer.solver.method == bmm::Method::NONE)
    {
        throw bmm::Error("--method=none leaves no surfaces to compare");
    }
    const auto shares = amplifierShare > 0 ? std::vector{amplifierShare} : std::vector{0.5, 0.02};
    Config::SetDefault("ns3::RisSurfaceEnergyModel::AmplifierIdlePower", DoubleValue(idlePower));

    std::ostringstream table;
    table << "kind,transmit_w,drawn_w,goodput_mbps,least_goodput_mbps,bits_per_joule\n";
    for (const std::string kind : {"none", "passive", "star", "connected", "active"})
    {
        RisScenarioOptions own = options;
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
        const double radiated = (totalPower - consumption.staticPower - own.elements * perElement) *
                                consumption.efficiency / DOWNLINK_SHARE;
        if (radiated < LEAST_RADIATED)
        {
            table << kind << ",0,,0,0,0\n"; // the surface alone would draw more than there is
            continue;
        }
        const Outcome row =
            kind == "active" ? SimulateActive(own, radiated, shares) : Simulate(own, radiated);
        table << kind << ',' << row.transmitPower << ',' << row.drawnPower << ',' << row.goodput
              << ',' << row.leastGoodput << ',' << row.goodput * 1e6 / row.drawnPower << '\n';
    }
    std::cout << table.str();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
