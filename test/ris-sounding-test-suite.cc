// SPDX-License-Identifier: GPL-2.0-only

// Soundings as the surfaces, the air and an estimator of the user's see them; and the control link.

#include "../model/common/ris-random.h"
#include "../model/control/sounding/ris-pilot-code.h"
#include "ris-test-stock.h"

#include "ns3/pointer.h"
#include "ns3/ris-flow-helper.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/ris-pilot-estimator.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr double SYMBOL = 1e-3 / 14;

/// Both ways of computing a code are checked against the products of its own patterns.
void
CodesAreOrthogonal(RisTest& t)
{
    bmm::PhaseSet lossy;
    lossy.minAmplitude = 0.2;
    for (const bmm::PhaseSet& phases : {bmm::PhaseSet(), bmm::PhaseSet().Quantized(1), lossy})
    {
        for (const bmm::Index elements : {1, 2, 16, 127, 130, 256})
        {
            const RisPilotCode code({{elements, phases}});
            bmm::Matrix patterns = bmm::Matrix::Ones(1 + elements, code.Count());
            for (bmm::Index i = 0; i < code.Count(); ++i)
            {
                patterns.col(i).tail(elements) = code.GetPattern(i);
                t.AtMost(std::abs(phases.Nearest(patterns(1, i)) - patterns(1, i)),
                         1e-4,
                         "a state");
            }
            const bmm::Matrix channel = RisGaussianMatrix(2, 1 + elements, elements);
            const bmm::Matrix received = channel.lazyProduct(patterns);
            t.AtMost((code.Encode(code.ToComponents(channel)) - received).norm(),
                     1e-10 * received.norm(),
                     "the pilots");
            t.AtMost((code.ToCoefficients(code.Decode(received)) - channel).norm(),
                     1e-9,
                     "the estimate");
        }
    }
}

/// The paper's cell with full queues, and what its designs and transport blocks have been.
struct Cell
{
    explicit Cell(const std::map<std::string, std::string>& attributes = {},
                  const Vector& velocity = {})
        : devices(scene.Cell(2, velocity))
    {
        RisOptimizerHelper optimizer;
        for (const auto& [name, value] : attributes)
        {
            optimizer.SetAttribute(name, StringValue(value));
        }
        controller = optimizer.Install(devices);
        flows.Install(devices);
        RisListen<const RisDesignReport&>(controller,
                                          "Design",
                                          [this](const RisDesignReport& report) {
                                              designs.emplace_back(Simulator::Now().GetSeconds(),
                                                                   report);
                                          });
        RisListen<const RisBlockReport&>(
            scene.GetNetwork(),
            "RxBlock",
            [this](const RisBlockReport& block) { blocks.push_back(block); });
    }

    const Eigen::VectorXcd& GetReflections()
    {
        return scene.GetScene()->GetSurfaces()[0]->GetReflections();
    }

    Scene scene;
    NetDeviceContainer devices;
    Ptr<RisController> controller;
    RisFlowHelper flows;
    std::vector<std::pair<double, RisDesignReport>> designs;
    std::vector<RisBlockReport> blocks;
};

void
TheSurfaceShowsEachPattern(RisTest& t)
{
    Cell cell({{"Csi", "ls"}, {"Group", "4"}});
    int traced = 0;
    RisListen<const Eigen::VectorXcd&>(cell.scene.GetScene()->GetSurfaces()[0],
                                       "Reflections",
                                       [&traced](const Eigen::VectorXcd&) { ++traced; });
    Scene::Advance(Seconds(SYMBOL / 2));
    for (int symbol = 0; symbol < 26; ++symbol)
    {
        // The element 13 is in the second tile of 2 x 2.
        t.AtMost(std::abs(cell.GetReflections()[13] - std::polar(1.0, -2 * M_PI * 2 * symbol / 26)),
                 1e-12,
                 "a coefficient of the DFT");
        t.Near(traced, symbol + 1, 0, "the trace");
        t.True(cell.designs.empty(), "no design yet");
        Scene::Advance(Seconds(SYMBOL));
    }
    t.Near(cell.designs.at(0).first, 26 * SYMBOL, 1e-9, "the time of the design");
    t.True(cell.GetReflections().isApprox(cell.designs[0].second.result.design.theta),
           "its phases");
}

