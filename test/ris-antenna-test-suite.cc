// SPDX-License-Identifier: GPL-2.0-only

// Stock antennas and polarization, against link budgets and ns-3's own 3GPP matrices.

#include "../model/channel/hop/ris-matrix-source.h"
#include "../model/channel/hop/ris-three-gpp-rays.h"
#include "ris-test-radio.h"
#include "ris-test-stock.h"

#include "ns3/parabolic-antenna-model.h"
#include "ns3/ris-optimizer-helper.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// A sector of 70 degrees that points from one place to another, and is 20 dB down behind.
Ptr<AntennaModel>
Sector(const Vector& from, const Vector& to)
{
    return CreateObjectWithAttributes<ParabolicAntennaModel>(
        "Beamwidth",
        DoubleValue(70),
        "Orientation",
        DoubleValue(std::atan2(to.y - from.y, to.x - from.x) * 180 / M_PI));
}

/// Both sectors look at the surface, and away from each other.
void
SectorsUnderWifi(RisTest& t)
{
    for (const bool flat : {false, true})
    {
        RisTestWarnings warnings;
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(5.18e9));
        scene.FreeSpace(false);
        scene.Surface({}, 16, 16);
        const Vector a(12, 3, 0);
        const Vector b(12, -3, 0);
        RisTestWifi wifi(true, flat ? CreateObject<RisPropagationLossModel>() : nullptr);
        const auto devices = wifi.Adhoc(NodeContainer(Scene::At(a), Scene::At(b)));
        const auto sector = Sector(a, {});
        RisTestWifi::SetAntenna(devices.Get(0), sector);
        RisTestWifi::SetAntenna(devices.Get(1), Sector(b, {}));
        double designed = NAN;
        RisListen<const RisDesignReport&>(RisOptimizerHelper().Install(devices),
                                          "Design",
                                          [&](const RisDesignReport& report) {
                                              designed = Scene::Db(report.stockSnrs[0]) - 174 + 7 +
                                                         Scene::Db(20e6);
                                          });
        double traced = NAN;
        RisListen<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
            wifi.spectrumChannel,
            "PathLoss",
            [&](auto, auto, double db) { traced = 16 - db; });
        const double budget = 16 + RisTestBudget(16, 5.18e9, a, b);
        t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)), budget, 0.05, "both at 0 dB");
        t.Near(traced, budget, 0.05, "the trace PathLoss");

        // Half of the beamwidth is 3 dB down.
        sector->SetAttribute("Orientation", DoubleValue(std::atan2(-3, -12) * 180 / M_PI + 35));
        t.Near(RisTestWifi::Hear(devices.Get(0), devices.Get(1)), budget - 3, 0.05, "turned");
        t.Near(designed, budget - 3, 0.05, "the designer follows");
        t.True(warnings.empty(), warnings.Text());
    }
}

void
SectorsUnderLte(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.FreeSpace(false);
    scene.Surface({}, 16, 16);
    const Vector a(60, 0, 0);
    const Vector b(100, 30, 0);
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    lte->SetEnbAntennaModelType("ns3::ParabolicAntennaModel");
    lte->SetEnbAntennaModelAttribute("Orientation", DoubleValue(180));
    const NetDeviceContainer enb = lte->InstallEnbDevice(Scene::At(a));
    const NetDeviceContainer ue = lte->InstallUeDevice(Scene::At(b));
    lte->Attach(ue, enb.Get(0));
    RisOptimizerHelper().Install(NetDeviceContainer(enb, ue));
    double rsrp = NAN;
    RisListenToRsrp(ue.Get(0), [&rsrp](double dbm) { rsrp = dbm; });
    Scene::Advance(MilliSeconds(30));
    t.Near(rsrp,
           30 - Scene::Db(300) + RisTestBudget(16, 2.12e9, a, b),
           0.05,
           "the UE is behind the sector");
}

