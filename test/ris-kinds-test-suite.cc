// SPDX-License-Identifier: GPL-2.0-only

// Active, STAR, connected and varactor surfaces in the simulation, and the energy that they draw.

#include "ris-test-radio.h"
#include "ris-test-stock.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-surface-energy-model.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr double THERMAL_DENSITY = 1.3803e-23 * 290; ///< W/Hz, as ns-3's Wi-Fi has it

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
WifiHearsTheAmplifiedNoise(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
        const Vector a(12, 5, 0);
        const Vector b(6, -2, 1);
        Install(scene, 8, "active", "amplifier_gain=300,amplifier_noise=1e-19,amplifier_power=10")
            ->SteerToPoint(a, b);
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
LteHearsTheAmplifiedNoise(RisTest& t)
{
    constexpr double CARRIER = 2.12e9;
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
    const Vector a(900, 300, 0);
    const Vector b(12, -4, 1);
    Install(scene, 8, "active", "amplifier_gain=300,amplifier_noise=1e-19,amplifier_power=10")
        ->SteerToPoint(a, b);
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
    Scene::Advance(MilliSeconds(60));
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

RisTestSuite g_suite("ris-kinds",
                     {{"the side follows the node", TheSideFollowsTheNode},
                      {"a connected surface is reciprocal", AConnectedSurfaceIsReciprocal},
                      {"stock models see the varactor across the band",
                       StockModelsSeeTheVaractorAcrossTheBand},
                      {"Wi-Fi hears the amplified noise", WifiHearsTheAmplifiedNoise},
                      {"LTE hears the amplified noise", LteHearsTheAmplifiedNoise},
                      {"a surface stops with its battery", ASurfaceStopsWithItsBattery},
                      {"amplifiers draw what they send", AmplifiersDrawWhatTheySend}});

} // namespace
