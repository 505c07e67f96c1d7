// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SOLVE_JOB_H
#define RIS_SOLVE_JOB_H

#include "../../model/io/bmm-problem-contents.h"
#include "ris-command-line.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-output-file.h"

namespace ns3
{

/**
 * The options and the work of ris-solve. The Python package's `solve` is this class too, so the two
 * give the same designs. It needs no ns-3.
 */
class RisSolveJob
{
  public:
    /// Adds the options of ris-solve, which are stored in this object.
    void AddTo(RisCommandLine& commandLine);

    /// Seeds every draw as ns-3's global values RngSeed and RngRun would.
    void SetSeed(uint32_t seed, uint64_t run);

    /**
     * Checks the options, opens the output files, and reads the problems.
     *
     * @param variables arrays to read together with those of `input`, which may then be empty
     */
    void Prepare(std::vector<bmm::io::Variable> variables = {});

    /**
     * Solves every snapshot, and writes the output files.
     *
     * @param beforeEach is called before each snapshot, from any thread, and may throw
     */
    std::vector<bmm::Result> Solve(const std::function<void()>& beforeEach = {});

    const bmm::io::ProblemContents& GetProblems() const;
    /// The problem of a snapshot, with the options applied.
    bmm::Problem GetProblem(size_t index) const;
    void PrintSummary(std::ostream& stream, const std::vector<bmm::Result>& results) const;

    std::string input;
    std::string output;
    RisOptimizerOptions optimizer;
    bmm::ReadOptions read;

  private:
    void CheckDistinct() const;
    void RestrictPhases(bmm::PhaseSet& set) const;
    void Write(const std::vector<bmm::Result>& results);

    std::string m_csi{"given"};
    uint32_t m_group{1};
    std::string m_resultsPath;
    std::string m_historyPath;
    std::string m_elementTablePath;
    std::vector<double> m_phases; ///< radians
    bmm::PhaseSet m_elementTable;
    std::optional<bmm::io::ProblemContents> m_problems;
    std::optional<bmm::DesignWriter> m_designs;
    std::optional<bmm::OutputFile> m_results;
    std::optional<bmm::OutputFile> m_history;
};

} // namespace ns3

#endif // RIS_SOLVE_JOB_H
