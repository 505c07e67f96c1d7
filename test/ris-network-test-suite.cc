// SPDX-License-Identifier: GPL-2.0-only

// Uplinks, the air interface, and cells that design for themselves.

#include "ris-test-scene.h"

#include "ns3/ris-flow-helper.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-scenario.h"
#include "ns3/spectrum-channel.h"

#include <Eigen/LU>

using namespace ns3;

namespace
{

using Scene = RisTestScene;
using Eigen::MatrixXcd;

constexpr auto DOWN = RisDirection::FORWARD;
constexpr auto UP = RisDirection::REVERSE;

/// The paper's cells in a row.
NetDeviceContainer
InstallRow(Scene& scene, uint32_t cells, double spacing, uint32_t users = 3)
{
    NetDeviceContainer devices;
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        const double x = spacing * cell;
        scene.InstallSurfaces(Scene::At({x + 200, 0, 10}));
        NodeContainer nodes;
        for (uint32_t k = 0; k < users; ++k)
        {
            nodes.Add(Scene::At({x + 192 + 5.0 * k, 25.0 + 3 * k, 0}));
        }
        devices.Add(scene.InstallCell(Scene::At({x, 0, 10}), nodes));
    }
    return devices;
}

/// Keeps every transport block of a network.
struct Blocks : std::vector<RisBlockReport>
{
    explicit Blocks(Scene& scene)
    {
        RisListen<const RisBlockReport&>(scene.GetNetwork(),
                                         "RxBlock",
                                         [this](const RisBlockReport& block) { push_back(block); });
    }

    bool operator==(const Blocks& other) const
    {
        return std::equal(begin(),
                          end(),
                          other.begin(),
                          other.end(),
                          [](const auto& a, const auto& b) {
                              return a.sent == b.sent && a.link == b.link && a.sinr == b.sinr &&
                                     a.bits == b.bits && a.decoded == b.decoded;
                          });
    }
};

/// What the scene gives for the grants of one direction and subband, at the present time.
struct Expected
{
    Expected(Scene& scene, RisDirection direction, uint32_t subband)
    {
        const auto network = scene.GetNetwork();
        const RisSubband band = network->GetSubbands()[subband];
        for (const RisGrant& grant :
             direction == UP ? network->GetUplinkGrants() : network->GetGrants())
        {
            if (grant.subband == subband)
            {
                grants.push_back(grant);
            }
        }
        for (const RisGrant& to : grants)
        {
            const auto addressee = to.link->GetAddressee(direction);
            const double noise = addressee->GetPhy()->GetNoiseDensity() * band.blocks *
                                 network->GetResourceBlockWidth();
            heard.emplace_back();
            for (const RisGrant& from : grants)
            {
                heard.back().push_back(scene
                                           .Channel(from.link->GetSender(direction)->GetNode(),
                                                    addressee->GetNode(),
                                                    band.frequency)
                                           .lazyProduct(from.precoder) /
                                       std::sqrt(noise));
            }
        }
    }

    /// log2 det(I + the covariance of the streams that `counts`), at the addressee of one grant.
    double LogDet(size_t at, const std::function<bool(size_t grant, uint32_t stream)>& counts) const
    {
        const Eigen::Index antennas = heard[at][0].rows();
        Eigen::Matrix4cd covariance = Eigen::Matrix4cd::Identity();
        for (size_t j = 0; j < grants.size(); ++j)
        {
            for (uint32_t stream = 0; stream < heard[at][j].cols(); ++stream)
            {
                const Eigen::VectorXcd y = heard[at][j].col(stream) * double(counts(j, stream));
                covariance.topLeftCorner(antennas, antennas) += y.lazyProduct(y.adjoint());
            }
        }
        return std::log2(covariance.determinant().real());
    }

    std::vector<RisGrant> grants;
    /// By the grants of addressee and sender, over the noise.
    std::vector<std::vector<MatrixXcd>> heard;
};

/**
 * Compares the SINRs of the slot that starts at `time` with determinants from the scene. Where
 * every stream is sent, it also compares them with the grants, and returns how many it has compared
 * so.
 */
