// SPDX-License-Identifier: GPL-2.0-only

// Stock Wi-Fi and LTE PHYs over a surface, against link budgets.

#include "ris-test-stock.h"

#include "ns3/ris-optimizer-helper.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// The power in dBm at which a Wi-Fi PHY hears a broadcast of 16 dBm. `loss` null: the scene's.
double
HeardByWifi(bool spectrum, Ptr<Node> from, Ptr<Node> to, Ptr<PropagationLossModel> loss = nullptr)
{
    const NetDeviceContainer devices = RisTestWifi(spectrum, loss).Adhoc(NodeContainer(from, to));
    if (!loss)
    {
        RisOptimizerHelper().Install(devices);
    }
    return RisTestWifi::Hear(devices.Get(0), devices.Get(1));
}

void
WifiBudget(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(5.18e9));
        scene.FreeSpace(false);
        scene.Surface({}, 24, 24);
        const Vector a(12, 5, 0);
        const Vector b(15, -9, 2);
        t.Near(HeardByWifi(spectrum, Scene::At(a), Scene::At(b)),
               16 + RisTestBudget(24, 5.18e9, a, b),
               0.1,
               "designed phases, no direct path");
    }
}

void
NoSurface(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(5.18e9));
        const auto loss = CreateObject<LogDistancePropagationLossModel>();
        scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
        const double stock = HeardByWifi(spectrum, Scene::At({}), Scene::At({20, 3, 0}), loss);
        t.Near(HeardByWifi(spectrum, Scene::At({}), Scene::At({20, 3, 0})),
               stock,
               1e-9,
               "the stock model's result");
    }
}

void
WrongCarrier(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        RisTestWarnings warnings;
        Scene scene;
        scene.FreeSpace(true);
        scene.Surface({-1, 0, 0}, 1, 1, {-1, 0, 0});
        t.Near(
            HeardByWifi(spectrum, Scene::At({}), Scene::At({5, 0, 0})),
            HeardByWifi(spectrum,
                        Scene::At({}),
                        Scene::At({5, 0, 0}),
                        CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency",
                                                                              DoubleValue(5.18e9))),
            0.001,
            "Friis's law at the devices' frequency");
        t.True(warnings.Have("5180 MHz") && warnings.size() == 1, warnings.Text());
    }
}

/// The surface is steered before any device exists.
void
CarrierNeverSet(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        RisTestWarnings warnings;
        RisHelper ris;
        ris.SetHopModel("ns3::RisFreeSpaceHopModel");
        ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        for (const char* spacing : {"RowSpacing", "ColumnSpacing"})
        {
            ris.SetSurfaceAttribute(spacing, DoubleValue(0.5));
        }
        ris.SetSurfaceAttribute("Normal", VectorValue({1, 0, 0}));
        const Vector a(4, 3, 0);
        const Vector b(5, -1, 1);
        ris.InstallSurfaces(Scene::At({}))[0]->SteerToPoint(a, b);
        const auto devices = RisTestWifi(spectrum).Adhoc(NodeContainer(Scene::At(a), Scene::At(b)));
        t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)),
               16 + RisTestBudget(10, 5.18e9, a, b),
               0.1,
               "the budget at the devices' frequency");
        t.True(warnings.empty(), warnings.Text());
        Simulator::Destroy();
        t.Near(ris.GetScene()->GetFrequency(), 3.5e9, 0, "the next run may have other devices");
        Simulator::Destroy();
    }
}