void
NoDataMeetsAPilot(RisTest& t)
{
    for (const auto& [period, delay] :
         {std::pair{"10ms", "0ms"}, {"10ms", "9ms"}, {"6500us", "0ms"}})
    {
        Cell cell({{"Csi", "ls"}, {"Group", "4"}, {"Period", period}, {"Delay", delay}});
        Scene::Advance(MilliSeconds(60));
        t.AtLeast(cell.blocks.size(), 20, "blocks");
        t.AtLeast(cell.designs.size(), 5, "designs");
        int inSharedSlots = 0;
        for (const RisBlockReport& block : cell.blocks)
        {
            inSharedSlots += block.began > block.sent;
            for (const auto& [time, design] : cell.designs)
            {
                const double start = std::ceil(design.measured.GetSeconds() * 1e3 - 1e-6) / 1e3;
                t.True(block.sent.GetSeconds() + 1e-3 < start + 1e-9 ||
                           block.began.GetSeconds() > start + 26 * SYMBOL - 1e-9,
                       "a block is before or after a sounding");
            }
        }
        t.AtLeast(inSharedSlots, 4, "the rest of a sounding's last slot has data");
    }
}

/// Until a design is due, data goes on under the one before, whose coefficients are back in place.
void
TheLastDesignStaysDuringADelay(RisTest& t)
{
    Cell cell({{"Csi", "ls"}, {"Group", "25"}, {"Delay", "3ms"}});
    Scene::Advance(MilliSeconds(12));
    t.Near(cell.designs.size(), 1, 0, "designs");
    t.True(cell.GetReflections().isApprox(cell.designs[0].second.result.design.theta), "the first");
}

void
TheControlLinkTakesTime(RisTest& t)
{
    for (const auto& [bits, group, sent] :
         {std::tuple{"2", "1", 200}, {"1", "4", 25}, {"0", "1", 800}})
    {
        Cell cell({{"ControlRate", "100kbps"}, {"Bits", bits}, {"Group", group}});
        Scene::Advance(MilliSeconds(19));
        t.Near(cell.designs.back().first, 0.01 + sent / 1e5, 1e-9, "the last design");
    }
}

/// New phases take 25 ms. Meanwhile the precoders are for those that the surface has.
void
ASlowControlLinkHoldsThePhases(RisTest& t)
{
    for (const char* csi : {"given", "ls"})
    {
        Cell cell({{"ControlRate", "8kbps"}, {"Group", "4"}, {"Csi", csi}});
        RisListen<const RisDesignReport&>(
            cell.controller,
            "Design",
            [&](const RisDesignReport& report) {
                t.True(cell.GetReflections().isApprox(report.result.design.theta), "the phases");
            });
        Scene::Advance(MilliSeconds(90));
        int loaded = 0;
        for (const auto& [time, design] : cell.designs)
        {
            loaded += !design.phasesHeld;
            t.True((time - design.measured.GetSeconds() > 0.0249) != design.phasesHeld, "the wait");
        }
        t.Near(loaded, 3, 0, "designs with new phases");
        // Nine periods, and precoders at the start and at the end of each load.
        t.Near(cell.designs.size(), 9 + 2 * 3, 0, "all designs");
    }
}

/// Phases for a past channel are as good as random ones. No rate may cost much more than that.
void
NoRateSpoilsThePrecoders(RisTest& t)
{
    const auto measure = [](const std::map<std::string, std::string>& attributes) {
        Cell cell(attributes);
        Scene::Advance(MilliSeconds(400));
        double bits = 0;
        for (const RisBlockReport& block : cell.blocks)
        {
            bits += block.decoded ? block.bits : 0;
        }
        return bits;
    };
    for (const char* csi : {"given", "ls"})
    {
        const double free = measure({{"Csi", csi}, {"Group", "25"}});
        t.Near(measure({{"Csi", csi}, {"Group", "25"}, {"ControlRate", "100Mbps"}}) / free,
               1,
               0.01,
               csi);
        for (const char* rate : {"4kbps", "3200bps", "2kbps", "400bps"})
        {
            t.AtLeast(measure({{"Csi", csi}, {"Group", "25"}, {"ControlRate", rate}}) / free,
                      0.6,
                      rate);
        }
    }
}

