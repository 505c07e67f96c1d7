// SPDX-License-Identifier: GPL-2.0-only

// The sections on whole simulations.

#include "ris-bench.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/ris-module.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/uinteger.h"

#include <chrono>
#include <cstdio>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::bench
{

namespace
{

/// The shortest wall-clock time of a few runs of `work`, in seconds.
template <class Work>
double
LeastTime(const Settings& settings, const Work& work)
{
    double least = INFINITY;
    for (int round = 0; round < (settings.quick ? 1 : 3); ++round)
    {
        const auto began = std::chrono::steady_clock::now();
        work();
        least = std::min(
            least,
            std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    }
    return least;
}

/// Runs the scenario in a child process, and returns the peak memory of that process in MB.
double
PeakMemory(RisScenario scenario)
{
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0)
    {
        // Only memory is measured, so warnings about users that get no power are of no interest.
        RisOnWarning([](const std::string&) {});
        scenario.Run();
        _exit(0);
    }
    int status = 0;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
    {
        throw bmm::Error("a run whose memory was to be measured has failed");
    }
    return usage.ru_maxrss * 1024 / 1e6; // ru_maxrss is in KiB
}

Ptr<Node>
At(const Vector& position)
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    node->GetObject<MobilityModel>()->SetPosition(position);
    return node;
}

} // namespace

void
Memory(const Settings& settings)
{
    std::printf("%6s %9s %9s %14s %14s %16s\n",
                "users",
                "antennas",
                "elements",
                "simulated (s)",
                "peak (MB)",
                "10 times as long");
    for (const auto& [users, antennas, elements, seconds] :
         {std::tuple{4U, 4U, 100U, 2.0}, {64U, 32U, settings.quick ? 64U : 4096U, 0.05}})
    {
        RisScenario scenario;
        scenario.options.users = users;
        scenario.options.antennas = antennas;
        scenario.options.elements = elements;
        const double duration = scenario.options.duration = settings.quick ? 0.002 : seconds;
        const double peak = PeakMemory(scenario);
        scenario.options.duration *= 10;
        std::printf("%6u %9u %9u %14g %14.1f %16.2f\n",
                    users,
                    antennas,
                    elements,
                    duration,
                    peak,
                    PeakMemory(scenario) / peak);
    }
}

void
RealTime(const Settings& settings)
{
    std::printf("The paper's downlink with full queues, and a new channel for each design\n");
    std::printf("%12s %22s\n", "period (ms)", "simulated / wall time");
    for (const double period : {10.0, 1.0})
    {
        RisScenario scenario;
        scenario.options.coherence = period;
        scenario.options.duration = settings.quick ? 0.02 : 2;
        std::printf("%12g %22.1f\n", period, scenario.options.duration / LeastTime(settings, [&] {
                                                 scenario.Run();
                                             }));
    }
}

void
Packets(const Settings& settings)
{
    const int packets = settings.quick ? 10 : 5000;
    std::printf(
        "Microseconds while nothing moves, in free space, and the ratio to the first row\n");
    std::printf("%9s %18s %18s %18s\n",
                "elements",
                "scalar loss",
                "spectrum loss",
                "RisNetDevice slot");
    std::vector<double> first;
    for (const uint32_t side : {8U, 32U, settings.quick ? 33U : 128U})
    {
        RisHelper ris;
        ris.SetHopModel("ns3::RisFreeSpaceHopModel");
        ris.SetSurfaceAttribute("Rows", UintegerValue(side));
        ris.SetSurfaceAttribute("Columns", UintegerValue(side));
        ris.SetSurfaceAttribute("Normal", VectorValue(Vector(1, 0, 0)));
        ris.InstallSurfaces(At({0, 0, 0}));
        const NodeContainer ends(At({20, 10, 0}), At({30, -10, 0}));
        const NetDeviceContainer devices = ris.InstallCell(ends.Get(0), ends.Get(1));
        RisFlowHelper flows;
        flows.Install(devices);

        const auto a = ends.Get(0)->GetObject<MobilityModel>();
        const auto b = ends.Get(1)->GetObject<MobilityModel>();
        const auto scalar = CreateObject<RisPropagationLossModel>();
        const auto spectrum = CreateObject<RisSpectrumPropagationLossModel>();
        const auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(
            ris.GetNetwork()->GetDevices()[0]->GetPhy()->GetRxSpectrumModel());
        *signal->psd = 1;

        // Until a simulation first runs, ns-3 keeps every Time in a set, which no packet pays for.
        Simulator::Stop(Seconds(0));
        Simulator::Run();

        std::printf("%9u", side * side);
        size_t column = 0;
        for (const auto& packet : std::vector<std::function<void()>>{
                 [&] { scalar->CalcRxPower(0, a, b); },
                 [&] { spectrum->CalcRxPowerSpectralDensity(signal, a, b); },
                 [] {
                     Simulator::Stop(RisNetwork::GetSlotDuration());
                     Simulator::Run();
                 }})
        {
            // The first call generates and caches the hops, and is not timed.
            packet();
            const double each = 1e6 / packets * LeastTime(settings, [&] {
                                    for (int i = 0; i < packets; ++i)
                                    {
                                        packet();
                                    }
                                });
            first.resize(std::max(first.size(), column + 1), each);
            std::printf(" %11.2f (%4.2f)", each, each / first[column++]);
        }
        std::printf("\n");
        Simulator::Destroy();
    }
}

} // namespace ns3::bench
