// SPDX-License-Identifier: GPL-2.0-only

// The statistical hop models against their definitions.

#include "ris-test-scene.h"

#include "ns3/ris-free-space-hop-model.h"
#include "ns3/ris-rician-hop-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;
using Complex = std::complex<double>;

/// The hop between a node and a surface in each of the next coherence intervals.
std::vector<Eigen::VectorXcd>
Draws(Scene& scene, Ptr<Node> node, Ptr<RisArray> surface, int count)
{
    std::vector<Eigen::VectorXcd> draws;
    for (int i = 0; i < count; ++i)
    {
        draws.emplace_back(
            scene.GetScene()->GetHop(scene.GetScene()->GetAntennas(node), surface, Scene::CARRIER));
        Scene::Advance(scene.GetScene()->GetCoherenceTime());
    }
    return draws;
}

/// The mean over time and entries of h(t + lag) conj(h(t)).
Complex
Autocorrelation(const std::vector<Eigen::VectorXcd>& draws, size_t lag)
{
    Complex sum = 0;
    for (size_t i = lag; i < draws.size(); ++i)
    {
        sum += draws[i - lag].dot(draws[i]);
    }
    return sum / double((draws.size() - lag) * draws[0].size());
}

void
PaperSettings(RisTest& t)
{
    Scene scene;
    scene.AssignStreams(1);
    const auto surface = scene.InstallSurfaces(Scene::At({200, 0, 10}))[0];
    const auto station = Scene::At({0, 0, 10});
    const auto user = Scene::At({200, 30, 10});
    scene.GetScene()->MarkTransmitter(station);
    const auto check = [&](Ptr<Node> node,
                           Ptr<RisArray> array,
                           double distance,
                           double exponent,
                           double k,
                           int count) {
        const auto draws = Draws(scene, node, array, count);
        const double power = Autocorrelation(draws, 0).real();
        t.Near(Scene::Db(power), -30 - exponent * Scene::Db(distance), 0.2, "path loss");
        t.Near(std::abs(Autocorrelation(draws, 1)) / power,
               k / (k + 1),
               0.03,
               "only the line of sight outlasts an interval");
    };
    check(station, surface, 200, 2.2, 3, 200);
    check(user, surface, 30, 2.8, 3, 200);
    check(station, scene.GetScene()->GetAntennas(user), std::hypot(200, 30), 3.5, 0, 5000);
}

void
BlockFading(RisTest& t)
{
    const auto channel = [&t](bool askOthersFirst, uint64_t run) {
        RngSeedManager::SetRun(run);
        Scene scene;
        scene.AssignStreams(1);
        scene.InstallSurfaces(Scene::At({20, 0, 10}));
        const auto a = Scene::At({0, 0, 10});
        const auto b = Scene::At({20, 30, 0}, {3, 0, 0});
        const auto c = Scene::At({25, 30, 0});
        if (askOthersFirst)
        {
            scene.Channel(c, a);
        }
        Scene::Advance(MilliSeconds(10));
        const Complex first = scene.Channel(a, b)(0);
        Scene::Advance(MilliSeconds(9));
        t.True(scene.Channel(b, a)(0) == first,
               "the channel holds, both ways, through its interval");
        Scene::Advance(MilliSeconds(1));
        t.True(scene.Channel(a, b)(0) != first, "and no longer");
        return first;
    };
    t.True(channel(false, 1) == channel(true, 1),
           "a hop does not depend on which others were drawn");
    t.True(channel(false, 1) != channel(false, 2), "RngRun changes it");
}