/// However a load and a Delay fall against the periods, each design finds the phases that it is
/// for.
void
DesignsFindTheirPhases(RisTest& t)
{
    for (const char* csi : {"given", "statistical", "ls"})
    {
        for (const auto& [rate, delay] : {std::pair{"20kbps", "0ms"},
                                          {"10kbps", "0ms"},
                                          {"22222bps", "2ms"},
                                          {"19kbps", "0ms"},
                                          {"9kbps", "7ms"}})
        {
            Cell cell({{"ControlRate", rate}, {"Delay", delay}, {"Group", "4"}, {"Csi", csi}});
            RisListen<const RisDesignReport&>(
                cell.controller,
                "Design",
                [&](const RisDesignReport& report) {
                    t.True(cell.GetReflections().isApprox(report.result.design.theta), csi);
                });
            Scene::Advance(MilliSeconds(95));
            int others = 0;
            for (const auto& [time, design] : cell.designs)
            {
                others += !design.result.design.theta.isApprox(
                              cell.designs.back().second.result.design.theta) &&
                          time > 0.04;
            }
            t.True((others == 0) == (csi == std::string("statistical")), "only its phases stay");
        }
    }
}

/// An estimator that is a function.
class Scripted : public RisPilotEstimator
{
  public:
    explicit Scripted(std::function<void(RisSounding&)> sound)
        : m_sound(std::move(sound))
    {
    }

    void Sound(RisSounding& sounding) override
    {
        m_sound(sounding);
    }

  private:
    std::function<void(RisSounding&)> m_sound;
};

void
Use(Cell& cell, const std::function<void(RisSounding&)>& sound)
{
    cell.controller->SetAttribute("Estimator", PointerValue(CreateObject<Scripted>(sound)));
}

/// In free space the channel of a moving user is new at each symbol.
void
PilotsPassThroughTheTrueChannel(RisTest& t)
{
    Cell cell({{"PilotPower", "200"}, {"Period", "20ms"}}, {20, 0, 0});
    cell.scene.FreeSpace(true);
    const bmm::Matrix patterns = RisGaussianMatrix(100, 30, 1).array().sign();
    bmm::Matrix received;
    Use(cell, [&](RisSounding& sounding) {
        t.True(sounding.GetLayout().resources[0].direct.isZero(0) &&
                   sounding.GetLayout().resources[0].fromSurfaces.isZero(0),
               "the layout has no hops");
        t.Near(sounding.CountPatternsLeft(), 279, 0, "the room");
        sounding.SendPilots(patterns, [&](const std::vector<bmm::Matrix>& pilots) {
            received = pilots[0];
            sounding.FinishWithPattern(patterns.col(29), {{received.col(29)}});
        });
    });
    std::vector<bmm::Matrix> channels;
    for (int symbol = 0; symbol < 30; ++symbol)
    {
        Scene::Advance(NanoSeconds(symbol * 1000000 / 14 + 1) - Simulator::Now());
        channels.push_back(
            cell.scene.Channel(cell.devices.Get(0)->GetNode(), cell.devices.Get(2)->GetNode()));
    }
    Scene::Advance(MilliSeconds(1));
    for (int symbol = 0; symbol < 30; ++symbol)
    {
        // The second user's row, from the last of four antennas.
        const bmm::Complex expected = channels[symbol](0, 3);
        t.AtMost(std::abs(received(1 + 2 * 3, symbol) - expected),
                 1e-5 * std::abs(expected),
                 "a pilot");
    }
}