/// A node has a PHY that looks at the surface, and one that looks away.
void
TwoSectorsOnOneNode(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    const Vector a(40, 10, 0);
    const Vector b(30, -20, 0);
    scene.Surface({}, 8, 8)->SteerToPoint(a, b);
    const auto bands = RisTestBands(Scene::CARRIER, 1, 1e5);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddSpectrumPropagationLossModel(CreateObject<RisSpectrumPropagationLossModel>());
    const auto site = Scene::At(b);
    const auto toward = CreateObject<RisTestRadio>(site, bands, Sector(b, {}));
    const auto away = CreateObject<RisTestRadio>(site, bands, Sector({}, b));
    channel->AddRx(toward);
    channel->AddRx(away);
    Scene::Advance(MicroSeconds(1));
    CreateObject<RisTestRadio>(Scene::At(a), bands)->Send(channel);
    const double budget = RisTestBudget(8, Scene::CARRIER, a, b);
    t.Near(toward->GetGainDb(), budget, 0.01, "the first sector");
    t.Near(away->GetGainDb(), budget - 20, 0.01, "the second sector");
}

/// RisNetDevices take a stock antenna from their array's attributes.
void
OwnDevices(RisTest& t)
{
    std::array<double, 3> sinrs{};
    for (const int antenna : {0, 1, 2})
    {
        Scene scene;
        scene.FreeSpace(false);
        scene.Surface({}, 8, 8);
        const Vector a(40, 10, 0);
        scene.SetAntennas(1);
        scene.SetPhyAttribute("TxPower", DoubleValue(50));
        if (antenna == 1)
        {
            scene.SetTransmitterArrayAttribute("Antenna", PointerValue(Sector({}, a)));
        }
        if (antenna == 2)
        {
            scene.SetTransmitterArrayAttribute("PhasedArray", PointerValue(RisTestArray(2, 4, 1)));
        }
        const auto devices = scene.InstallCell(Scene::At(a), Scene::At({10, -5, 0}));
        RisOptimizerHelper().Install(devices);
        RisListen<const RisBlockReport&>(scene.GetNetwork(),
                                         "RxBlock",
                                         [&](const RisBlockReport& block) {
                                             sinrs[antenna] =
                                                 block.direction == RisDirection::FORWARD
                                                     ? Scene::Db(block.sinr)
                                                     : sinrs[antenna];
                                         });
        devices.Get(0)->Send(Create<Packet>(20), devices.Get(1)->GetAddress(), 1);
        Scene::Advance(MilliSeconds(5));
    }
    t.Near(sinrs[1], sinrs[0] - 20, 0.01, "a sector that looks away");
    t.Near(sinrs[2], sinrs[0] + Scene::Db(8), 0.01, "a phased array of 8");
}

/// Dipoles that are slanted by a and b receive cos a cos b vertically, and sin a sin b
/// horizontally.
void
Polarization(RisTest& t)
{
    const Vector a(40, 10, 0);
    const Vector b(30, -20, 0);
    for (const auto& [first, second] :
         {std::pair{0.0, 0.0}, {0.5, 1.1}, {M_PI / 2, M_PI / 2}, {0.0, 1.0}})
    {
        RisTestWarnings warnings;
        Scene scene;
        scene.FreeSpace(false);
        const auto surface = scene.Surface({}, 8, 8);
        surface->SteerToPoint(a, b);
        const auto from =
            scene.GetScene()->GetAntennas(Scene::At(a), RisTestArray(1, 1, 0, 0, first));
        const auto to =
            scene.GetScene()->GetAntennas(Scene::At(b), RisTestArray(1, 1, 0, 0, second));
        const double vertical = std::cos(first) * std::cos(second);
        const double horizontal = std::sin(first) * std::sin(second);
        const double aligned = std::pow(10, RisTestBudget(8, Scene::CARRIER, a, b) / 20);
        for (const auto& [kept, share] : {std::pair{"both", vertical + horizontal},
                                          {"vertical", vertical},
                                          {"horizontal", horizontal}})
        {
            surface->SetAttribute("Polarization", StringValue(kept));
            const std::complex<double> channel =
                scene.GetScene()->GetChannel(from, to, Scene::CARRIER)(0);
            t.Near(std::abs(channel) / aligned, share, 1e-3, kept);
            const bmm::Resource hops = scene.GetScene()->GetHops({from}, {to}, Scene::CARRIER);
            const Eigen::VectorXcd paths =
                hops.fromSurfaces.transpose().cwiseProduct(hops.toSurfaces);
            t.AtMost(std::abs(paths.cwiseProduct(surface->GetReflections()).sum() - channel),
                     1e-9 * aligned,
                     "the designer's channel");
        }
        t.True(warnings.empty(), warnings.Text());
    }
}

