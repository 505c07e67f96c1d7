// SPDX-License-Identifier: GPL-2.0-only

// A run's files: what they hold, and that none is lost or left over.

#include "ris-test-scene.h"

#include "ns3/building.h"
#include "ns3/hybrid-buildings-propagation-loss-model.h"
#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-recorder.h"
#include "ns3/ris-scenario.h"

#include <filesystem>
#include <fstream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;

namespace fs = std::filesystem;

/// The rows of a table of numbers.
std::vector<std::vector<double>>
Rows(const std::string& path)
{
    std::vector<std::vector<double>> rows;
    std::ifstream file(path);
    std::string line;
    for (std::getline(file, line); std::getline(file, line);)
    {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');)
        {
            rows.back().push_back(std::stod(cell));
        }
    }
    return rows;
}

/// The row of coverage.csv that is nearest to a point.
std::vector<double>
MapAt(const std::string& folder, double x, double y)
{
    const auto rows = Rows(folder + "/coverage.csv");
    return *std::min_element(rows.begin(), rows.end(), [x, y](const auto& a, const auto& b) {
        return std::hypot(a[0] - x, a[1] - y) < std::hypot(b[0] - x, b[1] - y);
    });
}

void
RecorderFirst(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    RisRecorder recorder(t.TempFile("out"), scene.GetScene());
    const auto devices = scene.Cell(1);
    RisOptimizerHelper().Install(devices);
    RisFlowHelper flows;
    flows.Install(devices, DataRate("1Mbps"));
    Scene::Advance(MilliSeconds(25));
    const auto late = scene.Join(devices.Get(0), Scene::At({100, 0, 0}));
    int blocks = 0;
    RisListen<const RisBlockReport&>(late->GetPhy(), "RxBlock", [&blocks](const RisBlockReport&) {
        ++blocks;
    });
    for (int i = 0; i < 9; ++i)
    {
        devices.Get(0)->Send(Create<Packet>(1400), late->GetAddress(), 1);
    }
    Scene::Advance(MilliSeconds(30));
    recorder.Commit(flows, false);
    const auto rows = Rows(t.TempFile("out/sinr.csv"));
    t.True(blocks > 0 && blocks == std::count_if(rows.begin(),
                                                 rows.end(),
                                                 [](const auto& row) { return row[2] == 2; }),
           "the user who joined has rows");
    t.Near(bmm::ProblemFile(t.TempFile("out/channels.mat")).Snapshots(), 6, 0, "designs");
    t.True(warnings.Have("only the links of the first design"), warnings.Text());
    t.True(Rows(t.TempFile("out/flow-nodes.csv")) ==
               std::vector<std::vector<double>>{{1,
                                                 double(devices.Get(0)->GetNode()->GetId()),
                                                 double(devices.Get(1)->GetNode()->GetId())}},
           "the flow's nodes");
}

void
MapAmongBuildings(RisTest& t)
{
    Scene scene;
    // They overlap, which ns-3 allows as long as no node stands there.
    CreateObject<Building>()->SetBoundaries(Box(20, 35, -5, 5, 0, 20));
    CreateObject<Building>()->SetBoundaries(Box(30, 45, -5, 5, 0, 20));
    Config::SetDefault("ns3::BuildingsPropagationLossModel::ShadowSigmaOutdoor", DoubleValue(0));
    scene.SetHopModel("ns3::RisFreeSpaceHopModel",
                      "PathLoss",
                      PointerValue(CreateObject<HybridBuildingsPropagationLossModel>()));
    scene.SetAntennas(1);
    const auto station = Scene::At({0, 0, 10});
    const auto user = Scene::At({70, 10, 1.5});
    scene.InstallCell(station, user);
    RisRecorder(t.TempFile("out"), scene.GetScene()).Commit(RisFlowHelper());
    t.Near(MapAt(t.TempFile("out"), 70, 10)[2], scene.GainDb(station, user), 0.3, "dB at the user");
}

