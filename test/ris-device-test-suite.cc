// SPDX-License-Identifier: GPL-2.0-only

// The PHY, the link models and the MAC.

#include "../model/device/ris-mmse.h"
#include "ris-test-scene.h"

#include "ns3/lte-amc.h"
#include "ns3/non-communicating-net-device.h"
#include "ns3/ris-finite-blocklength-link-model.h"
#include "ns3/ris-flow-helper.h"
#include "ns3/ris-lte-link-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/spectrum-analyzer-helper.h"
#include "ns3/spectrum-analyzer.h"
#include "ns3/spectrum-channel.h"
#include "ns3/waveform-generator-helper.h"
#include "ns3/waveform-generator.h"

#include <Eigen/LU>

using namespace ns3;

namespace
{

using Scene = RisTestScene;

/// Collects the forward blocks of every link.
struct Blocks : std::vector<RisBlockReport>
{
    explicit Blocks(Scene& scene)
    {
        for (const auto& device : scene.GetNetwork()->GetDevices())
        {
            RisListen<const RisBlockReport&>(device->GetPhy(),
                                             "RxBlock",
                                             [this](const RisBlockReport& block) {
                                                 if (block.direction == RisDirection::FORWARD)
                                                 {
                                                     push_back(block);
                                                 }
                                             });
        }
    }
};

void
Mmse(RisTest& t)
{
    const auto entry = [](Eigen::Index i, Eigen::Index j) {
        return std::polar(1.0 + i, 0.7 * i * i + 1.9 * j * (i + 1));
    };
    const Eigen::MatrixXcd heard = Eigen::MatrixXcd::NullaryExpr(3, 6, entry);
    const Eigen::MatrixXcd others = heard.rightCols(2);
    const Eigen::Matrix3cd covariance =
        0.3 * Eigen::Matrix3cd::Identity() + others.lazyProduct(others.adjoint());
    const Eigen::Matrix3cd total =
        0.3 * Eigen::Matrix3cd::Identity() + heard.lazyProduct(heard.adjoint());
    const Eigen::VectorXd sinrs = RisStreamSinrs(heard.leftCols(4), covariance);
    t.Near(sinrs.array().log1p().sum(),
           std::log(std::abs(total.determinant() / covariance.determinant())),
           1e-10,
           "log det");
}

void
FiniteBlocklength(RisTest& t)
{
    const auto model =
        CreateObjectWithAttributes<RisFiniteBlocklengthLinkModel>("TargetErrorRate",
                                                                  DoubleValue(0.001));
    // At a SINR of 3, C is 2 bits and V is 15/16; Q^-1(0.001) is 3.0902.
    const RisBlockFormat format = model->Select(3, 10, 1);
    t.Near(format.bytes,
           std::floor((1680 * 2 - std::sqrt(1680 * 15 / 16.0) * 3.0902 / M_LN2) / 8),
           0,
           "block size");
    const double margin = (1680 * 2 - 8 * format.bytes) * M_LN2 / std::sqrt(1680 * 15 / 16.0);
    t.Near(model->GetErrorProbability(format, 3),
           std::erfc(margin / M_SQRT2) / 2,
           1e-12,
           "error probability");
    t.Near(model->GetErrorProbability({10, 1, 420}, 3), 0.5, 1e-9, "at capacity");
    t.Near(model->Select(0, 10, 1).bytes, 0, 0, "no signal");
    t.Near(model->GetErrorProbability(format, 0), 1, 0, "no signal");
}

void
LteTables(RisTest& t)
{
    const auto model = CreateObject<RisLteLinkModel>();
    // The largest block of 25 resource blocks in TS 36.213, table 7.1.7.2.1-1.
    t.Near(8.0 * model->Select(1e4, 25, 1).bytes, 18336, 0, "top modulation");
    for (const uint32_t blocks : {1, 6, 25, 110})
    {
        for (double sinr = 0.01; sinr < 1e3; sinr *= 1.3)
        {
            RisBlockFormat format = model->Select(sinr, blocks, 1);
            t.AtMost(8.0 * format.bytes, 180 * blocks * std::log2(1 + sinr), "below Shannon");
            t.True(format.bytes == 0 || model->GetErrorProbability(format, sinr) <= 0.05,
                   "meets the target");
            format.scheme += format.bytes > 0;
            t.True(format.scheme > 28 || model->GetErrorProbability(format, sinr) > 0.049,
                   "the next scheme does not");
        }
    }
}

void
PhasesByHand(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    scene.SetSceneAttribute("CoherenceTime", TimeValue(Seconds(1)));
    const auto surface = scene.Surface({}, 10, 10);
    const NetDeviceContainer devices =
        scene.InstallCell(Scene::At({30, 20, 0}), Scene::At({40, 5, 5}));
    RisOptimizerHelper().Install(devices);
    RisFlowHelper flows;
    flows.Install(devices);
    Blocks blocks(scene);
    int drops = 0;
    RisListen<Ptr<const Packet>>(devices.Get(0), "MacTxDrop", [&drops](Ptr<const Packet>) {
        ++drops;
    });

    Scene::Advance(MilliSeconds(50));
    const double designed = blocks.back().sinr;
    const uint64_t received = flows.GetResults()[0].received;
    t.True(drops == 0 && received > 20, "the designed link delivers");
    surface->SetPhases(Eigen::VectorXd::Zero(100));
    Scene::Advance(MilliSeconds(25));
    t.AtMost(Scene::Db(blocks.back().sinr / designed), -20, "SINR falls");
    t.True(!blocks.back().decoded && drops > 0, "blocks and packets are lost");
    t.AtMost(flows.GetResults()[0].received, received + 2, "nothing more arrives");
}

void
Interferer(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    scene.SetAntennas(4, 2);
    const NetDeviceContainer devices = scene.InstallCell(Scene::At({}), Scene::At({2000, 0, 0}));
    RisOptimizerHelper().Install(devices);
    RisFlowHelper flows;
    flows.Install(devices);
    Blocks blocks(scene);
    Scene::Advance(MilliSeconds(10));
    const auto friis = [](double distance) {
        return std::pow(Scene::WAVELENGTH / (4 * M_PI * distance), 2);
    };
    const double signal = 1e-3 * 4.5e6 / 240e3 * 4 * 2 * friis(2000);
    const double noise = std::pow(10, -19.9) * 4.5e6;
    t.Near(Scene::Db(blocks.back().sinr),
           Scene::Db(signal / noise),
           0.01,
           "beamforming and combining gains");

    // 10 mW in 2 MHz, half of which lies in the band, for a quarter of each slot.
    const auto psd = Create<SpectrumValue>(Create<SpectrumModel>(
        Bands{{Scene::CARRIER + 1.25e6, Scene::CARRIER + 2.25e6, Scene::CARRIER + 3.25e6}}));
    *psd = 0.01 / 2e6;
    WaveformGeneratorHelper jammer;
    jammer.SetChannel(scene.GetNetwork()->GetChannel());
    jammer.SetTxPowerSpectralDensity(psd);
    jammer.SetPhyAttribute("Period", TimeValue(MilliSeconds(1)));
    jammer.SetPhyAttribute("DutyCycle", DoubleValue(0.25));
    DynamicCast<NonCommunicatingNetDevice>(jammer.Install(Scene::At({2000, 700, 0})).Get(0))
        ->GetPhy()
        ->GetObject<WaveformGenerator>()
        ->Start();
    Scene::Advance(MilliSeconds(10));
    t.Near(Scene::Db(blocks.back().sinr),
           Scene::Db(signal / (noise + 0.01 / 2 / 4 * friis(700))),
           0.01,
           "with the interferer");
}

void
HeardByStockPhy(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true);
    const NetDeviceContainer devices = scene.InstallCell(Scene::At({}), Scene::At({1000, 0, 0}));
    RisOptimizerHelper().Install(devices);
    RisFlowHelper flows;
    flows.Install(devices);
    SpectrumAnalyzerHelper analyzers;
    analyzers.SetChannel(scene.GetNetwork()->GetChannel());
    analyzers.SetRxSpectrumModel(
        Create<SpectrumModel>(Bands{{Scene::CARRIER - 5e6, Scene::CARRIER, Scene::CARRIER + 5e6}}));
    analyzers.SetPhyAttribute("NoisePowerSpectralDensity", DoubleValue(0));
    std::array<double, 2> watts{};
    const std::array places{Vector(500, 0, 0), Vector(500 * std::cos(M_PI / 6), 250, 0)};
    for (size_t i = 0; i < 2; ++i)
    {
        const auto phy =
            DynamicCast<NonCommunicatingNetDevice>(analyzers.Install(Scene::At(places[i])).Get(0))
                ->GetPhy()
                ->GetObject<SpectrumAnalyzer>();
        RisListen<Ptr<const SpectrumValue>>(
            phy,
            "AveragePowerSpectralDensityReport",
            [&watts, i](Ptr<const SpectrumValue> psd) { watts[i] = Integral(*psd); });
        phy->Start();
    }
    Scene::Advance(MicroSeconds(3500));
    t.Near(Scene::Db(watts[0]),
           Scene::Db(18.75e-3 * 4 * std::pow(Scene::WAVELENGTH / (4 * M_PI * 500), 2)),
           0.01,
           "in the beam");
    t.AtMost(watts[1], 1e-4 * watts[0], "in the first null of four antennas");
}