/// The draws have the hops' means and variances, are not the true channel, and leave it as it is.
void
StatisticsAreOtherDraws(RisTest& t)
{
    for (const std::string model : {"Rician", "ThreeGpp"})
    {
        std::array<bmm::Matrix, 2> truths;
        for (const bool draws : {false, true})
        {
            Cell cell;
            cell.scene.SetHopModel("ns3::Ris" + model + "HopModel");
            bmm::Problem statistics;
            Use(cell, [&](RisSounding& sounding) {
                statistics = sounding.DrawStatistics(draws ? 40 : 0, Time());
                sounding.FinishWithPattern(sounding.GetPattern(), {{bmm::Vector::Zero(8)}});
            });
            Scene::Advance(MilliSeconds(1));
            truths[draws] = cell.controller->GetTrueProblem(cell.scene.GetNetwork()->GetLinks())
                                .resources[0]
                                .toSurfaces;
            bmm::Matrix mean = 0 * truths[draws];
            double power = 0;
            for (const bmm::Resource& resource : statistics.resources)
            {
                t.True(!resource.toSurfaces.isApprox(truths[draws], 1e-3), "another draw");
                mean += resource.toSurfaces / 40;
                power += resource.toSurfaces.squaredNorm() / 40;
            }
            if (draws && model == "Rician")
            {
                t.Near(Scene::Db(power / 400), -30 - 22 * std::log10(200), 0.1, "the path loss");
                t.Near(mean.squaredNorm() / power, 0.75 + 0.25 / 40, 0.02, "the line of sight");
            }
            else if (draws)
            {
                t.AtMost(mean.squaredNorm(), 0.999 * power, "the draws differ");
                t.Near(Scene::Db(power / truths[1].squaredNorm()),
                       0,
                       10,
                       "under the same path loss");
            }
        }
        t.True(truths[0] == truths[1], "the true channel");
    }
}

void
AFadingPathLossIsDrawnAnew(RisTest& t)
{
    Cell cell;
    const auto loss = CreateObject<FriisPropagationLossModel>();
    loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
    cell.scene.SetHopModel(RisHopKind::DIRECT,
                           "ns3::RisFreeSpaceHopModel",
                           "PathLoss",
                           PointerValue(loss));
    std::set<double> gains;
    Use(cell, [&](RisSounding& sounding) {
        for (const bmm::Resource& resource : sounding.DrawStatistics(5, Time()).resources)
        {
            gains.insert(std::abs(resource.direct(0)));
        }
        sounding.FinishWithPattern(sounding.GetPattern(), {{bmm::Vector::Zero(8)}});
    });
    Scene::Advance(MilliSeconds(1));
    t.Near(gains.size(), 5, 0, "different gains");
}

void
AnOptimizerWhosePhasesAreIgnored(RisTest& t)
{
    for (const std::string csi : {"ls", "statistical"})
    {
        RisTestWarnings warnings;
        Cell cell({{"Csi", csi}, {"Group", "4"}});
        cell.controller->SetOptimizer(
            [](const bmm::Problem& problem, const bmm::Options&) { return bmm::Solve(problem); });
        Scene::Advance(MilliSeconds(5));
        t.True(warnings.Have("only the precoders") == (csi != "ls"), warnings.Text());
    }
}

void
MistakesOfAnEstimator(RisTest& t)
{
    const auto never = [](const auto&) {};
    const std::vector<std::pair<std::string, std::function<void(RisSounding&)>>> mistakes{
        {"neither gone on", [](RisSounding&) {}},
        {"neither gone on", [=](RisSounding& s) { s.SendPilots(s.GetPattern(), never); }},
        {"100 rows", [=](RisSounding& s) { s.SendPilots(bmm::Matrix::Ones(3, 1), never); }},
        {"only 139 fit",
         [=](RisSounding& s) { s.MeasurePowers(bmm::Matrix::Ones(100, 140), never); }},
        {"under way",
         [=](RisSounding& s) {
             s.SendPilots(s.GetPattern(), never);
             s.SendPilots(s.GetPattern(), never);
         }},
        {"0 estimates for 1", [](RisSounding& s) { s.Finish({}); }},
        {"8 x 101", [](RisSounding& s) { s.Finish({{bmm::Matrix::Ones(8, 100)}}); }},
        {"not negative", [](RisSounding& s) {
             s.Finish({{bmm::Matrix::Ones(8, 101), -Eigen::VectorXd::Ones(8)}});
         }}};
    for (const auto& [words, sound] : mistakes)
    {
        Cell cell;
        Use(cell, sound);
        t.Throws([] { Scene::Advance(MilliSeconds(1)); }, words);
    }
}

