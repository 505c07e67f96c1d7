// SPDX-License-Identifier: GPL-2.0-only

#include "ris-link-meter.h"

#include "../ris-sizes.h"
#include "ris-decibels.h"

#include <iomanip>
#include <sstream>

namespace ns3
{

RisLinkMeter::RisLinkMeter(Ptr<RisNetwork> network, Ptr<RisController> controller)
    : m_links(network->GetLinks().size()),
      m_cells(m_links.size())
{
    const uint32_t blocks = RisCountResourceBlocks(*network);
    for (const RisSubband& subband : network->GetSubbands())
    {
        m_shares.push_back(double(subband.blocks) / blocks);
    }
    for (const auto& device : network->GetDevices())
    {
        device->GetPhy()->TraceConnectWithoutContext("RxBlock",
                                                     MakeCallback(&RisLinkMeter::OnBlock, this));
    }
    controller->TraceConnectWithoutContext("Design", MakeCallback(&RisLinkMeter::OnDesign, this));
}

void
RisLinkMeter::OnBlock(const RisBlockReport& block)
{
    if (block.link < m_links.size())
    {
        Sums& sums = m_links[block.link][size_t(block.direction)];
        ++sums.blocks;
        sums.lost += !block.decoded;
        sums.sinrDb += RisReportedDb(block.sinr);
    }
}

void
RisLinkMeter::OnDesign(const RisDesignReport& design)
{
    ++m_designs[design.cell];
    m_hasUplinkGrants = m_hasUplinkGrants || (design.uplink && !design.uplink->grants.empty());
    for (size_t i = 0; i < design.grants.size(); ++i)
    {
        if (const RisGrant& grant = design.grants[i]; grant.link->GetIndex() < m_links.size())
        {
            m_cells[grant.link->GetIndex()] = design.cell;
            m_links[grant.link->GetIndex()][size_t(RisDirection::FORWARD)].rate +=
                m_shares.at(grant.subband) * design.result.rates[i];
        }
    }
    for (size_t i = 0; design.uplink && i < design.uplink->grants.size(); ++i)
    {
        if (const RisGrant& grant = design.uplink->grants[i];
            grant.link->GetIndex() < m_links.size())
        {
            m_cells[grant.link->GetIndex()] = design.cell;
            m_links[grant.link->GetIndex()][size_t(RisDirection::REVERSE)].rate +=
                m_shares.at(grant.subband) * grant.sinrs.array().log1p().sum() / M_LN2;
        }
    }
}

std::vector<RisLinkResult>
RisLinkMeter::GetResults(const RisFlowHelper& flows,
                         const std::vector<RisDirection>& directions) const
{
    std::vector<RisLinkResult> results;
    for (const auto& flow : flows.GetResults())
    {
        const size_t link = results.size() % m_links.size();
        const RisDirection direction = directions.at(results.size() / m_links.size());
        const bool designed = direction == RisDirection::FORWARD || m_hasUplinkGrants;
        const Sums& sums = m_links[link][size_t(direction)];
        const auto designs = m_designs.find(m_cells[link]);
        results.push_back({flow,
                           sums.blocks > 0 ? sums.sinrDb / sums.blocks : NAN,
                           !designed                    ? NAN
                           : designs != m_designs.end() ? sums.rate / designs->second
                                                        : 0,
                           sums.lost / std::max(sums.blocks, 1.0)});
    }
    return results;
}

void
RisPrintLinks(std::ostream& stream,
              const std::vector<std::pair<std::string, std::vector<RisLinkResult>>>& runs)
{
    using Cells = std::array<std::string, 4>;
    const auto number = [](double value, int digits) {
        std::ostringstream text;
        text << std::fixed << std::setprecision(digits) << value;
        return std::isnan(value) ? "-" : text.str();
    };
    const auto row = [&](const std::string& label, const auto& cellsOf) {
        std::ostringstream line;
        line << std::setw(5) << label;
        for (const auto& run : runs)
        {
            const Cells cells = cellsOf(run.second);
            line << " |" << std::setw(6) << cells[0] << std::setw(10) << cells[1] << std::setw(9)
                 << cells[2] << std::setw(8) << cells[3];
        }
        stream << line.str().erase(line.str().find_last_not_of(' ') + 1) << '\n';
    };

    std::string titles(5, ' ');
    for (size_t i = 0; i < runs.size(); ++i)
    {
        titles.resize(5 + 35 * i, ' ');
        titles += " |  " + runs[i].first;
    }
    stream << titles << '\n';
    row("", [](const auto&) { return Cells{"SINR", "designed", "goodput", "delay"}; });
    row("user", [](const auto&) { return Cells{"dB", "bit/s/Hz", "Mbit/s", "ms"}; });
    for (size_t k = 0; k < runs[0].second.size(); ++k)
    {
        row(std::to_string(k + 1), [&](const auto& links) {
            return Cells{number(links[k].sinrDb, 1),
                         number(links[k].designedRate, 2),
                         number(links[k].flow.goodput, 2),
                         number(links[k].flow.delay, 1)};
        });
    }
    row("total", [&](const auto& links) {
        double rate = 0;
        double goodput = 0;
        for (const auto& link : links)
        {
            rate += link.designedRate;
            goodput += link.flow.goodput;
        }
        return Cells{"", number(rate, 2), number(goodput, 2), ""};
    });
}

} // namespace ns3
