// SPDX-License-Identifier: GPL-2.0-only

#include "ris-recorder.h"

#include "../../model/channel/ris-scene-state.h"
#include "ris-decibels.h"
#include "ris-output-folder.h"
#include "ris-scene-tables.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-output-file.h"
#include "ns3/bmm-problem-file.h"
#include "ns3/log.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <iomanip>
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
          m_sinr(m_folder / "sinr.csv")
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
            controller->TraceConnectWithoutContext("Design",
                                                   Bind<RisDesignReport>(weak, &Files::OnDesign));
        }
    }

    void Commit(const RisFlowHelper& flows, bool geometry)
    {
        // Save the measurements first, so that they survive a failure in any later step.
        flows.WriteCsv(m_flows.Stream());
        m_flows.Commit();
        StartSinrTable();
        m_sinr.Commit();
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
        Write("coverage.csv", [&](std::ostream& stream) { WriteCoverage(stream, placed); });
    }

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

    void StartSinrTable()
    {
        if (!m_wideband)
        {
            UintegerValue subbands(1);
            if (m_network)
            {
                m_network->GetAttribute("Subbands", subbands);
            }
            m_wideband = subbands.Get() > 1;
            m_sinr.Stream() << "time_s,snapshot,link,stream,sinr_db,bits,ok"
                            << (*m_wideband ? ",subband\n" : "\n") << std::fixed;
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

    void OnDesign(const RisDesignReport& report)
    {
        for (const auto& surface : report.problem.surfaces)
        {
            if (surface.model != bmm::Surface().model && !m_stopped)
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

    void OnBlock(const RisBlockReport& block)
    {
        if (block.direction != RisDirection::FORWARD)
        {
            return;
        }
        StartSinrTable();
        // The snapshot column counts the designs applied by the time the block was sent. A design
        // that took effect later in the slot did not apply to this block.
        std::ostream& row = m_sinr.Stream();
        row << std::setprecision(3) << block.sent.GetSeconds() << ','
            << std::upper_bound(m_applied.begin(), m_applied.end(), block.began) - m_applied.begin()
            << ',' << block.link + 1 << ',' << block.stream + 1 << ',' << std::setprecision(4)
            << RisReportedDb(block.sinr) << ',' << block.bits << ',' << block.decoded;
        if (*m_wideband)
        {
            row << ',' << block.subband + 1;
        }
        row << '\n';
    }

    RisOutputFolder m_folder;
    Ptr<RisScene> m_scene;
    Ptr<RisNetwork> m_network;
    bmm::OutputFile m_flows;
    bmm::OutputFile m_sinr;
    std::optional<bmm::ProblemWriter> m_channels;
    std::optional<bmm::ProblemWriter> m_estimates;
    std::optional<bmm::DesignWriter> m_designs;
    std::vector<Ptr<RisLink>> m_links;
    /// Whether there are several subbands. It is unset until sinr.csv has its header.
    std::optional<bool> m_wideband;
    bool m_stopped{false}; ///< whether recording to the two MAT files has stopped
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
