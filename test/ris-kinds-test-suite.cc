// SPDX-License-Identifier: GPL-2.0-only

// Active, STAR, connected and varactor surfaces in the simulation, and the energy that they draw.

#include "../model/channel/loss/ris-stock-amplification.h"
#include "ris-test-radio.h"
#include "ris-test-stock.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/building.h"
#include "ns3/buildings-channel-condition-model.h"
#include "ns3/buildings-helper.h"
#include "ns3/oh-buildings-propagation-loss-model.h"
#include "ns3/pointer.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-surface-energy-model.h"
#include "ns3/rv-battery-model-helper.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr double THERMAL_DENSITY = 1.3803e-23 * 290; ///< W/Hz, as ns-3's Wi-Fi has it
constexpr const char* STRONG_AMPLIFIERS =
    "amplifier_gain=300,amplifier_noise=1e-19,amplifier_power=10";

/// A square surface at the origin that faces +x, in free space with no direct path.
Ptr<RisSurface>
Install(Scene& scene, uint32_t side, const std::string& model, const std::string& parameters = "")
{
    scene.FreeSpace(false);
    scene.SetSurfaceAttribute("Model", StringValue(model));
    scene.SetSurfaceAttribute("ModelParameters", StringValue(parameters));
    return scene.Surface({}, side, side);
}

/// The gain of the hop between one element at the origin and a far, isotropic antenna.
double
ElementHop(double frequency, const Vector& point)
{
    return std::sqrt(std::pow(10, RisTestBudget(1, frequency, point, point) / 10));
}

void
TheSideFollowsTheNode(RisTest& t)
{
    Scene scene;
    const auto surface = Install(scene, 8, "star");
    const Vector source(20, 5, 0);
    const Vector front(10, -15, 0);
    const Vector back(-10, -15, 0);
    const auto a = Scene::At(source);
    const auto b = Scene::At(front, {-20, 0, 0});
    const double budget = RisTestBudget(8, Scene::CARRIER, source, front);
    surface->SteerToPoint(source, back);
    t.AtMost(scene.GainDb(a, b), -300, "nothing is reflected");
    Scene::Advance(Seconds(1));
    t.Near(scene.GainDb(a, b), budget, 0.02, "all is let through");
    t.Near(scene.GainDb(b, a), budget, 0.02, "and the other way");

    Eigen::VectorXcd even = surface->GetReflections();
    for (Eigen::Index n = 0; n < even.size(); n += 2)
    {
        even[n] = even[n + 1] *= M_SQRT1_2;
    }
    surface->SetReflections(even);
    t.Near(scene.GainDb(a, b), budget - 3.01, 0.02, "half is let through");
    Scene::Mobility(b)->SetPosition(front);
    t.Near(scene.GainDb(a, b), budget - 3.01, 0.02, "half is reflected");
}

/// Clusters reach it from all around, but a node in front has no use of those at its back.
void
AStarSurfaceIsPassiveForNodesInFront(RisTest& t)
{
    std::vector<std::complex<double>> channels;
    for (const char* model : {"passive", "star"})
    {
        Scene scene;
        scene.SetHopModel("ns3::RisThreeGppHopModel");
        scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        scene.SetSurfaceAttribute("Model", StringValue(model));
        scene.Surface({0, 0, 10}, 4, 4);
        channels.push_back(scene.Channel(Scene::At({30, 200, 25}), Scene::At({8, -60, 1.5}))(0));
    }
    t.AtLeast(std::abs(channels[0]), 1e-15, "the passive surface's channel");
    t.AtMost(std::abs(channels[1] / channels[0] - 1.0), 1e-9, "the STAR surface's");
}

