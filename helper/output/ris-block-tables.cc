// SPDX-License-Identifier: GPL-2.0-only

#include "ris-block-tables.h"

#include "ris-decibels.h"

#include "ns3/uinteger.h"

#include <iomanip>

namespace ns3
{

namespace
{

constexpr const char* BLOCK_COLUMNS = "time_s,snapshot,link,stream,sinr_db,bits,ok";
constexpr const char* SUBBAND_COLUMNS = "time_s,snapshot,link,stream,sinr_db,subband,uplink";

} // namespace

RisBlockTables::RisBlockTables(const RisOutputFolder& folder)
    : m_folder(folder),
      m_downlink(folder / "sinr.csv")
{
}

void
RisBlockTables::WriteHeader(std::ostream& stream) const
{
    stream << BLOCK_COLUMNS << (*m_wideband ? ",subband\n" : "\n") << std::fixed;
}

void
RisBlockTables::Start(const RisNetwork* network)
{
    if (!m_wideband)
    {
        UintegerValue subbands(1);
        if (network)
        {
            network->GetAttribute("Subbands", subbands);
        }
        m_wideband = subbands.Get() > 1;
        WriteHeader(m_downlink.Stream());
    }
}

void
RisBlockTables::Add(const RisNetwork& network, const RisBlockReport& block, size_t snapshot)
{
    Start(&network);
    const bool uplink = block.direction == RisDirection::REVERSE;
    if (uplink && !m_uplink)
    {
        WriteHeader(m_uplink.emplace(m_folder / "sinr-uplink.csv").Stream());
    }
    if (*m_wideband && !m_subbands)
    {
        m_subbands.emplace(m_folder / "sinr-subbands.csv").Stream() << SUBBAND_COLUMNS << '\n'
                                                                    << std::fixed;
    }
    const auto startRow = [&](std::ostream& row, double sinr) -> std::ostream& {
        return row << std::setprecision(network.GetSlotTime() < MilliSeconds(1) ? 6 : 3)
                   << block.sent.GetSeconds() << ',' << snapshot << ',' << block.link + 1 << ','
                   << block.stream + 1 << ',' << std::setprecision(4) << RisReportedDb(sinr) << ',';
    };
    std::ostream& row = startRow((uplink ? *m_uplink : m_downlink).Stream(), block.sinr);
    row << block.bits << ',' << block.decoded;
    if (*m_wideband)
    {
        row << ',' << (block.subbandSinrs.size() > 1 ? 0 : block.subband + 1);
        for (const auto& [subband, sinr] : block.subbandSinrs)
        {
            startRow(m_subbands->Stream(), sinr) << subband + 1 << ',' << uplink << '\n';
        }
    }
    row << '\n';
}

void
RisBlockTables::Commit(const RisNetwork* network)
{
    Start(network);
    m_downlink.Commit();
    m_uplink ? m_uplink->Commit() : m_folder.RemoveStale("sinr-uplink.csv", BLOCK_COLUMNS);
    m_subbands ? m_subbands->Commit() : m_folder.RemoveStale("sinr-subbands.csv", SUBBAND_COLUMNS);
}

} // namespace ns3