size_t
CheckSlot(RisTest& t,
          Scene& scene,
          Time time,
          RisDirection direction,
          bool cancels,
          double toleranceDb = 1e-6)
{
    const Time slot = scene.GetNetwork()->GetSlotTime();
    Scene::Advance(time + slot / 2 - Simulator::Now());
    const auto blocks = std::make_shared<std::vector<RisBlockReport>>();
    RisListen<const RisBlockReport&>(scene.GetNetwork(),
                                     "RxBlock",
                                     [blocks, time](const RisBlockReport& block) {
                                         if (block.sent == time)
                                         {
                                             blocks->push_back(block);
                                         }
                                     });
    std::vector<Expected> subbands;
    while (subbands.size() < scene.GetNetwork()->GetSubbands().size())
    {
        subbands.emplace_back(scene, direction, subbands.size());
    }
    Scene::Advance(slot);
    t.True(!blocks->empty(), "the slot carries blocks");
    size_t compared = 0;
    for (uint32_t subband = 0; subband < subbands.size(); ++subband)
    {
        const Expected& expected = subbands[subband];
        const auto& grants = expected.grants;
        const auto find = [&](size_t j, uint32_t stream) {
            return std::find_if(blocks->begin(), blocks->end(), [&](const RisBlockReport& block) {
                return block.link == grants[j].link->GetIndex() && block.stream == stream &&
                       block.subbandSinrs.count(subband);
            });
        };
        const auto isSent = [&](size_t j, uint32_t stream) {
            return find(j, stream) != blocks->end();
        };
        for (size_t k = 0; k < grants.size(); ++k)
        {
            for (uint32_t own = 0; own < grants[k].sinrs.size(); ++own)
            {
                if (!isSent(k, own))
                {
                    continue;
                }
                const auto isLeft = [&](size_t j, uint32_t stream) {
                    const bool sameArray = grants[j].link->GetAddressee(direction) ==
                                           grants[k].link->GetAddressee(direction);
                    return j == k ? stream > own : !(cancels && sameArray && j < k);
                };
                const auto sinrOf = [&](const auto& isOnAir) {
                    const auto others = [&](size_t j, uint32_t i) {
                        return isOnAir(j, i) && isLeft(j, i);
                    };
                    const auto all = [&](size_t j, uint32_t i) {
                        return others(j, i) || (j == k && i == own);
                    };
                    return std::exp2(expected.LogDet(k, all) - expected.LogDet(k, others)) - 1;
                };
                t.Near(Scene::Db(find(k, own)->subbandSinrs.at(subband) / sinrOf(isSent)),
                       0,
                       toleranceDb,
                       "dB from the scene");
                t.Near(
                    Scene::Db(grants[k].sinrs[own] / sinrOf([](size_t, uint32_t) { return true; })),
                    0,
                    std::max(toleranceDb, 1e-4),
                    "dB from the grant");
                ++compared;
            }
        }
    }
    return compared;
}

void
UplinkSinrs(RisTest& t)
{
    for (int variant = 0; variant < 16; ++variant)
    {
        const bool cancels = variant & 1;
        const uint32_t antennas = variant & 2 ? 2 : 1;
        Scene scene;
        scene.SetNetworkAttribute("Cancellation", BooleanValue(cancels));
        scene.SetNetworkAttribute("Subbands", UintegerValue(variant & 4 ? 3 : 1));
        scene.SetAntennas(4, antennas);
        scene.SetLinkAttribute("Streams", UintegerValue(antennas));
        const auto devices = InstallRow(scene, variant & 8 ? 2 : 1, 450);
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("DuplexPhases", StringValue(variant % 3 ? "shared" : "separate"));
        optimizer.Install(devices);
        RisFlowHelper flows;
        flows.InstallFlows(devices, {DOWN, UP});
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(14), UP, cancels), 2, "uplink streams");
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(16), DOWN, false), 2, "downlink streams");
    }
}

