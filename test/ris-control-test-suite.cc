// SPDX-License-Identifier: GPL-2.0-only

// When designs are made, from what, and for whom.

#include "../model/control/ris-design-check.h"
#include "ris-test-scene.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/ris-scenario.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

struct Designs : std::vector<std::pair<Time, RisDesignReport>>
{
    explicit Designs(Ptr<RisController> controller)
    {
        RisListen<const RisDesignReport&>(
            controller,
            "Design",
            [this](const RisDesignReport& report) { emplace_back(Simulator::Now(), report); });
    }
};

void
Timing(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(2);
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Period", TimeValue(MilliSeconds(5)));
    optimizer.SetAttribute("Delay", TimeValue(MilliSeconds(7)));
    optimizer.SetAttribute("PhasePeriod", TimeValue(MilliSeconds(20)));
    const auto controller = optimizer.Install(devices);
    std::vector<bmm::Options> asked;
    controller->SetOptimizer([&asked](const bmm::Problem& problem, const bmm::Options& options) {
        return bmm::Solve(problem, asked.emplace_back(options));
    });
    Designs designs(controller);
    std::vector<Time> changes;
    RisListen<const Eigen::VectorXcd&>(
        scene.GetScene()->GetSurfaces()[0],
        "Reflections",
        [&changes](const Eigen::VectorXcd&) { changes.push_back(Simulator::Now()); });
    Scene::Advance(MilliSeconds(50));

    t.True(changes == std::vector<Time>{MilliSeconds(7), MilliSeconds(27), MilliSeconds(47)},
           "phases change less often");
    t.Near(designs.size(), 9, 0, "designs");
    for (size_t i = 0; i < designs.size(); ++i)
    {
        const auto& [applied, report] = designs[i];
        t.True(report.measured == MilliSeconds(5 * i) && applied == MilliSeconds(5 * i + 7),
               "period and delay");
        t.True(report.result.design.theta == designs[i - i % 4].second.result.design.theta,
               "precoders are made for the phases that they will meet");
        const auto& start = asked.at(i + 1).warmStart;
        t.True(start && start->theta == report.result.design.theta &&
                   start->precoders == report.result.design.precoders && start->weights.size() == 2,
               "each design starts from the last");
    }
}

void
EstimationError(RisTest& t)
{
    Scene scene;
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("EstimationError", DoubleValue(0.36));
    const auto controller = optimizer.Install(scene.Cell(4));
    scene.AssignStreams(1);
    double likeness = 0;
    double power = 0;
    RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
        const bmm::Matrix truth =
            controller->GetTrueProblem(scene.GetNetwork()->GetLinks()).resources[0].fromSurfaces;
        const bmm::Matrix& believed = report.problem.resources[0].fromSurfaces;
        likeness +=
            truth.conjugate().cwiseProduct(believed).sum().real() / truth.squaredNorm() / 20;
        power += believed.squaredNorm() / truth.squaredNorm() / 20;
    });
    Scene::Advance(MilliSeconds(195));
    t.Near(likeness, 0.8, 0.02, "sqrt(1 - error)");
    t.Near(power, 1, 0.03, "the estimate keeps the hop's power");
}

void
OuterLoop(RisTest& t)
{
    const auto errorRate = [](double target, double step) {
        Config::SetDefault("ns3::RisLinkModel::TargetErrorRate", DoubleValue(target));
        Config::SetDefault("ns3::RisNetwork::AdaptationStep", DoubleValue(step));
        RisScenario scenario;
        scenario.options.users = 2;
        scenario.options.elements = 16;
        scenario.options.txPower = 10;
        scenario.options.error = 0.2;
        scenario.options.duration = 4;
        const auto links = scenario.Run();
        return (links[0].errorRate + links[1].errorRate) / 2;
    };
    t.AtLeast(errorRate(0.1, 0), 0.5, "without the loop, bad estimates lose most blocks");
    t.Near(errorRate(0.1, 0.5), 0.1, 0.015, "the loop holds its target");
    t.Near(errorRate(0.25, 0.5), 0.25, 0.02, "and another");
}

void
JoinAndLeave(RisTest& t)
{
    Scene scene;
    const NetDeviceContainer devices = scene.Cell(3);
    Designs designs(RisOptimizerHelper().Install(devices));
    scene.AssignStreams(1);
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    addresses.Assign(devices);
    const auto& links = scene.GetNetwork()->GetLinks();
    RisFlowHelper flows;
    flows.Add(links[0], DataRate("1Mbps"));
    flows.Add(links[2], DataRate("1Mbps"));
    const auto designedFor = [&designs] {
        Scene::Advance(MilliSeconds(305));
        std::vector<uint32_t> indices;
        for (const auto& grant : designs.back().second.grants)
        {
            indices.push_back(grant.link->GetIndex());
        }
        return indices;
    };
    const auto isAmong = [](const std::vector<uint32_t>& some, const std::vector<uint32_t>& all) {
        return !some.empty() && std::includes(all.begin(), all.end(), some.begin(), some.end());
    };
    t.True(isAmong(designedFor(), {0, 2}), "an idle link is left out");

    links[0]->SetActive(false);
    const uint64_t before = flows.GetResults()[0].received;
    t.True(isAmong(designedFor(), {2}) && !devices.Get(1)->IsLinkUp(), "a user has left");
    t.Near(flows.GetResults()[0].received, before, 0, "and gets nothing");

    links[0]->SetActive(true);
    const auto newcomer = Scene::At({200, 20, 0});
    InternetStackHelper().Install(newcomer);
    addresses.Assign(NetDeviceContainer(scene.Join(devices.Get(0), newcomer)));
    flows.Add(links[3], DataRate("1Mbps"));
    t.True(isAmong(designedFor(), {0, 2, 3}), "users have joined");
    t.AtLeast(flows.GetResults()[0].received, before + 20, "the one that came back is served");
    t.AtLeast(flows.GetResults()[2].received, 15, "the new one too");
}

