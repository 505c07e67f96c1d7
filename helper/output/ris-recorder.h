// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RECORDER_H
#define RIS_RECORDER_H

#include "ns3/ris-flow-helper.h"
#include "ns3/ris-scene.h"

#include <memory>

namespace ns3
{

/**
 * Writes a run's files into a folder: flows.csv, flow-nodes.csv, sinr.csv, phases.csv, layout.csv
 * and coverage.csv, and for designed RisNetDevices channels.mat and design.mat. No file appears
 * before Commit, and a folder that was made for a run that fails goes again.
 */
class RisRecorder
{
  public:
    /// Makes the folder if need be. It also records devices and a controller that come later.
    RisRecorder(const std::string& folder, Ptr<RisScene> scene);
    ~RisRecorder();

    /**
     * Call it once, between Simulator::Run and Simulator::Destroy. It removes those of the
     * module's files that an earlier run left in the folder, and that this one does not write.
     * @param geometry false if positions mean nothing, as in a replay
     */
    void Commit(const RisFlowHelper& flows, bool geometry = true);

  private:
    class Files;
    std::shared_ptr<Files> m_files;
};

} // namespace ns3

#endif // RIS_RECORDER_H
