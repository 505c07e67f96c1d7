// SPDX-License-Identifier: GPL-2.0-only

// A stock script keeps its results when the module joins it.

#include "../model/common/ris-random.h"
#include "ris-test-stock.h"

#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/buildings-module.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/itu-r-1411-los-propagation-loss-model.h"
#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/node-list.h"
#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/three-gpp-propagation-loss-model.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

double
Friis(double distance, double frequency)
{
    return 2 * Scene::Db(RisWavelength(frequency) / (4 * M_PI * distance));
}

/// A UE's RSRP in dBm, 300 m from its eNB.
double
Rsrp(Ptr<LteHelper> lte)
{
    const auto enb = lte->InstallEnbDevice(Scene::At({0, 0, 20}));
    const auto ue = lte->InstallUeDevice(Scene::At({300, 0, 20}));
    lte->Attach(ue, enb.Get(0));
    double dbm = NAN;
    RisListenToRsrp(ue.Get(0), [&dbm](double rsrp) { dbm = rsrp; });
    Scene::Advance(MilliSeconds(50));
    return dbm;
}

/// 30 dBm over 300 subcarriers.
const double FREE_RSRP = 30 - Scene::Db(300) + Friis(300, 2.12e9);

void
LteCarriers(RisTest& t)
{
    for (const auto& type :
         {RisSpectrumPropagationLossModel::GetTypeId(), RisPropagationLossModel::GetTypeId()})
    {
        RisTestWarnings warnings;
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(2e9));
        scene.SetHopModel("ns3::RisFreeSpaceHopModel",
                          "PathLoss",
                          PointerValue(CreateObject<FriisPropagationLossModel>()));
        const auto lte = CreateObject<LteHelper>();
        lte->SetPathlossModelType(type);
        lte->Initialize();
        std::array<double, 2> traced{};
        for (const int up : {0, 1})
        {
            RisListen<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
                up ? lte->GetUplinkSpectrumChannel() : lte->GetDownlinkSpectrumChannel(),
                "PathLoss",
                [&traced, up](Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double db) {
                    traced[up] = db;
                });
        }
        t.Near(Rsrp(lte), FREE_RSRP, 0.01, "RSRP");
        t.Near(traced[0], -Friis(300, 2.12e9), 0.01, "the downlink's PathLoss trace");
        t.Near(traced[1], -Friis(300, 1.93e9), 0.01, "the uplink's, at its own carrier");
        t.True(warnings.empty(), warnings.Text());
    }
}

void
SceneCarrier(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    const auto loss = CreateObject<FriisPropagationLossModel>();
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
    t.Near(scene.GainDb(Scene::At({}), Scene::At({70, 0, 0})),
           Friis(70, Scene::CARRIER),
           1e-9,
           "a model at its default gets the carrier");
    t.True(loss->GetFrequency() == 5.15e9 && warnings.empty(), "and is left as it was");
    loss->SetFrequency(28e9);
    t.Near(scene.GainDb(Scene::At({}), Scene::At({70, 0, 0})),
           Friis(70, 28e9),
           1e-9,
           "the script's own frequency holds");
    t.True(warnings.Have("28000 MHz"), warnings.Text());
}

/// ns-3 cannot read this model's Frequency back.
void
HiddenFrequency(RisTest& t)
{
    Scene scene;
    const auto loss = CreateObject<ItuR1411LosPropagationLossModel>();
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
    const auto a = Scene::At({0, 0, 9});
    const auto b = Scene::At({70, 0, 2});
    const double before = loss->CalcRxPower(0, Scene::Mobility(a), Scene::Mobility(b));
    t.Near(scene.GainDb(a, b),
           CreateObjectWithAttributes<ItuR1411LosPropagationLossModel>("Frequency",
                                                                       DoubleValue(Scene::CARRIER))
               ->CalcRxPower(0, Scene::Mobility(a), Scene::Mobility(b)),
           1e-6,
           "it gets the carrier");
    t.Near(loss->CalcRxPower(0, Scene::Mobility(a), Scene::Mobility(b)),
           before,
           1e-9,
           "and is left as it was");
}

