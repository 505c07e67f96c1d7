// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OUTPUT_FOLDER_H
#define RIS_OUTPUT_FOLDER_H

#include <filesystem>
#include <string>
#include <vector>

namespace ns3
{

/// The output folder of a run. Any directories that had to be created for it are removed again if
/// the run leaves them empty.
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
     * Removes a file left by an earlier run, so that it is not mistaken for this run's output.
     * @param name the file's name in the folder
     * @param signature the bytes that the module writes at the start of such a file. A file that
     *     starts differently is not the module's, and is kept
     */
    void RemoveStale(const std::string& name, const std::string& signature) const;

  private:
    static void OnTerminate();
    void RemoveIfEmpty() const;

    std::filesystem::path m_path;
    std::vector<std::filesystem::path> m_made; ///< the directories created, innermost first
    bool m_hadRun{false};                      ///< whether it held an earlier run's flows.csv
};

} // namespace ns3

#endif // RIS_OUTPUT_FOLDER_H
