// SPDX-License-Identifier: GPL-2.0-only

// Turns, patches, uplinks and interference under stock devices.

#include "../model/common/ris-random.h"
#include "../model/control/sharing/ris-switch.h"
#include "ris-test-stock.h"

#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/wifi-mac-header.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr uint32_t SIDE = 24;
const Vector STATION(14, 9, 0);
const std::array USERS{Vector(12, -2, 0), Vector(9, -8, 1), Vector(13, 3, -2)};

/// An access point that reaches three stations over a surface alone.
struct WifiCell
{
    explicit WifiCell(const std::string& sharing, Time switchingTime = {}, bool spectrum = false)
    {
        scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
        scene.FreeSpace(false);
        scene.Surface({}, SIDE, SIDE);
        RisTestWifi wifi(spectrum);
        devices = wifi.AccessPoints(Scene::At(STATION));
        for (size_t k = 0; k < USERS.size(); ++k)
        {
            devices.Add(wifi.Stations(Scene::At(USERS[k])));
            RisTestWifi::Listen(devices.Get(k + 1),
                                [this, k](Ptr<const Packet> frame, SignalNoiseDbm level) {
                                    WifiMacHeader header;
                                    frame->PeekHeader(header);
                                    const double loss = Alone(k) - level.signal;
                                    beaconLosses[k] = header.IsBeacon() ? loss : beaconLosses[k];
                                    losses[k] =
                                        header.IsData() && header.GetAddr1() ==
                                                               devices.Get(k + 1)->GetAddress()
                                            ? loss
                                            : losses[k];
                                });
        }
        // [turns]
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Sharing", StringValue(sharing));
        optimizer.SetAttribute("SwitchingTime", TimeValue(switchingTime));
        optimizer.Install(devices);
        // [end]
        Scene::Advance(MilliSeconds(80));
    }

    static double Alone(size_t user)
    {
        return 16 + RisTestBudget(SIDE, RisTestWifi::CARRIER, STATION, USERS[user]);
    }

    void SendToEach(uint32_t bytes)
    {
        for (size_t k = 0; k < USERS.size(); ++k)
        {
            devices.Get(0)->Send(Create<Packet>(bytes), devices.Get(k + 1)->GetAddress(), 1);
        }
        Scene::Advance(MilliSeconds(10));
    }

    Scene scene;
    NetDeviceContainer devices;
    std::array<double, 3> losses{NAN, NAN, NAN}; ///< in dB below a surface of its own
    std::array<double, 3> beaconLosses{NAN, NAN, NAN};
};

void
TurnsByFrame(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        RisTestWarnings warnings;
        WifiCell cell("turns", {}, spectrum);
        cell.SendToEach(500);
        for (size_t k = 0; k < USERS.size(); ++k)
        {
            t.Near(cell.losses[k], 0, 0.05, "a frame has the whole surface");
            t.Near(cell.beaconLosses[k],
                   -Scene::Db(M_PI / 4 / 3),
                   0.7,
                   "a beacon is for all three");
        }
        t.True(warnings.empty(), warnings.Text());
    }
    WifiCell joint("joint");
    joint.SendToEach(500);
    t.Near((joint.losses[0] + joint.losses[1] + joint.losses[2]) / 3,
           5.5,
           1,
           "one pattern for all");
}

/// The second and the third frame find the pattern of the one before, which does nothing for them.
void
SwitchingTakesTime(RisTest& t)
{
    WifiCell cell("turns", MicroSeconds(200));
    cell.SendToEach(564);
    // 600 bytes with the headers are 201 symbols of 4 microseconds, after a preamble of 20.
    const double share = 1 - 200.0 / 824;
    t.Near(cell.losses[2], -2 * Scene::Db(share), 0.15, "the mean over the frame");
}

/// The last station has a direct path, beside which the surface is nothing.
void
AUserWithNoBenefitLeavesTheSurfaceAlone(RisTest& t)
{
    WifiCell cell("turns", MicroSeconds(200));
    const Ptr<Node> station = cell.devices.Get(0)->GetNode();
    const Ptr<Node> near = cell.devices.Get(3)->GetNode();
    Scene::Mobility(near)->SetPosition(STATION + Vector(0, 0.2, 0));
    cell.scene.GetScene()->SetHopModel(station, near, CreateObject<RisFreeSpaceHopModel>());
    Scene::Advance(MilliSeconds(14)); // past the next design and the next beacon
    for (const int user : {1, 3, 1})
    {
        cell.devices.Get(0)->Send(Create<Packet>(564), cell.devices.Get(user)->GetAddress(), 1);
        Scene::Advance(MilliSeconds(2));
    }
    t.Near(cell.losses[0], 0, 0.05, "the first station's pattern has stayed");
}

