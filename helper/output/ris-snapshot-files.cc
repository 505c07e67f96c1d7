// SPDX-License-Identifier: GPL-2.0-only

#include "ris-snapshot-files.h"

#include "../../model/bmm/surface/bmm-surface-model.h"
#include "../../model/control/cell/ris-cells.h"
#include "../../model/control/ris-problem-builder.h"
#include "../ris-sizes.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// The first bytes of the module's MAT files, by which those of an earlier run are recognized.
constexpr const char* MAT_SIGNATURE = "MATLAB 5.0 MAT-file, written by the ris module";

} // namespace

RisSnapshotFiles::RisSnapshotFiles(const RisOutputFolder& folder)
    : m_folder(folder)
{
}

void
RisSnapshotFiles::Open(Ptr<RisNetwork> network)
{
    m_network = network;
    m_scene = network->GetScene();
    m_channels.emplace(m_folder / "channels.mat");
    m_designs.emplace(m_folder / "design.mat");
    m_uplinks.emplace(m_folder / "design-uplink.mat");
}

bool
RisSnapshotFiles::IsOpen() const
{
    return m_channels.has_value();
}

void
RisSnapshotFiles::RecordAll()
{
    m_recordsAll = true;
}

bool
RisSnapshotFiles::AreLeftOutForSize() const
{
    return m_tooLarge;
}

bool
RisSnapshotFiles::IsTooLarge() const
{
    // Of the hops to and from the surfaces in one snapshot. It is 2 MB, or 12 cells of ris-city.
    constexpr double MOST_ENTRIES = 1 << 17;
    double antennas = 0;
    for (const auto& device : m_network->GetDevices())
    {
        antennas += device->GetPhy()->GetAntennas()->GetNElements();
    }
    const auto elements = double(RisCountSurfaceElements(*m_scene));
    StringValue coordination;
    m_scene->GetObject<RisController>()->GetAttribute("Coordination", coordination);
    return !m_recordsAll && coordination.Get() == "cell" &&
           RisListStations(*m_network).size() > 1 && antennas * elements > MOST_ENTRIES;
}

void
RisSnapshotFiles::Add(const RisDesignReport& report)
{
    // The designs of cells that take effect together make one snapshot.
    if (report.cell > std::exchange(m_lastCell, report.cell) && !m_applied.empty() &&
        m_applied.back() == Simulator::Now())
    {
        return;
    }
    if (m_applied.empty() && IsTooLarge())
    {
        RisWarn("the MAT files and the coverage map of so large a network are left out; "
                "--record-all, or RisRecorder::RecordAll, writes them");
        m_tooLarge = m_stopped = true;
    }
    for (const auto& surface : report.problem.surfaces)
    {
        if (surface.model != bmm::Surface().model &&
            bmm::GetSurfaceKind(surface.model).variables.empty() && !m_stopped)
        {
            RisWarn("channels.mat cannot hold a surface of the model " + surface.model +
                    ", so channels.mat and design.mat are left out, or end here");
            m_stopped = true;
        }
    }
    if (m_applied.empty())
    {
        m_links = m_network->GetLinks();
    }
    else if (m_links.size() < m_network->GetLinks().size())
    {
        RisWarn("channels.mat and design.mat hold only the links of the first design, since their "
                "sizes are fixed; to have a later user in them, install it at the start as an "
                "inactive link");
    }
    try
    {
        if (!m_stopped)
        {
            Append(report);
            m_hasSnapshots = true;
        }
    }
    catch (const bmm::Error& error)
    {
        // If a file reaches its size limit or the dimensions change, stop recording designs but
        // let the run continue. An error at the first design is passed on.
        if (m_applied.empty())
        {
            throw;
        }
        RisWarn("only the first " + std::to_string(m_applied.size()) +
                " designs are recorded: " + error.what());
        m_stopped = true;
    }
    m_applied.push_back(Simulator::Now());
}

void
RisSnapshotFiles::Append(const RisDesignReport& report)
{
    const auto controller = m_scene->GetObject<RisController>();
    const bmm::Problem problem = controller->GetTrueProblem(m_links);
    bmm::Result result = report.result;
    result.design = controller->GetDesignInForce(m_links);
    result.rates = bmm::Rates(problem, result.design);
    m_channels->Append(problem);
    m_designs->Append(problem, result);
    AppendUplink(*controller, problem, report.uplink ? report.uplink->result : bmm::Result());
    const std::optional<bmm::Problem> estimate = controller->GetEstimatedProblem(m_links);
    if (estimate && m_applied.empty())
    {
        m_estimates.emplace(m_folder / "estimates.mat");
    }
    if (bool(estimate) != bool(m_estimates))
    {
        RisWarn("estimates.mat is left out, since only some of the designs have had a sounding");
        m_estimates.reset();
    }
    if (m_estimates)
    {
        m_estimates->Append(*estimate);
    }
}

void
RisSnapshotFiles::AppendUplink(const RisController& controller,
                               const bmm::Problem& downlink,
                               bmm::Result result)
{
    const std::vector<RisGrant>& grants = m_network->GetUplinkGrants();
    const RisProblemBuilder builder(m_scene,
                                    m_links,
                                    std::vector<double>(m_links.size()),
                                    {m_scene, {}, {}});
    bmm::Problem sizes{downlink.surfaces, {}};
    result.design = {{}, controller.GetUplinkPhases()};
    std::vector<double> rates;
    for (const RisResourceLinks& links : builder.ListLinks())
    {
        const bmm::Resource& given = downlink.resources[sizes.resources.size()];
        bmm::Resource& resource = sizes.resources.emplace_back();
        for (const bmm::Link& link : given.links)
        {
            resource.links.push_back({bmm::Index(resource.links.size()), 1, link.streams});
            resource.transmitters.push_back({link.antennas, 1, {}});
        }
        resource.direct.resize(0, given.direct.rows());
        result.design.precoders.push_back(RisAssemblePrecoder(resource, links, grants));
        for (const auto& link : links.links)
        {
            const auto grant = std::find_if(grants.begin(), grants.end(), [&](const RisGrant& one) {
                return one.link == link && one.subband == links.subband;
            });
            rates.push_back(grant != grants.end() ? grant->sinrs.array().log1p().sum() / M_LN2 : 0);
        }
    }
    result.rates = Eigen::Map<Eigen::VectorXd>(rates.data(), Eigen::Index(rates.size()));
    if (!rates.empty())
    {
        m_uplinks->Append(sizes, result);
    }
    m_hasUplinks = m_hasUplinks || !grants.empty();
}

size_t
RisSnapshotFiles::CountDesignsUntil(Time time) const
{
    return std::upper_bound(m_applied.begin(), m_applied.end(), time) - m_applied.begin();
}

void
RisSnapshotFiles::Commit()
{
    if (!m_hasSnapshots)
    {
        m_folder.RemoveStale("channels.mat", MAT_SIGNATURE);
        m_folder.RemoveStale("design.mat", MAT_SIGNATURE);
    }
    else
    {
        m_channels->Commit();
        m_designs->Commit();
    }
    m_hasUplinks ? m_uplinks->Commit() : m_folder.RemoveStale("design-uplink.mat", MAT_SIGNATURE);
    m_estimates ? m_estimates->Commit() : m_folder.RemoveStale("estimates.mat", MAT_SIGNATURE);
}

} // namespace ns3