void
ProportionalFair(RisTest& t)
{
    const auto worstShare = [](const std::string& scheduler) {
        RisScenario scenario([](RisScenario& site, RisHelper& ris) {
            ris.InstallSurfaces(site.Place({200, 0, 10}));
            return ris.InstallCell(
                site.Place({0, 0, 10}),
                NodeContainer(site.Scatter(6, {60, 30, 0}, 10), site.Scatter(6, {200, 30, 0}, 10)));
        });
        scenario.options.scheduler = scheduler;
        double worst = INFINITY;
        double total = 0;
        for (const auto& link : scenario.Run())
        {
            worst = std::min(worst, link.flow.goodput);
            total += link.flow.goodput;
        }
        return worst / total;
    };
    t.Near(worstShare("fixed"), 0, 0.001, "the sum rate starves the far users");
    t.AtLeast(worstShare("proportional-fair"), 0.1 / 12, "proportional fair starves nobody");
}

void
QueueWeights(RisTest& t)
{
    const auto backlogs = [](const std::string& scheduler) {
        Config::SetDefault("ns3::DropTailQueue<Packet>::MaxSize", StringValue("10000p"));
        Scene scene;
        const NetDeviceContainer devices = scene.Cell(4);
        RisOptimizerHelper optimizer;
        optimizer.SetScheduler(scheduler);
        optimizer.Install(devices);
        scene.AssignStreams(1);
        InternetStackHelper().InstallAll();
        NeighborCacheHelper().PopulateNeighborCache(
            Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices));
        RisFlowHelper flows;
        for (const auto& link : scene.GetNetwork()->GetLinks())
        {
            flows.Add(link, DataRate(link->GetIndex() == 3 ? "6Mbps" : "1.5Mbps"));
        }
        std::array<double, 2> packets{};
        for (double& waiting : packets)
        {
            Scene::Advance(Seconds(2));
            for (const auto& link : scene.GetNetwork()->GetLinks())
            {
                waiting += link->GetBacklogPackets();
            }
        }
        return packets;
    };
    const auto fixed = backlogs("ns3::RisFixedScheduler");
    t.True(fixed[0] > 200 && fixed[1] > 1.5 * fixed[0],
           "with fixed weights the queues grow: " + std::to_string(fixed[0]) + ", " +
               std::to_string(fixed[1]));
    const auto weighted = backlogs("ns3::RisQueueScheduler");
    t.AtMost(std::max(weighted[0], weighted[1]), 100, "with queue weights they stay short");
}

void
RealResponse(RisTest& t)
{
    const auto gain = [](bool aware) {
        Scene scene;
        scene.FreeSpace(false);
        scene.SetAntennas(1);
        scene.SetSurfaceAttribute("MinAmplitude", DoubleValue(0.2));
        const auto surface = scene.Surface({}, 12, 12);
        const auto a = Scene::At({10, 7, 1});
        const auto b = Scene::At({20, 2, -5});
        const auto controller = RisOptimizerHelper().Install(scene.InstallCell(a, b));
        Scene::Advance(MilliSeconds(1));
        const double designed = scene.GainDb(a, b);
        const bmm::Resource hops =
            controller->GetTrueProblem(scene.GetNetwork()->GetLinks()).resources[0];
        surface->SetPhases(
            -hops.toSurfaces.cwiseProduct(hops.fromSurfaces.transpose()).array().arg());
        const double naive = scene.GainDb(a, b);
        // One link has its optimum where each element reaches furthest along one common phase.
        surface->SteerToPoint({10, 7, 1}, {20, 2, -5});
        return designed - (aware ? scene.GainDb(a, b) : naive);
    };
    t.AtLeast(gain(false), 0.5, "better than phases for an ideal element");
    t.Near(gain(true), 0, 0.1, "as good as the search over the common phase");
}

void
BadDesigns(RisTest& t)
{
    Scene scene;
    const auto controller = RisOptimizerHelper().Install(scene.Cell(2));
    const auto& links = scene.GetNetwork()->GetLinks();
    const bmm::Problem problem = controller->GetTrueProblem(links);
    bmm::Design design = bmm::Solve(problem).design;
    RisCheckDesign(problem, design);
    design.precoders[0] *= 1.001;
    t.Throws([&] { RisCheckDesign(problem, design); }, "times a transmitter's power");
    bmm::Problem perAntenna = problem;
    perAntenna.power = bmm::PowerSet::PER_ANTENNA;
    design.precoders[0].setZero();
    design.precoders[0](1, 0) = std::sqrt(problem.resources[0].transmitters[0].power / 2);
    RisCheckDesign(problem, design);
    t.Throws([&] { RisCheckDesign(perAntenna, design); }, "2.000000 times an antenna's share");
    links[0]->GetTransmitter()->GetPhy()->SetPowerConstraints(
        {{bmm::Matrix::Identity(4, 4), 1e-9}});
    t.Throws([&] { RisCheckDesign(controller->GetTrueProblem(links), design); },
             "a power constraint");
    design.theta.resize(3);
    t.Throws([&] { RisCheckDesign(problem, design); }, "sizes");
}

RisTestSuite g_suite("ris-control",
                     {{"period, delay and held phases", Timing},
                      {"estimation error", EstimationError},
                      {"outer-loop link adaptation", OuterLoop},
                      {"idle links, joining and leaving", JoinAndLeave},
                      {"proportional fair", ProportionalFair},
                      {"queue weights", QueueWeights},
                      {"the surface's real response", RealResponse},
                      {"designs that do not fit", BadDesigns}});

} // namespace
