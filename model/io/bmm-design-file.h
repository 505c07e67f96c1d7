// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DESIGN_FILE_H
#define BMM_DESIGN_FILE_H

#include "ns3/bmm-solve.h"

#include <memory>
#include <string>

namespace ns3::bmm
{

namespace io
{
class ArrayWriter;
}

/**
 * @ingroup ris-files
 * Writes the optimizer's results to a design file, one snapshot (channel realization) at a time.
 * The format is .npz if the path has that extension, and MAT 5 otherwise. Snapshots are buffered on
 * disk, so memory use does not grow with their number.
 *
 * With S snapshots, the file holds the precoders `W` (antennas x streams x S, in sqrt(W)), the
 * reflection coefficients `theta` (elements x S), `rate` (links x S), and the optimizer's
 * `iterations` and `seconds` (1 x S). The precoders of several resources are placed side by side in
 * `W`, padded with rows of zeros to the largest number of antennas.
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
 * Reads one Design per snapshot from the variables `W` and `theta` of a file, which may have any
 * format that ProblemFile reads. Throws an Error if their sizes do not match `shape`, or if a
 * link's precoder is nonzero on another transmitter's antennas. The caller must check that the
 * designs meet the power constraints and use allowed reflection coefficients.
 *
 * @param path the design file
 * @param shape a problem with the expected transmitters, links and surfaces; only its sizes are
 *        used, and not its channels
 */
std::vector<Design> ReadDesigns(const std::string& path, const Problem& shape);

} // namespace ns3::bmm

#endif // BMM_DESIGN_FILE_H
