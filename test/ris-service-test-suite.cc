// SPDX-License-Identifier: GPL-2.0-only

// No control loop does worse than its absence, and nobody with data starves without a word.

#include "ris-test-scene.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/ris-scenario.h"
#include "ns3/spectrum-channel.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// Sends a frame of 1000 bytes every so often, from now on.
void
Offer(Ptr<NetDevice> from, Address to, Time interval)
{
    from->Send(Create<Packet>(1000), to, 1);
    Simulator::Schedule(interval, &Offer, from, to, interval);
}

void
StaleDesigns(RisTest& t)
{
    for (const auto& [delay, period, error] :
         {std::tuple{0.1, 0, 0.0}, {0, 20, 0}, {5, 0, 0}, {0.1, 0, 0.2}})
    {
        std::array<double, 2> goodput{};
        for (const bool loop : {false, true})
        {
            Config::SetDefault("ns3::RisNetwork::AdaptationStep", DoubleValue(loop ? 0.5 : 0));
            RisScenario scenario;
            scenario.options.delay = delay;
            scenario.options.period = period;
            scenario.options.error = error;
            for (const auto& link : scenario.Run())
            {
                goodput[loop] += link.flow.goodput;
            }
        }
        t.AtLeast(goodput[1], (error > 0 ? 1.5 : 0.97) * goodput[0], "Mbit/s with the loop");
        t.AtLeast(goodput[1], 1, "Mbit/s");
    }
}

/// The surface is the only way, and the other user is nearer to it.
void
Uplink(RisTest& t)
{
    enum Other
    {
        ABSENT,
        IDLE,
        DOWNLOADING
    };

    std::array<double, 3> bytes{};
    for (const Other other : {ABSENT, IDLE, DOWNLOADING})
    {
        Scene scene;
        scene.FreeSpace(false);
        scene.Surface({}, 16, 16);
        NodeContainer users(Scene::At({40, 25, 0}));
        if (other != ABSENT)
        {
            users.Add(Scene::At({15, -9, 3}));
        }
        const auto devices = scene.InstallCell(Scene::At({60, -5, 9}), users);
        RisOptimizerHelper().Install(devices);
        Offer(devices.Get(1), devices.Get(0)->GetAddress(), MilliSeconds(1));
        if (other == DOWNLOADING)
        {
            Offer(devices.Get(0), devices.Get(2)->GetAddress(), MilliSeconds(1));
        }
        Scene::Advance(MilliSeconds(300));
        const auto& links = scene.GetNetwork()->GetLinks();
        bytes[other] = links[0]->GetDeliveredBytes(RisDirection::REVERSE);
        t.True(other != DOWNLOADING || links[1]->GetDeliveredBytes() > 280e3,
               "the download goes on");
    }
    t.AtLeast(bytes[ABSENT], 80e3, "bytes alone");
    t.AtLeast(bytes[IDLE], 0.95 * bytes[ABSENT], "beside an idle user");
    t.AtLeast(bytes[DOWNLOADING], 0.5 * bytes[ABSENT], "with half of the surface");
}

void
LateStarter(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(Seconds(10)));
    const auto devices = scene.Cell(2);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Objective", StringValue("minrate"));
    optimizer.Install(devices);
    Offer(devices.Get(0), devices.Get(1)->GetAddress(), MilliSeconds(10));
    Scene::Advance(MilliSeconds(55));
    Offer(devices.Get(0), devices.Get(2)->GetAddress(), MilliSeconds(10));
    Scene::Advance(MilliSeconds(15));
    t.AtLeast(scene.GetNetwork()->GetLinks()[1]->GetDeliveredBytes(),
              1000,
              "it does not wait for the next period");
}

void
LightUsersUnderPilots(RisTest& t)
{
    std::array<double, 2> bytes{};
    for (const bool skip : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("CoherenceTime", TimeValue(MilliSeconds(100)));
        scene.SetPhyAttribute("TxPower", DoubleValue(25));
        const auto devices = scene.Cell(4);
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("PilotSymbols", DoubleValue(3));
        optimizer.SetAttribute("SkipIdleLinks", BooleanValue(skip));
        optimizer.Install(devices);
        for (uint32_t user = 1; user <= 4; ++user)
        {
            Offer(devices.Get(0),
                  devices.Get(user)->GetAddress(),
                  MicroSeconds(user == 1 ? 200 : 120000 + 17000 * user));
        }
        Scene::Advance(Seconds(2));
        bytes[skip] = scene.GetNetwork()->GetLinks()[0]->GetDeliveredBytes();
    }
    t.AtLeast(bytes[true], 0.95 * bytes[false], "designs out of turn sound no element");
}