void
AStarSurfaceInAWallServesTheRoomBehindIt(RisTest& t)
{
    Scene scene;
    CreateObject<Building>()->SetBoundaries(Box(-40, 0, -20, 20, -10, 10));
    const auto surface = Install(scene, 4, "star");
    scene.SetHopModel(RisHopKind::FROM_SURFACE,
                      "ns3::RisFreeSpaceHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<BuildingsChannelConditionModel>()));
    const Vector outdoors(20, 15, 0);
    surface->SteerToPoint(outdoors, {-24, -7, 0});
    t.Near(scene.GainDb(Scene::At(outdoors), Scene::At({-24, -7, 0})),
           RisTestBudget(4, Scene::CARRIER, outdoors, {24, -7, 0}),
           0.01,
           "the budget of free space");
}

/// The same for a model that keeps its own objects for the two ends, when a user walks indoors.
void
AStarSurfaceInAWallFollowsItsUser(RisTest& t)
{
    std::vector<double> gains;
    for (const auto walls : {Building::Wood, Building::ConcreteWithoutWindows})
    {
        Scene scene;
        const auto building = CreateObject<Building>();
        building->SetBoundaries(Box(-40, 0, -20, 20, 0, 10));
        building->SetExtWallsType(walls);
        const auto loss = CreateObject<OhBuildingsPropagationLossModel>();
        for (const char* place : {"Outdoor", "Indoor", "ExtWalls"})
        {
            loss->SetAttribute(std::string("ShadowSigma") + place, DoubleValue(0));
        }
        const RisTestThreeGpp stock(Scene::CARRIER, CreateObject<AlwaysLosChannelConditionModel>());
        stock.matrices->SetScenario("InH-OfficeOpen");
        stock.matrices->AssignStreams(1);
        scene.SetHopModel(RisHopKind::FROM_SURFACE,
                          "ns3::RisMatrixHopModel",
                          "ChannelModel",
                          PointerValue(stock.matrices),
                          "PathLoss",
                          PointerValue(loss));
        scene.SetSurfaceAttribute("Model", StringValue("star"));
        const auto surface = scene.Surface({0, 0, 3}, 10, 10);
        const auto user = Scene::At({24, -7, 2});
        BuildingsHelper::Install(user);
        const auto gain = [&] {
            return Scene::Db(
                scene.GetScene()
                    ->GetHop(surface, scene.GetScene()->GetAntennas(user), Scene::CARRIER)
                    .squaredNorm());
        };
        gain();
        Scene::Mobility(user)->SetPosition({-24, -7, 2});
        Scene::Advance(Seconds(1));
        gains.push_back(gain());
    }
    t.Near(gains[1], gains[0], 1e-9, "whatever the wall is made of");
}

void
AConnectedSurfaceIsReciprocal(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("Model", StringValue("connected"));
    const NetDeviceContainer devices = scene.Cell(3);
    RisOptimizerHelper().Install(devices);
    for (uint32_t k = 1; k < devices.GetN(); ++k)
    {
        devices.Get(0)->Send(Create<Packet>(1000), devices.Get(k)->GetAddress(), 1);
    }
    Scene::Advance(MilliSeconds(15));
    const Eigen::VectorXcd& theta = scene.GetScene()->GetSurfaces()[0]->GetReflections();
    t.AtLeast((theta.array().abs() > 0.01).count(), 0.9 * theta.size(), "the elements are joined");
    const Eigen::MatrixXcd down =
        scene.Channel(devices.Get(0)->GetNode(), devices.Get(1)->GetNode());
    const Eigen::MatrixXcd up = scene.Channel(devices.Get(1)->GetNode(), devices.Get(0)->GetNode());
    t.AtMost((down - up.transpose()).norm(), 1e-9 * down.norm(), "the uplink's channel");
}

void
StockModelsSeeTheVaractorAcrossTheBand(RisTest& t)
{
    constexpr double CARRIER = 3e9;
    constexpr double STEP = 25e6;
    const auto circuit = [](double frequency) {
        const std::complex<double> jw(0, 2 * M_PI * frequency);
        const auto ohms =
            1.0 / (1.0 / (jw * 2.5e-9) + 1.0 / (jw * 0.7e-9 + 1.0 / (jw * 0.88e-12) + 1.0));
        return (ohms - 377.0) / (ohms + 377.0);
    };
    std::array<std::vector<double>, 2> gains;
    for (const bool varactor : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
        Install(scene, 1, varactor ? "varactor" : "passive")
            ->SetReflections(Eigen::VectorXcd::Constant(1, circuit(CARRIER)));
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddSpectrumPropagationLossModel(CreateObject<RisSpectrumPropagationLossModel>());
        const auto bands = RisTestBands(CARRIER, 9, STEP);
        const auto receiver = CreateObject<RisTestRadio>(Scene::At({5, 2, 0}), bands);
        channel->AddRx(receiver);
        CreateObject<RisTestRadio>(Scene::At({4, -1, 0}), bands)->Send(channel);
        for (size_t band = 0; band < 9; ++band)
        {
            gains[varactor].push_back(receiver->GetGainDb(band));
        }
    }
    for (int band = 0; band < 9; ++band)
    {
        t.Near(gains[1][band] - gains[0][band],
               Scene::Db(std::norm(circuit(CARRIER + (band - 4) * STEP))),
               0.01,
               "the circuit's loss");
    }
}

void
AVaractorIsSteeredAtTheCarrier(RisTest& t)
{
    const Vector a(20, 5, 0);
    const Vector b(10, -15, 0);
    std::vector<double> gains;
    for (const char* stated : {"", "varactor_frequency=2e9", "varactor_frequency=3.9e9"})
    {
        Scene scene;
        Install(scene, 8, "varactor", stated)->SteerToPoint(a, b);
        gains.push_back(scene.GainDb(Scene::At(a), Scene::At(b)));
        t.Near(gains.back(), gains[0], 1e-4, "whatever frequency the coefficients are stated for");
    }
    // The circuit loses up to 3 dB.
    t.Near(gains[0], RisTestBudget(8, Scene::CARRIER, a, b) - 1.5, 1.5, "near an ideal surface");
}

void
WifiHearsTheAmplifiedNoise(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
        const Vector a(12, 5, 0);
        const Vector b(6, -2, 1);
        Install(scene, 8, "active", STRONG_AMPLIFIERS)->SteerToPoint(a, b);
        const auto devices = RisTestWifi(spectrum).Adhoc(NodeContainer(Scene::At(a), Scene::At(b)));
        double noise = NAN;
        RisTestWifi::Listen(devices.Get(1),
                            [&](Ptr<const Packet>, SignalNoiseDbm level) { noise = level.noise; });
        t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)),
               16 + RisTestBudget(8, RisTestWifi::CARRIER, a, b) + Scene::Db(300 * 300),
               0.1,
               "the signal");
        const double density = THERMAL_DENSITY * std::pow(10, 0.7) +
                               64 * 300 * 300 * 1e-19 * ElementHop(RisTestWifi::CARRIER, b);
        t.Near(noise, 30 + Scene::Db(density * 20e6), 0.1, "the noise");
    }
}