void
SeparatePhases(RisTest& t)
{
    // Different users send and receive, and the surface is their only way.
    std::map<std::string, std::array<double, 2>> snrs;
    for (const char* phases : {"shared", "separate"})
    {
        Scene scene;
        scene.FreeSpace(false);
        scene.Surface({}, 16, 16);
        scene.SetAntennas(1, 1);
        const auto devices = scene.InstallCell(Scene::At({60, -5, 9}),
                                               {Scene::At({20, 12, 0}), Scene::At({20, -12, 0})});
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("DuplexPhases", StringValue(phases));
        optimizer.Install(devices);
        RisFlowHelper flows;
        flows.InstallFlows(devices, {});
        flows.Add(scene.GetNetwork()->GetLinks()[0], DataRate(0));
        flows.AddUplink(scene.GetNetwork()->GetLinks()[1], DataRate(0));
        const Blocks blocks(scene);
        Scene::Advance(MilliSeconds(30));
        for (const RisBlockReport& block : blocks)
        {
            snrs[phases][size_t(block.direction)] = Scene::Db(block.sinr);
        }
    }
    const double snrAtUnitGain = 0 - (-169 + Scene::Db(240e3));
    t.Near(snrs["separate"][0],
           snrAtUnitGain + RisTestBudget(16, Scene::CARRIER, {60, -5, 9}, {20, 12, 0}),
           0.05,
           "the downlink has the whole surface");
    t.Near(snrs["separate"][1],
           snrAtUnitGain + RisTestBudget(16, Scene::CARRIER, {60, -5, 9}, {20, -12, 0}),
           0.05,
           "and so has the uplink");
    t.AtMost(snrs["shared"][1],
             snrs["shared"][0] - 1,
             "one pattern favours the direction with more slots");
    t.AtMost(snrs["shared"][0], snrs["separate"][0] - 0.3, "which gives up a part");
}

void
AirInterface(RisTest& t)
{
    Scene scene;
    scene.SetNetworkAttribute("Numerology", UintegerValue(2));
    scene.SetNetworkAttribute("TddPattern", StringValue("DSUUD"));
    scene.SetLinkModel("ns3::RisFiniteBlocklengthLinkModel");
    scene.FreeSpace(true);
    scene.SetAntennas(1, 1);
    const auto devices = scene.InstallCell(Scene::At({}), Scene::At({500, 0, 0}));
    RisFlowHelper flows;
    flows.InstallFlows(devices, {DOWN, UP});
    const Blocks blocks(scene);
    Scene::Advance(MicroSeconds(2600));
    t.AtLeast(blocks.size(), 9, "slots in 2.5 ms");
    const double snr =
        Scene::Db(std::pow(Scene::WAVELENGTH / (4 * M_PI * 500), 2)) + 169 - Scene::Db(4 * 240e3);
    for (const RisBlockReport& block : blocks)
    {
        t.Near(block.sent.GetNanoSeconds() % 250000, 0, 0, "a slot lasts 250 us");
        const char kind = "DSUUD"[block.sent.GetMicroSeconds() / 250 % 5];
        t.True((block.direction == UP) == (kind == 'U'), "the direction follows the pattern");
        t.Near(Scene::Db(block.sinr), snr, 1e-6, "the noise is that of 18 MHz");
        t.Near(block.bits / (25 * 12 * std::log2(1 + block.sinr)),
               kind == 'S' ? 10 : 14,
               0.2,
               "symbols");
    }
    t.Near(scene.GetNetwork()->GetShareOfTime(DOWN),
           (2 + 10.0 / 14) / 5,
           1e-12,
           "the downlink's share");
    t.Throws([&] { scene.GetNetwork()->SetAttribute("TddPattern", StringValue("DDX")); },
             "D, S and U");
}

void
FarCellsReuseTheBand(RisTest& t)
{
    // With no controller, links divide the band.
    const auto bitsOfFirstBlock = [](uint32_t cells, double spacing) {
        Scene scene;
        scene.SetPhyAttribute("TxPower", DoubleValue(30));
        const auto devices = InstallRow(scene, cells, spacing, 1);
        RisFlowHelper flows;
        flows.InstallFlows(devices, {UP});
        const Blocks blocks(scene);
        Scene::Advance(MicroSeconds(5100));
        return std::find_if(blocks.begin(),
                            blocks.end(),
                            [](const auto& block) { return block.link == 0; })
            ->bits;
    };
    t.Near(bitsOfFirstBlock(4, 100e3), bitsOfFirstBlock(1, 0), 0, "far apart");
    t.AtMost(bitsOfFirstBlock(4, 500), 0.4 * bitsOfFirstBlock(1, 0), "within earshot");
}

Ptr<RisController>
InstallCity(Scene& scene,
            uint32_t cells,
            RisOptimizerHelper optimizer,
            const std::vector<RisDirection>& directions)
{
    scene.SetPhyAttribute("TxPower", DoubleValue(30));
    const auto devices = InstallRow(scene, cells, 500);
    optimizer.SetAttribute("Coordination", StringValue("cell"));
    const auto controller = optimizer.Install(devices);
    RisFlowHelper().InstallFlows(devices, directions);
    return controller;
}