/// NR's CSI-RS has no duration, and may come while another cell's signal holds the surface.
void
AReferenceSignalGetsItsOwnPattern(RisTest& t)
{
    Scene scene;
    const auto surface = scene.Surface({}, 1, 2);
    RisSwitch patterns(surface);
    const RisSwitch::Pattern holder = std::make_shared<bmm::Vector>(Eigen::Vector2cd(1, 1));
    const RisSwitch::Pattern other = std::make_shared<bmm::Vector>(Eigen::Vector2cd(1, -1));
    patterns.Serve(holder, Time(), MicroSeconds(100), 1);
    Scene::Advance(MicroSeconds(10));
    patterns.Serve(other, Time(), MicroSeconds(50), 1);
    t.True(surface->GetReflections() == *holder, "data does not take the surface");
    patterns.Serve(other, Time(), Time(), 1);
    t.True(surface->GetReflections() == *other, "the reference signal does");
    Scene::Advance(MicroSeconds(1));
    t.True(surface->GetReflections() == *holder, "and gives it back");
}

/// Stock links without devices, whose users can be changed.
struct BareLinks
{
    explicit BareLinks(const std::string& sharing)
    {
        scene.FreeSpace(false);
        scene.Surface({}, 8, 8);
        controller->SetAttribute("Sharing", StringValue(sharing));
        controller->Install(scene.GetScene());
        controller->AddStockLinks([this] { return links; });
        RisListen<const RisDesignReport&>(controller,
                                          "Design",
                                          [this](const RisDesignReport& report) { last = report; });
    }

    RisStockLink MakeLink(size_t user) const
    {
        return {station, Scene::At(USERS[user]), Scene::CARRIER, /*power=*/1, NOISE};
    }

    static constexpr double NOISE = 1e-12;
    Scene scene;
    Ptr<Node> station{Scene::At(STATION)};
    std::vector<RisStockLink> links{MakeLink(0), MakeLink(1)};
    Ptr<RisController> controller{CreateObject<RisController>()};
    RisDesignReport last;
};

void
ANewUserEndsHeldPatterns(RisTest& t)
{
    BareLinks cell("schedule");
    cell.controller->SetAttribute("PhasePeriod", TimeValue(Seconds(1)));
    Scene::Advance(MilliSeconds(15));
    t.True(cell.last.phasesHeld, "the same users");
    cell.links[1] = cell.MakeLink(2);
    Scene::Advance(MilliSeconds(10));
    t.True(!cell.last.phasesHeld, "another user");
    t.Near(Scene::Db(cell.last.stockSnrs[1] * BareLinks::NOISE),
           RisTestBudget(8, Scene::CARRIER, STATION, USERS[2]),
           0.05,
           "its own pattern");
}

/// A design that has converged is repeated for an unchanged channel; one that has not goes on.
void
UnfinishedPatchesGoOn(RisTest& t)
{
    BareLinks cell("patches");
    cell.controller->SetAttribute("Method", StringValue("bmm"));
    cell.controller->SetAttribute("Iterations", UintegerValue(2));
    Scene::Advance(MilliSeconds(5));
    const bmm::Result first = cell.last.result;
    t.True(first.stop == bmm::StopReason::ITERATION_LIMIT, "the reason to stop");
    Scene::Advance(MilliSeconds(10));
    t.True(cell.last.result.design.theta != first.design.theta, "the next design");
}

/// A third of the elements gives a ninth of the power. The other patches add a little at random.
void
Patches(RisTest& t)
{
    WifiCell cell("patches");
    cell.SendToEach(500);
    for (const double loss : cell.losses)
    {
        t.Near(loss, Scene::Db(9), 1, "a patch for each station");
    }
}

void
PatchesForOwnDevices(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    const auto surface = scene.Surface({}, 4, 6);
    scene.SetAntennas(1);
    const auto devices = scene.InstallCell(Scene::At(STATION),
                                           NodeContainer(Scene::At(USERS[0]), Scene::At(USERS[1])));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Sharing", StringValue("patches"));
    const auto controller = optimizer.Install(devices);
    Scene::Advance(MilliSeconds(1));
    const bmm::Resource hops =
        controller->GetTrueProblem(scene.GetNetwork()->GetLinks()).resources[0];
    for (const int user : {0, 1})
    {
        std::complex<double> sum = 0;
        double aligned = 0;
        for (int n = 0; n < 24; ++n)
        {
            const std::complex<double> path =
                n % 6 / 3 == user ? hops.fromSurfaces(user, n) * hops.toSurfaces(n) : 0;
            sum += path * surface->GetReflections()[n];
            aligned += std::abs(path);
        }
        t.Near(std::abs(sum) / aligned, 1, 1e-3, "three columns are aligned for each user");
    }
    controller->SetAttribute("Sharing", StringValue("turns"));
    t.Throws([] { Scene::Advance(MilliSeconds(10)); }, "use joint or patches");
}

