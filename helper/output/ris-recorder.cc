// SPDX-License-Identifier: GPL-2.0-only

#include "ris-recorder.h"

#include "../../model/bmm/surface/bmm-surface-model.h"
#include "../../model/channel/ris-scene-state.h"
#include "../../model/control/cell/ris-cells.h"
#include "../../model/control/ris-problem-builder.h"
#include "../ris-sizes.h"
#include "ris-block-tables.h"
#include "ris-output-folder.h"
#include "ris-scene-tables.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-output-file.h"
#include "ns3/bmm-problem-file.h"
#include "ns3/log.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <sstream>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisRecorder");

namespace
{

/// The first bytes of the module's output files, by which those of an earlier run are recognized.
constexpr const char* MAT_SIGNATURE = "MATLAB 5.0 MAT-file, written by the ris module";
constexpr const char* COVERAGE_SIGNATURE = "x_m,y_m,with_db,without_db";
constexpr const char* REPORT_SIGNATURE =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta name=\"viewport\"";

} // namespace

class RisRecorder::Files
{
  public:
    Files(const std::string& folder, Ptr<RisScene> scene)
        : m_folder(folder),
          m_scene(scene),
          m_flows(m_folder / "flows.csv"),
          m_blocks(m_folder)
    {
    }

    /**
     * Connects to the trace sources of the scene's network and controller, if they exist and are
     * not connected yet. The callbacks hold only a weak pointer, so that a recorder that is
     * destroyed without Commit() leaves no files behind.
     */
    static void Listen(const std::weak_ptr<Files>& weak)
    {
        const auto files = weak.lock();
        const auto network = files ? files->m_scene->GetObject<RisNetwork>() : nullptr;
        if (!network)
        {
            return;
        }
        if (!std::exchange(files->m_network, network))
        {
            network->TraceConnectWithoutContext("RxBlock",
                                                Bind<RisBlockReport>(weak, &Files::OnBlock));
        }
        if (const auto controller = network->GetObject<RisController>();
            controller && !files->m_channels)
        {
            files->m_channels.emplace(files->m_folder / "channels.mat");
            files->m_designs.emplace(files->m_folder / "design.mat");
            files->m_uplinks.emplace(files->m_folder / "design-uplink.mat");
            controller->TraceConnectWithoutContext("Design",
                                                   Bind<RisDesignReport>(weak, &Files::OnDesign));
        }
    }

    void Commit(const RisFlowHelper& flows, bool geometry)
    {
        // Save the measurements first, so that they survive a failure in any later step.
        flows.WriteCsv(m_flows.Stream());
        m_flows.Commit();
        m_blocks.Commit(PeekPointer(m_network));
        m_folder.RemoveStale("report.html", REPORT_SIGNATURE);
        m_folder.RemoveStale("coverage.csv", COVERAGE_SIGNATURE);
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
        m_hasUplinks ? m_uplinks->Commit()
                     : m_folder.RemoveStale("design-uplink.mat", MAT_SIGNATURE);
        m_estimates ? m_estimates->Commit() : m_folder.RemoveStale("estimates.mat", MAT_SIGNATURE);
        Write("flow-nodes.csv", [&](std::ostream& stream) { flows.WriteNodesCsv(stream); });
        if (RisSceneState::Of(*m_scene).destroyed)
        {
            RisWarn("a RisRecorder is committed after Simulator::Destroy, so phases.csv, "
                    "layout.csv and "
                    "coverage.csv have no rows; commit it before");
            geometry = false;
        }
        Write("phases.csv", [this](std::ostream& stream) { RisWritePhases(stream, m_scene); });
        const Ptr<RisScene> placed = geometry ? m_scene : nullptr;
        Write("layout.csv", [&](std::ostream& stream) { RisWriteLayout(stream, placed); });
        Write("coverage.csv",
              [&](std::ostream& stream) { WriteCoverage(stream, m_tooLarge ? nullptr : placed); });
    }

    bool recordsAll{false};

  private:
    void Write(const std::string& name, const std::function<void(std::ostream&)>& fill) const
    {
        bmm::OutputFile file(m_folder / name);
        fill(file.Stream());
        file.Commit();
    }

    /// Writes the coverage map. If a channel model fails at one of its points, this warns and
    /// writes only the header instead of failing the run.
    static void WriteCoverage(std::ostream& stream, Ptr<RisScene> scene)
    {
        struct ScopedThrowOnError
        {
            ~ScopedThrowOnError()
            {
                RisThrowOnError(previous);
            }

            bool previous{RisThrowOnError(true)};
        };

        const ScopedThrowOnError throwing;
        std::ostringstream table;
        table.imbue(stream.getloc());
        try
        {
            RisWriteCoverage(table, scene);
            stream << table.str();
        }
        catch (const bmm::Error& error)
        {
            RisWarn(std::string("coverage.csv has no rows: ") + error.what());
            RisWriteCoverage(stream, nullptr);
        }
    }