/// Slanted dipoles that face each other receive cos(a + b), since each sees the other mirrored.
void
PolarizationOfTheDirectPath(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const auto a = Scene::At({});
    const auto b = Scene::At({50, 0, 0});
    const auto from = scene.GetScene()->GetAntennas(a, RisTestArray(1, 1, 0, 0, 0.3));
    const auto to = scene.GetScene()->GetAntennas(b, RisTestArray(1, 1, M_PI, 0, 0.6));
    t.Near(Scene::Db(scene.GetScene()->GetChannel(from, to, Scene::CARRIER).squaredNorm()),
           scene.GainDb(a, b) + 2 * Scene::Db(std::cos(0.9)),
           1e-9,
           "the mismatch");
}

/// The module's own sum over the rays, with patterns and cross-polarization, against ns-3's.
void
ThreeGppRays(RisTest& t)
{
    Scene scene;
    const RisTestThreeGpp stock(Scene::CARRIER, CreateObject<NeverLosChannelConditionModel>());
    const auto a = Scene::At({0, 0, 25});
    const auto b = Scene::At({80, 30, 1.5});
    const auto sending = RisTestArray(2, 3, 0.4, 0.2, 0.7);
    const auto receiving = RisTestArray(2, 2, 3, -0.1, -0.3);
    sending->SetAntennaElement(CreateObject<ThreeGppAntennaModel>());
    const auto model = RisMatrixSource::MakeHopModel(stock.matrices);
    const auto source = RisMatrixSource::Of(*model, Scene::CARRIER);
    const RisMatrixSource::End from{Scene::Mobility(a), sending};
    const RisMatrixSource::End to{Scene::Mobility(b), receiving};
    const RisMatrixSource::Answer answer = source->AskForSignal(from, to, true);
    const Eigen::MatrixXcd theirs = source->Read(answer, from, to).gains;
    const auto aperture = [&](Ptr<Node> node, Ptr<Object> array) {
        return scene.GetScene()->GetAntennas(node, array)->GetAperture(Scene::CARRIER);
    };
    const Eigen::Vector3d still = Eigen::Vector3d::Zero();
    const Eigen::MatrixXcd ours = RisThreeGppRays(*answer.params, false)
                                      .GetClusters(aperture(a, sending),
                                                   aperture(b, receiving),
                                                   still,
                                                   still,
                                                   Scene::CARRIER);
    // Releases differ in which rays they put into which sub-cluster.
    t.AtMost((ours.rowwise().sum() - theirs.rowwise().sum()).norm(),
             1e-9 * theirs.norm(),
             "the sum of the clusters");
}

RisTestSuite g_suite("ris-antenna",
                     {{"sectors under Wi-Fi", SectorsUnderWifi},
                      {"a sector under LTE", SectorsUnderLte},
                      {"two sectors on one node", TwoSectorsOnOneNode},
                      {"the module's own devices", OwnDevices},
                      {"polarization at a surface", Polarization},
                      {"polarization of the direct path", PolarizationOfTheDirectPath},
                      {"3GPP rays", ThreeGppRays}});

} // namespace