void
OtherRadiosKeepTheirNoise(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    const Vector a(12, 5, 0);
    const Vector b(6, -2, 1);
    const auto surface = Install(scene, 8, "active", STRONG_AMPLIFIERS);
    surface->SteerToPoint(a, b);
    const NodeContainer nodes(Scene::At(a), Scene::At(b));
    const auto past = RisTestWifi(false).Adhoc(nodes);
    const auto apart = RisTestWifi(false, CreateObject<FriisPropagationLossModel>()).Adhoc(nodes);
    double noise = NAN;
    for (const auto& device : {past.Get(1), apart.Get(1)})
    {
        RisTestWifi::Listen(device,
                            [&](Ptr<const Packet>, SignalNoiseDbm level) { noise = level.noise; });
    }
    const auto hearRise = [&](const NetDeviceContainer& devices) {
        noise = NAN;
        RisTestWifi::Hear(devices.Get(0), devices.Get(1));
        return noise - (30 + 7 + Scene::Db(THERMAL_DENSITY * 20e6));
    };
    t.AtLeast(hearRise(past), 3, "dB more noise past the surface");
    t.Near(hearRise(apart), 0, 0.01, "on a channel without it");
    surface->SetAttribute("Model", StringValue("passive"));
    surface->SetAttribute("ModelParameters", StringValue(""));
    surface->SteerToPoint(a, b);
    t.Near(hearRise(past), 0, 0.01, "once it is passive");
}

