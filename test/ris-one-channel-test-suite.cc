// SPDX-License-Identifier: GPL-2.0-only

// The designer, the receivers and the loss models see one channel, whoever asks and when.

#include "../model/channel/hop/ris-line-of-sight.h"
#include "../model/channel/hop/ris-three-gpp-rays.h"
#include "../model/channel/loss/ris-band-gains.h"
#include "ris-test-scene.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-propagation-loss-model.h"
#include "ns3/ris-scenario.h"
#include "ns3/spectrum-channel.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/uniform-planar-array.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

void
Links(RisTest& t)
{
    Scene scene;
    scene.SetAntennas(1, 1);
    scene.Surface({}, 4, 4);
    const auto a = Scene::At({20, 5, 0});
    const auto b = Scene::At({40, -9, 0});
    const auto controller = CreateObject<RisController>();
    controller->Install(scene.GetScene());
    const Eigen::MatrixXcd bare = scene.Channel(a, b);
    controller->AddStockLink({a, b, Scene::CARRIER, 1, 1e-12});
    controller->AddStockLink({b, a, Scene::CARRIER, 1, 1e-12});
    t.True(scene.Channel(a, b) == bare, "stock links change no hop");
    scene.InstallPairs(a, b);
    const Eigen::MatrixXcd paired = scene.Channel(a, b);
    scene.InstallPairs(b, a);
    t.True(scene.Channel(a, b) == paired, "nor does a link for the way back");
}

/// Only the path over both surfaces exists.
void
CascadeAgainstItsOrder(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false, "plane");
    const auto first = scene.Surface({}, 6, 6);
    const auto second = scene.Surface({40, 0, 0}, 5, 5, {-1, 0, 0});
    const auto a = Scene::At({8, 6, 0});
    const auto b = Scene::At({34, -8, 0});
    scene.GetScene()->SetHopModel(a, second->GetNode(), CreateObject<RisBlockedHopModel>());
    scene.GetScene()->SetHopModel(b, first->GetNode(), CreateObject<RisBlockedHopModel>());
    scene.GetScene()->Connect(first, second);
    const auto controller = CreateObject<RisController>();
    controller->Install(scene.GetScene());
    controller->AddStockLink({b, a, Scene::CARRIER, 1, 1e-13});
    Scene::Advance(MilliSeconds(25));
    const double amplitude = 36 * 25 * std::pow(M_PI, 2) * std::sqrt(0.8 * 0.6) *
                             std::pow(Scene::WAVELENGTH / (4 * M_PI), 3) / (10 * 40 * 10);
    t.Near(scene.GainDb(b, a), 2 * Scene::Db(amplitude), 0.05, "both surfaces are aligned");
}

/// A relay beside a surface hears its own signal come back.
void
Relay(RisTest& t)
{
    Scene scene;
    scene.SetAntennas(2, 2);
    scene.InstallSurfaces(Scene::At({60, 0, 10}));
    const auto relay = Scene::At({60, 4, 10});
    NetDeviceContainer devices = scene.InstallPairs(Scene::At({0, 0, 10}), relay);
    devices.Add(scene.InstallPairs(relay, Scene::At({130, 0, 10})));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Objective", StringValue("minrate"));
    optimizer.Install(devices);
    RisFlowHelper flows;
    flows.Install(devices);
    int blocks = 0;
    RisListen<const RisBlockReport&>(
        scene.GetNetwork(),
        "RxBlock",
        [&](const RisBlockReport& block) {
            ++blocks;
            t.Near(Scene::Db(block.sinr),
                   Scene::Db(scene.GetNetwork()->GetGrants().at(block.link).sinrs[0]),
                   0.01,
                   "the designed SINR");
        });
    Scene::Advance(MilliSeconds(40));
    t.AtLeast(blocks, 60, "blocks");
}

void
SteeringNearby(RisTest& t)
{
    Scene scene;
    scene.SetHopModel("ns3::RisRicianHopModel",
                      "KFactor",
                      DoubleValue(1e12),
                      "Exponent",
                      DoubleValue(0),
                      "ReferenceLoss",
                      DoubleValue(0));
    scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
    const Vector a(6, 5, 1);
    const Vector b(4, -3, 0);
    scene.Surface({}, 50, 50)->SteerToPoint(a, b);
    t.Near(scene.GainDb(Scene::At(a), Scene::At(b)),
           2 * Scene::Db(2500),
           1e-3,
           "all elements add up, in the near field too");
}

void
Phasors(RisTest& t)
{
    const Eigen::ArrayXXd turns = Eigen::ArrayXd::LinSpaced(2001, -7.3, 9.1);
    const Eigen::MatrixXcd phasors = RisPhasors(turns);
    for (Eigen::Index i = 0; i < turns.size(); ++i)
    {
        t.Near(std::abs(phasors(i) - std::polar(1.0, -2 * M_PI * turns(i))),
               0,
               1e-13,
               "std::polar");
    }
}

