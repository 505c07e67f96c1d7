// SPDX-License-Identifier: GPL-2.0-only

#include "ris-recorder.h"

#include "../../model/channel/ris-scene-state.h"
#include "ris-block-tables.h"
#include "ris-output-folder.h"
#include "ris-scene-tables.h"
#include "ris-snapshot-files.h"

#include "ns3/bmm-output-file.h"
#include "ns3/log.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-error.h"

#include <sstream>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisRecorder");

namespace
{

/// The first bytes of utils/report.py's page, by which that of an earlier run is recognized.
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
          m_blocks(m_folder),
          m_snapshots(m_folder)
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
            controller && !files->m_snapshots.IsOpen())
        {
            files->m_snapshots.Open(network);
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
        m_folder.RemoveStale("coverage.csv", RIS_COVERAGE_COLUMNS);
        m_snapshots.Commit();
        Write("flow-nodes.csv", [&](std::ostream& stream) { flows.WriteNodesCsv(stream); });
        if (RisSceneState::Of(*m_scene).destroyed)
        {
            RisWarn("a RisRecorder is committed after Simulator::Destroy, so phases.csv, "
                    "layout.csv and coverage.csv have no rows; commit it before");
            geometry = false;
        }
        Write("phases.csv", [this](std::ostream& stream) { RisWritePhases(stream, m_scene); });
        const Ptr<RisScene> placed = geometry ? m_scene : nullptr;
        Write("layout.csv", [&](std::ostream& stream) { RisWriteLayout(stream, placed); });
        Write("coverage.csv", [&](std::ostream& stream) {
            WriteCoverage(stream, m_snapshots.AreLeftOutForSize() ? nullptr : placed);
        });
    }

    void RecordAll()
    {
        m_snapshots.RecordAll();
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
        m_snapshots.Add(report);
    }

    void OnBlock(const RisBlockReport& block)
    {
        // A design that took effect later in the slot did not apply to this block.
        m_blocks.Add(*m_network, block, m_snapshots.CountDesignsUntil(block.began));
    }

    RisOutputFolder m_folder;
    Ptr<RisScene> m_scene;
    Ptr<RisNetwork> m_network;
    bmm::OutputFile m_flows;
    RisBlockTables m_blocks;
    RisSnapshotFiles m_snapshots;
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
        m_files->RecordAll();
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
