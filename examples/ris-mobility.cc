// SPDX-License-Identifier: GPL-2.0-only

// Shows how much of the surface's gain remains when users move and the CSI is outdated or noisy. It
// runs the paper's downlink with Doppler fading for each combination of speed, design period and
// estimation error, and compares the optimized phases with random ones.

#include "ns3/ris-scenario.h"

#include <iostream>
#include <sstream>

using namespace ns3;

/// Adds an option that takes numbers separated by commas.
static void
AddList(RisCommandLine& commandLine,
        const std::string& name,
        const std::string& help,
        const std::string& initial,
        double low,
        double high,
        std::vector<double>& values)
{
    const auto parse = [=, &values](const std::string& text) {
        values.clear();
        std::istringstream list(text + ",");
        for (std::string word; std::getline(list, word, ',');)
        {
            values.push_back(RisCommandLine::ParseNumber(word, low, high, false));
        }
    };
    parse(initial);
    commandLine.AddOption(name, help, initial, parse);
}

/// The total goodput in Mbit/s, and the mean delay over all packets in ms.
static std::pair<double, double>
Measure(RisScenario scenario, bmm::Method method)
{
    scenario.options.optimizer.solver.method = method;
    double goodput = 0;
    double delays = 0;
    double packets = 0;
    for (const auto& link : scenario.Run())
    {
        goodput += link.flow.goodput;
        delays += link.flow.received > 0 ? link.flow.delay * link.flow.received : 0;
        packets += link.flow.received;
    }
    return {goodput, packets > 0 ? delays / packets : NAN};
}

static int
Main(int argc, char* argv[])
{
    RisScenario scenario;
    RisScenarioOptions& options = scenario.options;
    options.fading = "doppler";
    options.coherence = 1;
    std::vector<double> speeds;
    std::vector<double> periods;
    std::vector<double> errors;
    RisCommandLine commandLine(
        __FILE__,
        "Goodput and delay against speed, design period and estimation error, as CSV.");
    AddList(commandLine,
            "speed",
            "Speeds of the users, in m/s; separated by commas",
            "0,1,3,10",
            0,
            1e4,
            speeds);
    AddList(commandLine,
            "period",
            "Times between designs, in ms; separated by commas",
            "2,10",
            1,
            1e9,
            periods);
    AddList(commandLine,
            "error",
            "Channel estimation errors; fractions of an estimate's power that are "
            "noise, separated by commas",
            "0,0.1",
            0,
            1,
            errors);
    options.AddSystemTo(commandLine);
    commandLine.Parse(argc, argv);

    std::string header =
        "speed_mps,period_ms,error,goodput_mbps,delay_ms,random_goodput_mbps,random_delay_ms\n";
    for (const double speed : speeds)
    {
        for (const double period : periods)
        {
            for (const double error : errors)
            {
                options.speed = speed;
                options.period = period;
                options.error = error;
                const auto [goodput, delay] = Measure(scenario, options.optimizer.solver.method);
                const auto [randomGoodput, randomDelay] = Measure(scenario, bmm::Method::RANDOM);
                std::cout << std::exchange(header, "") << speed << ',' << period << ',' << error
                          << ',' << goodput << ',' << delay << ',' << randomGoodput << ','
                          << randomDelay << std::endl;
            }
        }
    }
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
