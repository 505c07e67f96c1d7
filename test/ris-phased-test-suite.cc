// SPDX-License-Identifier: GPL-2.0-only

// The loss model for phased arrays, against ns-3's own and against link budgets.

#include "../model/common/ris-random.h"
#include "ris-test-radio.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-matrix-hop-model.h"
#include "ns3/ris-phased-array-spectrum-propagation-loss-model.h"
#include "ns3/single-model-spectrum-channel.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;
using Loss = RisPhasedArraySpectrumPropagationLossModel;

constexpr double CARRIER = 28e9;
constexpr int BANDS = 33;
constexpr double BAND_WIDTH = 3e6;

Ptr<RisTestRadio>
Radio(Ptr<Node> node, Ptr<PhasedArrayModel> array, Ptr<SpectrumChannel> channel = nullptr)
{
    static const auto bands = RisTestBands(CARRIER, BANDS, BAND_WIDTH);
    const auto radio = CreateObject<RisTestRadio>(node, bands, array);
    if (channel)
    {
        channel->AddRx(radio);
    }
    return radio;
}

Loss::Received
Receive(const PhasedArraySpectrumPropagationLossModel& model,
        const RisTestRadio& from,
        const RisTestRadio& to,
        Ptr<SpectrumSignalParameters> signal)
{
    return model.CalcRxPowerSpectralDensity(signal,
                                            from.GetMobility(),
                                            to.GetMobility(),
                                            from.GetArray(),
                                            to.GetArray());
}

const SpectrumValue&
GetPsd(const Loss::Received& received)
{
#if RIS_NS3_RELEASE >= 41
    return *received->psd;
#else
    return *received;
#endif
}

/// Both models get the same ThreeGppChannelModel, and so the same draw.
void
EqualsTheStockModel(RisTest& t)
{
    for (uint32_t run = 1; run <= 6; ++run)
    {
        RngSeedManager::SetRun(run);
        RisTestWarnings warnings;
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
        const RisTestThreeGpp stock(
            CARRIER,
            run % 2 ? Ptr<ChannelConditionModel>(CreateObject<AlwaysLosChannelConditionModel>())
                    : nullptr);
        stock.pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(false));
        stock.matrices->SetAttribute("UpdatePeriod", TimeValue(MilliSeconds(5)));
        stock.matrices->SetAttribute("vScatt", DoubleValue(run > 4 ? 10 : 0));
        scene.SetHopModel(RisHopKind::DIRECT,
                          "ns3::RisMatrixHopModel",
                          "ChannelModel",
                          PointerValue(stock.matrices),
                          "PathLoss",
                          PointerValue(stock.pathLoss));
        const auto own = CreateObject<Loss>();
        const auto panel = RisTestArray(4, 4, 0.3, 0.2, 0.5);
        panel->SetAntennaElement(CreateObject<ThreeGppAntennaModel>());
        std::array radios{
            Radio(Scene::At({0, 0, 25}), panel),
            Radio(Scene::At({90, 40, 1.5}, {run % 3 * 5.0, 0, 0}), RisTestArray(2, 2, 3))};
#if RIS_NS3_RELEASE >= 41
        for (const auto& radio : radios)
        {
            radio->GetArray()->SetAttribute("IsDualPolarized", BooleanValue(run > 2));
            radio->GetArray()->SetAttribute("NumHorizontalPorts", UintegerValue(2));
        }
#endif
        for (int step = 0; step < 6; ++step)
        {
            Scene::Advance(MilliSeconds(2));
            const RisTestRadio& from = *radios[(step + run) % 2];
            const RisTestRadio& to = *radios[(step + run + 1) % 2];
            RisPointBeam(*from.GetArray(), {1, 0.1 * step, -0.2});
            RisPointBeam(*to.GetArray(), {-1, 0.3, 0.1 * step});
            const auto signal = from.MakeSignal();
            (*signal->psd)[3] = 0;
            (*signal->psd)[4] = 7;
#if RIS_NS3_RELEASE >= 41
            if (step > 2)
            {
                const auto precoding =
                    Create<ComplexMatrixArray>(from.GetArray()->GetNumPorts(), 2, BANDS);
                const Eigen::MatrixXcd entries = RisGaussianMatrix(precoding->GetSize(), 1, step);
                std::copy_n(entries.data(), entries.size(), precoding->GetPagePtr(0));
                signal->precodingMatrix = precoding;
            }
#endif
            // Newer releases generate the first matrices again at the second call.
            stock.matrices->GetChannel(from.GetMobility(),
                                       to.GetMobility(),
                                       from.GetArray(),
                                       to.GetArray());
            const Loss::Received ours = Receive(*own, from, to, signal);
            const Loss::Received theirs = Receive(*stock.fading, from, to, signal);
            const double pathGain =
                std::pow(10,
                         stock.pathLoss->CalcRxPower(0, from.GetMobility(), to.GetMobility()) / 10);
            for (int band = 0; band < BANDS; ++band)
            {
                const double expected = pathGain * GetPsd(theirs)[band];
                t.Near(GetPsd(ours)[band], expected, 1e-6 * expected, "the density");
            }
#if RIS_NS3_RELEASE >= 41
            const auto& matrix = *ours->spectrumChannelMatrix;
            t.True(matrix.EqualDims(*theirs->spectrumChannelMatrix), "the size of the matrix");
            for (size_t i = 0; i < matrix.GetSize(); ++i)
            {
                const std::complex<double> expected =
                    std::sqrt(pathGain) * theirs->spectrumChannelMatrix->GetValues()[i];
                t.AtMost(std::abs(matrix.GetValues()[i] - expected),
                         1e-5 * std::abs(expected),
                         "the matrix");
            }
#endif
        }
        t.True(warnings.empty(), warnings.Text());
    }
}