/// 80 MHz around the carrier.
Bands
WideBands()
{
    Bands bands;
    for (int i = -100; i <= 100; ++i)
    {
        bands.push_back({Scene::CARRIER + (i - 0.5) * 4e5,
                         Scene::CARRIER + i * 4e5,
                         Scene::CARRIER + (i + 0.5) * 4e5});
    }
    return bands;
}

// Too few samples alias such echoes, and the series then seems to have converged.
void
WeakLateEchoes(RisTest& t)
{
    const Bands bands = WideBands();
    const SpectrumValue psd(Create<SpectrumModel>(bands));
    Scene scene;
    scene.SetHopModel("ns3::RisRicianHopModel",
                      "KFactor",
                      DoubleValue(1e6),
                      "DelaySpread",
                      TimeValue(NanoSeconds(300)));
    const auto a = Scene::At({6, 9, 8});
    for (int i = 1; i <= 10; ++i)
    {
        const auto b = Scene::At({9.0 * i, -7, 2});
        const auto at = scene.GetScene();
        const Eigen::ArrayXd gains =
            RisBandGains().Get(*at, at->GetAntennas(a), at->GetAntennas(b), psd, 1, 1);
        double worst = 0;
        for (size_t j = 0; j < bands.size(); ++j)
        {
            worst =
                std::max(worst,
                         std::abs(gains[j] / scene.Channel(a, b, bands[j].fc).squaredNorm() - 1));
        }
        t.AtMost(worst, 2e-4, "the relative error");
    }
}

void
InterpolatedBands(RisTest& t)
{
    const Bands bands = WideBands();
    const SpectrumValue psd(Create<SpectrumModel>(bands));
    for (const char* model : {"FreeSpace", "Rician", "ThreeGpp"})
    {
        for (const bool second : {false, true})
        {
            Scene scene;
            scene.SetHopModel(std::string("ns3::Ris") + model + "HopModel");
            scene.Surface({0, 0, 5}, 20, 20)->SteerToPoint({6, 9, 8}, {9, -7, 2});
            if (second)
            {
                scene.Surface({-9, 0, 5}, 30, 30)->SteerToPoint({6, 9, 8}, {9, -7, 2});
            }
            const auto a = Scene::At({6, 9, 8});
            const auto b = Scene::At({9, -7, 2});
            const auto from = scene.GetScene()->GetAntennas(a);
            from->SetAttribute("Columns", UintegerValue(2));
            const Eigen::ArrayXd gains = RisBandGains().Get(*scene.GetScene(),
                                                            from,
                                                            scene.GetScene()->GetAntennas(b),
                                                            psd,
                                                            1,
                                                            1);
            for (size_t i = 0; i < bands.size(); ++i)
            {
                t.Near(gains[i],
                       scene.Channel(a, b, bands[i].fc).squaredNorm() / 2,
                       2e-4 * gains.maxCoeff(),
                       model);
            }
        }
    }
}

/// Until ns-3.37, a 3GPP channel matrix is nested vectors. Later it is a ComplexMatrixArray.
template <class Matrix>
std::complex<double>
Entry(const Matrix& matrix, size_t sender, size_t cluster)
{
    if constexpr (std::is_invocable_v<Matrix, size_t, size_t, size_t>)
    {
        return matrix(0, sender, cluster);
    }
    else
    {
        return matrix[0][sender][cluster];
    }
}

/// The module sums the rays of a draw itself. ns-3's own matrix for that draw is the reference.
void
ThreeGppRays(RisTest& t)
{
    for (const bool sight : {false, true})
    {
        const auto model = CreateObject<ThreeGppChannelModel>();
        model->SetScenario("UMa");
        model->SetFrequency(3e9);
        model->SetChannelConditionModel(
            sight ? Ptr<ChannelConditionModel>(CreateObject<AlwaysLosChannelConditionModel>())
                  : Ptr<ChannelConditionModel>(CreateObject<NeverLosChannelConditionModel>()));
        const auto antenna = [] {
            return CreateObjectWithAttributes<UniformPlanarArray>("NumRows",
                                                                  UintegerValue(1),
                                                                  "NumColumns",
                                                                  UintegerValue(1));
        };
        // A whole number of ns-3's wavelengths apart, so that its line of sight has the phase 0.
        const auto a = Scene::Mobility(Scene::At({0, 0, 25}));
        const auto b = Scene::Mobility(Scene::At({84, 0, 12}));
        const auto array = antenna();
        array->SetAttribute("NumColumns", UintegerValue(3));
        const auto matrix = model->GetChannel(a, b, array, antenna());
        const RisThreeGppRays rays(*model->GetParams(a, b), false);
        RisAperture from;
        from.columns = 3;
        from.columnStep = {0, RisWavelength(3e9) / 2, 0};
        // ns-3 counts from the first element.
        const auto clusters =
            rays.GetClusters(from, RisAperture(), from.columnStep, {0, 0, 0}, 3e9);
        for (Eigen::Index n = 0; n < clusters.cols(); ++n)
        {
            for (size_t s = 0; s < 3; ++s)
            {
                t.Near(std::abs(clusters(s, n) + (n == 0 ? rays.sightAmplitude : 0) -
                                Entry(matrix->m_channel, s, n)),
                       0,
                       1e-9,
                       "cluster " + std::to_string(n));
            }
        }
        t.True(clusters.cols() > 5 && (rays.sightAmplitude > 0) == sight, "there are clusters");
    }
}

