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

/// A scenario's files node-NODE-DEVICE.pcap. Like its other files, they appear whole or not at all.
class RisPcapFiles
{
  public:
    /// @param devices RisNetDevices; may be empty
    RisPcapFiles(const std::string& folder, const NetDeviceContainer& devices);

    /// Puts the files in place, and removes those of an earlier run.
    void Commit();

  private:
    RisOutputFolder m_folder;
    std::map<std::string, std::shared_ptr<bmm::OutputFile>> m_files; ///< by name
};

} // namespace ns3

#endif // RIS_PCAP_FILES_H