    template <class Report>
    static Callback<void, const Report&> Bind(const std::weak_ptr<Files>& weak,
                                              void (Files::*handler)(const Report&))
    {
        return Callback<void, const Report&>([weak, handler](const Report& report) {
            if (const auto files = weak.lock())
            {
                RisChecked([&] { (*files.*handler)(report); });
            }
        });
    }

    /// Whether cells design for themselves, and have so many hops that the MAT files would take
    /// many times the work of the run.
    bool IsTooLarge() const
    {
        // Of the hops to and from the surfaces in one snapshot. It is 2 MB, or 12 cells of
        // ris-city.
        constexpr double MOST_ENTRIES = 1 << 17;
        double antennas = 0;
        for (const auto& device : m_network->GetDevices())
        {
            antennas += device->GetPhy()->GetAntennas()->GetNElements();
        }
        const auto elements = double(RisCountSurfaceElements(*m_scene));
        StringValue coordination;
        m_scene->GetObject<RisController>()->GetAttribute("Coordination", coordination);
        return !recordsAll && coordination.Get() == "cell" &&
               RisListStations(*m_network).size() > 1 && antennas * elements > MOST_ENTRIES;
    }

    void OnDesign(const RisDesignReport& report)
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
            RisWarn(
                "channels.mat and design.mat hold only the links of the first design, since their "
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

    void Append(const RisDesignReport& report)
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
            RisWarn(
                "estimates.mat is left out, since only some of the designs have had a sounding");
            m_estimates.reset();
        }
        if (m_estimates)
        {
            m_estimates->Append(*estimate);
        }
    }

    /// Appends the uplink's grants and phases, with the links in the order of `downlink`.
    void AppendUplink(const RisController& controller,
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
                const auto grant =
                    std::find_if(grants.begin(), grants.end(), [&](const RisGrant& one) {
                        return one.link == link && one.subband == links.subband;
                    });
                rates.push_back(grant != grants.end() ? grant->sinrs.array().log1p().sum() / M_LN2
                                                      : 0);
            }
        }
        result.rates = Eigen::Map<Eigen::VectorXd>(rates.data(), Eigen::Index(rates.size()));
        if (!rates.empty())
        {
            m_uplinks->Append(sizes, result);
        }
        m_hasUplinks = m_hasUplinks || !grants.empty();
    }

    void OnBlock(const RisBlockReport& block)
    {
        // The snapshot column counts the designs applied by the time the block was sent. A design
        // that took effect later in the slot did not apply to this block.
        m_blocks.Add(*m_network,
                     block,
                     std::upper_bound(m_applied.begin(), m_applied.end(), block.began) -
                         m_applied.begin());
    }

    RisOutputFolder m_folder;
    Ptr<RisScene> m_scene;
    Ptr<RisNetwork> m_network;
    bmm::OutputFile m_flows;
    RisBlockTables m_blocks;
    std::optional<bmm::ProblemWriter> m_channels;
    std::optional<bmm::ProblemWriter> m_estimates;
    std::optional<bmm::DesignWriter> m_designs;
    std::optional<bmm::DesignWriter> m_uplinks;
    std::vector<Ptr<RisLink>> m_links;
    bool m_hasUplinks{false}; ///< whether any snapshot has had a grant for one
    bool m_tooLarge{false};   ///< whether the MAT files and the map are left out for their size
    uint32_t m_lastCell{0};   ///< of the last report
    bool m_stopped{false};    ///< whether recording to the two MAT files has stopped
    bool m_hasSnapshots{false};
    std::vector<Time> m_applied; ///< when each design took effect
};

RisRecorder::RisRecorder(const std::string& folder, Ptr<RisScene> scene)
{
    RisChecked([&] {
        m_files = std::make_shared<Files>(folder, scene);
        Files::Listen(m_files);
    });
    RisSceneState::Of(*scene).onAggregate.emplace_back(
        [files = std::weak_ptr(m_files)] { RisChecked([&] { Files::Listen(files); }); });
}

RisRecorder::~RisRecorder() = default;

void
RisRecorder::RecordAll()
{
    if (m_files)
    {
        m_files->recordsAll = true;
    }
}

void
RisRecorder::Commit(const RisFlowHelper& flows, bool geometry)
{
    NS_LOG_FUNCTION(this << geometry);
    if (!m_files)
    {
        RisFail("a RisRecorder is committed twice");
    }
    RisChecked([&] { std::exchange(m_files, nullptr)->Commit(flows, geometry); });
}

} // namespace ns3
