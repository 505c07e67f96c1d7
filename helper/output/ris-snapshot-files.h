// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SNAPSHOT_FILES_H
#define RIS_SNAPSHOT_FILES_H

#include "ris-output-folder.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-problem-file.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-network.h"

#include <optional>
#include <vector>

namespace ns3
{

/// Writes the files that have a snapshot for each design: channels.mat, design.mat,
/// design-uplink.mat and estimates.mat.
class RisSnapshotFiles
{
  public:
    explicit RisSnapshotFiles(const RisOutputFolder& folder);

    /// Starts the files, once the network has a controller.
    void Open(Ptr<RisNetwork> network);
    bool IsOpen() const;

    /// Writes the files however large the network is.
    void RecordAll();
    bool AreLeftOutForSize() const;

    /// Records a design that takes effect now.
    void Add(const RisDesignReport& report);

    /// The number of the snapshot that was in force at this time, or 0 before the first.
    size_t CountDesignsUntil(Time time) const;

    /// Gives the files their final names, and removes those of an earlier run that none replaces.
    void Commit();

  private:
    /// Whether cells design for themselves, and have so many hops that the files would take many
    /// times the work of the run.
    bool IsTooLarge() const;
    void Append(const RisDesignReport& report);
    /// Appends the uplink's grants and phases, with the links in the order of `downlink`. It does
    /// so even without grants, since later designs may have some and the snapshots must line up.
    void AppendUplink(const RisController& controller,
                      const bmm::Problem& downlink,
                      bmm::Result result);

    const RisOutputFolder& m_folder;
    Ptr<RisNetwork> m_network;
    Ptr<RisScene> m_scene;
    std::optional<bmm::ProblemWriter> m_channels;
    std::optional<bmm::ProblemWriter> m_estimates;
    std::optional<bmm::DesignWriter> m_designs;
    std::optional<bmm::DesignWriter> m_uplinks;
    std::vector<Ptr<RisLink>> m_links; ///< those of the first design
    std::vector<Time> m_applied;       ///< when each design took effect
    uint32_t m_lastCell{0};            ///< of the last report
    bool m_recordsAll{false};
    bool m_tooLarge{false};
    bool m_stopped{false}; ///< whether later designs are left out
    bool m_hasSnapshots{false};
    bool m_hasUplinks{false}; ///< whether any snapshot has had a grant for one
};

} // namespace ns3

#endif // RIS_SNAPSHOT_FILES_H