/// LTE cells with a UE at each of the given places, which are heard over a surface alone.
struct Lte
{
    Lte()
    {
        scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
        scene.FreeSpace(false);
        helper->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    }

    NetDeviceContainer AddCell(const Vector& station, const std::vector<Vector>& users)
    {
        NetDeviceContainer cell = helper->InstallEnbDevice(Scene::At(station));
        for (const Vector& user : users)
        {
            const NetDeviceContainer ue = helper->InstallUeDevice(Scene::At(user));
            helper->Attach(ue, cell.Get(0));
            helper->ActivateDataRadioBearer(ue, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
            cell.Add(ue);
        }
        devices.Add(cell);
        return cell;
    }

    Scene scene;
    Ptr<LteHelper> helper{CreateObject<LteHelper>()};
    NetDeviceContainer devices;
    RisOptimizerHelper optimizer;
};

void
ScheduleUnderLte(RisTest& t)
{
    for (const std::string sharing : {"schedule", "turns"})
    {
        RisTestWarnings warnings;
        Lte lte;
        lte.scene.Surface({}, 16, 16);
        const auto far = [](const Vector& point) {
            return Vector(5 * point.x, 5 * point.y, 5 * point.z);
        };
        lte.AddCell(far(STATION), {far(USERS[0]), far(USERS[1]), far(USERS[2])});
        lte.optimizer.SetAttribute("Sharing", StringValue(sharing));
        lte.optimizer.SetAttribute("TurnDuration", TimeValue(MilliSeconds(7)));
        lte.optimizer.SetAttribute("SwitchingTime", TimeValue(MicroSeconds(1500)));
        lte.optimizer.Install(lte.devices);
        int served = 0;
        for (size_t k = 0; k < USERS.size(); ++k)
        {
            const double alone =
                30 - Scene::Db(300) + RisTestBudget(16, 2.12e9, far(STATION), far(USERS[k]));
            RisListenToRsrp(lte.devices.Get(k + 1), [&, k, alone](double dbm) {
                // The report is for the subframe that began at the last full millisecond.
                const int64_t began = Simulator::Now().GetMilliSeconds();
                const bool itsTurn = (began - 2) / 7 % 3 == int64_t(k);
                served += itsTurn;
                itsTurn ? t.Near(dbm, alone, 0.05, "in its turn")
                        : t.AtMost(dbm, alone - 6, "in another's");
            });
        }
        Scene::Advance(MilliSeconds(70));
        t.AtLeast(served, 40, "reports");
        t.True(warnings.Have("fixed schedule") == (sharing == "turns"), warnings.Text());
    }
}

/// Estimation errors make each design new, and a switch lasts longer than the time between two.
void
ASlowSwitchStillEnds(RisTest& t)
{
    for (const int switchingMs : {10, 15})
    {
        Lte lte;
        const auto surface = lte.scene.Surface({}, 16, 16);
        lte.AddCell(STATION, {USERS[0], USERS[1]});
        lte.optimizer.SetAttribute("Sharing", StringValue("schedule"));
        lte.optimizer.SetAttribute("TurnDuration", TimeValue(MilliSeconds(50)));
        lte.optimizer.SetAttribute("SwitchingTime", TimeValue(MilliSeconds(switchingMs)));
        lte.optimizer.SetAttribute("EstimationError", DoubleValue(0.01));
        std::vector<bmm::Vector> turns;
        RisListen<const RisDesignReport&>(
            lte.optimizer.Install(lte.devices),
            "Design",
            [&](const RisDesignReport& report) { turns = report.turns; });
        Scene::Advance(MilliSeconds(95));
        t.AtLeast(std::abs(turns.at(1).dot(surface->GetReflections())) / 256,
                  0.9,
                  "the second turn");
    }
}

/// Two cells of unequal size are designed together, but traced by link.
void
TheTraceIsByLink(RisTest& t)
{
    Lte lte;
    lte.scene.Surface({}, 4, 4);
    lte.AddCell(STATION, {USERS[0], USERS[1]});
    lte.AddCell({20, -9, 0}, {USERS[2]});
    const auto controller = lte.optimizer.Install(lte.devices);
    RisDesignReport last;
    RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
        last = report;
    });
    Scene::Advance(MilliSeconds(25));
    t.Near(last.problem.resources.size(), 3, 0, "resources");
    t.Near(last.result.rates.size(), 3, 0, "rates");
    const Eigen::VectorXd alone = bmm::Rates(last.problem, last.result.design);
    for (int i = 0; i < 3; ++i)
    {
        t.Near(last.result.rates[i], std::log2(1 + last.stockSinrs[i]), 1e-6, "with interference");
        t.Near(alone[i], std::log2(1 + last.stockSnrs[i]), 1e-6, "without it");
    }
    bmm::ProblemWriter(t.TempFile("cells.mat")).Append(last.problem);
}