void
CellsHearEachOther(RisTest& t)
{
    for (int variant = 0; variant < 4; ++variant)
    {
        Scene scene;
        scene.SetAntennas(4, variant & 1 ? 2 : 1);
        scene.SetNetworkAttribute("Subbands", UintegerValue(variant & 1 ? 2 : 1));
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("DuplexPhases", StringValue(variant & 2 ? "separate" : "shared"));
        const auto controller = InstallCity(scene, 3, optimizer, {DOWN, UP});
        std::vector<uint32_t> cells;
        RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
            cells.push_back(report.cell);
            t.True(report.problem.surfaces.size() == 1 &&
                       report.problem.resources[0].links.size() == 3,
                   "a cell designs only its own");
        });
        // The tolerance is for the reflected paths that are left out.
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(14), UP, true, 0.05), 6, "uplink streams");
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(16), DOWN, false, 0.05), 6, "downlink streams");
        t.True(cells == std::vector<uint32_t>{0, 1, 2, 0, 1, 2}, "a report for each cell");
    }
}

void
ANeighboursSurface(RisTest& t)
{
    for (const char* phases : {"shared", "separate"})
    {
        // Both cells depend on one surface.
        Scene scene;
        scene.Surface({200, 0, 10}, 20, 20);
        const auto devices = scene.InstallPairs({Scene::At({0, 0, 10}), Scene::At({400, 0, 10})},
                                                {Scene::At({197, 5, 8}), Scene::At({204, 6, 8})});
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Coordination", StringValue("cell"));
        optimizer.SetAttribute("DuplexPhases", StringValue(phases));
        optimizer.SetAttribute("WeakPathThreshold", DoubleValue(0));
        optimizer.Install(devices);
        RisFlowHelper().InstallFlows(devices, {DOWN, UP});
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(14), UP, true), 1, "uplink streams");
        t.AtLeast(CheckSlot(t, scene, MilliSeconds(16), DOWN, false), 1, "downlink streams");
    }
}

void
TwoDevicesBesideASender(RisTest& t)
{
    Scene scene;
    scene.SetPhyAttribute("TxPower", DoubleValue(30));
    const Ptr<Node> station = Scene::At({});
    const auto devices =
        scene.InstallPairs({station, station, Scene::At({0, 900, 0})},
                           {Scene::At({90, 0, 0}), Scene::At({0, -90, 0}), Scene::At({0, 990, 0})});
    RisOptimizerHelper().Install(devices);
    RisFlowHelper flows;
    flows.InstallFlows(devices, {});
    const auto& links = scene.GetNetwork()->GetLinks();
    flows.Add(links[0], DataRate(0));
    flows.Add(links[1], DataRate(0));
    flows.AddUplink(links[2], DataRate(0));
    t.Near(CheckSlot(t, scene, MilliSeconds(12), DOWN, false), 2, 0, "downlinks as designed");
}

void
NoUplinkStarves(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(Seconds(1)));
    scene.SetNetworkAttribute("Cancellation", BooleanValue(false));
    scene.SetAntennas(1, 1);
    const auto devices = InstallRow(scene, 1, 0, 4);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("ExpectedTraffic", StringValue("up"));
    optimizer.Install(devices);
    RisFlowHelper().InstallFlows(devices, {UP});
    const Blocks blocks(scene);
    Scene::Advance(MilliSeconds(330));
    std::array<int, 4> counts{};
    for (const RisBlockReport& block : blocks)
    {
        ++counts[block.link];
    }
    std::sort(counts.begin(), counts.end());
    t.Near(counts[0], 3, 0, "blocks of a user that the design leaves out");
    t.Near(counts[3], 62, 1, "and of the one that it serves");
    t.True(warnings.Have("starves"), "that is too little for a packet, and the module says why");
}

void
CellsAvoidInterference(RisTest& t)
{
    // One user of the first cell stands beside the second base station.
    Scene scene;
    scene.FreeSpace(true);
    scene.SetAntennas(1, 1);
    NetDeviceContainer devices =
        scene.InstallCell(Scene::At({}), {Scene::At({400, 0, 0}), Scene::At({-600, 0, 0})});
    devices.Add(scene.InstallCell(Scene::At({450, 0, 0}), Scene::At({500, 0, 0})));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Coordination", StringValue("cell"));
    optimizer.Install(devices);
    RisFlowHelper().Install(devices);
    const auto powerOf = [&](size_t link) {
        return scene.GetNetwork()->GetGrants()[link].precoder.squaredNorm();
    };
    Scene::Advance(MilliSeconds(5));
    t.AtLeast(powerOf(0),
              10 * powerOf(1),
              "before it has heard the other cell, it serves the nearer user");
    Scene::Advance(MilliSeconds(10));
    t.AtLeast(powerOf(1), 10 * powerOf(0), "and then the one that is not drowned");
}