void
DesignerAtLteCarrier(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2e9));
    scene.SetHopModel("ns3::RisFreeSpaceHopModel",
                      "PathLoss",
                      StringValue("ns3::FriisPropagationLossModel[Frequency=2.2e9]"));
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    t.Near(Rsrp(lte), FREE_RSRP, 0.01, "RSRP");
    t.Near(scene.GainDb(NodeList::GetNode(0), NodeList::GetNode(1), 2.12e9),
           Friis(300, 2.12e9),
           0.01,
           "the designer's gain");
}

/// One node has a device in each band, on one channel object.
void
TwoBands(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const NodeContainer nodes(Scene::At({}), Scene::At({9, 0, 0}));
    RisTestWifi wifi(false);
    const auto low = wifi.Adhoc(nodes);
    const auto high = wifi.Adhoc(nodes);
    for (const int i : {0, 1})
    {
        DynamicCast<WifiNetDevice>(high.Get(i))
            ->GetPhy()
            ->SetAttribute("ChannelSettings", StringValue("{165, 20, BAND_5GHZ, 0}"));
    }
    t.Near(RisTestWifi::Hear(low.Get(0), low.Get(1)), 16 + Friis(9, 5.18e9), 1e-6, "channel 36");
    t.Near(RisTestWifi::Hear(high.Get(0), high.Get(1)),
           16 + Friis(9, 5.825e9),
           1e-6,
           "channel 165");
}

void
LteFading(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.FreeSpace(true);
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    lte->SetFadingModel("ns3::ConstantSpectrumPropagationLossModel");
    lte->SetFadingModelAttribute("Loss", DoubleValue(7));
    t.Near(Rsrp(lte), FREE_RSRP - 7, 0.01, "the path loss and the fading");
}

/// What spectrum Wi-Fi hears under ns-3's own Friis model, in dBm. Some power is out of band.
double
StockWifi(double distance)
{
    const auto loss =
        CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency",
                                                              DoubleValue(RisTestWifi::CARRIER));
    const auto devices =
        RisTestWifi(true, loss).Adhoc(NodeContainer(Scene::At({}), Scene::At({distance, 0, 0})));
    return RisTestWifi::Hear(devices.Get(0), devices.Get(1));
}

void
SpectrumChains(RisTest& t)
{
    enum Order
    {
        BEFORE,
        AFTER,
        WHILE_RUNNING,
        SCALAR
    };

    for (const Order order : {BEFORE, AFTER, WHILE_RUNNING, SCALAR})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
        scene.FreeSpace(true);
        RisTestWifi wifi(true);
        const auto devices = wifi.Adhoc(NodeContainer(Scene::At({}), Scene::At({9, 0, 0})));
        const auto fading =
            CreateObjectWithAttributes<ConstantSpectrumPropagationLossModel>("Loss",
                                                                             DoubleValue(7));
        if (order == WHILE_RUNNING)
        {
            RisTestWifi::Hear(devices.Get(0), devices.Get(1));
        }
        if (order == SCALAR)
        {
            const auto wall = CreateObject<MatrixPropagationLossModel>();
            wall->SetDefaultLoss(7);
            wifi.spectrumChannel->AddPropagationLossModel(wall);
        }
        else if (order == AFTER)
        {
            wifi.spectrumChannel->GetSpectrumPropagationLossModel()->SetNext(fading);
        }
        else
        {
            wifi.spectrumChannel->AddSpectrumPropagationLossModel(fading);
        }
        t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)),
               StockWifi(9) - 7,
               0.001,
               "both models count");
    }
}

void
TwoPathLosses(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        RisTestWarnings warnings;
        Scene scene;
        const auto former = CreateObject<LogDistancePropagationLossModel>();
        const auto own = CreateObject<RisPropagationLossModel>();
        own->SetNext(former);
        RisTestWifi wifi(spectrum, spectrum ? nullptr : own);
        if (spectrum)
        {
            wifi.spectrumChannel->AddPropagationLossModel(former);
        }
        Scene::Advance(MilliSeconds(1));
        t.True(warnings.Have("counts twice"), warnings.Text());
    }
}

