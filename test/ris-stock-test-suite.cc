// SPDX-License-Identifier: GPL-2.0-only

// Stock Wi-Fi and LTE PHYs over a surface, against link budgets.

#include "ris-test-scene.h"

#include "ns3/lte-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-propagation-loss-model.h"
#include "ns3/ris-spectrum-propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// The gain in dB of an aligned square surface at the origin that faces +x, from far points.
double
Budget(double side, double frequency, const Vector& a, const Vector& b)
{
    const double area = std::pow(side * 299792458 / frequency / 2, 2);
    const double d1 = a.GetLength();
    const double d2 = b.GetLength();
    return Scene::Db(std::pow(area / (4 * M_PI * d1 * d2), 2) * (a.x / d1) * (b.x / d2));
}

/// The power in dBm at which a Wi-Fi PHY hears a broadcast of 16 dBm. `loss` null: the scene's.
double
HeardByWifi(bool spectrum, Ptr<Node> from, Ptr<Node> to, Ptr<PropagationLossModel> loss = nullptr)
{
    YansWifiPhyHelper yans;
    const auto channel = YansWifiChannelHelper::Default().Create();
    channel->SetPropagationLossModel(
        loss ? loss : Ptr<PropagationLossModel>(CreateObject<RisPropagationLossModel>()));
    yans.SetChannel(channel);
    SpectrumWifiPhyHelper wide;
    const auto wideChannel = CreateObject<MultiModelSpectrumChannel>();
    loss ? wideChannel->AddPropagationLossModel(loss)
         : wideChannel->AddSpectrumPropagationLossModel(
               CreateObject<RisSpectrumPropagationLossModel>());
    wide.SetChannel(wideChannel);
    WifiPhyHelper& phy = spectrum ? static_cast<WifiPhyHelper&>(wide) : yans;
    phy.Set("TxPowerStart", DoubleValue(16));
    phy.Set("TxPowerEnd", DoubleValue(16));

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), NodeContainer(from, to));
    if (!loss)
    {
        RisOptimizerHelper().Install(devices);
    }
    double heard = NAN;
    PointerValue listener;
    devices.Get(1)->GetAttribute("Phy", listener);
    RisListen<Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm, uint16_t>(
        listener.GetObject(),
        "MonitorSnifferRx",
        [&heard](Ptr<const Packet>,
                 uint16_t,
                 const WifiTxVector&,
                 MpduInfo,
                 SignalNoiseDbm power,
                 uint16_t) { heard = power.signal; });
    Scene::Advance(MilliSeconds(1));
    devices.Get(0)->Send(Create<Packet>(100), Mac48Address::GetBroadcast(), 1);
    Scene::Advance(MilliSeconds(5));
    return heard;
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
               16 + Budget(24, 5.18e9, a, b),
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
    Scene scene;
    t.Throws(
        [] {
            HeardByWifi(false, Scene::At({}), Scene::At({5, 0, 0}));
        },
        "Wi-Fi devices are on 5180 MHz");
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
    const double signalDbm = 30 + Budget(16, 2.12e9, a, b);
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
                      {"LTE's received power and interference", LteBudget},
                      {"mobility models without nodes", StandIn}});

} // namespace
