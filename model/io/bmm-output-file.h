// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_OUTPUT_FILE_H
#define BMM_OUTPUT_FILE_H

#include <memory>
#include <ostream>
#include <string>

namespace ns3::bmm
{

/**
 * @ingroup ris-files
 * An output file that is written atomically: it appears at its path complete or not at all.
 *
 * Until Commit(), the data goes to a temporary file. On Linux that file has no name, so even a
 * killed process leaves nothing behind. Where unnamed files are not supported, it has a hidden name
 * and the destructor removes it. If the path is a symbolic link, the link's target is written. A
 * device or a pipe is written to directly and is never replaced.
 */
class OutputFile
{
  public:
    /// Throws an Error if `path` cannot be written. An existing file is unchanged until Commit().
    explicit OutputFile(const std::string& path);
    OutputFile(OutputFile&&) noexcept;
    OutputFile& operator=(OutputFile&&) noexcept;
    ~OutputFile();

    /**
     * The stream to write to, which this object owns. It is binary and uses the classic ("C")
     * locale. Write errors are reported by Commit().
     */
    std::ostream& Stream();

    /// Moves the finished file to its path, or throws an Error. Call it only once.
    void Commit();

  private:
    class Impl;
    std::unique_ptr<Impl> m_impl;
};

} // namespace ns3::bmm

#endif // BMM_OUTPUT_FILE_H