void
ThreeGppSightPhase(RisTest& t)
{
    Scene scene;
    scene.SetHopModel("ns3::RisThreeGppHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
    std::complex<double> sum = 0;
    for (int i = 0; i < 100; ++i)
    {
        const std::complex<double> gain =
            scene.Channel(Scene::At({0, 0, 10}), Scene::At({70.025, 0, 10}))(0);
        sum += gain / std::abs(gain);
    }
    t.Near(std::arg(sum), -M_PI / 2, 0.15, "700.25 wavelengths at the true speed of light");
}

/// TR 38.901, tables 7.4.1-1, 7.4.2-1 and 7.5-6, for an urban macro cell. Below 6 GHz, ns-3.48
/// departs from them.
void
ThreeGppStatistics(RisTest& t)
{
    constexpr double CARRIER = 28e9;
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
    const auto loss = CreateObject<ThreeGppUmaPropagationLossModel>();
    loss->SetChannelConditionModel(CreateObject<NeverLosChannelConditionModel>());
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
    const auto station = Scene::At({0, 0, 25});
    Eigen::ArrayXXd gains(1500, 2);
    for (Eigen::Index i = 0; i < gains.rows(); ++i)
    {
        const auto user = Scene::At({200, -25, 1.5});
        gains(i, 0) = scene.GainDb(station, user);
        Scene::Mobility(user)->SetPosition({200, 25, 1.5});
        gains(i, 1) = scene.GainDb(station, user);
    }
    t.Near(gains.mean(),
           -(13.54 + 3.908 * Scene::Db(std::hypot(200, 25, 23.5)) + 2 * Scene::Db(CARRIER / 1e9)),
           0.5,
           "path loss");
    gains -= gains.mean();
    t.Near(std::sqrt(gains.square().mean()), 6, 0.3, "shadowing");
    t.Near(gains.rowwise().prod().mean() / gains.square().mean(),
           std::exp(-1),
           0.07,
           "its correlation after 50 m");

    scene.SetHopModel("ns3::RisFreeSpaceHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<ThreeGppUmaChannelConditionModel>()));
    double inSight = 0;
    for (int i = 0; i < 1500; ++i)
    {
        inSight += (scene.Channel(station, Scene::At({63, 0, 1.5})).norm() > 0) / 1500.0;
    }
    t.Near(inSight,
           18 / 63.0 + std::exp(-1) * (1 - 18 / 63.0),
           0.04,
           "the probability of a line of sight");
}

/// One object of the hop model serves every run, as the default of an attribute does.
void
Runs(RisTest& t)
{
    Config::SetDefault("ns3::RisScene::DirectHop", StringValue("ns3::RisThreeGppHopModel"));
    const auto draw = [](uint64_t run, bool askOthersFirst) {
        RngSeedManager::SetRun(run);
        Scene scene;
        const NodeContainer nodes(Scene::At({0, 0, 10}),
                                  Scene::At({50, 0, 1.5}),
                                  Scene::At({0, 60, 1.5}));
        std::array<Ptr<MobilityModel>, 2> loose;
        for (const int i : {0, 1})
        {
            loose[i] = CreateObject<ConstantPositionMobilityModel>();
            loose[i]->SetPosition({30, 9.0 * i, 1.5});
        }
        const auto loss = CreateObject<RisPropagationLossModel>();
        if (askOthersFirst)
        {
            scene.Channel(nodes.Get(2), nodes.Get(0));
            loss->CalcRxPower(0, loose[1], Scene::Mobility(nodes.Get(0)));
        }
        return std::pair{scene.Channel(nodes.Get(0), nodes.Get(1))(0),
                         loss->CalcRxPower(0, Scene::Mobility(nodes.Get(0)), loose[0])};
    };
    const auto first = draw(1, false);
    const auto other = draw(2, false);
    t.True(other.first != first.first && other.second != first.second,
           "RngRun changes the channel");
    t.True(draw(1, true) == first, "an earlier run and other questions do not");
}

/// The class of the wall is drawn anew every 20 ms, and the script changes an attribute on the way.
void
ThreeGppChanges(RisTest& t)
{
    std::array<std::vector<double>, 2> gains;
    for (const bool early : {false, true})
    {
        Scene scene;
        const auto loss = CreateObject<ThreeGppRmaPropagationLossModel>();
        loss->SetAttribute("ChannelConditionModel",
                           StringValue("ns3::ThreeGppRmaChannelConditionModel[UpdatePeriod=20ms|"
                                       "O2iThreshold=1|O2iLowLossThreshold=0.5]"));
        scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
        const auto station = Scene::At({0, 0, 35});
        NodeContainer users;
        while (users.GetN() < 12)
        {
            users.Add(Scene::At({900, 0, 1.5}));
        }
        for (const bool last : {false, true})
        {
            for (uint32_t i = 0; i < users.GetN() && (early || last); ++i)
            {
                gains[early].resize(i + 1);
                gains[early][i] = scene.GainDb(station, users.Get(i));
            }
            loss->SetAttribute("AvgBuildingHeight", DoubleValue(30));
            Scene::Advance(MilliSeconds(45));
        }
    }
    t.True(gains[0] == gains[1], "an earlier question leaves no trace");
}

void
IndependentDraws(RisTest& t)
{
    Config::SetDefault("ns3::RisScene::ToSurfaceHop", StringValue("ns3::RisThreeGppHopModel"));
    RisScenario scenario;
    scenario.options.elements = 4;
    scenario.Draw(t.TempFile("drawn.mat"), 5);
    const bmm::ProblemFile file(t.TempFile("drawn.mat"));
    std::set<double> norms;
    for (size_t i = 0; i < file.Snapshots(); ++i)
    {
        norms.insert(file.Snapshot(i).resources[0].toSurfaces.norm());
    }
    t.Near(norms.size(), 5, 0, "different hops between nodes that stand still");
}

/// The designer has to expect what the surface will do, not what it was asked to.
void
OwnPhasesOnOneBit(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("Bits", UintegerValue(1));
    const auto devices = scene.Cell(1);
    RisOptimizerHelper().Install(devices)->SetOptimizer(
        [](bmm::Problem problem, const bmm::Options&) {
            problem.surfaces[0].phases = {};
            return bmm::Solve(problem);
        });
    devices.Get(0)->Send(Create<Packet>(9), devices.Get(1)->GetAddress(), 1);
    double measured = NAN;
    RisListen<const RisBlockReport&>(scene.GetNetwork(),
                                     "RxBlock",
                                     [&](const RisBlockReport& block) { measured = block.sinr; });
    Scene::Advance(MilliSeconds(5));
    t.Near(Scene::Db(scene.GetNetwork()->GetGrants()[0].sinrs[0]),
           Scene::Db(measured),
           0.01,
           "SINR");
}

void
FurtherLossOnOwnDevices(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    const auto devices = scene.Cell(1);
    const auto rain = CreateObject<MatrixPropagationLossModel>();
    rain->SetDefaultLoss(2);
    scene.GetNetwork()->GetChannel()->AddPropagationLossModel(rain);
    RisOptimizerHelper().Install(devices);
    devices.Get(0)->Send(Create<Packet>(9), devices.Get(1)->GetAddress(), 1);
    double measured = NAN;
    RisListen<const RisBlockReport&>(scene.GetNetwork(),
                                     "RxBlock",
                                     [&](const RisBlockReport& block) { measured = block.sinr; });
    Scene::Advance(MilliSeconds(2));
    t.Near(Scene::Db(measured / scene.GetNetwork()->GetGrants()[0].sinrs[0]),
           -2,
           0.01,
           "the receiver suffers it");
    t.True(warnings.Have("further loss model"), warnings.Text());
}

RisTestSuite g_suite("ris-one-channel",
                     {{"links change no hop", Links},
                      {"a cascade against its order", CascadeAgainstItsOrder},
                      {"a relay", Relay},
                      {"steering in the near field of the paper's hops", SteeringNearby},
                      {"phasors", Phasors},
                      {"interpolation across a band", InterpolatedBands},
                      {"weak and late echoes", WeakLateEchoes},
                      {"3GPP rays against ns-3's matrix", ThreeGppRays},
                      {"the phase of the 3GPP line of sight", ThreeGppSightPhase},
                      {"3GPP shadowing and line of sight", ThreeGppStatistics},
                      {"runs and the order of asking", Runs},
                      {"3GPP models that change", ThreeGppChanges},
                      {"independent draws", IndependentDraws},
                      {"an own optimizer on a one-bit surface", OwnPhasesOnOneBit},
                      {"a further loss model under RisNetDevices", FurtherLossOnOwnDevices}});

} // namespace
