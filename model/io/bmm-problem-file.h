// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PROBLEM_FILE_H
#define BMM_PROBLEM_FILE_H

#include "ns3/bmm-problem.h"

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

namespace ns3::bmm
{

/// How a user's own file differs from the format. Keys are the format's names, such as "Hr".
struct ReadOptions
{
    /// The file's name for a variable: "H", or "channels.H" in a struct. Empty: treat it as absent.
    std::map<std::string, std::string> variables;
    std::set<std::string> transposed; ///< channels whose first two dimensions the file has swapped
    std::set<std::string> conjugated; ///< channels of which the file has the complex conjugate
    std::optional<double> powerDbm;   ///< of each transmitter, in place of the file's `power`
    std::optional<double> noiseDbm;   ///< per receive antenna, in place of the file's `noise`
};

/**
 * The snapshots of a MAT, .npz or Octave text file, held in memory. Copies share them, and the
 * members may be called from several threads at once.
 */
class ProblemFile
{
  public:
    /// Checks every snapshot, and throws an Error that names the file, the variable and the cause.
    explicit ProblemFile(const std::string& path, const ReadOptions& options = {});

    /// At least 1.
    size_t Snapshots() const;

    /// Counts from 0. The objective and the power set are the defaults: a file has neither.
    Problem Snapshot(size_t index) const;

    /// The snapshot's column of `theta0`, or an empty vector if the file has none.
    Vector InitialPhases(size_t index) const;

  private:
    struct Contents;
    std::shared_ptr<const Contents> m_contents;
};

/// Writes a problem file in constant memory: .npz if the path ends so, else MAT 5.
class ProblemWriter
{
  public:
    /// Throws an Error if `path` cannot be written.
    explicit ProblemWriter(const std::string& path);
    ProblemWriter(ProblemWriter&&) noexcept;
    ProblemWriter& operator=(ProblemWriter&&) noexcept;
    ~ProblemWriter();

    /**
     * Adds a snapshot. Channels, hops between surfaces, weights, powers and noises may differ from
     * the first snapshot's; any other difference is an Error. So is a snapshot that takes a MAT
     * variable past 2 GiB. After either, Commit() still writes the snapshots before it.
     */
    void Append(const Problem& problem);

    /// Makes the file appear. It needs a snapshot.
    void Commit();

  private:
    class Impl;
    std::unique_ptr<Impl> m_impl;
};

} // namespace ns3::bmm

#endif // BMM_PROBLEM_FILE_H