/// Signals that the channel drops must not be mistaken for later ones.
void
MaxLoss(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    scene.FreeSpace(true);
    RisTestWifi wifi(true);
    wifi.spectrumChannel->SetAttribute("MaxLossDb", DoubleValue(75));
    const auto walker = Scene::At({50, 0, 0});
    const auto devices = wifi.Adhoc(NodeContainer(Scene::At({}), walker));
    t.True(std::isnan(RisTestWifi::Hear(devices.Get(0), devices.Get(1))), "81 dB are too many");
    Scene::Mobility(walker)->SetPosition({10, 0, 0});
    t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)),
           StockWifi(10),
           0.001,
           "67 dB are not");
}

/// Models that depend on the packet, its power or its direction.
void
PacketByPacket(RisTest& t)
{
    using Maker = Ptr<PropagationLossModel> (*)(const NodeContainer&);
    const std::vector<Maker> makers{
        [](const NodeContainer&) -> Ptr<PropagationLossModel> {
            const auto loss = CreateObject<LogDistancePropagationLossModel>();
            loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
            return loss;
        },
        [](const NodeContainer&) -> Ptr<PropagationLossModel> {
            const auto loss = CreateObject<LogDistancePropagationLossModel>();
            loss->SetNext(CreateObject<JakesPropagationLossModel>());
            return loss;
        },
        [](const NodeContainer&) -> Ptr<PropagationLossModel> {
            return CreateObjectWithAttributes<FixedRssLossModel>("Rss", DoubleValue(-61));
        },
        [](const NodeContainer& nodes) -> Ptr<PropagationLossModel> {
            const auto loss = CreateObject<MatrixPropagationLossModel>();
            loss->SetLoss(Scene::Mobility(nodes.Get(1)), Scene::Mobility(nodes.Get(0)), 66, false);
            return loss;
        }};
    for (size_t variant = 0; variant < 2 * makers.size(); ++variant)
    {
        std::array<std::vector<double>, 2> powers;
        for (const bool joined : {false, true})
        {
            RisWithSeededStreams(1, [&] {
                const NodeContainer nodes(Scene::At({}),
                                          Scene::At({9, 0, 0}),
                                          Scene::At({0, 5, 0}));
                RisHelper ris;
                if (joined)
                {
                    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
                }
                const auto loss = makers[variant / 2](nodes);
                if (joined)
                {
                    ris.SetHopModel(RisHopKind::DIRECT,
                                    "ns3::RisFreeSpaceHopModel",
                                    "PathLoss",
                                    PointerValue(loss));
                }
                const auto devices = RisTestWifi(variant % 2, joined ? nullptr : loss).Adhoc(nodes);
                if (joined)
                {
                    RisOptimizerHelper().Install(devices);
                }
                for (int i = 0; i < 5; ++i)
                {
                    powers[joined].push_back(RisTestWifi::Hear(devices.Get(1), devices.Get(0)));
                }
                Simulator::Destroy();
                if (const auto next = loss->GetNext())
                {
                    next->Dispose(); // Jakes's model and its processes point to each other
                }
            });
        }
        for (size_t i = 0; i < powers[0].size(); ++i)
        {
            t.Near(powers[1][i], powers[0][i], 1e-4, "each packet's power");
        }
    }
}

void
NoAutomaticStreams(RisTest& t)
{
    const auto loss = CreateObject<NakagamiPropagationLossModel>();
    const uint64_t before = RngSeedManager::GetNextStreamIndex();
    Scene scene;
    scene.SetHopModel("ns3::RisThreeGppHopModel");
    scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisRicianHopModel", "PathLoss", PointerValue(loss));
    RisOptimizerHelper().Install(scene.Cell(2));
    Scene::Advance(MilliSeconds(15));
    t.Near(RngSeedManager::GetNextStreamIndex(),
           before + 1,
           0,
           "the script's own streams stay as they were");
}

