// SPDX-License-Identifier: GPL-2.0-only

#include "ris-recorder.h"

#include "ris-scene-tables.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-output-file.h"
#include "ns3/bmm-problem-file.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <filesystem>
#include <iomanip>
#include <iostream>

namespace ns3
{

class RisRecorder::Files
{
  public:
    Files(const std::string& folder, Ptr<RisScene> scene)
        : m_folder(MakeFolder(folder)),
          m_scene(scene),
          m_flows(m_folder / "flows.csv"),
          m_sinr(m_folder / "sinr.csv")
    {
    }

    /// The callbacks hold only a weak pointer, so that a recorder that is dropped leaves nothing.
    static void Listen(const std::shared_ptr<Files>& files)
    {
        // Stock devices get a sinr.csv without rows, so that an earlier run's is not taken for
        // theirs.
        const auto network = files->m_scene->GetObject<RisNetwork>();
        files->m_wideband = network && network->GetSubbands().size() > 1;
        files->m_sinr.Stream() << "time_s,snapshot,link,stream,sinr_db,bits,ok"
                               << (files->m_wideband ? ",subband\n" : "\n") << std::fixed;
        if (!network)
        {
            return;
        }
        const std::weak_ptr<Files> weak = files;
        files->m_links = network->GetLinks();

        for (const auto& device : network->GetDevices())
        {
            device->GetPhy()->TraceConnectWithoutContext(
                "RxBlock",
                Bind<RisBlockReport>(weak, &Files::OnBlock));
        }
        if (const auto controller = files->m_scene->GetObject<RisController>())
        {
            files->m_channels.emplace(files->m_folder / "channels.mat");
            files->m_designs.emplace(files->m_folder / "design.mat");
            controller->TraceConnectWithoutContext("Design",
                                                   Bind<RisDesignReport>(weak, &Files::OnDesign));
        }
    }

    void Commit(const RisFlowHelper& flows, bool geometry)
    {
        std::vector<bmm::OutputFile> tables;
        flows.WriteCsv(tables.emplace_back(std::move(m_flows)).Stream());
        RisWritePhases(tables.emplace_back(m_folder / "phases.csv").Stream(), m_scene);
        // Without a geometry these have no rows, so that none of an earlier run is taken for this
        // one's.
        const Ptr<RisScene> placed = geometry ? m_scene : nullptr;
        RisWriteLayout(tables.emplace_back(m_folder / "layout.csv").Stream(), placed);
        RisWriteCoverage(tables.emplace_back(m_folder / "coverage.csv").Stream(), placed);
        tables.push_back(std::move(m_sinr));
        if (m_snapshots > 0)
        {
            m_channels->Commit();
            m_designs->Commit();
        }
        else if (m_channels)
        {
            // No design has taken effect, and those of an earlier run must not pass for this one's.
            std::filesystem::remove(m_folder / "channels.mat");
            std::filesystem::remove(m_folder / "design.mat");
        }
        for (auto& table : tables)
        {
            table.Commit();
        }
    }

  private:
    static std::filesystem::path MakeFolder(const std::string& folder)
    {
        std::error_code error;
        std::filesystem::create_directories(folder, error);
        if (error)
        {
            throw bmm::Error(folder + ": cannot make the folder: " + error.message());
        }
        return folder;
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
        try
        {
            if (!m_stopped)
            {
                Append(report);
            }
        }
        catch (const bmm::Error& error)
        {
            // A file that is full, or sizes that have changed, are no reason to lose the run.
            if (m_snapshots == 0)
            {
                throw;
            }
            std::cerr << "only the first " << m_snapshots
                      << " designs are recorded: " << error.what() << '\n';
            m_stopped = true;
        }
        m_before = m_applied == Simulator::Now() ? m_before : m_snapshots;
        m_applied = Simulator::Now();
        ++m_snapshots;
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
    }

    void OnBlock(const RisBlockReport& block)
    {
        if (block.direction != RisDirection::FORWARD)
        {
            return;
        }
        // A design that is applied in mid-slot is not the one that the block was sent with.
        std::ostream& row = m_sinr.Stream();
        row << std::setprecision(3) << block.sent.GetSeconds() << ','
            << (block.sent < m_applied ? m_before : m_snapshots) << ',' << block.link + 1 << ','
            << block.stream + 1 << ',' << std::setprecision(4)
            << 10 * std::log10(std::max(block.sinr, 1e-30)) << ',' << block.bits << ','
            << block.decoded;
        if (m_wideband)
        {
            row << ',' << block.subband + 1;
        }
        row << '\n';
    }

    std::filesystem::path m_folder;
    Ptr<RisScene> m_scene;
    bmm::OutputFile m_flows;
    bmm::OutputFile m_sinr;
    std::optional<bmm::ProblemWriter> m_channels;
    std::optional<bmm::DesignWriter> m_designs;
    std::vector<Ptr<RisLink>> m_links;
    bool m_wideband{false};
    bool m_stopped{false}; ///< the two files of snapshots take no more
    uint64_t m_snapshots{0};
    Time m_applied;       ///< when the last design took effect
    uint64_t m_before{0}; ///< the snapshot in force until then
};

RisRecorder::RisRecorder(const std::string& folder, Ptr<RisScene> scene)
{
    RisChecked([&] {
        m_files = std::make_shared<Files>(folder, scene);
        Files::Listen(m_files);
    });
}

RisRecorder::~RisRecorder() = default;

void
RisRecorder::Commit(const RisFlowHelper& flows, bool geometry)
{
    if (!m_files)
    {
        RisFail("a RisRecorder is committed twice");
    }
    RisChecked([&] { std::exchange(m_files, nullptr)->Commit(flows, geometry); });
}

} // namespace ns3