/// 5G-LENA reaches the random streams of the script's model through the channel's loss model.
void
AssignedStreamsReachTheScriptsModel(RisTest& t)
{
    std::array<double, 2> gains{};
    for (const bool module : {false, true})
    {
        Scene scene;
        scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
        const RisTestThreeGpp stock(CARRIER, CreateObject<NeverLosChannelConditionModel>());
        if (module)
        {
            scene.InstallOnChannel(stock.channel);
        }
        stock.pathLoss->AssignStreams(1);
        const auto loss = DynamicCast<ThreeGppSpectrumPropagationLossModel>(
            stock.channel->GetPhasedArraySpectrumPropagationLossModel());
        t.True(bool(DynamicCast<Loss>(loss)) == module, "the channel's model");
        DynamicCast<ThreeGppChannelModel>(loss->GetChannelModel())->AssignStreams(20);
        const auto to = Radio(Scene::At({90, 40, 1.5}), RisTestArray(2, 2), stock.channel);
        Radio(Scene::At({0, 0, 25}), RisTestArray(4, 4))->Send(stock.channel);
        gains[module] = to->GetGainDb();
    }
    t.Near(gains[1], gains[0], 1e-6, "the same draw");
}

/// A 4 x 4 and a 2 x 2 array in front of a surface of 32 x 32, on a channel with 3GPP models.
struct Link
{
    explicit Link(bool blocked = true)
    {
        scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
        if (blocked)
        {
            scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        }
        surface = scene.Surface({0, 0, 6}, 32, 32);
        stock.channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }

    void Steer() const
    {
        surface->SteerToPoint(a + up, b + up);
        RisPointBeam(*from->GetArray(), Vector() - a);
        RisPointBeam(*to->GetArray(), Vector() - b, true);
    }

    double GetBudget() const
    {
        return RisTestBudget(32, CARRIER, a, b) + Scene::Db(16 * 4);
    }