/// The uplink's carrier is 9% lower, so a large surface cannot be aligned for both.
void
Uplink(RisTest& t)
{
    const Vector station(300, 250, 0);
    const Vector user(200, 200, 0);
    // The surface keeps its size in metres.
    const double aligned = RisTestBudget(32, 2.12e9, station, user);
    std::map<std::string, std::array<double, 2>> losses;
    for (const std::string direction : {"down", "up", "both"})
    {
        Lte lte;
        lte.scene.Surface({}, 32, 32);
        lte.AddCell(station, {user});
        lte.optimizer.SetAttribute("StockDirection", StringValue(direction));
        lte.optimizer.SetAttribute("Objective", StringValue("minrate"));
        lte.optimizer.Install(lte.devices);
        for (const bool up : {false, true})
        {
            RisListen<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
                up ? lte.helper->GetUplinkSpectrumChannel()
                   : lte.helper->GetDownlinkSpectrumChannel(),
                "PathLoss",
                [&, up](auto, auto, double db) { losses[direction][up] = db + aligned; });
        }
        Scene::Advance(MilliSeconds(40));
    }
    t.Near(losses["down"][0], 0, 0.05, "the downlink, designed for");
    t.AtLeast(losses["down"][1], 10, "the uplink under the downlink's phases");
    t.Near(losses["up"][1], 0, 0.05, "the uplink, designed for");
    t.AtMost(losses["both"][1], 4, "the uplink, with both designed for");
    t.AtMost(losses["both"][0], losses["up"][0] - 3, "the downlink, with both designed for");
}

/// Each UE hears the other cell's eNB directly, and the surface can cancel that.
void
InterferenceUnderLte(RisTest& t)
{
    std::array<double, 2> sumRates{};
    for (const bool against : {false, true})
    {
        RisTestWarnings warnings;
        Config::SetDefault("ns3::LteHelper::UsePdschForCqiGeneration", BooleanValue(false));
        Lte lte;
        const auto walls =
            CreateObjectWithAttributes<FriisPropagationLossModel>("SystemLoss", DoubleValue(30));
        lte.scene.SetHopModel(RisHopKind::DIRECT,
                              "ns3::RisFreeSpaceHopModel",
                              "PathLoss",
                              PointerValue(walls));
        lte.scene.Surface({}, 16, 16);
        std::array<double, 2> measured{};
        for (const int cell : {0, 1})
        {
            const double side = cell ? 1 : -1;
            const auto ue = lte.AddCell({100, 60 * side, 0}, {{6, 3 * side, 1.0 * cell}}).Get(1);
            RisListen<uint16_t, uint16_t, double, double, uint8_t>(
                DynamicCast<LteUeNetDevice>(ue)->GetPhy(),
                "ReportCurrentCellRsrpSinr",
                [&measured, cell](uint16_t, uint16_t, double, double sinr, uint8_t) {
                    measured[cell] = sinr;
                });
        }
        lte.optimizer.SetAttribute("Method", StringValue(against ? "fast" : "squarem"));
        std::vector<double> predicted;
        RisListen<const RisDesignReport&>(
            lte.optimizer.Install(lte.devices),
            "Design",
            [&](const RisDesignReport& report) { predicted = report.stockSinrs; });
        Scene::Advance(MilliSeconds(40));
        for (const int cell : {0, 1})
        {
            sumRates[against] += std::log2(1 + measured[cell]);
            // A null is deepest at the carrier, for which the design is.
            t.AtMost(Scene::Db(measured[cell] / predicted[cell]), 0.1, "dB above the prediction");
        }
        t.True(warnings.Have("without the interference") != against, warnings.Text());
    }
    t.AtLeast(sumRates[1], 1.5 * sumRates[0], "the sum rate that the UEs measure");
}