void
NoiseComesOnceAndFollowsTheGains(RisTest& t)
{
    Scene scene;
    const auto surface = Install(scene, 4, "active", STRONG_AMPLIFIERS);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddSpectrumPropagationLossModel(CreateObject<RisSpectrumPropagationLossModel>());
    const Vector place(12, -4, 1);
    const auto receiver =
        CreateObject<RisTestRadio>(Scene::At(place), RisTestBands(Scene::CARRIER, 1, 1e6));
    channel->AddRx(receiver);
    double joulesPerHz = 0;
    receiver->onSignal = [&](Ptr<SpectrumSignalParameters> signal) {
        if (DynamicCast<RisAmplifiedNoise>(signal))
        {
            joulesPerHz += (*signal->psd)[0] * signal->duration.GetSeconds();
        }
    };
    surface->SetReflections(Eigen::VectorXcd::Constant(16, 100));
    // Two senders with spectrum models of their own are on the air for 10 and for 20 ms.
    for (const int bands : {1, 2})
    {
        const auto sender = CreateObject<RisTestRadio>(Scene::At({900, 300.0 * bands, 0}),
                                                       RisTestBands(Scene::CARRIER, bands, 2e6));
        Simulator::Schedule(MilliSeconds(1), [=] {
            const auto signal = sender->MakeSignal();
            *signal->psd *= 1e-9;
            signal->duration = MilliSeconds(10 * bands);
            signal->txPhy = sender;
            channel->StartTx(signal);
        });
    }
    Scene::Advance(MicroSeconds(5500));
    surface->SetReflections(Eigen::VectorXcd::Constant(16, 200));
    Scene::Advance(MilliSeconds(30));
    const double perGain = 16 * 1e-19 * ElementHop(Scene::CARRIER, place);
    t.Near(joulesPerHz / perGain, 5e-3 * 100 * 100 + 15e-3 * 200 * 200, 1, "the noise over time");
}