void
ASilentDirectionIsNoInterferer(RisTest& t)
{
    Scene scene;
    scene.SetPhyAttribute("TxPower", DoubleValue(30));
    const auto devices = InstallRow(scene, 2, 400, 1);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Coordination", StringValue("cell"));
    optimizer.Install(devices);
    RisFlowHelper flows;
    flows.InstallFlows(devices, {});
    flows.Add(scene.GetNetwork()->GetLinks()[0], DataRate(0));
    flows.AddUplink(scene.GetNetwork()->GetLinks()[1], DataRate(0));
    const Blocks blocks(scene);
    Scene::Advance(MilliSeconds(13));
    t.Near(Scene::Db(scene.GetNetwork()->GetGrants()[0].sinrs[0] / blocks.back().sinr),
           0,
           0.01,
           "dB between what the downlink expects and gets");
}

void
TooShortForAPacket(RisTest& t)
{
    RisTestWarnings warnings;
    {
        Scene scene;
        scene.SetNetworkAttribute("ResourceBlocks", UintegerValue(1));
        RisFlowHelper().InstallFlows(scene.Cell(1), {UP});
        Scene::Advance(MilliSeconds(30));
    }
    t.True(warnings.Have("its blocks are decoded"), warnings.Text());
}

void
LeftOutPathsCountAsNoise(RisTest& t)
{
    Scene scene;
    scene.SetAntennas(1, 1);
    const Ptr<Node> station = Scene::At({});
    const Ptr<Node> user = Scene::At({100, 0, 0});
    NetDeviceContainer devices = scene.InstallCell(station, user);
    devices.Add(scene.InstallCell(Scene::At({400, 0, 0}), Scene::At({410, 0, 0})));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Coordination", StringValue("cell"));
    optimizer.SetAttribute("WeakPathThreshold", DoubleValue(10));
    optimizer.Install(devices);
    RisFlowHelper().Install(devices);
    const Blocks blocks(scene);
    Scene::Advance(MilliSeconds(9));
    const double snrAtUnitGain = std::pow(10, 16.9) / 240e3;
    const double expected = snrAtUnitGain * scene.Channel(station, user).squaredNorm() /
                            (1 + snrAtUnitGain * 1e-3 * std::pow(300, -3.5));
    const auto last = std::find_if(blocks.rbegin(), blocks.rend(), [](const auto& block) {
        return block.link == 0;
    });
    t.Near(Scene::Db(last->sinr / expected), 0, 1e-6, "dB from the interferer's mean power");
}

void
ThreadsAndListenersChangeNothing(RisTest& t)
{
    std::vector<Blocks> runs;
    std::vector<uint64_t> events;
    for (const std::string variant : {"plain", "threads", "listener"})
    {
        Scene scene;
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Threads", UintegerValue(variant == "threads" ? 3 : 1));
        InstallCity(scene, 8, optimizer, {DOWN});
        size_t signals = 0;
        if (variant == "listener")
        {
            RisListen<Ptr<SpectrumSignalParameters>>(
                scene.GetNetwork()->GetDevices()[0]->GetChannel(),
                "TxSigParams",
                [&signals](Ptr<SpectrumSignalParameters>) { ++signals; });
        }
        const Blocks blocks(scene);
        Scene::Advance(MilliSeconds(21));
        runs.push_back(blocks);
        events.push_back(Simulator::GetEventCount());
        t.True(runs.back() == runs[0] && blocks.size() > 100, "the blocks with " + variant);
        t.AtLeast(signals, variant == "listener" ? 8 * 16 : 0, "signals in the trace");
    }
    t.AtLeast(events[2] - events[0],
              8 * 16 * 31,
              "events for the pairs, which only a listener causes");
}