void
Doppler(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("CoherenceTime", TimeValue(MilliSeconds(1)));
    scene.SetHopModel("ns3::RisRicianHopModel",
                      "KFactor",
                      DoubleValue(0),
                      "Exponent",
                      DoubleValue(0),
                      "Fading",
                      StringValue("doppler"));
    scene.AssignStreams(1);
    const auto surface = scene.Surface({}, 4, 4);
    const auto draws = Draws(scene, Scene::At({50, 0, 0}, {3, 4, 0}), surface, 2000);
    const double doppler = 5 / Scene::WAVELENGTH;
    for (const size_t lag : {1, 3, 5, 8, 12, 20, 40, 100})
    {
        const Complex measured = Autocorrelation(draws, lag) / Autocorrelation(draws, 0);
        t.Near(std::abs(measured - std::cyl_bessel_j(0, 2 * M_PI * doppler * lag * 1e-3)),
               0,
               0.03,
               "J0");
    }
    const auto walker = Scene::At({50, 0, 0});
    const auto resting = Draws(scene, walker, surface, 500);
    t.True(resting[0] == resting[499], "nothing moves, nothing fades");
    walker->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({0, 1, 0});
    t.AtMost((Draws(scene, walker, surface, 2)[1] - resting[0]).norm() / resting[0].norm(),
             0.1,
             "no jump after a rest");
}

void
SpatialCorrelation(RisTest& t)
{
    Scene scene;
    scene.SetHopModel("ns3::RisRicianHopModel",
                      "KFactor",
                      DoubleValue(0),
                      "Exponent",
                      DoubleValue(0),
                      "ReferenceLoss",
                      DoubleValue(0),
                      "SpatialCorrelation",
                      BooleanValue(true));
    scene.AssignStreams(1);
    const auto draws =
        Draws(scene, Scene::At({50, 0, 0}), scene.InstallSurfaces(Scene::At({}))[0], 4000);
    for (const int other : {0, 1, 2, 4, 6, 11, 35, 99})
    {
        Complex sum = 0;
        for (const auto& draw : draws)
        {
            sum += draw[0] * std::conj(draw[other]);
        }
        const int row = other / 10;
        const double x = 2 * M_PI * std::hypot(row, other % 10) / 8;
        t.Near(std::abs(sum / 4000.0 - (other ? std::sin(x) / x : 1)), 0, 0.05, "sinc");
    }
}

void
DelaySpread(RisTest& t)
{
    Scene scene;
    scene.SetHopModel("ns3::RisRicianHopModel",
                      "KFactor",
                      DoubleValue(0),
                      "DelaySpread",
                      TimeValue(NanoSeconds(100)));
    scene.AssignStreams(1);
    const auto surface = scene.Surface({}, 100, 100);
    const auto antenna = scene.GetScene()->GetAntennas(Scene::At({50, 0, 0}));
    const Eigen::VectorXcd centre = scene.GetScene()->GetHop(antenna, surface, Scene::CARRIER);
    const Eigen::VectorXcd beside =
        scene.GetScene()->GetHop(antenna, surface, Scene::CARRIER + 200e3);
    // For a small offset f, the correlation's square is 1 - (2 pi f spread)^2.
    const double loss =
        1 - std::norm(centre.dot(beside)) / centre.squaredNorm() / beside.squaredNorm();
    t.Near(std::sqrt(loss) / (2 * M_PI * 200e3), 100e-9, 3e-9, "rms delay spread");
}

void
StockModels(RisTest& t)
{
    Scene scene;
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    const auto never = CreateObject<NeverLosChannelConditionModel>();
    const auto surface = scene.Surface({}, 50, 50);
    const auto node = Scene::At({40, 0, 0});
    const double expected = loss->CalcRxPower(0,
                                              node->GetObject<MobilityModel>(),
                                              surface->GetNode()->GetObject<MobilityModel>());

    scene.SetHopModel("ns3::RisRicianHopModel",
                      "PathLoss",
                      PointerValue(loss),
                      "ChannelConditionModel",
                      PointerValue(never));
    scene.AssignStreams(1);
    const auto draws = Draws(scene, node, surface, 8);
    t.Near(Scene::Db(Autocorrelation(draws, 0).real()), expected, 0.1, "the stock path loss");
    t.Near(std::abs(Autocorrelation(draws, 1) / Autocorrelation(draws, 0)),
           0,
           0.03,
           "no line of sight");

    scene.SetHopModel("ns3::RisRicianHopModel", "ElementGain", BooleanValue(true));
    t.Near(Draws(scene, Scene::At({-40, 0, 0}), surface, 1)[0].norm(), 0, 0, "nothing from behind");
    scene.SetHopModel("ns3::RisFreeSpaceHopModel", "ChannelConditionModel", PointerValue(never));
    t.Near(Draws(scene, node, surface, 1)[0].norm(), 0, 0, "free space needs its line of sight");
    scene.GetScene()->SetHopModel(
        surface->GetNode(),
        node,
        CreateObjectWithAttributes<RisRicianHopModel>("Exponent", DoubleValue(2)));
    t.Near(Scene::Db(Autocorrelation(Draws(scene, node, surface, 4), 0).real()),
           -30 - 2 * Scene::Db(40),
           0.1,
           "a pair's own model");
}

