// SPDX-License-Identifier: GPL-2.0-only

// What moves, turns or changes its cell is followed.

#include "ris-test-stock.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/waypoint-mobility-model.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

Ptr<Node>
Along(const std::vector<std::pair<double, Vector>>& waypoints)
{
    const auto mobility = CreateObject<WaypointMobilityModel>();
    for (const auto& [seconds, position] : waypoints)
    {
        mobility->AddWaypoint({Seconds(seconds), position});
    }
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

void
AskingOften(RisTest& t)
{
    for (const std::string model :
         {"ns3::RisRicianHopModel",
          "ns3::RisRicianHopModel[Fading=doppler]",
          "ns3::RisFreeSpaceHopModel[PathLoss=ns3::ThreeGppUmaPropagationLossModel]",
          "ns3::RisThreeGppHopModel[UpdatePeriod=35ms]"})
    {
        std::array<std::complex<double>, 2> last;
        for (const bool often : {false, true})
        {
            Scene scene;
            scene.SetSceneAttribute("DirectHop", StringValue(model));
            scene.Surface({-5, 0, 5}, 3, 3);
            const auto a = Scene::At({0, 0, 25});
            const auto b = Along({{0, {40, 0, 1.5}},
                                  {0.033, {41, 0, 1.5}},
                                  {0.061, {41, 0, 1.5}},
                                  {0.2, {41, 2, 1.5}}});
            for (int step = 0; step < 41; ++step)
            {
                if (often)
                {
                    scene.Channel(b, a);
                }
                Scene::Advance(MilliSeconds(3));
            }
            last[often] = scene.Channel(a, b)(0);
        }
        t.Near(std::abs(last[1] / last[0] - 1.0), 0, 1e-9, model);
    }
}

void
Accelerating(RisTest& t)
{
    RisTestWarnings warnings;
    Scene scene;
    scene.SetHopModel("ns3::RisRicianHopModel", "Fading", StringValue("doppler"));
    const auto car = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantAccelerationMobilityModel>();
    mobility->SetVelocityAndAcceleration({1, 0, 0}, {2, 0, 0});
    car->AggregateObject(mobility);
    Scene::Advance(MilliSeconds(50));
    scene.Channel(Scene::At({0, 9, 9}), car);
    t.True(warnings.Have("ConstantAcceleration"), warnings.Text());
}

void
ThreeGppSight(RisTest& t)
{
    Config::SetDefault("ns3::ThreeGppPropagationLossModel::ShadowingEnabled", BooleanValue(false));
    Scene scene;
    scene.SetHopModel("ns3::RisThreeGppHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
    const auto surface = scene.Surface({0, 0, 6}, 8, 8);
    NodeContainer users;
    for (int i = 0; i < 40; ++i)
    {
        users.Add(Scene::At({20, 15, 1.5}, {0, -30, 0}));
    }
    const auto likeness = [&] {
        double sum = 0;
        for (auto user = users.Begin(); user != users.End(); ++user)
        {
            const Eigen::VectorXcd hop =
                scene.GetScene()->GetHop(scene.GetScene()->GetAntennas(*user),
                                         surface,
                                         Scene::CARRIER);
            const Eigen::Vector3d way =
                RisToEigen(Scene::Mobility(*user)->GetPosition()) - Eigen::Vector3d(0, 0, 6);
            sum += std::abs(surface->GetAperture(Scene::CARRIER)
                                .Response(way.normalized(), Scene::CARRIER)
                                .normalized()
                                .dot(hop.normalized()));
        }
        return sum / users.GetN();
    };
    t.AtLeast(likeness(), 0.85, "the hop points at the user");
    Scene::Advance(Seconds(1));
    t.AtLeast(likeness(), 0.85, "also at the mirror image of its start");
}

void
ThreeGppClusters(RisTest& t)
{
    Config::SetDefault("ns3::ThreeGppChannelModel::UpdatePeriod", TimeValue(MilliSeconds(100)));
    Config::SetDefault("ns3::ThreeGppPropagationLossModel::ShadowingEnabled", BooleanValue(false));
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(MilliSeconds(1)));
    scene.SetHopModel("ns3::RisThreeGppHopModel",
                      "ChannelConditionModel",
                      PointerValue(CreateObject<NeverLosChannelConditionModel>()));
    const auto station = Scene::At({0, 0, 10});
    const auto resting = Scene::At({80, 0, 1.5});
    const auto driving = Scene::At({80, 0, 1.5}, {3, 4, 0});
    const std::complex<double> first = scene.Channel(station, resting)(0);
    Eigen::VectorXcd gains(99);
    for (Eigen::Index i = 0; i < gains.size(); ++i)
    {
        gains[i] = scene.Channel(station, driving)(0);
        Scene::Advance(MilliSeconds(1));
    }
    // No ray's phase turns faster than 2 pi 50 Hz.
    const double step = (gains.tail(98) - gains.head(98)).norm() / gains.norm();
    t.True(step > 0.03 && step < 2 * M_PI * 0.05, "Doppler shifts: " + std::to_string(step));
    t.True(scene.Channel(station, resting)(0) == first, "the clusters hold");
    Scene::Advance(MilliSeconds(1));
    t.True(scene.Channel(station, resting)(0) != first, "for ns-3's UpdatePeriod");
}

/// It flies north, climbs and hovers. Nobody asks about it before the climb.
void
Drone(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("TurnWithNode", BooleanValue(true));
    scene.SetSurfaceAttribute("Normal", VectorValue({1, 0, -1}));
    const auto surface =
        scene.InstallSurfaces(Along({{0, {0, 0, 30}}, {1, {0, 5, 30}}, {2, {0, 5, 40}}}))[0];
    for (const char* stage : {"in the climb", "hovering"})
    {
        Scene::Advance(Seconds(1.5));
        t.Near(
            (surface->GetAperture(Scene::CARRIER).normal - Eigen::Vector3d(0, 1, -1).normalized())
                .norm(),
            0,
            1e-12,
            stage);
    }
}

void
Handover(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.FreeSpace(true);
    const NodeContainer sites(Scene::At({100, 200, 20}), Scene::At({100, -220, 20}));
    const auto user = Scene::At({60, 0, 2});
    const auto surface = scene.Surface({}, 8, 8);
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    const auto epc = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(epc);
    const auto enbs = lte->InstallEnbDevice(sites);
    const auto ue = lte->InstallUeDevice(user);
    InternetStackHelper().Install(user);
    epc->AssignUeIpv4Address(ue);
    lte->Attach(ue, enbs.Get(0));
    lte->AddX2Interface(sites);
    lte->HandoverRequest(MilliSeconds(100), ue.Get(0), enbs.Get(0), enbs.Get(1));
    RisOptimizerHelper().Install(NetDeviceContainer(enbs, ue));
    for (const int serving : {0, 1})
    {
        Scene::Advance(MilliSeconds(95));
        const double designed = scene.GainDb(sites.Get(serving), user);
        const Eigen::VectorXcd phases = surface->GetReflections();
        surface->SteerToPoint(Scene::Mobility(sites.Get(serving))->GetPosition(), {60, 0, 2});
        t.Near(designed,
               scene.GainDb(sites.Get(serving), user),
               1e-3,
               "the phases are those for the serving cell");
        t.AtLeast(std::abs(phases.dot(surface->GetReflections())), 0.99 * 64, "element by element");
    }
}

void
Association(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    scene.FreeSpace(true);
    const auto near = Scene::At({5, 0, 0});
    const auto far = Scene::At({15, 0, 0});
    const auto blocked = CreateObject<RisBlockedHopModel>();
    const auto station = Scene::At({});
    RisTestWifi wifi(false);
    NetDeviceContainer devices(wifi.AccessPoints(NodeContainer(near, far)), wifi.Stations(station));
    devices.Add(wifi.AccessPoints(Scene::At({1, 1, 0}), "another"));
    scene.GetScene()->SetHopModel(near, station, blocked);
    const auto controller = RisOptimizerHelper().Install(devices);
    const auto server = [&controller] { return controller->GetStockLinks().at(0).transmitter; };
    t.True(server() == near, "at first, the nearest of its network");
    Scene::Advance(MilliSeconds(100));
    t.True(server() == far, "then the one that it hears");
    scene.GetScene()->SetHopModel(far, station, blocked);
    scene.GetScene()->SetHopModel(near, station, CreateObject<RisFreeSpaceHopModel>());
    Scene::Mobility(near)->SetPosition({25, 0, 0});
    Scene::Advance(MilliSeconds(400));
    t.True(server() == near, "and after it has roamed, the other");
}

/// The surface is the only way, and the nearest access point is behind it.
void
NearestOutOfReach(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    scene.FreeSpace(false);
    scene.Surface({}, 16, 16);
    const auto reachable = Scene::At({30, 25, 0});
    RisTestWifi wifi(false);
    NetDeviceContainer devices = wifi.AccessPoints(NodeContainer(Scene::At({-1, 0, 0}), reachable));
    devices.Add(wifi.Stations(Scene::At({12, 3, 5})));
    const auto controller = RisOptimizerHelper().Install(devices);
    Scene::Advance(MilliSeconds(600));
    t.True(controller->GetStockLinks()[0].transmitter == reachable, "the station has associated");
}

/// Wi-Fi has hundreds of bands, and each frame finds a walker at a new place.
void
WalkerNeedsFewFrequencies(RisTest& t)
{
    struct Counting : RisFreeSpaceHopModel
    {
        RisHop Draw(const RisHopRequest& request, std::any& memory) override
        {
            RisHop hop = RisFreeSpaceHopModel::Draw(request, memory);
            hop.gain = [this, gain = hop.gain](double frequency) {
                ++matrices;
                return gain(frequency);
            };
            return hop;
        }

        int matrices{0};
    };

    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(RisTestWifi::CARRIER));
    scene.FreeSpace(false);
    const auto model = CreateObject<Counting>();
    scene.GetScene()->SetHopModel(RisHopKind::FROM_SURFACE, model);
    scene.Surface({}, 32, 32)->SteerToPoint({9, 7, 0}, {8, -3, 0});
    const auto devices = RisTestWifi(true).Adhoc(
        NodeContainer(Scene::At({9, 7, 0}), Scene::At({8, -3, 0}, {0, 1, 0})));
    RisTestWifi::Hear(devices.Get(0), devices.Get(1));
    model->matrices = 0;
    t.AtLeast(RisTestWifi::Hear(devices.Get(0), devices.Get(1)), -70, "dBm");
    t.True(model->matrices > 0 && model->matrices <= 9,
           std::to_string(model->matrices) + " matrices for a frame");
}

RisTestSuite g_suite("ris-motion",
                     {{"asking often changes nothing", AskingOften},
                      {"a node that accelerates", Accelerating},
                      {"the 3GPP line of sight", ThreeGppSight},
                      {"the 3GPP clusters", ThreeGppClusters},
                      {"a drone stays level", Drone},
                      {"an LTE handover", Handover},
                      {"Wi-Fi association", Association},
                      {"the nearest access point is out of reach", NearestOutOfReach},
                      {"the cost of a walker", WalkerNeedsFewFrequencies}});

} // namespace
