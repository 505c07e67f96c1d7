// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PCAP_FILES_H
#define RIS_PCAP_FILES_H

#include "ris-output-folder.h"

#include "ns3/net-device-container.h"

#include <map>
#include <memory>

namespace ns3
{

namespace bmm
{
class OutputFile;
}

/// Writes one capture file, node-NODE-DEVICE.pcap, for each device of a scenario. Like the other
/// output files, each appears only when it is complete.
class RisPcapFiles
{
  public:
    /// Starts capturing on `devices`, which must be RisNetDevices. The container may be empty.
    RisPcapFiles(const std::string& folder, const NetDeviceContainer& devices);

    /// Gives the files their final names, and removes capture files left by an earlier run.
    void Commit();

  private:
    RisOutputFolder m_folder;
    std::map<std::string, std::shared_ptr<bmm::OutputFile>> m_files; ///< by name
};

} // namespace ns3

#endif // RIS_PCAP_FILES_H
