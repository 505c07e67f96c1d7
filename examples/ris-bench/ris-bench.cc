// SPDX-License-Identifier: GPL-2.0-only

// Benchmarks the quality and speed of the optimizer and the simulation. Each benchmark is a section
// that --only can select, and doc/source/ris-performance.rst explains them.

#include "ris-bench.h"

#include "ns3/ris-command-line.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <sstream>

using namespace ns3;

namespace
{

struct Section
{
    const char* name;
    void (*run)(const bench::Settings&);
};

// The first three sections measure peak memory, so they run before the others have enlarged
// the process.
constexpr Section SECTIONS[] = {
    {"memory", bench::Memory},
    {"cells", bench::Cells},
    {"scaling", bench::Scaling},
    {"kernels", bench::Kernels},
    {"methods", bench::Methods},
    {"race", bench::Race},
    {"warm", bench::Warm},
    {"threads", bench::Threads},
    {"real-time", bench::RealTime},
    {"sounding", bench::Sounding},
    {"packets", bench::Packets},
};

std::vector<std::string>
Split(const std::string& list)
{
    std::vector<std::string> words;
    std::istringstream text(list);
    for (std::string word; std::getline(text, word, ',');)
    {
        words.push_back(word);
    }
    return words;
}

bench::Case
Read(const std::string& path, size_t snapshots)
{
    const bmm::ProblemFile file(path);
    bench::Case read{std::filesystem::path(path).stem(), {}, {}};
    for (size_t i = 0; i < std::min(snapshots, file.Snapshots()); ++i)
    {
        read.problems.push_back(file.Snapshot(i));
        read.initialPhases.push_back(file.InitialPhases(i));
    }
    return read;
}

bench::Case
Draw(const std::string& name, bmm::Index users, double power, size_t snapshots)
{
    bench::Generator generator(RngSeedManager::GetRun());
    bench::Case drawn{name, {}, std::vector<bmm::Vector>(snapshots)};
    for (size_t i = 0; i < snapshots; ++i)
    {
        drawn.problems.push_back(bench::DrawDownlink(users, 4, 100, power, generator));
    }
    return drawn;
}

int
Main(int argc, char** argv)
{
    std::string all;
    for (const auto& section : SECTIONS)
    {
        all += (all.empty() ? "" : ",") + std::string(section.name);
    }
    std::string only = all;
    std::string inputs;
    unsigned snapshots = 20;
    bench::Settings settings;
    RisCommandLine cmd(__FILE__, "Measures quality and speed.");
    cmd.AddValue("only", "Benchmark sections to run, separated by commas", only);
    cmd.AddValue("input",
                 "Problem files to use in place of the randomly drawn cases, separated "
                 "by commas",
                 inputs);
    cmd.AddValue("snapshots",
                 "Number of channel realizations per case; a problem file may have "
                 "fewer",
                 snapshots,
                 1,
                 100000);
    cmd.AddValue("quick",
                 "Only check that the sections run; the figures are then unreliable",
                 settings.quick);
    cmd.Parse(argc, argv);

    const auto chosen = Split(only);
    const auto known = Split(all);
    for (const auto& name : chosen)
    {
        if (std::find(known.begin(), known.end(), name) == known.end())
        {
            throw bmm::Error("--only: '" + name + "' is not one of " + all);
        }
    }
    snapshots = settings.quick ? std::min(snapshots, 2U) : snapshots;
    for (const auto& path : Split(inputs))
    {
        settings.cases.push_back(Read(path, snapshots));
    }
    if (settings.cases.empty())
    {
        settings.cases = {Draw("4 users, 0 dBm", 4, 1e-3, snapshots),
                          Draw("4 users, 30 dBm", 4, 1, snapshots),
                          Draw("8 users, 10 dBm", 8, 1e-2, snapshots)};
    }
    for (const auto& [name, run] : SECTIONS)
    {
        if (std::find(chosen.begin(), chosen.end(), name) != chosen.end())
        {
            std::printf("== %s\n", name);
            run(settings);
            std::printf("\n");
            std::fflush(stdout);
        }
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return RisRunProgram(argc, argv, Main);
}
