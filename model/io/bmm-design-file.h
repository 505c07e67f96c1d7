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
 * Writes a design file in constant memory: .npz if the path ends so, else MAT 5. The precoders of
 * several resources lie side by side in `W`, filled up with zeros to the tallest.
 */
class DesignWriter
{
  public:
    /// Throws an Error if `path` cannot be written.
    explicit DesignWriter(const std::string& path);
    DesignWriter(DesignWriter&&) noexcept;
    DesignWriter& operator=(DesignWriter&&) noexcept;
    ~DesignWriter();

    /// Adds a snapshot, of the same sizes as the first. `result.rates` is stored as it is.
    void Append(const Problem& problem, const Result& result);

    /// Makes the file appear. It needs a snapshot.
    void Commit();

  private:
    std::unique_ptr<io::ArrayWriter> m_writer;
};

/**
 * Each snapshot's `W` and `theta`, from a file in any format of a problem file. Only the sizes of
 * `shape` count. Throws an Error if they disagree, or if a link uses another transmitter's
 * antennas; whether power and phases are allowed is left to the caller.
 */
std::vector<Design> ReadDesigns(const std::string& path, const Problem& shape);

} // namespace ns3::bmm

#endif // BMM_DESIGN_FILE_H
