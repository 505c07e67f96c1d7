// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BLOCK_TABLES_H
#define RIS_BLOCK_TABLES_H

#include "ris-output-folder.h"

#include "ns3/bmm-output-file.h"
#include "ns3/ris-network.h"

namespace ns3
{

/// Writes the tables of transport blocks: sinr.csv, sinr-uplink.csv and sinr-subbands.csv.
class RisBlockTables
{
  public:
    explicit RisBlockTables(const RisOutputFolder& folder);

    /// `snapshot` is the number of the design under which the block was sent.
    void Add(const RisNetwork& network, const RisBlockReport& block, size_t snapshot);

    /// `network` may be null.
    void Commit(const RisNetwork* network);

  private:
    /// Writes the header of sinr.csv, unless that has been done.
    void Start(const RisNetwork* network);
    void WriteHeader(std::ostream& stream) const;

    const RisOutputFolder& m_folder;
    bmm::OutputFile m_downlink;
    std::optional<bmm::OutputFile> m_uplink;
    std::optional<bmm::OutputFile> m_subbands;
    /// Whether there are several subbands. It is unset until sinr.csv has its header.
    std::optional<bool> m_wideband;
};

} // namespace ns3

#endif // RIS_BLOCK_TABLES_H