void
Broadcasts(RisTest& t)
{
    Scene scene;
    const auto devices = scene.Cell(1);
    RisOptimizerHelper().Install(devices);
    std::array<int, 2> frames{}; // for the user alone, and for all
    devices.Get(1)->SetReceiveCallback(NetDevice::ReceiveCallback(
        [&](Ptr<NetDevice>, Ptr<const Packet>, uint16_t protocol, const Address&) {
            return ++frames.at(protocol - 1);
        }));
    Offer(devices.Get(0), devices.Get(1)->GetAddress(), MicroSeconds(100));
    for (int i = 0; i < 20; ++i)
    {
        Scene::Advance(MicroSeconds(9550));
        devices.Get(0)->Send(Create<Packet>(50), Mac48Address::GetBroadcast(), 2);
    }
    Scene::Advance(MilliSeconds(10));
    t.Near(frames[1], 20, 0, "broadcasts pass a full queue");
    t.AtLeast(frames[0], 100, "which is served too");
}

void
PropagationDelay(RisTest& t)
{
    for (const auto& [distance, speed] : {std::pair{300.0, 0.0}, {30e3, 0}, {36e6, 0}, {300, 1500}})
    {
        RisTestWarnings warnings;
        {
            Scene scene;
            scene.FreeSpace(true);
            scene.SetPhyAttribute("TxPower", DoubleValue(130));
            const auto devices = scene.InstallCell(Scene::At({}), Scene::At({distance, 0, 0}));
            if (speed > 0)
            {
                scene.GetNetwork()->GetChannel()->SetPropagationDelayModel(
                    CreateObjectWithAttributes<ConstantSpeedPropagationDelayModel>(
                        "Speed",
                        DoubleValue(speed)));
            }
            std::vector<double> arrivals;
            RisListen<Ptr<const Packet>>(devices.Get(1), "MacRx", [&](Ptr<const Packet>) {
                arrivals.push_back(Simulator::Now().GetSeconds());
            });
            Offer(devices.Get(0), devices.Get(1)->GetAddress(), MilliSeconds(5));
            Scene::Advance(MicroSeconds(504000));
            const double flight = distance / (speed > 0 ? speed : 299792458);
            t.Near(arrivals.at(0), 1e-3 + flight, 2e-7, "a slot and the flight");
            t.Near(arrivals.size(), (0.504 - flight) / 5e-3, 1, "no frame is given up on its way");
        }
        t.True(warnings.empty(), warnings.Text());
    }
}

void
Silence(RisTest& t)
{
    using Spoil = void (*)(Scene&, RisOptimizerHelper&);
    const std::vector<std::pair<const char*, Spoil>> causes{
        {"starves it of power",
         [](Scene& scene, RisOptimizerHelper&) {
             scene.SetSceneAttribute("CoherenceTime", TimeValue(Seconds(10)));
             scene.SetAntennas(1);
         }},
        {"too low for the smallest block",
         [](Scene& scene, RisOptimizerHelper& optimizer) {
             scene.SetPhyAttribute("TxPower", DoubleValue(-40));
             optimizer.SetAttribute("Objective", StringValue("minsinr"));
         }},
        {"pilots take all",
         [](Scene&, RisOptimizerHelper& optimizer) {
             optimizer.SetAttribute("PilotSymbols", DoubleValue(2));
         }},
        {"pilots take all", // but for the uplink slot at the end of each period
         [](Scene&, RisOptimizerHelper& optimizer) {
             optimizer.SetAttribute("PilotSymbols", DoubleValue(1.3));
         }},
        {"no design has taken effect",
         [](Scene&, RisOptimizerHelper& optimizer) {
             optimizer.SetAttribute("Delay", TimeValue(MilliSeconds(300)));
         }},
        {"ReversePeriod",
         [](Scene& scene, RisOptimizerHelper&) {
             scene.SetNetworkAttribute("ReversePeriod", UintegerValue(1));
         }},
        {"blocks are lost", [](Scene& scene, RisOptimizerHelper&) {
             scene.GetNetwork()->GetChannel()->SetAttribute("MaxLossDb", DoubleValue(50));
         }}};
    for (const auto& [words, spoil] : causes)
    {
        for (const bool brief : {false, true})
        {
            RisTestWarnings warnings;
            Scene scene;
            RisOptimizerHelper optimizer;
            spoil(scene, optimizer);
            const auto devices = scene.Cell(3);
            optimizer.Install(devices);
            for (uint32_t user = 1; user < devices.GetN(); ++user)
            {
                Offer(devices.Get(0), devices.Get(user)->GetAddress(), MilliSeconds(1));
            }
            Scene::Advance(MilliSeconds(brief ? 45 : 205));
            if (brief)
            {
                Simulator::Destroy();
            }
            t.True(warnings.Have(words), std::string(words) + ": " + warnings.Text());
        }
    }
}

RisTestSuite g_suite("ris-service",
                     {{"the outer loop under stale designs", StaleDesigns},
                      {"an uplink beside other users", Uplink},
                      {"a link that starts between designs", LateStarter},
                      {"light users under pilots", LightUsersUnderPilots},
                      {"broadcasts", Broadcasts},
                      {"propagation delay", PropagationDelay},
                      {"links that deliver nothing say why", Silence}});

} // namespace
