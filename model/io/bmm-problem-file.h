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

namespace io
{
class ProblemContents;
}

/**
 * @ingroup ris-files
 * Describes how a user's file differs from the standard layout of a problem file. The keys of the
 * map and the entries of the sets are standard variable names, such as "Hr".
 */
struct ReadOptions
{
    /**
     * Maps a standard name to the name used in the file, such as "H", or "channels.H" for a field
     * of a struct. Mapping to an empty name treats the variable as absent.
     */
    std::map<std::string, std::string> variables;
    std::set<std::string> transposed; ///< channels stored with their first two dimensions swapped
    std::set<std::string> conjugated; ///< variables stored as their complex conjugate
    std::optional<double> powerDbm;   ///< power of each transmitter; overrides the file's `power`
    std::optional<double> noiseDbm;   ///< noise per receive antenna; overrides the file's `noise`

    /**
     * Maps a standard name to what each axis of the variable is, such as "snapshot/rx/tx". The
     * manual's page "Reading your own arrays" lists the names of the axes.
     */
    std::map<std::string, std::string> axes{};
    /// The antennas of each receiver, or one number for all; overrides the file's `rx_antennas`.
    std::vector<Index> rxAntennas{};
    /// The antennas of each transmitter, or one number for all; overrides the file's `tx_antennas`.
    std::vector<Index> txAntennas{};
    /// The streams of each link, or one number for all; overrides the file's `streams`.
    std::vector<Index> streams{};
};

/**
 * @ingroup ris-files
 * A problem file in MAT, .npz, .npy, HDF5 or Octave text format, loaded into memory. It holds one
 * Problem per snapshot (channel realization).
 *
 * With R receive antennas, T transmit antennas, N elements and S snapshots, the channels are `Hd`
 * (direct, R x T x S), `G` (to the surfaces, N x T x S) and `Hr` (from the surfaces, R x N x S).
 * `power` and `noise` are in watts. The manual's page "Files" lists the optional variables.
 *
 * Copies of this object share the loaded data, and its member functions may be called from several
 * threads at once.
 */
class ProblemFile
{
  public:
    /**
     * Reads the file and validates every snapshot. If the file is invalid, throws an Error that
     * names the file, the variable and the cause. Where it has to guess, it warns as RisWarn()
     * does.
     *
     * @param path a file, or several separated by commas, whose variables are read together
     * @param options how the variables differ from the standard layout
     */
    explicit ProblemFile(const std::string& path, const ReadOptions& options = {});

    /// The number of snapshots, which is at least 1.
    size_t Snapshots() const;

    /**
     * The problem of the snapshot `index`, counted from 0. The objective, its settings and
     * Problem::power have their default values, because a file does not store them.
     */
    Problem Snapshot(size_t index) const;

    /**
     * The snapshot's initial reflection coefficients, which are its column of `theta0`. The vector
     * is empty if the file has no such variable.
     */
    Vector InitialPhases(size_t index) const;

    /**
     * How the file was read, in one line of text for each variable: its name and size, what each
     * axis was taken for, and the power and noise.
     */
    std::vector<std::string> Describe() const;

  private:
    std::shared_ptr<const io::ProblemContents> m_contents;
};

/**
 * @ingroup ris-files
 * Writes a file that ProblemFile can read, one snapshot at a time. The format is .npz if the path
 * has that extension, and MAT 5 otherwise. Snapshots are buffered on disk, so memory use does not
 * grow with their number.
 */
class ProblemWriter
{
  public:
    /// Throws an Error if `path` cannot be written.
    explicit ProblemWriter(const std::string& path);
    ProblemWriter(ProblemWriter&&) noexcept;
    ProblemWriter& operator=(ProblemWriter&&) noexcept;
    ~ProblemWriter();

    /**
     * Adds a snapshot. Its channels (including those between surfaces), weights, sides, transmit
     * powers and noise powers may differ from the first snapshot's. Throws an Error if the links,
     * antennas, surfaces or power constraints differ, or if the snapshot would make a variable of a
     * MAT file larger than 2 GiB. After either error, Commit() still writes the earlier snapshots,
     * unless the oversized variable first appeared in the rejected snapshot.
     *
     * It also throws an Error for what a file cannot hold: Surface::groups, a surface model that
     * names no variables, Link::sharesAntennas, Transmitter::fixedPower, Resource::ambient or
     * `reserved` at an active surface, and an array with antennas on both sides of a surface.
     */
    void Append(const Problem& problem);

    /// Writes the file at its path. Throws an Error if no snapshot has been appended.
    void Commit();

  private:
    class Impl;
    std::unique_ptr<Impl> m_impl;
};

} // namespace ns3::bmm

RIS_BIND_MEMBERS(ns3::bmm::ReadOptions,
                 &S::variables,
                 &S::transposed,
                 &S::conjugated,
                 &S::powerDbm,
                 &S::noiseDbm);

#endif // BMM_PROBLEM_FILE_H