void
ChangesWithinAnInterval(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(Seconds(1)));
    scene.SetPhyAttribute("TxPower", DoubleValue(40));
    scene.SetAntennas(1, 1);
    const auto surface = scene.Surface({200, 0, 10}, 8, 8);
    const Ptr<Node> station = Scene::At({0, 0, 10});
    const Ptr<Node> user = Scene::At({205, 5, 8});
    const auto devices = scene.InstallCell(station, user);
    RisFlowHelper().Install(devices);
    const Blocks blocks(scene);
    const std::vector<std::function<void()>> changes{
        [] {},
        [&] { surface->SetPhases(Eigen::VectorXd::LinSpaced(64, 0, 40)); },
        [&] {
            Scene::Mobility(user)->SetPosition({207, -4, 8});
        },
        [&] { surface->SetAttribute("Rows", UintegerValue(4)); },
        [&] { scene.GetScene()->AssignStreams(77); },
        [&] { scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisFreeSpaceHopModel"); },
        [&] { scene.GetScene()->SetHopModel(station, user, CreateObject<RisBlockedHopModel>()); },
        [&] {
            surface->SetAttribute("Normal", VectorValue({0, 1, 0}));
        },
    };
    double before = 0;
    Scene::Advance(MicroSeconds(2500));
    for (const auto& change : changes)
    {
        change();
        Scene::Advance(MilliSeconds(5));
        const double expected = scene.GainDb(station, user) + 40 + 169 - Scene::Db(4.5e6);
        t.Near(Scene::Db(blocks.back().sinr), expected, 1e-6, "the SNR after a change");
        t.True(std::abs(std::exchange(before, expected) - expected) > 1e-4, "which it has moved");
    }
}

void
Owners(RisTest& t)
{
    Scene scene;
    const auto controller = InstallCity(scene, 2, {}, {DOWN});
    const auto surfaces = scene.GetScene()->GetSurfaces();
    std::map<uint32_t, size_t> counts;
    RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
        counts[report.cell] = report.problem.surfaces.size();
    });
    Scene::Advance(MilliSeconds(5));
    t.True(counts[0] == 1 && counts[1] == 1, "each has the surface beside its users");
    controller->SetOwner(surfaces[0],
                         scene.GetNetwork()->GetLinks().back()->GetTransmitter()->GetNode());
    Scene::Advance(MilliSeconds(10));
    t.True(counts[0] == 0 && counts[1] == 2, "or the one that it is given");
    controller->SetOwner(surfaces[0], surfaces[1]->GetNode());
    t.Throws([] { Scene::Advance(MilliSeconds(10)); }, "is no base station");
}

void
AReplayKeepsTheUsersPhases(RisTest& t)
{
    RisScenario scenario;
    scenario.Draw(t.TempFile("drawn.mat"), 3);
    scenario.options.channels = t.TempFile("drawn.mat");
    scenario.options.network.traffic = "both";
    size_t designs = 0;
    scenario.prepare = [&](Ptr<RisController> controller) {
        controller->SetOptimizer([](const bmm::Problem& problem, const bmm::Options&) {
            bmm::Result result = bmm::Solve(problem);
            result.design.theta.setOnes();
            result.rates.resize(0);
            return result;
        });
        RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
            designs +=
                report.result.design.theta.isOnes() && report.uplink->result.design.theta.isOnes();
        });
    };
    scenario.Run();
    t.Near(designs, 3, 0, "designs with the user's phases in both directions");
}

RisTestSuite g_suite("ris-network",
                     {{"SINRs in both directions", UplinkSinrs},
                      {"phases for each direction", SeparatePhases},
                      {"numerology and TDD pattern", AirInterface},
                      {"far cells reuse the band", FarCellsReuseTheBand},
                      {"cells hear each other", CellsHearEachOther},
                      {"cells design against interference", CellsAvoidInterference},
                      {"a neighbour's surface", ANeighboursSurface},
                      {"two devices beside a user that only sends", TwoDevicesBesideASender},
                      {"no uplink starves", NoUplinkStarves},
                      {"a direction without data", ASilentDirectionIsNoInterferer},
                      {"a run too short for a packet", TooShortForAPacket},
                      {"paths that are left out", LeftOutPathsCountAsNoise},
                      {"threads and listeners", ThreadsAndListenersChangeNothing},
                      {"changes within an interval", ChangesWithinAnInterval},
                      {"a replay under the user's optimizer", AReplayKeepsTheUsersPhases},
                      {"owners of surfaces", Owners}});

} // namespace