void
MapOfThreeGpp(RisTest& t)
{
    Config::SetDefault("ns3::ThreeGppPropagationLossModel::ShadowingEnabled", BooleanValue(false));
    Scene scene;
    scene.FreeSpace(false);
    scene.SetHopModel(RisHopKind::FROM_SURFACE,
                      "ns3::RisThreeGppHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
    scene.SetAntennas(1);
    const auto station = Scene::At({30, 20, 9});
    scene.Surface({0, 0, 6}, 2, 256)->SteerToPoint({30, 20, 9}, {25, -10, 1.5});
    scene.InstallCell(station, Scene::At({25, -10, 1.5}));
    RisRecorder(t.TempFile("out"), scene.GetScene()).Commit(RisFlowHelper());
    double mapped = 0;
    double heard = 0;
    for (int i = 0; i < 20; ++i)
    {
        const auto point =
            MapAt(t.TempFile("out"), 24 + 0.5 * (i % 5), -11 + 0.5 * (i - i % 5) / 5);
        mapped += std::pow(10, point[2] / 10);
        heard += scene.Channel(station, Scene::At({point[0], point[1], 1.5})).squaredNorm();
    }
    t.Near(Scene::Db(mapped), Scene::Db(heard), 3, "the map and users around the focus");
}

void
MapThatFails(RisTest& t)
{
    struct OnlyAtTheUser : RisFreeSpaceHopModel
    {
        RisHop Draw(const RisHopRequest& request, std::any& memory) override
        {
            if (request.to.centre.y() < 0)
            {
                RisFail("no data there");
            }
            return RisFreeSpaceHopModel::Draw(request, memory);
        }
    };

    RisTestWarnings warnings;
    Scene scene;
    scene.GetScene()->SetHopModel(RisHopKind::DIRECT, CreateObject<OnlyAtTheUser>());
    RisFlowHelper flows;
    flows.Install(scene.Cell(2));
    RisRecorder recorder(t.TempFile("out"), scene.GetScene());
    Scene::Advance(MilliSeconds(20));
    recorder.Commit(flows);
    t.True(Rows(t.TempFile("out/flows.csv")).size() == 2 &&
               Rows(t.TempFile("out/coverage.csv")).empty(),
           "the flows are kept");
    t.True(warnings.Have("no data there"), warnings.Text());
}

void
OwnPcap(RisTest& t)
{
    const std::string folder = t.TempFile("out");
    fs::create_directories(folder);
    RisScenario scenario([&folder](RisScenario& site, RisHelper& ris) {
        const auto devices = RisScenario::Downlink(site, ris);
        ris.EnablePcap(folder + "/node", devices);
        return devices;
    });
    scenario.options.out = folder;
    scenario.options.duration = 0.005;
    scenario.Run();
    scenario.Run();
    t.True(fs::exists(folder + "/node-0-0.pcap"), "a file that the script writes is not stale");
}

void
LeftOver(RisTest& t)
{
    const std::string folder = t.TempFile("results/run");
    const auto run = [&folder](bool designed, bool commit) {
        Scene scene;
        const auto devices = scene.Cell(1);
        if (designed)
        {
            RisOptimizerHelper().Install(devices);
        }
        RisRecorder recorder(folder, scene.GetScene());
        Scene::Advance(MilliSeconds(5));
        if (commit)
        {
            recorder.Commit(RisFlowHelper(), false);
        }
    };
    run(true, false);
    t.True(!fs::exists(t.TempFile("results")), "a run that fails leaves no folder");
    run(true, true);
    run(false, false);
    t.True(fs::exists(folder + "/channels.mat"), "and leaves an earlier run whole");
    std::ofstream(folder + "/design.mat") << "the user's own";
    run(false, true);
    t.True(!fs::exists(folder + "/channels.mat"), "an earlier run's file goes");
    t.True(fs::exists(folder + "/design.mat"), "one that the module did not write stays");
}

RisTestSuite g_suite("ris-recorder",
                     {{"a recorder that comes first", RecorderFirst},
                      {"a map among buildings", MapAmongBuildings},
                      {"a map of 3GPP hops", MapOfThreeGpp},
                      {"a map that cannot be made", MapThatFails},
                      {"the script's own pcap files", OwnPcap},
                      {"files of failed and earlier runs", LeftOver}});

} // namespace
