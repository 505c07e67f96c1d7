// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RECORDER_H
#define RIS_RECORDER_H

#include "ns3/ris-flow-helper.h"
#include "ns3/ris-scene.h"

#include <memory>

namespace ns3
{

/**
 * @ingroup ris-helper
 * Records a simulation into a folder: flows.csv, flow-nodes.csv, sinr.csv, phases.csv, layout.csv
 * and coverage.csv. If a controller designs for RisNetDevices, it also writes channels.mat and
 * design.mat, with one snapshot per design. Uplinks, subbands and soundings add files of their own.
 *
 * No file appears before Commit(). If the run fails, a folder that was created for it is removed.
 */
class RisRecorder
{
  public:
    /// Creates the folder if necessary, and starts recording. Devices and a controller that are
    /// installed later are recorded too.
    RisRecorder(const std::string& folder, Ptr<RisScene> scene);
    ~RisRecorder();

    /// Writes the MAT files and the coverage map even for a large network of cells that design for
    /// themselves. By default they are left out there, since they hold every path.
    void RecordAll();

    /**
     * Writes the files. Call it once, between Simulator::Run and Simulator::Destroy. It also
     * removes output of the module that an earlier run left in the folder and this run does
     * not replace.
     * @param flows the flows to report in flows.csv and flow-nodes.csv
     * @param geometry false if the nodes' positions have no meaning, as when a problem file is
     *     replayed; layout.csv and coverage.csv then have no rows
     */
    void Commit(const RisFlowHelper& flows, bool geometry = true);

  private:
    class Files;
    std::shared_ptr<Files> m_files;
};

/**
 * @ingroup ris-helper
 * Quotes a CSV field, and escapes it so that a spreadsheet does not evaluate it as a formula.
 */
std::string RisCsvText(const std::string& text);

} // namespace ns3

#endif // RIS_RECORDER_H
