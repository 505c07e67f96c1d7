// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OUTPUT_FOLDER_H
#define RIS_OUTPUT_FOLDER_H

#include <filesystem>
#include <string>
#include <vector>

namespace ns3
{

/// A folder for a run's files. What had to be made of it goes again if the run leaves it empty.
class RisOutputFolder
{
  public:
    /// Throws a bmm::Error if the folder cannot be made.
    explicit RisOutputFolder(const std::string& path);
    ~RisOutputFolder();
    RisOutputFolder(const RisOutputFolder&) = delete;
    RisOutputFolder& operator=(const RisOutputFolder&) = delete;

    std::filesystem::path operator/(const std::string& name) const;

    /**
     * Removes a file of an earlier run, so that it does not pass for this run's.
     * @param signature what the module writes at the start of such a file; any other file stays
     */
    void RemoveStale(const std::string& name, const std::string& signature) const;

  private:
    static void OnTerminate();
    void RemoveIfEmpty() const;

    std::filesystem::path m_path;
    std::vector<std::filesystem::path> m_made; ///< the innermost first
    bool m_hadRun{false};                      ///< it held an earlier run's files
};

} // namespace ns3

#endif // RIS_OUTPUT_FOLDER_H
