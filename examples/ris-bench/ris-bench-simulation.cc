// SPDX-License-Identifier: GPL-2.0-only

// The sections on whole simulations.

#include "ris-bench.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/ris-module.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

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
    return LeastSeconds(settings.quick ? 1 : 3, work);
}

struct Cost
{
    double megabytes; ///< the peak
    double seconds;   ///< of the processor
};

/// Runs the scenario in a child process.
Cost
MeasureCost(RisScenario scenario)
{
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0)
    {
        // Only the cost is measured, so warnings about users that get no power are of no interest.
        RisOnWarning([](const std::string&) {});
        scenario.Run();
        _exit(0);
    }
    int status = 0;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
    {
        throw bmm::Error("a run whose cost was to be measured has failed");
    }
    const auto seconds = [](timeval time) {
        return double(time.tv_sec) + 1e-6 * double(time.tv_usec);
    };
    // ru_maxrss is in KiB.
    return {double(usage.ru_maxrss) * 1024 / 1e6,
            seconds(usage.ru_utime) + seconds(usage.ru_stime)};
}

Ptr<Node>
At(const Vector& position)
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    node->GetObject<MobilityModel>()->SetPosition(position);
    return node;
}

/// The wall time from a sounding's start to its estimate, in seconds. It includes the new channel,
/// and the empty slots that pass meanwhile.
double
TimeSounding(uint32_t side, const Settings& settings)
{
    const Time period =
        (side * side / RisNetwork::SYMBOLS_PER_SLOT + 2) * RisNetwork::GetSlotDuration();
    RisHelper ris;
    ris.SetSceneAttribute("CoherenceTime", TimeValue(period));
    ris.SetSurfaceAttribute("Rows", UintegerValue(side));
    ris.SetSurfaceAttribute("Columns", UintegerValue(side));
    ris.InstallSurfaces(At({200, 0, 10}));
    const NodeContainer users(At({195, 25, 0}),
                              At({200, 30, 0}),
                              At({205, 35, 0}),
                              At({203, 27, 0}));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Csi", StringValue("ls"));
    const auto doNothing = [](const bmm::Problem& problem, const bmm::Options&) {
        const bmm::Resource& cell = problem.resources[0];
        bmm::Result result;
        result.design = {{bmm::Matrix::Zero(cell.direct.cols(), cell.direct.rows())},
                         bmm::Vector::Zero(cell.toSurfaces.rows())};
        return result;
    };
    optimizer.Install(ris.InstallCell(At({0, 0, 10}), users))->SetOptimizer(doNothing);
    const auto runPeriod = [&period] {
        Simulator::Stop(period);
        Simulator::Run();
    };
    runPeriod(); // it prepares the patterns
    const double seconds = LeastTime(settings, runPeriod);
    Simulator::Destroy();
    return seconds;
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
        const double peak = MeasureCost(scenario).megabytes;
        scenario.options.duration *= 10;
        std::printf("%6u %9u %9u %14g %14.1f %16.2f\n",
                    users,
                    antennas,
                    elements,
                    duration,
                    peak,
                    MeasureCost(scenario).megabytes / peak);
    }
}

void
Cells(const Settings& settings)
{
    constexpr double SPACING = 500;
    constexpr double DBM_PER_240_KHZ = 17.27; // 30 dBm over the band
    std::printf(
        "The cells of ris-city, each designing for itself: processor time per simulated second\n");
    std::printf("%6s %6s %10s %12s %16s %10s\n",
                "users",
                "cells",
                "all (s)",
                "a cell (s)",
                "of a cell alone",
                "peak (MB)");
    for (const uint32_t users : {4U, 10U})
    {
        double alone = 0;
        for (const uint32_t cells :
             settings.quick ? std::vector{1U, 3U} : std::vector{1U, 7U, 19U, 57U, 171U})
        {
            RisScenario scenario(RisScenario::Grid(cells, SPACING));
            scenario.options.users = users;
            scenario.options.txPower = DBM_PER_240_KHZ;
            scenario.options.network.coordination = "cell";
            // Small networks run longer, so that their set-up counts as little as that of large
            // ones.
            scenario.options.duration = settings.quick ? 0.002 : std::max(0.2, 5.0 / cells);
            const Cost cost = MeasureCost(scenario);
            const double each = cost.seconds / scenario.options.duration / cells;
            alone = alone > 0 ? alone : each;
            std::printf("%6u %6u %10.2f %12.3f %16.1f %10.0f\n",
                        users,
                        cells,
                        each * cells,
                        each,
                        each / alone,
                        cost.megabytes);
        }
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
        const double seconds = LeastTime(settings, [&] { scenario.Run(); });
        std::printf("%12g %22.1f\n", period, scenario.options.duration / seconds);
    }
}

void
Sounding(const Settings& settings)
{
    std::printf("The paper's downlink: wall time, and its ratio to given knowledge\n");
    double given = 0;
    for (const char* csi : {"given", "ls", "lmmse", "sweep", "statistical", "blind"})
    {
        RisScenario scenario;
        scenario.options.knowledge.csi = csi;
        scenario.options.duration = settings.quick ? 0.01 : 2;
        const double seconds = LeastTime(settings, [&] { scenario.Run(); });
        given = given > 0 ? given : seconds;
        std::printf("%12s %8.3f s %6.2f\n", csi, seconds, seconds / given);
    }

    std::printf("\nOne sounding of ls with no design, for 4 users and 4 antennas\n");
    std::printf("%9s %12s %26s\n", "elements", "time (ms)", "over N log N, of the first");
    double first = 0;
    for (const uint32_t side : {16U, 32U, settings.quick ? 33U : 64U, settings.quick ? 34U : 128U})
    {
        const double seconds = TimeSounding(side, settings);
        const double scaled = seconds / (side * side * std::log(side * side));
        first = first > 0 ? first : scaled;
        std::printf("%9u %12.2f %26.2f\n", side * side, 1e3 * seconds, scaled / first);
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
            const double seconds = LeastTime(settings, [&] {
                for (int i = 0; i < packets; ++i)
                {
                    packet();
                }
            });
            const double each = 1e6 / packets * seconds;
            first.resize(std::max(first.size(), column + 1), each);
            std::printf(" %11.2f (%4.2f)", each, each / first[column++]);
        }
        std::printf("\n");
        Simulator::Destroy();
    }
}

} // namespace ns3::bench
