// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_OUTPUT_FILE_H
#define BMM_OUTPUT_FILE_H

#include <memory>
#include <ostream>
#include <string>

namespace ns3::bmm
{

/**
 * A file that appears whole or not at all. Until Commit() the data has no name on Linux, so even a
 * killed process leaves nothing behind; elsewhere it has a hidden name that the destructor removes.
 * A symbolic link is followed. A device or a pipe is written to directly, and never replaced.
 */
class OutputFile
{
  public:
    /// Throws an Error if `path` cannot be written. An earlier file stays as it is.
    explicit OutputFile(const std::string& path);
    OutputFile(OutputFile&&) noexcept;
    OutputFile& operator=(OutputFile&&) noexcept;
    ~OutputFile();

    /// Binary, in the classic locale. Failures to write are reported by Commit().
    std::ostream& Stream();

    /// Puts the file in place, or throws an Error. Call it once.
    void Commit();

  private:
    class Impl;
    std::unique_ptr<Impl> m_impl;
};

} // namespace ns3::bmm

#endif // BMM_OUTPUT_FILE_H