void
ThreeGpp(RisTest& t)
{
    Scene scene;
    const auto always = CreateObject<AlwaysLosChannelConditionModel>();
    const auto loss = CreateObjectWithAttributes<ThreeGppUmiStreetCanyonPropagationLossModel>(
        "Frequency",
        DoubleValue(Scene::CARRIER),
        "ShadowingEnabled",
        BooleanValue(false),
        "ChannelConditionModel",
        PointerValue(always));
    scene.SetHopModel("ns3::RisThreeGppHopModel",
                      "PathLoss",
                      PointerValue(loss),
                      "ChannelConditionModel",
                      PointerValue(always));
    scene.AssignStreams(1);
    const auto station = Scene::At({0, 0, 10});
    const Vector place(80, 30, 1.5);
    const double expected = loss->CalcRxPower(0,
                                              station->GetObject<MobilityModel>(),
                                              Scene::At(place)->GetObject<MobilityModel>());
    double power = 0;
    double change = 0;
    for (int i = 0; i < 300; ++i)
    {
        const auto user = Scene::At(place);
        const Complex gain = scene.Channel(station, user)(0);
        power += std::norm(gain) / 300;
        change += std::pow(std::abs(scene.Channel(user, station, Scene::CARRIER + 20e6)(0)) -
                               std::abs(gain),
                           2) /
                  300;
    }
    t.Near(Scene::Db(power), expected, 0.6, "clusters keep the mean power of the path loss");
    t.AtLeast(change / power, 0.01, "their delays make the channel differ across the band");

    // The line of sight dominates, so the hop resembles that of free space, but for one common
    // phase: ns-3 takes the speed of light as 3e8 m/s there.
    const auto surface = scene.Surface({0, 0, 10}, 4, 6, {1, 1, -0.3});
    Complex likeness = 0;
    for (int i = 0; i < 20; ++i)
    {
        const auto user = Scene::At(place);
        const Eigen::VectorXcd clusters = Draws(scene, user, surface, 1)[0];
        scene.GetScene()->SetHopModel(
            user,
            surface->GetNode(),
            CreateObjectWithAttributes<RisFreeSpaceHopModel>("PathLoss", PointerValue(loss)));
        const Eigen::VectorXcd sight = Draws(scene, user, surface, 1)[0];
        likeness += sight.dot(clusters) / sight.squaredNorm() / 20.0;
    }
    t.Near(std::abs(likeness), 0.92, 0.1, "sqrt(K / (K + 1)) for K of about 9 dB");

    const auto user = Scene::At(place);
    const double facing = Draws(scene, user, surface, 1)[0].norm();
    surface->SetAttribute("Normal", VectorValue({-1, -0.4, 0}));
    t.AtMost(Draws(scene, user, surface, 1)[0].norm(),
             0.5 * facing,
             "a surface that turns away loses the line of sight");
}

RisTestSuite g_suite("ris-fading",
                     {{"the paper's settings", PaperSettings},
                      {"block fading", BlockFading},
                      {"Doppler", Doppler},
                      {"spatial correlation", SpatialCorrelation},
                      {"delay spread", DelaySpread},
                      {"stock loss and condition models", StockModels},
                      {"3GPP", ThreeGpp}});

} // namespace
