// SPDX-License-Identifier: GPL-2.0-only

#include "ris-solve-job.h"

#include "../../model/bmm/system/bmm-surface-order.h"
#include "../../model/io/array/bmm-standard-names.h"
#include "../../model/io/bmm-text.h"
#include "../../model/io/bmm-warning.h"

#include "ns3/bmm-names.h"
#include "ns3/bmm-phase-file.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iomanip>
#include <sstream>
#include <utility>

namespace ns3
{
namespace
{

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

/// Empty if no result misses its target.
std::string
DescribeMisses(const std::vector<bmm::Result>& results, double targetDb)
{
    std::multiset<double> reached;
    for (const bmm::Result& result : results)
    {
        if (result.stop == bmm::StopReason::TARGET_MISSED)
        {
            reached.insert(10 * std::log10(result.leastSinr));
        }
    }
    if (reached.empty())
    {
        return "";
    }
    std::ostringstream text;
    text << "the target SINR of " << targetDb << " dB cannot be met in " << reached.size() << " of "
         << results.size() << " snapshots; " << std::fixed << std::setprecision(2)
         << *reached.begin();
    if (reached.size() > 1)
    {
        text << " to " << *reached.rbegin();
    }
    text << " dB can, which those designs give";
    return text.str();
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

} // namespace

void
RisSolveJob::AddTo(RisCommandLine& commandLine)
{
    commandLine.AddValue("input",
                         "Problem file to read, or several separated by commas; MAT, .npz, .npy, "
                         "HDF5 or Octave text",
                         input);
    commandLine.AddValue("output", "Design file to write: a MAT or .npz file", output);
    commandLine.AddValue("results",
                         "CSV file to write, with one row of results per snapshot",
                         m_resultsPath);
    commandLine.AddValue("history",
                         "CSV file to write, with the objective at each iteration",
                         m_historyPath);
    commandLine.AddValue("threads",
                         "Number of threads; the designs do not depend on it",
                         optimizer.solver.threads,
                         1,
                         1024);
    optimizer.AddTo(commandLine);
    commandLine.AddChoice("csi",
                          "Whether each snapshot gets phases of its own, or all share one set",
                          m_csi,
                          {"given", "statistical"});
    commandLine.AddValue("group",
                         "Number of consecutive elements that share one coefficient",
                         m_group,
                         1U);
    commandLine.AddOption("phases",
                          "Allowed phases, in degrees; for example 0,90,200",
                          "",
                          [this](const std::string& text) {
                              std::istringstream list(text);
                              for (std::string word; std::getline(list >> std::ws, word, ',');)
                              {
                                  const double degrees =
                                      RisCommandLine::ParseNumber(word, -720, 720, false);
                                  m_phases.push_back(degrees * M_PI / 180);
                              }
                          });
    commandLine.AddValue("element-table",
                         "CSV file with the phase and amplitude of each state of an element",
                         m_elementTablePath);
    RisAddReadOptions(commandLine, read);
}

void
RisSolveJob::SetSeed(uint32_t seed, uint64_t run)
{
    // With the default RngSeed of 1, the seed equals RngRun.
    optimizer.solver.seed = run + (uint64_t{seed - 1} << 32);
}

/// Refuses to write over a file that the run reads or writes under another option.
void
RisSolveJob::CheckDistinct() const
{
    std::vector<std::string> paths = bmm::io::SplitPaths(input);
    paths.insert(paths.end(), {m_elementTablePath, output, m_resultsPath, m_historyPath});
    paths.erase(std::remove(paths.begin(), paths.end(), ""), paths.end());
    std::set<std::filesystem::path> seen;
    for (const auto& path : paths)
    {
        std::error_code error;
        const auto full =
            std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
        if (!error && !std::filesystem::is_other(full, error) && !seen.insert(full).second)
        {
            throw bmm::Error(path + " is named twice, and would be overwritten");
        }
    }
}

void
RisSolveJob::Prepare(std::vector<bmm::io::Variable> variables)
{
    if ((optimizer.bits > 0) + !m_phases.empty() + !m_elementTablePath.empty() > 1)
    {
        throw bmm::Error("give only one of --bits, --phases and --element-table");
    }
    // No surface has several phases that all lie within 2 pi degrees.
    const auto isSmall = [](double phase) { return std::abs(phase) * 180 / M_PI <= 2 * M_PI; };
    if (m_phases.size() > 1 && std::all_of(m_phases.begin(), m_phases.end(), isSmall))
    {
        bmm::io::Warn("--phases is read in degrees, but its numbers look like radians");
    }
    for (const auto& [option, objective] : {std::pair{"target-sinr", bmm::Objective::MIN_POWER},
                                            {"efficiency", bmm::Objective::EFFICIENCY},
                                            {"static-power", bmm::Objective::EFFICIENCY},
                                            {"element-power", bmm::Objective::EFFICIENCY}})
    {
        if (optimizer.WasGiven(option) && optimizer.objective != objective)
        {
            bmm::io::Warn("--" + std::string(option) +
                          " has no effect without --objective=" + bmm::NameOf(objective));
        }
    }
    CheckDistinct();
    bmm::io::CheckReadOptions(read);
    if (!output.empty())
    {
        m_designs.emplace(output);
    }
    m_results = OpenTable(m_resultsPath);
    m_history = OpenTable(m_historyPath);
    if (!m_elementTablePath.empty())
    {
        m_elementTable = bmm::ReadElementTable(m_elementTablePath);
    }
    bmm::io::WhileReading(input, [&] {
        m_problems.emplace(bmm::io::WithFiles(std::move(variables), input), read);
    });
}

/// Replaces the file's set of allowed reflection coefficients with the one from `--bits`,
/// `--phases` or `--element-table`, if one of them was given.
void
RisSolveJob::RestrictPhases(bmm::PhaseSet& set) const
{
    set = m_elementTable.values.empty() ? set.Quantized(optimizer.bits) : m_elementTable;
    if (!m_phases.empty())
    {
        set.values.clear();
        for (double phase : m_phases)
        {
            set.values.push_back(set.At(phase));
        }
    }
}

const bmm::io::ProblemContents&
RisSolveJob::GetProblems() const
{
    return m_problems.value();
}

bmm::Problem
RisSolveJob::GetProblem(size_t index) const
{
    bmm::Problem problem = GetProblems().Snapshot(index);
    problem.objective = optimizer.objective;
    problem.power = optimizer.power;
    problem.targetSinr = std::pow(10.0, optimizer.targetSinrDb / 10);
    problem.consumption = optimizer.consumption;
    for (auto& surface : problem.surfaces)
    {
        RestrictPhases(surface.phases);
        surface.groups = bmm::TileGroups(1, surface.elements, m_group);
    }
    return problem;
}

std::vector<bmm::Result>
RisSolveJob::Solve(const std::function<void()>& beforeEach)
{
    const auto source = [&](size_t index, bmm::Problem& problem, bmm::Options& options) {
        if (beforeEach)
        {
            beforeEach();
        }
        problem = GetProblem(index);
        options.initialPhases = m_problems->InitialPhases(index);
    };
    const auto solve = m_csi == "given" ? bmm::SolveMany : bmm::SolveWithCommonPhases;
    auto results = solve(GetProblems().Snapshots(), source, optimizer.solver);
    Write(results);
    if (const std::string misses = DescribeMisses(results, optimizer.targetSinrDb); !misses.empty())
    {
        bmm::io::Warn(misses + "; lower --target-sinr or raise the power");
    }
    return results;
}

void
RisSolveJob::Write(const std::vector<bmm::Result>& results)
{
    if (m_designs)
    {
        const bmm::Problem first = GetProblem(0);
        for (const auto& result : results)
        {
            m_designs->Append(first, result);
        }
        m_designs->Commit();
    }
    if (m_results)
    {
        WriteResults(m_results->Stream(), results);
        m_results->Commit();
    }
    if (m_history)
    {
        WriteHistory(m_history->Stream(), results);
        m_history->Commit();
    }
}

void
RisSolveJob::PrintSummary(std::ostream& stream, const std::vector<bmm::Result>& results) const
{
    const bmm::Problem problem = GetProblem(0);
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
    stream << "Problem:   snapshots " << results.size() << ", links " << results[0].rates.size()
           << ", surfaces " << problem.surfaces.size() << ", elements "
           << bmm::CountElements(problem.surfaces)
           << "\nObjective: " << bmm::NameOf(problem.objective) << ", mean " << objective << " "
           << (unit.empty() ? "(plain ratio, not dB)" : unit) << "\nSum rate:  mean " << sumRate
           << " bit/s/Hz\n";
    if (problem.objective == bmm::Objective::MIN_POWER)
    {
        const std::string misses = DescribeMisses(results, optimizer.targetSinrDb);
        const std::string met =
            bmm::io::NumberText(optimizer.targetSinrDb) + " dB, met in every snapshot";
        stream << "Target:    " << (misses.empty() ? met : misses) << '\n';
    }
    if (m_csi != "given")
    {
        stream << "Phases:    one set for all snapshots\n";
    }
    stream.precision(4);
    stream << "Work:      " << bmm::NameOf(optimizer.solver.method) << ", " << iterations
           << " iterations and " << seconds * 1e3 << " ms per snapshot\n";
    const char* separator = "Stopped:   ";
    for (const auto& [reason, snapshots] : stops)
    {
        stream << std::exchange(separator, ", ") << bmm::NameOf(reason) << " in " << snapshots;
    }
    const char* label = "\nRead:      ";
    for (const std::string& line : m_problems->Describe())
    {
        stream << std::exchange(label, "\n           ") << line;
    }
    stream << '\n';
}

} // namespace ns3