void
LteHearsTheAmplifiedNoise(RisTest& t)
{
    constexpr double CARRIER = 2.12e9;
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
    const Vector a(900, 300, 0);
    const Vector b(12, -4, 1);
    Install(scene, 8, "active", STRONG_AMPLIFIERS)->SteerToPoint(a, b);
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    const auto station = lte->InstallEnbDevice(Scene::At(a)).Get(0);
    const auto user = lte->InstallUeDevice(Scene::At(b)).Get(0);
    lte->Attach(user, station);
    // Until a UE receives data, ns-3 reports an SINR that leaves out all interference.
    lte->ActivateDataRadioBearer(user, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
    double noise = NAN;
    RisListen<uint16_t, uint16_t, double, double, uint8_t>(
        DynamicCast<LteUeNetDevice>(user)->GetPhy(),
        "ReportCurrentCellRsrpSinr",
        [&](uint16_t, uint16_t, double watts, double sinr, uint8_t) {
            noise = watts / 15e3 / sinr;
        });
    const RisTestWarnings warnings;
    Scene::Advance(MilliSeconds(60));
    t.True(warnings.Have("UsePdschForCqiGeneration"), warnings.Text());
    const double density =
        std::pow(10, (-174 + 9 - 30) / 10.0) + 64 * 300 * 300 * 1e-19 * ElementHop(CARRIER, b);
    t.Near(Scene::Db(noise / density), 0, 0.1, "the noise behind the reported SINR");
}

Ptr<RisSurfaceEnergyModel>
Supply(Ptr<RisSurface> surface, double joules)
{
    BasicEnergySourceHelper sources;
    sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
    sources.Set("BasicEnergyLowBatteryThreshold", DoubleValue(0.5));
    sources.Set("BasicEnergyHighBatteryThreshold", DoubleValue(0.6));
    sources.Set("PeriodicEnergyUpdateInterval", TimeValue(MilliSeconds(10)));
    const auto model =
        CreateObjectWithAttributes<RisSurfaceEnergyModel>("ElementPower", DoubleValue(0.01));
    model->Install(surface, sources.Install(surface->GetNode()).Get(0));
    return model;
}

void
ASurfaceStopsWithItsBattery(RisTest& t)
{
    Scene scene;
    const auto surface = Install(scene, 10, "passive");
    const auto model = Supply(surface, 2);
    const auto a = Scene::At({20, 5, 0});
    const auto b = Scene::At({10, -15, 0});
    surface->SteerToPoint({20, 5, 0}, {10, -15, 0});
    Scene::Advance(Seconds(0.9));
    t.Near(model->GetTotalEnergyConsumption(), 0.9, 1e-9, "100 elements of 10 mW");
    t.Near(scene.GainDb(a, b),
           RisTestBudget(10, Scene::CARRIER, {20, 5, 0}, {10, -15, 0}),
           0.02,
           "the gain with power");
    surface->SetPowered(false);
    Scene::Advance(Seconds(0.105));
    surface->SetPowered(true);
    t.Near(model->GetTotalEnergyConsumption(), 0.9, 1e-9, "nothing while it is switched off");
    Scene::Advance(Seconds(1));
    t.Near(model->GetTotalEnergyConsumption(), 1, 0.011, "half the battery");
    t.AtMost(scene.GainDb(a, b), -300, "the gain without");
}

/// ns-3's default source has 10 J, is depleted at 1 J, and updates itself only once a second.
void
ASurfaceStopsOnTime(RisTest& t)
{
    Scene scene;
    const auto surface = Install(scene, 64, "passive");
    const auto source = BasicEnergySourceHelper().Install(surface->GetNode()).Get(0);
    const auto model = CreateObject<RisSurfaceEnergyModel>();
    model->Install(surface, source);
    Scene::Advance(Seconds(0.5));
    model->SetAttribute("ElementPower", DoubleValue(4e-3));
    t.Near(model->GetTotalEnergyConsumption(), 0.5 * 4.096, 1e-9, "at the earlier power");
    Scene::Advance(Seconds(0.1));
    surface->SetAttribute("Rows", UintegerValue(32));
    t.Near(model->GetTotalEnergyConsumption(), 0.9 * 4.096, 1e-9, "with the earlier size");
    Scene::Advance(Seconds(0.645));
    t.True(surface->IsPowered(), "with 1.03 J left");
    Scene::Advance(Seconds(0.006));
    t.True(!surface->IsPowered(), "with less than 1 J");
    surface->SetPowered(false);
    surface->SetPowered(true);
    Scene::Advance(Seconds(3));
    t.True(!surface->IsPowered(), "a switch does not charge the source");
    t.Near(model->GetTotalEnergyConsumption(), 9.005, 0.006, "the joules");
    t.Near(source->GetRemainingEnergy() + model->GetTotalEnergyConsumption(), 10, 1e-4, "the rest");
}

void
ADepletedSourceGivesNothing(RisTest& t)
{
    Scene scene;
    const auto first = Install(scene, 10, "passive");
    const auto second = scene.Surface({0, 5, 0}, 10, 10);
    BasicEnergySourceHelper sources;
    sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0.1));
    const auto source = sources.Install(first->GetNode()).Get(0);
    CreateObject<RisSurfaceEnergyModel>()->Install(first, source);
    Scene::Advance(Seconds(2));
    const auto late = CreateObject<RisSurfaceEnergyModel>();
    late->Install(second, source);
    Scene::Advance(Seconds(2));
    t.True(!second->IsPowered(), "the second surface");
    t.Near(late->GetTotalEnergyConsumption(), 0, 0, "its joules");

    sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0));
    const auto third = scene.Surface({0, 9, 0}, 1, 1);
    t.Throws(
        [&] {
            CreateObject<RisSurfaceEnergyModel>()->Install(
                third,
                sources.Install(third->GetNode()).Get(0));
        },
        "initial energy");
}

void
ATraceMaySwitchTheSurfaceOff(RisTest& t)
{
    for (const bool ofSource : {false, true})
    {
        Scene scene;
        const auto surface = Install(scene, 10, "passive");
        const auto source = BasicEnergySourceHelper().Install(surface->GetNode()).Get(0);
        const auto model = CreateObject<RisSurfaceEnergyModel>();
        model->Install(surface, source);
        RisListen<double, double>(ofSource ? Ptr<Object>(source) : Ptr<Object>(model),
                                  ofSource ? "RemainingEnergy" : "TotalEnergyConsumption",
                                  [&](double, double joules) {
                                      if ((ofSource ? 10 - joules : joules) > 0.995)
                                      {
                                          surface->SetPowered(false);
                                      }
                                  });
        Scene::Advance(Seconds(20));
        t.Near(model->GetTotalEnergyConsumption(), 1, 1e-6, "the joules");
        t.Near(source->GetRemainingEnergy(), 9, 1e-4, "the rest");
    }
}