void
Facade(RisTest& t)
{
    for (const double side : {1, -1}) // of the wall: outside, inside
    {
        Scene scene;
        CreateObject<Building>()->SetBoundaries(Box(-40, 0, -20, 20, -10, 10));
        scene.SetHopModel("ns3::RisFreeSpaceHopModel",
                          "ChannelConditionModel",
                          PointerValue(CreateObject<BuildingsChannelConditionModel>()));
        scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        const Vector a(side * 20, 15, 0);
        const Vector b(side * 24, -7, 0);
        // None of the nodes has had BuildingsHelper::Install.
        scene.Surface({}, 4, 4, {side, 0, 0})->SteerToPoint(a, b);
        t.Near(scene.GainDb(Scene::At(a), Scene::At(b)),
               Scene::Db(std::pow(16 * 0.0025 / (4 * M_PI * 25 * 25), 2) * 0.8 * 0.96),
               0.01,
               "the budget of free space");
    }
}

void
BuildingsLoss(RisTest& t)
{
    Scene scene;
    CreateObject<Building>()->SetBoundaries(Box(50, 70, -20, 20, 0, 10));
    const auto loss =
        CreateObjectWithAttributes<HybridBuildingsPropagationLossModel>("ShadowSigmaOutdoor",
                                                                        DoubleValue(3),
                                                                        "ShadowSigmaExtWalls",
                                                                        DoubleValue(4));
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
    const auto a = Scene::At({0, 0, 25});
    Eigen::ArrayXd gains(1000);
    for (Eigen::Index i = 0; i < gains.size(); ++i)
    {
        gains[i] = scene.GainDb(a, Scene::At({60, 0, 1.5}));
    }
    const auto b = Scene::At({60, 0, 1.5});
    BuildingsHelper::Install(NodeContainer(a, b));
    loss->SetAttribute("Frequency", DoubleValue(Scene::CARRIER));
    t.Near(gains.mean(),
           -loss->GetLoss(Scene::Mobility(a), Scene::Mobility(b)),
           0.5,
           "the mean, with the wall");
    t.Near(std::sqrt((gains - gains.mean()).square().mean()),
           5,
           0.35,
           "the shadowing of both parts");
}

/// TR 38.901, table 7.4.3-2: at 28 GHz, the outer wall takes 17.8 dB or 37.9 dB. Below 6 GHz,
/// ns-3.48 has one loss for all walls.
void
ThreeGppIndoors(RisTest& t)
{
    std::array<double, 2> gain{};
    for (const bool heavy : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(28e9));
        const auto building = CreateObject<Building>();
        building->SetBoundaries(Box(50, 70, -20, 20, 0, 10));
        building->SetExtWallsType(heavy ? Building::StoneBlocks : Building::Wood);
        scene.SetHopModel("ns3::RisThreeGppHopModel",
                          "ChannelConditionModel",
                          PointerValue(CreateObject<BuildingsChannelConditionModel>()));
        const auto station = Scene::At({0, 0, 10});
        for (int i = 0; i < 100; ++i)
        {
            gain[heavy] += scene.GainDb(station, Scene::At({60, 0, 1.5})) / 100;
        }
    }
    t.Near(gain[0] - gain[1], 37.9 - 17.8, 1, "dB between the two kinds of wall");
}

/// At this speed, ns-3.48 adds 9 dB on average for a car's body, and earlier releases add nothing.
void
ThreeGppInACar(RisTest& t)
{
    constexpr int CARS = 400;
    Scene scene;
    const auto loss =
        CreateObjectWithAttributes<ThreeGppUmaPropagationLossModel>("Frequency",
                                                                    DoubleValue(Scene::CARRIER),
                                                                    "ShadowingEnabled",
                                                                    BooleanValue(false));
    loss->SetChannelConditionModel(CreateObject<BuildingsChannelConditionModel>());
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "PathLoss", PointerValue(loss));
    const auto station = Scene::At({0, 0, 25});
    BuildingsHelper::Install(station);
    double excess = 0;
    for (int i = 0; i < CARS; ++i)
    {
        const auto car = Scene::At({200, 0, 1.5}, {20, 0, 0});
        BuildingsHelper::Install(car);
        excess += scene.GainDb(station, car) -
                  loss->CalcRxPower(0, Scene::Mobility(station), Scene::Mobility(car));
    }
    t.Near(excess / CARS, 0, 1, "dB over the stock model");
}

