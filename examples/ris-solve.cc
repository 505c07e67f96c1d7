// SPDX-License-Identifier: GPL-2.0-only

// Designs precoders and phases for every snapshot (channel realization) of a problem file, with no
// network simulation.

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-names.h"
#include "ns3/bmm-output-file.h"
#include "ns3/bmm-phase-file.h"
#include "ns3/ris-command-line.h"
#include "ns3/rng-seed-manager.h"

#include <cmath>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <utility>

using namespace ns3;

namespace
{

struct Settings
{
    std::string input;
    std::string output;
    std::string results;
    std::string history;
    std::string elementTable;
    std::vector<double> phases; ///< radians
    RisOptimizerOptions optimizer;
    bmm::ReadOptions read;
};

/// Refuses to write over a file that the run reads or writes under another option.
void
CheckDistinct(const Settings& settings)
{
    std::set<std::filesystem::path> seen;
    for (const auto& path : {settings.input,
                             settings.elementTable,
                             settings.output,
                             settings.results,
                             settings.history})
    {
        std::error_code error;
        const auto full =
            std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
        if (!path.empty() && !error && !std::filesystem::is_other(full, error) &&
            !seen.insert(full).second)
        {
            throw bmm::Error(path + " is named twice, and would be overwritten");
        }
    }
}

Settings
ReadCommandLine(int argc, char** argv)
{
    Settings settings;
    RisCommandLine cmd(__FILE__, "Solves every snapshot of a problem file, with no simulation.");
    cmd.AddValue("input", "Problem file to read: a MAT, .npz or Octave text file", settings.input);
    cmd.AddValue("output", "Design file to write: a MAT or .npz file", settings.output);
    cmd.AddValue("results",
                 "CSV file to write, with one row of results per snapshot",
                 settings.results);
    cmd.AddValue("history",
                 "CSV file to write, with the objective at each iteration",
                 settings.history);
    cmd.AddValue("threads",
                 "Number of threads; the designs do not depend on it",
                 settings.optimizer.solver.threads,
                 1,
                 1024);
    settings.optimizer.AddTo(cmd);
    cmd.AddOption("phases",
                  "Allowed phases, in degrees; for example 0,90,200",
                  "",
                  [&](auto& text) {
                      std::istringstream list(text);
                      for (std::string word; std::getline(list >> std::ws, word, ',');)
                      {
                          const double degrees =
                              RisCommandLine::ParseNumber(word, -720, 720, false);
                          settings.phases.push_back(degrees * M_PI / 180);
                      }
                  });
    cmd.AddValue("element-table",
                 "CSV file with the phase and amplitude of each state of an element",
                 settings.elementTable);
    RisAddReadOptions(cmd, settings.read);
    cmd.Parse(argc, argv);

    if (settings.input.empty() || settings.output.empty())
    {
        throw bmm::Error(settings.input.empty() ? "--input=PROBLEM is missing; see --help"
                                                : "--output=DESIGN is missing; see --help");
    }
    if ((settings.optimizer.bits > 0) + !settings.phases.empty() + !settings.elementTable.empty() >
        1)
    {
        throw bmm::Error("give only one of --bits, --phases and --element-table");
    }
    CheckDistinct(settings);
    // Combine RngRun and RngSeed into one seed. With the default RngSeed of 1, it equals RngRun.
    settings.optimizer.solver.seed =
        RngSeedManager::GetRun() + (uint64_t{RngSeedManager::GetSeed() - 1} << 32);
    return settings;
}

/// Replaces the file's set of allowed reflection coefficients with the one from `--bits`,
/// `--phases` or `--element-table`, if one of them was given.
void
RestrictPhases(bmm::PhaseSet& set, const Settings& settings, const bmm::PhaseSet& table)
{
    set = table.values.empty() ? set.Quantized(settings.optimizer.bits) : table;
    if (!settings.phases.empty())
    {
        set.values.clear();
        for (double phase : settings.phases)
        {
            set.values.push_back(set.At(phase));
        }
    }
}

std::optional<bmm::OutputFile>
OpenTable(const std::string& path)
{
    if (path.empty())
    {
        return std::nullopt;
    }
    bmm::OutputFile file(path);
    file.Stream().precision(15);
    return file;
}

void
WriteResults(std::ostream& out, const std::vector<bmm::Result>& results)
{
    out << "snapshot,value,sum_rate_bps_hz,min_rate_bps_hz,steps,time_s,stop\n";
    size_t snapshot = 0;
    for (const auto& result : results)
    {
        out << ++snapshot << ',' << result.objective << ',' << result.rates.sum() << ','
            << result.rates.minCoeff() << ',' << result.iterations << ',' << result.seconds << ','
            << bmm::NameOf(result.stop) << '\n';
    }
}

void
WriteHistory(std::ostream& out, const std::vector<bmm::Result>& results)
{
    out << "snapshot,iteration,objective,seconds\n";
    for (size_t s = 0; s < results.size(); ++s)
    {
        size_t iteration = 0;
        for (const auto& [objective, seconds] : results[s].history)
        {
            out << s + 1 << ',' << iteration++ << ',' << objective << ',' << seconds << '\n';
        }
    }
}

void
PrintSummary(const Settings& settings,
             const bmm::Problem& problem,
             const std::vector<bmm::Result>& results)
{
    const double count = results.size();
    double objective = 0;
    double sumRate = 0;
    double iterations = 0;
    double seconds = 0;
    std::map<bmm::StopReason, size_t> stops;
    for (const auto& result : results)
    {
        objective += result.objective / count;
        sumRate += result.rates.sum() / count;
        iterations += result.iterations / count;
        seconds += result.seconds / count;
        ++stops[result.stop];
    }
    const std::string unit = bmm::UnitOf(problem.objective);
    std::cout << "Problem:   snapshots " << results.size() << ", links " << results[0].rates.size()
              << ", surfaces " << problem.surfaces.size() << ", elements "
              << results[0].design.theta.size() << "\nObjective: " << bmm::NameOf(problem.objective)
              << ", mean " << objective << " " << (unit.empty() ? "(plain ratio, not dB)" : unit)
              << "\nSum rate:  mean " << sumRate << " bit/s/Hz\n";
    std::cout.precision(4);
    std::cout << "Work:      " << bmm::NameOf(settings.optimizer.solver.method) << ", "
              << iterations << " iterations and " << seconds * 1e3 << " ms per snapshot\n";
    const char* separator = "Stopped:   ";
    for (const auto& [reason, snapshots] : stops)
    {
        std::cout << std::exchange(separator, ", ") << bmm::NameOf(reason) << " in " << snapshots;
    }
    std::cout << '\n';
}

int
Run(int argc, char** argv)
{
    const Settings settings = ReadCommandLine(argc, argv);
    bmm::DesignWriter designs(settings.output);
    auto rows = OpenTable(settings.results);
    auto history = OpenTable(settings.history);
    const bmm::PhaseSet table = settings.elementTable.empty()
                                    ? bmm::PhaseSet()
                                    : bmm::ReadElementTable(settings.elementTable);
    const bmm::ProblemFile file(settings.input, settings.read);

    const auto source = [&](size_t index, bmm::Problem& problem, bmm::Options& options) {
        problem = file.Snapshot(index);
        problem.objective = settings.optimizer.objective;
        problem.power = settings.optimizer.power;
        for (auto& surface : problem.surfaces)
        {
            RestrictPhases(surface.phases, settings, table);
        }
        options.initialPhases = file.InitialPhases(index);
    };
    const auto results = bmm::SolveMany(file.Snapshots(), source, settings.optimizer.solver);

    bmm::Problem first;
    bmm::Options unused;
    source(0, first, unused);
    for (const auto& result : results)
    {
        designs.Append(first, result);
    }
    designs.Commit();
    if (rows)
    {
        WriteResults(rows->Stream(), results);
        rows->Commit();
    }
    if (history)
    {
        WriteHistory(history->Stream(), results);
        history->Commit();
    }
    PrintSummary(settings, first, results);
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return RisRunProgram(argc, argv, Run);
}