/// Unlike the basic source, a battery tells of its depletion at every update.
void
ABatteryRunsOut(RisTest& t)
{
    Scene scene;
    const auto surface = Install(scene, 10, "passive");
    RvBatteryModelHelper batteries;
    batteries.Set("RvBatteryModelAlphaValue", DoubleValue(100));
    const auto model = CreateObject<RisSurfaceEnergyModel>();
    model->Install(surface, batteries.Install(surface->GetNode()).Get(0));
    Scene::Advance(Seconds(1));
    t.True(surface->IsPowered(), "at first");
    Scene::Advance(Seconds(300));
    t.True(!surface->IsPowered(), "in the end");
    // 100 mA min at no more than 4.1 V.
    t.AtMost(model->GetTotalEnergyConsumption(), 0.1 * 60 * 4.1, "the joules");
}

void
AskingForAGainCostsNoEnergy(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    const auto surface = Install(scene, 8, "active", STRONG_AMPLIFIERS);
    const NodeContainer nodes(Scene::At({12, 5, 0}), Scene::At({6, -2, 1}));
    const auto loss = CreateObject<RisPropagationLossModel>();
    const auto devices = RisTestWifi(false, loss).Adhoc(nodes);
    Time onAir;
    RisListen<double, Time>(surface, "AmplifierOutput", [&](double, Time time) { onAir += time; });
    for (int i = 0; i < 600; ++i)
    {
        Simulator::Schedule(MicroSeconds(10 * i), [&] {
            loss->CalcRxPower(16, Scene::Mobility(nodes.Get(0)), Scene::Mobility(nodes.Get(1)));
        });
    }
    RisTestWifi::Hear(devices.Get(0), devices.Get(1));
    // 136 bytes with the headers are 47 symbols of 4 microseconds, after a preamble of 20.
    t.Near(onAir.GetSeconds(), 208e-6, 1e-9, "one frame");
}

void
ASurfaceWithoutPowerAddsNoNoise(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("Model", StringValue("active"));
    scene.SetSurfaceAttribute("ModelParameters", StringValue(STRONG_AMPLIFIERS));
    const NetDeviceContainer devices = scene.Cell(1);
    scene.GetScene()->GetSurfaces()[0]->SetPowered(false);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Method", StringValue("random"));
    double designed = NAN;
    double expected = NAN;
    RisListen<const RisDesignReport&>(optimizer.Install(devices),
                                      "Design",
                                      [&](const RisDesignReport& report) {
                                          const bmm::Resource& link = report.problem.resources[0];
                                          designed = report.result.rates[0];
                                          expected = std::log2(1 + link.transmitters[0].power *
                                                                       link.direct.squaredNorm() /
                                                                       link.links[0].noise);
                                      });
    devices.Get(0)->Send(Create<Packet>(1000), devices.Get(1)->GetAddress(), 1);
    Scene::Advance(MilliSeconds(15));
    t.Near(designed, expected, 1e-4, "the rate of the direct path");
}

/// The reports of designs, where several parts add up to one objective.
void
EfficiencyCountsAllThatIsDrawn(RisTest& t)
{
    for (const bool turns : {false, true})
    {
        Scene scene;
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Objective", StringValue("efficiency"));
        NetDeviceContainer devices;
        if (turns)
        {
            scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
            Install(scene, 10, "passive");
            RisTestWifi wifi(false);
            devices = wifi.AccessPoints(Scene::At({5, 3, 0}));
            devices.Add(wifi.Stations(NodeContainer(Scene::At({4, -2, 0}), Scene::At({3, 1, 1}))));
            optimizer.SetAttribute("Sharing", StringValue("turns"));
        }
        else
        {
            devices = scene.Cell(2);
            optimizer.SetAttribute("Csi", StringValue("lmmse"));
            optimizer.SetAttribute("PilotPower", DoubleValue(-10));
            optimizer.SetAttribute("Group", UintegerValue(25));
        }
        std::optional<bmm::Result> last;
        RisListen<const RisDesignReport&>(
            optimizer.Install(devices),
            "Design",
            [&](const RisDesignReport& report) { last = report.result; });
        Scene::Advance(MilliSeconds(turns ? 80 : 5));
        const bmm::Result result = last.value_or(bmm::Result());
        double watts = 0.1 + 100 * 1e-3;
        for (const bmm::Matrix& precoder : result.design.precoders)
        {
            watts += precoder.squaredNorm() / 0.4;
        }
        t.Near(double(result.rates.size()), 2, 0, "the links");
        t.Near(result.objective * watts / result.rates.sum(), 1, 1e-9, turns ? "turns" : "lmmse");
    }
}