/// The sounding that is under way is given up, and the next has the new size.
void
ASurfaceGrowsDuringASounding(RisTest& t)
{
    for (const char* csi : {"ls", "lmmse", "sweep", "statistical", "blind"})
    {
        Cell cell({{"Csi", csi}, {"Group", "1"}});
        Scene::Advance(MicroSeconds(10030));
        cell.scene.GetScene()->GetSurfaces()[0]->SetAttribute("Rows", UintegerValue(12));
        Scene::Advance(MilliSeconds(19));
        t.Near(cell.designs.back().second.result.design.theta.size(), 120, 0, csi);
    }
}

/// Without a direct path, the sweep has to find the one beam that reaches a user in free space.
void
ASweepFindsTheBeam(RisTest& t)
{
    for (const char* period : {"10ms", "1ms"})
    {
        Scene scene;
        scene.FreeSpace(false);
        scene.Surface({}, 16, 16);
        scene.SetAntennas(1);
        const Vector station(90, 60, 20);
        const Vector user(40, -25, -12);
        const NodeContainer ends(Scene::At(station), Scene::At(user));
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Csi", StringValue("sweep"));
        optimizer.SetAttribute("Period", StringValue(period));
        optimizer.Install(scene.InstallCell(ends.Get(0), ends.Get(1)));
        Scene::Advance(MicroSeconds(199990));
        // A beam is at most a quarter of its width off, which costs sinc(pi / 4) along either axis.
        const double loss = RisTestBudget(16, Scene::CARRIER, station, user) -
                            scene.GainDb(ends.Get(0), ends.Get(1));
        t.AtLeast(loss, -0.01, period);
        t.AtMost(loss, -4 * Scene::Db(std::sin(M_PI / 4) / (M_PI / 4)), period);
    }
}

/// LTE's devices measure reference signals, whether or not they have data.
void
BlindUnderLte(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    scene.FreeSpace(false);
    scene.Surface({}, 6, 6);
    const Vector station(30, 20, 0);
    const Vector user(20, -5, 0);
    const NodeContainer ends(Scene::At(station), Scene::At(user));
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    NetDeviceContainer devices = lte->InstallEnbDevice(ends.Get(0));
    devices.Add(lte->InstallUeDevice(ends.Get(1)));
    lte->Attach(devices.Get(1), devices.Get(0));
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Csi", StringValue("blind"));
    double gain = NAN;
    RisListen<const RisDesignReport&>(optimizer.Install(devices),
                                      "Design",
                                      [&](const RisDesignReport& report) {
                                          t.True(std::isnan(report.stockSnrs[0]),
                                                 "there is no prediction");
                                          gain = scene.GainDb(ends.Get(0), ends.Get(1), 2.12e9);
                                      });
    Scene::Advance(Seconds(1.2));
    t.Near(gain, RisTestBudget(6, 2.12e9, station, user) - 0.5, 0.5, "the gain");
}

RisTestSuite g_suite("ris-sounding",
                     {{"codes are orthogonal", CodesAreOrthogonal},
                      {"the surface shows each pattern", TheSurfaceShowsEachPattern},
                      {"no data meets a pilot", NoDataMeetsAPilot},
                      {"the last design stays during a delay", TheLastDesignStaysDuringADelay},
                      {"the control link takes time", TheControlLinkTakesTime},
                      {"a slow control link holds the phases", ASlowControlLinkHoldsThePhases},
                      {"pilots pass through the true channel", PilotsPassThroughTheTrueChannel},
                      {"statistics are other draws", StatisticsAreOtherDraws},
                      {"no rate spoils the precoders", NoRateSpoilsThePrecoders},
                      {"designs find their phases", DesignsFindTheirPhases},
                      {"a fading path loss is drawn anew", AFadingPathLossIsDrawnAnew},
                      {"an optimizer whose phases are ignored", AnOptimizerWhosePhasesAreIgnored},
                      {"mistakes of an estimator", MistakesOfAnEstimator},
                      {"a surface grows during a sounding", ASurfaceGrowsDuringASounding},
                      {"a sweep finds the beam", ASweepFindsTheBeam},
                      {"blind under LTE", BlindUnderLte}});

} // namespace