/// Access points that hear each other take turns, and others interfere.
void
CarrierSensing(RisTest& t)
{
    for (const double distance : {50, 2000})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
        scene.FreeSpace(true);
        scene.Surface({-5, 0, 0}, 2, 2);
        RisTestWifi wifi(false);
        RisOptimizerHelper optimizer;
        Ptr<RisController> controller;
        for (const double x : {0.0, distance})
        {
            const auto pair =
                wifi.Adhoc(NodeContainer(Scene::At({x, 0, 0}), Scene::At({x, 10, 0})));
            controller = optimizer.AddLink(pair.Get(0), pair.Get(1));
        }
        double ratio = NAN;
        RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
            ratio = report.stockSnrs[0] / report.stockSinrs[0];
        });
        Scene::Advance(MilliSeconds(1));
        const double interferenceDb =
            16 + 2 * Scene::Db(299792458 / RisTestWifi::CARRIER / (4 * M_PI * distance)) + 174 - 7 -
            Scene::Db(20e6);
        t.Near(ratio,
               distance > 100 ? 1 + std::pow(10, interferenceDb / 10) : 1,
               0.02,
               "SNR over SINR");
    }
}

/// With free powers, the best design would switch one of two close links off.
void
FixedPowerAgainstASearch(RisTest& t)
{
    constexpr int ELEMENTS = 8;
    double share = 0;
    constexpr int SEEDS = 10;
    for (uint64_t seed = 0; seed < SEEDS; ++seed)
    {
        bmm::Problem problem;
        problem.surfaces = {{ELEMENTS, bmm::PhaseSet().Quantized(1)}};
        problem.resources = {{{{1, 2, {}, true}, {1, 3, {}, true}},
                              {{0, 1, 1, 0.01, 1}, {1, 1, 1, 0.01, 1}},
                              RisGaussianMatrix(2, 2, 3 * seed),
                              0.4 * RisGaussianMatrix(ELEMENTS, 2, 3 * seed + 1),
                              0.4 * RisGaussianMatrix(2, ELEMENTS, 3 * seed + 2),
                              {}}};
        bmm::Design trial{{Eigen::Vector2cd(std::sqrt(2), std::sqrt(3)).asDiagonal()},
                          bmm::Vector(ELEMENTS)};
        double best = 0;
        for (int signs = 0; signs < 1 << ELEMENTS; ++signs)
        {
            trial.theta = bmm::Vector::NullaryExpr(ELEMENTS, [signs](Eigen::Index n) {
                return bmm::Complex(signs >> n & 1 ? 1 : -1);
            });
            best = std::max(best, bmm::ObjectiveValue(problem, trial));
        }
        bmm::Options options;
        options.starts = 16;
        const bmm::Result result = bmm::Solve(problem, options);
        t.AtMost((result.design.precoders[0].cwiseAbs() - trial.precoders[0].real()).norm(),
                 1e-9,
                 "both send at full power");
        t.AtMost(result.objective, best + 1e-9, "no better than the search");
        share += result.objective / best / SEEDS;
        options.method = bmm::Method::BMM;
        t.Throws([&] { bmm::Solve(problem, options); }, "power fixed");
        t.Throws([&] { bmm::ProblemWriter(t.TempFile("fixed.mat")).Append(problem); },
                 "power is fixed");
    }
    t.AtLeast(share, 0.95, "the mean share of the best sum rate");
}

RisTestSuite g_suite("ris-sharing",
                     {{"turns by Wi-Fi frame", TurnsByFrame},
                      {"switching takes time", SwitchingTakesTime},
                      {"a user with no benefit", AUserWithNoBenefitLeavesTheSurfaceAlone},
                      {"a reference signal", AReferenceSignalGetsItsOwnPattern},
                      {"a new user ends held patterns", ANewUserEndsHeldPatterns},
                      {"unfinished patches go on", UnfinishedPatchesGoOn},
                      {"patches", Patches},
                      {"patches for the module's devices", PatchesForOwnDevices},
                      {"a schedule under LTE", ScheduleUnderLte},
                      {"a slow switch still ends", ASlowSwitchStillEnds},
                      {"the trace is by link", TheTraceIsByLink},
                      {"LTE's uplink", Uplink},
                      {"interference under LTE", InterferenceUnderLte},
                      {"carrier sensing", CarrierSensing},
                      {"fixed power against a search", FixedPowerAgainstASearch}});

} // namespace
