// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DESIGN_FILE_H
#define BMM_DESIGN_FILE_H

#include "ns3/bmm-problem-file.h"
#include "ns3/bmm-solve.h"

#include <memory>
#include <string>

namespace ns3::bmm
{

namespace io
{
class ArrayWriter;
class DesignContents;
} // namespace io

/**
 * @ingroup ris-files
 * Writes the optimizer's results to a design file, one snapshot (channel realization) at a time.
 * The format is .npz if the path has that extension, and MAT 5 otherwise. Snapshots are buffered on
 * disk, so memory use does not grow with their number.
 *
 * With S snapshots, the file holds the precoders `W` (antennas x streams x S, in sqrt(W)), the
 * reflection coefficients `theta` (elements x S), `rate` (links x S), and the optimizer's
 * `iterations` and `seconds` (1 x S). The precoders of several resources are placed side by side in
 * `W`, padded with rows of zeros to the largest number of antennas. Other kinds of surface than the
 * passive one add `theta_back`, `scattering` or `capacitance`, and the objective of least power
 * adds `least_sinr` and `target_met`.
 */
class DesignWriter
{
  public:
    /// Throws an Error if `path` cannot be written.
    explicit DesignWriter(const std::string& path);
    DesignWriter(DesignWriter&&) noexcept;
    DesignWriter& operator=(DesignWriter&&) noexcept;
    ~DesignWriter();

    /**
     * Adds a snapshot, which must have the same sizes as the first one. `result.rates` is stored as
     * given and is not recomputed from `problem`.
     */
    void Append(const Problem& problem, const Result& result);

    /// Writes the file at its path. Throws an Error if no snapshot has been appended.
    void Commit();

  private:
    std::unique_ptr<io::ArrayWriter> m_writer;
};

/**
 * @ingroup ris-files
 * The designs for the snapshots of a problem file, read from the variables `W` and `theta` of a
 * file in any format that ProblemFile reads. A STAR surface also needs `theta_back`, and a
 * connected one `scattering`. The file may hold one design for all snapshots. Copies of this object
 * share the loaded data.
 */
class DesignFile
{
  public:
    /**
     * Reads the file and checks every design. Throws an Error that names the file, the variable and
     * the cause if sizes do not match, if `theta` holds angles or amplifies more than its surface
     * can, or if the design takes more power than its problem allows.
     *
     * @param path a file, or several separated by commas
     * @param problems the problems that the designs are for
     * @param options the names and axes of `W` and `theta`, and whether they are conjugated
     */
    DesignFile(const std::string& path,
               const ProblemFile& problems,
               const ReadOptions& options = {});

    /// The design for the problem's snapshot `index`, counted from 0.
    Design Snapshot(size_t index) const;

    /// How the file was read, as ProblemFile::Describe() tells it.
    std::vector<std::string> Describe() const;

  private:
    std::shared_ptr<const io::DesignContents> m_contents;
};

/**
 * @ingroup ris-files
 * Reads one Design per snapshot from the variables that DesignFile reads, in a file of any
 * format that ProblemFile reads. Throws an Error if their sizes do not match `shape`, or if a
 * link's precoder is nonzero on another transmitter's antennas. Unlike DesignFile, it does not
 * check the power or the reflection coefficients.
 *
 * @param path the design file
 * @param shape a problem with the expected transmitters, links and surfaces; its channels are not
 *        used
 */
std::vector<Design> ReadDesigns(const std::string& path, const Problem& shape);

} // namespace ns3::bmm

#endif // BMM_DESIGN_FILE_H
