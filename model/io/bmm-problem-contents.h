// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PROBLEM_CONTENTS_H
#define BMM_PROBLEM_CONTENTS_H

#include "bmm-layout.h"
#include "bmm-surroundings.h"

namespace ns3::bmm::io
{

/**
 * The implementation of ProblemFile. It takes its variables from any source, so that arrays in
 * memory are read by the same rules as files. Error messages do not name a file.
 */
class ProblemContents
{
  public:
    /// Loads and validates every snapshot. CheckReadOptions() must have accepted `options`.
    ProblemContents(std::vector<Variable> variables, const ReadOptions& options);

    size_t Snapshots() const;
    bool HasSnapshotAxis() const;
    Problem Snapshot(size_t index) const;
    Vector InitialPhases(size_t index) const;
    std::vector<std::string> Describe() const;

  private:
    ProblemContents(Variables&& file, const ReadOptions& options);

    /// Reads the kinds of the surfaces and their surroundings, if the file has any.
    void ReadFormat2(Variables& file);
    void FindHops(Variables& file, const ReadOptions& options);
    void CountSnapshotValues();
    /// Reads `quantity` ("weights", "noise" or "power") if the file gives it per snapshot.
    void ReadPerSnapshot(Variables& file,
                         const std::string& quantity,
                         size_t count,
                         const char* item);
    /// Overwrites `value` if the file gives `quantity` per snapshot.
    void Update(double& value, const char* quantity, size_t row, uint64_t snapshot) const;
    /**
     * The channels between surfaces in resource `q`, which are the nonzero blocks of D. Their sizes
     * are added to `values`, the snapshot's running total, which is checked against its limit.
     */
    std::vector<SurfaceHop> Hops(uint64_t snapshot, size_t q, uint64_t& values) const;
    /// Builds resource `q` of a snapshot, except for the channels between surfaces.
    Resource MakeResource(uint64_t snapshot, size_t q) const;
    /**
     * Validates a snapshot first without the channels between surfaces and then with them, so that
     * an error in the second step can be attributed to D.
     */
    void Check(uint64_t snapshot) const;
    void CheckIndex(size_t index) const;
    /// The line of Describe() for `quantity`, "power" or "noise", which has the values `watts`.
    std::string DescribeLevel(const std::string& quantity, std::vector<double> watts) const;

    Channels m_channels;
    Layout m_layout;
    std::optional<Surroundings> m_surroundings; ///< only if the file has variables of format 2
    std::vector<Index> m_rowStarts;             ///< each link's first row in Hd
    std::vector<Index> m_columnStarts;          ///< each transmitter's first column in Hd
    std::vector<Index> m_elementStarts;         ///< each surface's first row in G
    std::string m_guessedFrom; ///< the variable that has chosen a kind, if ris_format is absent
    std::optional<Stack> m_between;
    std::optional<Columns> m_initialPhases;
    std::map<std::string, Columns> m_perSnapshot;
    std::vector<NamedVariable> m_used;
    uint64_t m_snapshots{1};
    uint64_t m_snapshotValues{0}; ///< numbers in one snapshot, not counting those of D
};

} // namespace ns3::bmm::io

#endif // BMM_PROBLEM_CONTENTS_H