void
PilotsCostEnergy(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(2);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Csi", StringValue("ls"));
    optimizer.SetAttribute("Group", UintegerValue(4));
    optimizer.SetAttribute("PilotPower", DoubleValue(20));
    optimizer.Install(devices);
    Scene::Advance(MilliSeconds(5));
    t.Near(DynamicCast<RisNetDevice>(devices.Get(1))->GetPhy()->GetRadiatedEnergy(),
           26 * 0.1 * 1e-3 / 14,
           1e-12,
           "a symbol for each of 25 groups, and one more");
}

void
AmplifiersDrawWhatTheySend(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("Model", StringValue("active"));
    scene.SetSurfaceAttribute("ModelParameters", StringValue("amplifier_power=0.2"));
    const NetDeviceContainer devices = scene.Cell(1);
    RisOptimizerHelper().Install(devices);
    const auto surface = scene.GetScene()->GetSurfaces()[0];
    const auto model = Supply(surface, 1000);
    double most = 0;
    double sent = 0;
    RisListen<double, Time>(surface, "AmplifierOutput", [&](double watts, Time duration) {
        most = std::max(most, watts);
        sent += watts * duration.GetSeconds();
    });
    for (int frame = 0; frame < 20; ++frame)
    {
        devices.Get(0)->Send(Create<Packet>(1000), devices.Get(1)->GetAddress(), 1);
    }
    Scene::Advance(MilliSeconds(100));
    t.Near(most, 0.2, 0.002, "the design uses the budget");
    t.Near(model->GetTotalEnergyConsumption(),
           0.1 * surface->GetNElements() * (0.01 + 1e-3) + sent / 0.4,
           1e-9,
           "the joules");
}

RisTestSuite g_suite(
    "ris-kinds",
    {{"the side follows the node", TheSideFollowsTheNode},
     {"a STAR surface is passive for nodes in front", AStarSurfaceIsPassiveForNodesInFront},
     {"a STAR surface in a wall serves the room", AStarSurfaceInAWallServesTheRoomBehindIt},
     {"a STAR surface in a wall follows its user", AStarSurfaceInAWallFollowsItsUser},
     {"a connected surface is reciprocal", AConnectedSurfaceIsReciprocal},
     {"stock models see the varactor across the band", StockModelsSeeTheVaractorAcrossTheBand},
     {"a varactor is steered at the carrier", AVaractorIsSteeredAtTheCarrier},
     {"Wi-Fi hears the amplified noise", WifiHearsTheAmplifiedNoise},
     {"other radios keep their noise", OtherRadiosKeepTheirNoise},
     {"noise comes once and follows the gains", NoiseComesOnceAndFollowsTheGains},
     {"LTE hears the amplified noise", LteHearsTheAmplifiedNoise},
     {"a surface stops with its battery", ASurfaceStopsWithItsBattery},
     {"a surface stops on time", ASurfaceStopsOnTime},
     {"a depleted source gives nothing", ADepletedSourceGivesNothing},
     {"a trace may switch the surface off", ATraceMaySwitchTheSurfaceOff},
     {"a battery runs out", ABatteryRunsOut},
     {"asking for a gain costs no energy", AskingForAGainCostsNoEnergy},
     {"a surface without power adds no noise", ASurfaceWithoutPowerAddsNoNoise},
     {"efficiency counts all that is drawn", EfficiencyCountsAllThatIsDrawn},
     {"pilots cost energy", PilotsCostEnergy},
     {"amplifiers draw what they send", AmplifiersDrawWhatTheySend}});

} // namespace