/// Stock devices form no beam, so the design has to be for the mean over the pairs of antennas.
void
SeveralAntennas(RisTest& t)
{
    for (const auto& [senders, listeners, cascade] :
         {std::tuple{4, 1, false}, {1, 3, false}, {4, 2, false}, {4, 1, true}})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(5.18e9));
        const auto surface = scene.Surface({0, 3, 0}, 8, 8, {0, -1, 0});
        if (cascade)
        {
            scene.GetScene()->Connect(surface, scene.Surface({1, 2, 0}, 8, 8));
        }
        const NodeContainer ends(Scene::At({-2, 2, 0}), Scene::At({3, 2, 0}));
        for (const int i : {0, 1})
        {
            scene.GetScene()->SetAntennas(
                ends.Get(i),
                CreateObjectWithAttributes<RisArray>("Columns",
                                                     UintegerValue(i ? listeners : senders)));
        }
        // A direct path that differs by direction, as shadowing among buildings does.
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(70);
        loss->SetLoss(Scene::Mobility(ends.Get(1)), Scene::Mobility(ends.Get(0)), 60, false);
        scene.SetHopModel(RisHopKind::DIRECT,
                          "ns3::RisRicianHopModel",
                          "PathLoss",
                          PointerValue(loss));
        const auto devices = RisTestWifi(false).Adhoc(ends);
        DynamicCast<WifiNetDevice>(devices.Get(1))->GetPhy()->SetRxNoiseFigure(11);
        double designed = NAN;
        RisListen<const RisDesignReport&>(RisOptimizerHelper().Install(devices),
                                          "Design",
                                          [&](const RisDesignReport& report) {
                                              designed =
                                                  Scene::Db(std::exp2(report.result.rates[0]) - 1);
                                          });
        double measured = NAN;
        RisTestWifi::Listen(devices.Get(1), [&](Ptr<const Packet>, SignalNoiseDbm level) {
            measured = level.signal - level.noise;
        });
        // The designer knows such a loss from the last frame in each direction.
        RisTestWifi::Hear(devices.Get(0), devices.Get(1));
        RisTestWifi::Hear(devices.Get(1), devices.Get(0));
        Scene::Advance(MilliSeconds(8));
        RisTestWifi::Hear(devices.Get(0), devices.Get(1));
        t.Near(designed, measured, 0.05, "the designed SNR in dB");
    }
}

/// A second eNB is heard only through the surface, at the same angle and twice the distance.
void
LteBudget(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.FreeSpace(false);
    scene.Surface({}, 16, 16);
    const Vector a(300, 100, 0);
    const Vector b(40, -30, 0);
    // The SINR of the control channel, on which an eNB without users sends too.
    Config::SetDefault("ns3::LteHelper::UsePdschForCqiGeneration", BooleanValue(false));
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    const NetDeviceContainer enbs =
        lte->InstallEnbDevice(NodeContainer(Scene::At(a), Scene::At({600, 200, 0})));
    const NetDeviceContainer ues = lte->InstallUeDevice(Scene::At(b));
    lte->Attach(ues, enbs.Get(0));
    RisOptimizerHelper().Install(NetDeviceContainer(enbs, ues));

    double rsrp = NAN;
    double sinr = NAN;
    Config::ConnectWithoutContext(
        "/NodeList/*/DeviceList/*/ComponentCarrierMapUe/*/LteUePhy/ReportCurrentCellRsrpSinr",
        Callback<void, uint16_t, uint16_t, double, double, uint8_t>(
            [&](uint16_t, uint16_t, double power, double ratio, uint8_t) {
                rsrp = power;
                sinr = ratio;
            }));
    Scene::Advance(MilliSeconds(60));
    // 30 dBm over 25 blocks of 12 subcarriers; -174 dBm/Hz and a noise figure of 9 dB.
    const double signalDbm = 30 + RisTestBudget(16, 2.12e9, a, b);
    t.Near(Scene::Db(rsrp) + 30, signalDbm - Scene::Db(300), 0.1, "RSRP");
    const double noise = std::pow(10, (-174 + 9 + Scene::Db(4.5e6) - signalDbm) / 10);
    t.Near(Scene::Db(sinr),
           -Scene::Db(0.25 + noise),
           0.1,
           "interference goes over the surface too");
}

void
StandIn(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const auto loss = CreateObject<RisPropagationLossModel>();
    const auto a = CreateObject<ConstantVelocityMobilityModel>();
    const auto b = CreateObject<ConstantVelocityMobilityModel>();
    for (const double distance : {10.0, 250.0})
    {
        b->SetPosition({0, distance, 0});
        t.Near(loss->CalcRxPower(3, a, b),
               3 + 2 * Scene::Db(Scene::WAVELENGTH / (4 * M_PI * distance)),
               1e-9,
               "Friis");
    }
}

RisTestSuite g_suite("ris-stock",
                     {{"Wi-Fi's received power", WifiBudget},
                      {"no surface", NoSurface},
                      {"a carrier that is not the devices'", WrongCarrier},
                      {"a carrier that was never set", CarrierNeverSet},
                      {"several antennas", SeveralAntennas},
                      {"LTE's received power and interference", LteBudget},
                      {"mobility models without nodes", StandIn}});

} // namespace