/// A radio map asks about thousands of points, none of which has a node.
void
ManyProbes(RisTest& t)
{
    struct Counting : RisFreeSpaceHopModel
    {
        RisHop Draw(const RisHopRequest& request, std::any& memory) override
        {
            RisHop hop = RisFreeSpaceHopModel::Draw(request, memory);
            memory = token;
            return hop;
        }

        std::shared_ptr<int> token{std::make_shared<int>()};
    };

    Scene scene;
    const auto model = CreateObject<Counting>();
    scene.SetHopModel(model);
    scene.Surface({}, 4, 4);
    const auto loss = CreateObject<RisPropagationLossModel>();
    const auto sender = Scene::Mobility(Scene::At({5, 5, 0}));
    std::vector<Ptr<MobilityModel>> probes;
    std::vector<double> gains;
    for (int i = 0; i < 1000; ++i)
    {
        probes.emplace_back(CreateObject<ConstantPositionMobilityModel>())
            ->SetPosition({3, 0.1 * i, 0});
        gains.push_back(loss->CalcRxPower(0, sender, probes.back()));
    }
    t.AtMost(model->token.use_count(), 200, "hops in memory");
    t.Near(loss->CalcRxPower(0, sender, probes[0]),
           gains[0],
           0,
           "a hop that was forgotten comes back the same");
}

/// A device that is neither Wi-Fi nor LTE, in a scene whose Frequency is not set.
void
OtherDevices(RisTest& t)
{
    for (const bool spectrum : {false, true})
    {
        RisTestWarnings warnings;
        RisHelper ris;
        const auto scene = ris.GetScene();
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        spectrum ? channel->AddSpectrumPropagationLossModel(
                       CreateObject<RisSpectrumPropagationLossModel>())
                 : channel->AddPropagationLossModel(CreateObject<RisPropagationLossModel>());
        const auto psd = Create<SpectrumValue>(Create<SpectrumModel>(Bands{{867e6, 868e6, 869e6}}));
        *psd = 1e-9;
        AdhocAlohaNoackIdealPhyHelper aloha;
        aloha.SetChannel(channel);
        aloha.SetTxPowerSpectralDensity(psd);
        aloha.SetNoisePowerSpectralDensity(psd);
        const auto devices = aloha.Install(NodeContainer(Scene::At({}), Scene::At({9, 0, 0})));
        Scene::Advance(MilliSeconds(1));
        devices.Get(0)->Send(Create<Packet>(9), devices.Get(1)->GetAddress(), 1);
        Scene::Advance(MilliSeconds(1));
        t.Near(scene->GetFrequency(), spectrum ? 868e6 : 3.5e9, 1, "a spectrum tells the carrier");
        t.True(spectrum ? warnings.empty() : warnings.Have("cannot tell"), warnings.Text());
        Simulator::Destroy();
    }
}

void
SectorAntenna(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.Surface({0, 9, 0}, 2, 2);
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    lte->SetEnbAntennaModelType("ns3::CosineAntennaModel");
    Rsrp(lte);
    t.True(warnings.empty(), warnings.Text()); // the suite ris-antenna checks the gains
}

RisTestSuite g_suite("ris-guest",
                     {{"LTE's two carriers and its PathLoss trace", LteCarriers},
                      {"the scene's carrier reaches a PathLoss", SceneCarrier},
                      {"a Frequency that cannot be read", HiddenFrequency},
                      {"the designer at LTE's carrier", DesignerAtLteCarrier},
                      {"two Wi-Fi channels on a node", TwoBands},
                      {"LTE's fading model", LteFading},
                      {"chains in every order", SpectrumChains},
                      {"a path loss that is left on the channel", TwoPathLosses},
                      {"MaxLossDb", MaxLoss},
                      {"models that differ from packet to packet", PacketByPacket},
                      {"no automatic stream is taken", NoAutomaticStreams},
                      {"a surface on a wall", Facade},
                      {"the loss of buildings", BuildingsLoss},
                      {"3GPP hops into a building", ThreeGppIndoors},
                      {"3GPP hops into a car", ThreeGppInACar},
                      {"many probes", ManyProbes},
                      {"other kinds of device", OtherDevices},
                      {"a sector antenna", SectorAntenna}});

} // namespace