    /// Has the controller design for the link, and returns its last prediction of the gain in dB.
    std::shared_ptr<double> Design(bool designBeams)
    {
        constexpr double NOISE = 1e-12;
        const Ptr<Node> sender = from->GetNode();
        const Ptr<Node> listener = to->GetNode();
        const Ptr<PhasedArrayModel> sendingArray = from->GetArray();
        const Ptr<PhasedArrayModel> listeningArray = to->GetArray();
        const Ptr<SpectrumChannel> channel = stock.channel;
        RisHelper& ris = scene;
        // [phased link]
        RisStockLink link{sender, listener, CARRIER, /*power=*/1, NOISE};
        link.from.antenna = sendingArray;
        link.to.antenna = listeningArray;
        link.channel = channel;
        if (designBeams)
        {
            link.setBeams = [=](const RisStockLink::Beam& sending,
                                const RisStockLink::Beam& listening) {
                sendingArray->SetBeamformingVector(sending);
                listeningArray->SetBeamformingVector(listening);
            };
        }
        const auto controller = CreateObject<RisController>();
        controller->Install(ris.GetScene());
        controller->AddStockLink(link);
        // [end]
        const auto predicted = std::make_shared<double>(NAN);
        RisListen<const RisDesignReport&>(controller,
                                          "Design",
                                          [predicted](const RisDesignReport& report) {
                                              *predicted = Scene::Db(report.stockSnrs[0] * NOISE);
                                          });
        Scene::Advance(MilliSeconds(1));
        return predicted;
    }

    Scene scene;
    const Vector up{0, 0, 6};
    const Vector a{40, 15, 12}; ///< from the surface
    const Vector b{25, -14, -4.5};
    RisTestThreeGpp stock{CARRIER, CreateObject<NeverLosChannelConditionModel>()};
    Ptr<RisSurface> surface;
    Ptr<RisTestRadio> from{Radio(Scene::At(a + up), RisTestArray(4, 4, 2.9), stock.channel)};
    Ptr<RisTestRadio> to{Radio(Scene::At(b + up), RisTestArray(2, 2, 2), stock.channel)};
};

/// The channel's path loss has shadowing and a fading for each signal, which must not touch the
/// path over the surface.
void
BothArrayGains(RisTest& t)
{
    for (const bool byHelper : {true, false})
    {
        RisTestWarnings warnings;
        Link link;
        link.stock.channel->AddPropagationLossModel(CreateObject<NakagamiPropagationLossModel>());
        byHelper
            ? link.scene.InstallOnChannel(link.stock.channel)
            : link.stock.channel->AddPhasedArraySpectrumPropagationLossModel(CreateObject<Loss>());
        link.Steer();
        Scene::Advance(MicroSeconds(1));
        link.from->Send(link.stock.channel);
        link.to->Send(link.stock.channel);
        for (const size_t band : {0, BANDS / 2, BANDS - 1})
        {
            t.Near(link.to->GetGainDb(band), link.GetBudget(), 0.02, "the downlink");
            t.Near(link.from->GetGainDb(band), link.GetBudget(), 0.02, "the uplink");
        }
        t.True(warnings.empty(), warnings.Text());
    }
}

void
DesignedBeams(RisTest& t)
{
    Link link;
    const auto predicted = link.Design(true);
    link.from->Send(link.stock.channel);
    t.Near(link.to->GetGainDb(), link.GetBudget(), 0.02, "beams and phases");
    t.Near(*predicted, link.to->GetGainDb(), 1e-3, "the prediction");
}

/// With the 3GPP direct path, the design must add to it in phase.
void
DesignWithTheScriptsChannel(RisTest& t)
{
    for (const bool beams : {false, true})
    {
        Link link(false);
        link.Steer();
        const auto predicted = link.Design(beams);
        link.from->Send(link.stock.channel);
        const double both = link.to->GetGainDb();
        t.Near(*predicted, both, 1e-3, "the prediction");
        link.surface->SetReflections(Eigen::VectorXcd::Zero(1024));
        link.from->Send(link.stock.channel);
        const auto amplitude = [](double db) { return std::pow(10, db / 20); };
        const double aligned =
            2 * Scene::Db(amplitude(link.to->GetGainDb()) + amplitude(link.GetBudget()));
        beams ? t.AtLeast(both, link.GetBudget(), "no worse than beams at the surface")
              : t.Near(both, aligned, 0.02, "the sum of the amplitudes");
    }
}