/// Frames of many sizes overload links that also lose blocks, while one user leaves and returns.
void
Accounting(RisTest& t)
{
    Scene scene;
    scene.SetNetworkAttribute("Retransmissions", UintegerValue(1));
    scene.SetLinkModel("ns3::RisFiniteBlocklengthLinkModel", "TargetErrorRate", DoubleValue(0.3));
    const NetDeviceContainer devices = scene.Cell(3);
    RisOptimizerHelper().Install(devices);
    scene.AssignStreams(1);
    uint64_t sent = 0;
    uint64_t received = 0;
    uint64_t dropped = 0;
    std::map<uint64_t, uint32_t> sizes;
    std::map<std::pair<Address, Address>, uint64_t> lastUid;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        RisListen<Ptr<const Packet>>(devices.Get(i), "MacTxDrop", [&](Ptr<const Packet> frame) {
            dropped += sizes.erase(frame->GetUid());
        });
        devices.Get(i)->SetReceiveCallback(NetDevice::ReceiveCallback([&](Ptr<NetDevice> device,
                                                                          Ptr<const Packet> packet,
                                                                          uint16_t protocol,
                                                                          const Address& from) {
            t.True(sizes.at(packet->GetUid()) == packet->GetSize() && protocol == 0x88b5,
                   "arrives whole");
            t.True(std::exchange(lastUid[{from, device->GetAddress()}], packet->GetUid()) <
                       packet->GetUid(),
                   "in order");
            received += sizes.erase(packet->GetUid());
            return true;
        }));
    }
    const auto links = scene.GetNetwork()->GetLinks();
    Create<Packet>(); // so that no frame has the uid 0
    for (int slot = 0; slot < 300; ++slot)
    {
        links[1]->SetActive(slot < 100 || slot >= 150);
        for (uint32_t i = 0; i < 9; ++i)
        {
            const auto packet = Create<Packet>((++sent * 337) % 1600);
            sizes[packet->GetUid()] = packet->GetSize();
            const auto user = devices.Get(1 + i % 3);
            i < 6 ? devices.Get(0)->Send(packet, user->GetAddress(), 0x88b5)
                  : user->Send(packet, devices.Get(0)->GetAddress(), 0x88b5);
        }
        Scene::Advance(MilliSeconds(1));
    }
    uint64_t queued = 0;
    for (const auto& link : links)
    {
        queued += link->GetBacklogPackets(RisDirection::FORWARD) +
                  link->GetBacklogPackets(RisDirection::REVERSE);
    }
    t.True(received > 200 && dropped > 200 && queued > 200, "all three fates occur");
    t.Near(received + dropped + queued, sent, 0, "every packet is received, dropped or queued");
}

void
UnansweredBlocks(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(1);
    scene.GetNetwork()->GetChannel()->SetAttribute("MaxLossDb", DoubleValue(-1));
    int drops = 0;
    RisListen<Ptr<const Packet>>(devices.Get(0), "MacTxDrop", [&drops](Ptr<const Packet>) {
        ++drops;
    });
    devices.Get(0)->Send(Create<Packet>(20), devices.Get(1)->GetAddress(), 1);
    Scene::Advance(MilliSeconds(200));
    t.True(drops == 1 && scene.GetNetwork()->GetLinks()[0]->GetBacklogPackets() == 0,
           "a signal that the channel drops counts as lost");
}

RisTestSuite g_suite("ris-device",
                     {{"MMSE with cancellation", Mmse},
                      {"finite blocklength", FiniteBlocklength},
                      {"LTE tables", LteTables},
                      {"phases changed behind the controller's back", PhasesByHand},
                      {"a stock interferer", Interferer},
                      {"a stock PHY hears the beam", HeardByStockPhy},
                      {"every packet is accounted for", Accounting},
                      {"blocks that nobody hears", UnansweredBlocks}});

} // namespace