/// The user moves, and the stock model generates its matrices anew from either side.
void
ADesignForAMovingUser(RisTest& t)
{
    Link link(false);
    link.stock.matrices->SetAttribute("UpdatePeriod", TimeValue(MilliSeconds(4)));
    link.stock.pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(false));
    link.to =
        Radio(Scene::At(link.b + link.up, {8, 5, 0}), RisTestArray(2, 2, 2), link.stock.channel);
    const auto predicted = link.Design(true);
    for (int period = 1; period <= 4; ++period)
    {
        Scene::Advance(MilliSeconds(10 * period - 1) - Simulator::Now());
        (period % 2 ? link.to : link.from)->Send(link.stock.channel);
        Scene::Advance(MilliSeconds(10 * period) + NanoSeconds(1) - Simulator::Now());
        link.from->Send(link.stock.channel);
        t.Near(link.to->GetGainDb(), *predicted, 0.01, "the prediction");
    }
}

/// Signals of moving arrays are interpolated in time. The scene's own matrices are not.
void
MovingArraysHaveTheScenesChannel(RisTest& t)
{
    struct Course
    {
        Vector station;
        Vector user;
        Vector place{11, -3, 1.5};
        bool moreSurfaces{false};
    };

    for (const Course& course : {Course{{}, {0, 3, 0}},
                                 Course{{2, -1, 0}, {-20, 15, 1}},
                                 Course{{}, {0.3, 0.5, 0}, {11, -3, 1.5}, true},
                                 Course{{}, {-4, 0, 0}, {0.05, 9, 1.5}}, // ends behind the surface
                                 Course{{}, {0, 10, 0}},
                                 Course{{}, {0, 3000, 0}}})
    {
        Link link;
        link.scene.InstallOnChannel(link.stock.channel);
        if (course.moreSurfaces)
        {
            link.scene.Surface({0, 4, 6}, 8, 8);
            link.scene.Surface({0, 4.02, 6}, 8, 8);
        }
        link.to->GetArray()->SetAntennaElement(CreateObject<ThreeGppAntennaModel>());
        const auto setVelocity = [](const RisTestRadio& radio, const Vector& velocity) {
            DynamicCast<ConstantVelocityMobilityModel>(radio.GetMobility())->SetVelocity(velocity);
        };
        link.to->GetMobility()->SetPosition(course.place);
        setVelocity(*link.from, course.station);
        setVelocity(*link.to, course.user);
        link.Steer();
        link.surface->SteerToPoint(link.a + link.up, course.place);
        RisScene& scene = *link.scene.GetScene();
        const auto getArray = [&scene](const RisTestRadio& radio) {
            const Ptr<RisArray> array = scene.GetAntennas(radio.GetNode());
            array->SetAttribute("PhasedArray", PointerValue(radio.GetArray()));
            return array;
        };
        const auto getBeam = [](const RisTestRadio& radio) {
            return RisGetPortWeights(*radio.GetArray(), RisGetBeam(*radio.GetArray()));
        };
        const auto loss = CreateObject<Loss>();
        for (int step = 0; step < 20; ++step)
        {
            Scene::Advance(MicroSeconds(1370));
            if (step == 15)
            {
                setVelocity(*link.to, {course.user.y, -course.user.x, 0});
            }
            const SpectrumValue psd =
                GetPsd(Receive(*loss, *link.from, *link.to, link.from->MakeSignal()));
            const SpectrumValue back =
                GetPsd(Receive(*loss, *link.to, *link.from, link.to->MakeSignal()));
            const Eigen::MatrixXcd receiving = RIS_CONJUGATES_ONE_BEAM
                                                   ? Eigen::MatrixXcd(getBeam(*link.to).conjugate())
                                                   : getBeam(*link.to);
            for (const int band : {0, BANDS / 2})
            {
                const Eigen::MatrixXcd channel = scene.GetChannel(getArray(*link.from),
                                                                  getArray(*link.to),
                                                                  psd.ConstBandsBegin()[band].fc);
                const double expected =
                    (receiving.transpose() * channel * getBeam(*link.from)).squaredNorm();
                t.Near(psd[band], expected, 1e-4 * expected, "the density");
                t.Near(back[band], expected, 1e-4 * expected, "in the other direction");
            }
        }
    }
}

void
SettingsReachTheScriptsModel(RisTest& t)
{
    Link link(false);
    link.scene.InstallOnChannel(link.stock.channel);
    DynamicCast<Loss>(link.stock.channel->GetPhasedArraySpectrumPropagationLossModel())
        ->SetChannelModelAttribute("UpdatePeriod", TimeValue(MilliSeconds(3)));
    link.from->Send(link.stock.channel);
    TimeValue period;
    link.stock.matrices->GetAttribute("UpdatePeriod", period);
    t.Near(period.Get().GetSeconds(), 0.003, 1e-12, "the period");
}

void
UnusedSurfaces(RisTest& t)
{
    for (const bool used : {false, true})
    {
        RisTestWarnings warnings;
        Link link;
        if (used)
        {
            link.scene.InstallOnChannel(link.stock.channel);
        }
        Scene::Advance(MilliSeconds(1));
        t.True(warnings.Have("no channel passes through") != used, warnings.Text());
    }
}

/// What a beam search does: it calls the model with no PHY, and multiplies by the path loss.
void
Sounding(RisTest& t)
{
    Link link;
    link.scene.InstallOnChannel(link.stock.channel);
    link.Steer();
    const auto loss =
        DynamicCast<Loss>(link.stock.channel->GetPhasedArraySpectrumPropagationLossModel());
    const double relative =
        Scene::Db(GetPsd(Receive(*loss, *link.from, *link.to, link.from->MakeSignal()))[BANDS / 2]);
    t.Near(relative + link.stock.pathLoss->CalcRxPower(0,
                                                       link.from->GetMobility(),
                                                       link.to->GetMobility()),
           link.GetBudget(),
           0.02,
           "the gain");

    // The matrices have a mean power of 1, which beams toward the surface collect from all pairs.
    const auto matrix = loss->GetChannelModel()->GetChannel(link.from->GetMobility(),
                                                            link.to->GetMobility(),
                                                            link.from->GetArray(),
                                                            link.to->GetArray());
    const auto sending = link.from->GetArray()->GetBeamformingVector();
    RisPointBeam(*link.to->GetArray(), Vector() - link.b);
    const auto receiving = link.to->GetArray()->GetBeamformingVector();
    double power = 0;
    for (size_t page = 0; page < 8; ++page)
    {
        std::complex<double> sum = 0;
        for (size_t i = 0; i < 64; ++i)
        {
#if RIS_NS3_RELEASE >= 38
            sum += receiving[i % 4] * matrix->m_channel(i % 4, i / 4, page) * sending[i / 4];
#else
            sum += receiving[i % 4] * matrix->m_channel[i % 4][i / 4].at(page) * sending[i / 4];
#endif
        }
        power += std::norm(sum);
    }
    t.Near(power, 64, 0.1, "the matrices of GetChannelModel()");
}

void
Mistakes(RisTest& t)
{
    RisTestWarnings warnings;
    Link link;
    t.Throws([&] { link.scene.InstallOnChannel(CreateObject<SingleModelSpectrumChannel>()); },
             "MultiModelSpectrumChannel");
    link.scene.InstallOnChannel(link.stock.channel);
    link.stock.channel->SetAttribute("MaxLossDb", DoubleValue(50));
    link.from->Send(link.stock.channel);
    t.True(warnings.Have("MaxLossDb"), warnings.Text());
    link.to->GetArray()->SetAttribute("NumRows", UintegerValue(3));
    t.Throws([&] { Receive(*CreateObject<Loss>(), *link.from, *link.to, link.from->MakeSignal()); },
             "has no beam");
}

RisTestSuite g_suite("ris-phased",
                     {{"it equals the stock model", EqualsTheStockModel},
                      {"assigned streams", AssignedStreamsReachTheScriptsModel},
                      {"both array gains over a surface", BothArrayGains},
                      {"designed beams", DesignedBeams},
                      {"a design with the script's channel", DesignWithTheScriptsChannel},
                      {"a design for a moving user", ADesignForAMovingUser},
                      {"moving arrays have the scene's channel", MovingArraysHaveTheScenesChannel},
                      {"settings reach the script's model", SettingsReachTheScriptsModel},
                      {"unused surfaces", UnusedSurfaces},
                      {"sounding", Sounding},
                      {"mistakes", Mistakes}});

} // namespace
