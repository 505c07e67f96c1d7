// SPDX-License-Identifier: GPL-2.0-only

// The seams: a surface model, a utility, an estimator and a device adapter from outside the
// library. The other suites run over the first two as well, since they run over whatever is
// registered.

#include "../model/bmm/surface/bmm-surface-model.h"
#include "../model/control/ris-design-check.h"
#include "ris-bmm-test-problems.h"
#include "ris-test-scene.h"

#include "ns3/ris-device-adapter.h"
#include "ns3/ris-module.h"
#include "ns3/simple-net-device.h"

#include <filesystem>

using namespace ns3;
using namespace ns3::bmm::test;

namespace
{

using bmm::Complex;
using bmm::Index;
using bmm::Method;

/// Any coefficient within the unit disc: cos(a) exp(j phi). It has two variables per element.
class DiscSurface : public bmm::SurfaceModel
{
  public:
    void Project(Coefficients theta) const override
    {
        theta.array() /= theta.array().abs().max(1).cast<Complex>();
    }

    Index CountVariablesPerElement() const override
    {
        return 2;
    }

    void SetOrigin(const Eigen::Ref<const bmm::Vector>& theta) override
    {
        m_origin.resize(2 * theta.size());
        m_origin << theta.array().arg(), theta.array().abs().min(0.95).acos();
    }

    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        for (Index n = 0, size = theta.size(); n < size; ++n)
        {
            const Complex phasor = std::polar(1.0, m_origin[n] + x[n]);
            const double a = m_origin[size + n] + x[size + n];
            theta[n] = phasor * std::cos(a);
            derivatives[n] = theta[n] * Complex(0, 1);
            derivatives[size + n] = phasor * -std::sin(a);
        }
    }

  private:
    Eigen::VectorXd m_origin;
};

const bool g_registered = bmm::RegisterSurfaceKind(
    {"disc", {}, [](const auto&, const auto&) -> std::unique_ptr<bmm::SurfaceModel> {
         return std::make_unique<DiscSurface>();
     }});

// For a given direction of the sum, each element turns its path as far toward it as it can.
void
LimitedPhasesMatchASearch(RisTest& t)
{
    for (const double range : {90, 200})
    {
        bmm::Problem problem = Draws(1).Make(Downlink(1, 1, {16}), 1);
        problem.surfaces[0] = {16, {}, "limited-phase", {{"range", range}}};
        const bmm::Resource& hops = problem.resources[0];
        double amplitude = 0;
        for (int step = 0; step < 720; ++step)
        {
            const Complex turn = std::polar(1.0, 2 * M_PI * step / 720);
            double sum = (turn * hops.direct(0, 0)).real();
            for (Index n = 0; n < 16; ++n)
            {
                const Complex path = turn * hops.fromSurfaces(0, n) * hops.toSurfaces(n, 0);
                const double left = std::abs(std::arg(path)) - range / 2 * M_PI / 180;
                sum += std::abs(path) * std::cos(std::max(left, 0.0));
            }
            amplitude = std::max(amplitude, sum);
        }
        const double best = std::log2(1 + amplitude * amplitude);
        for (const auto method : {Method::FAST, Method::BMM_SERIAL})
        {
            bmm::Options options = Using(method);
            options.starts = 64;
            t.Near(Solve(problem, options).objective, best, 0.005 * best, NameOf(method));
        }
    }
}

// Two users with orthogonal channels only have to split the power.
void
GeometricMeanMatchesASearch(RisTest& t)
{
    bmm::Problem problem = Draws(2).Make(Downlink(2, 2, {}), 4);
    problem.objective = bmm::Named<bmm::Objective>("geomean");
    problem.resources[0].direct << 3, 0, 0, 0.2;
    problem.resources[0].links[1].weight = 2;
    double best = 0;
    for (double power = 0; power < 4; power += 1e-4)
    {
        const double weak = std::log2(1 + 0.04 * (4 - power));
        best = std::max(best, std::cbrt(std::log2(1 + 9 * power) * weak * weak));
    }
    for (const auto method : {Method::FAST, Method::BMM, Method::SQUAREM})
    {
        t.Near(Solve(problem, Using(method, 0, 1e-10)).objective, best, 1e-5, NameOf(method));
    }
}

class SumOfLogarithms : public bmm::Utility
{
  public:
    using Utility::Utility;

    double Combine(const Eigen::VectorXd& values, const Eigen::VectorXd& weights) const override
    {
        return weights.dot(values.array().log().matrix());
    }

    void Differentiate(const Eigen::VectorXd& values,
                       const Eigen::VectorXd& weights,
                       Eigen::VectorXd& derivatives) const override
    {
        derivatives = weights.cwiseQuotient(values);
    }
};

void
WhatIsUnknownIsRefused(RisTest& t)
{
    t.Throws(
        [] {
            RegisterUtility("sumlog",
                            std::make_unique<SumOfLogarithms>(bmm::LinkValue::RATE,
                                                              bmm::Utility::Form::SMOOTH));
        },
        "use the geometric mean");
    const auto refuses = [&](void (*spoil)(bmm::Problem&, bmm::Options&), const char* words) {
        bmm::Problem problem = Draws(3).Make(Downlink(2, 2, {4}), 1);
        problem.surfaces[0].model = "limited-phase";
        bmm::Options options;
        spoil(problem, options);
        t.Throws([&] { Solve(problem, options); }, words);
    };
    using P = bmm::Problem&;
    using O = bmm::Options&;
    refuses([](P p, O) { p.objective = bmm::Objective(999); }, "no utility is registered");
    refuses([](P p, O) { p.power = bmm::PowerSet(999); }, "unknown kind");
    refuses([](P, O o) { o.method = Method(999); }, "no method");
    refuses([](P p, O) { p.surfaces[0].model = "magic"; }, "surface 1 has the model 'magic'");
    refuses([](P p, O) { p.surfaces[0].parameters["rang"] = 1; }, "the parameter 'rang'");
    refuses([](P p, O) { p.surfaces[0].parameters["range"] = 0; }, "surface 1 has a range outside");
    refuses([](P p, O) { p.surfaces[0].phases.values = {1.0}; }, "takes no phase bits");
    refuses([](P, O o) { o.method = Method::FP; }, "fp is made for continuous phases");
    refuses(
        [](P p, O o) {
            p.objective = bmm::Named<bmm::Objective>("geomean");
            o.method = Method::LOGSUMEXP;
        },
        "not geomean");

    bmm::Problem problem = Draws(3).Make(Downlink(2, 2, {4}), 1);
    problem.surfaces[0].model = "limited-phase";
    t.Throws([&] { bmm::ProblemWriter(t.TempFile("problem.mat")).Append(problem); },
             "cannot hold a surface of the model limited-phase");
}

void
BothReachTheSimulation(RisTest& t)
{
    RisTestScene ris;
    RisTestWarnings warnings;
    RisOptimizerHelper optimizer;
    // [use extensions]
    ris.SetSurfaceAttribute("Model", StringValue("limited-phase"));
    ris.SetSurfaceAttribute("ModelParameters", StringValue("range=180"));
    optimizer.SetAttribute("Objective", StringValue("geomean"));
    // [end]
    const NetDeviceContainer devices = ris.Cell(2);
    const auto controller = optimizer.Install(devices);
    const auto surface = ris.GetScene()->GetSurfaces()[0];
    int designs = 0;
    RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
        ++designs;
        const auto& links = ris.GetNetwork()->GetLinks();
        const auto rates =
            Recompute(controller->GetTrueProblem(links), controller->GetDesignInForce(links)).rates;
        t.Near(report.result.objective, std::sqrt(rates[0] * rates[1]), 1e-9, "the objective");
        t.AtLeast(surface->GetReflections().real().minCoeff(), -1e-12, "phases within 90 degrees");
    });
    RisFlowHelper flows;
    flows.Install(devices);
    const std::string folder = t.TempFile("run");
    RisRecorder recorder(folder, ris.GetScene());
    ris.Advance(MilliSeconds(25));
    recorder.Commit(flows, false);
    t.Near(designs, 3, 0, "designs");
    t.True(warnings.Have("channels.mat and design.mat are left out") &&
               std::filesystem::exists(folder + "/flows.csv") &&
               !std::filesystem::exists(folder + "/channels.mat"),
           "the run keeps the files that can hold it");

    surface->SetPhases(Eigen::VectorXd::Constant(100, 2));
    t.Near(std::arg(surface->GetReflections()[0]), M_PI / 2, 1e-12, "a phase set by hand");
    t.Throws([&] { surface->SetAttribute("ModelParameters", StringValue("range")); },
             "not name=number");
}

// [estimator]
/// Knows every hop but the direct ones, and takes one slot of 14 symbols for each design.
class NoDirectPathEstimator : public RisChannelEstimator
{
  public:
    double Estimate(bmm::Problem& problem, const Request& request) override
    {
        for (bmm::Resource& resource : problem.resources)
        {
            resource.direct.setZero();
        }
        return 14;
    }
};

// [end]

void
AnEstimatorSetsKnowledgeAndAirTime(RisTest& t)
{
    RisTestScene ris;
    const NetDeviceContainer devices = ris.Cell(1);
    RisOptimizerHelper optimizer;
    // [use estimator]
    optimizer.SetAttribute("Estimator", PointerValue(CreateObject<NoDirectPathEstimator>()));
    // [end]
    const auto controller = optimizer.Install(devices);
    int designs = 0;
    RisListen<const RisDesignReport&>(controller, "Design", [&](const RisDesignReport& report) {
        designs += report.problem.resources[0].direct.isZero(0);
    });
    std::set<int64_t> slots;
    RisListen<const RisBlockReport&>(ris.GetNetwork(), "RxBlock", [&](const RisBlockReport& block) {
        slots.insert(block.sent.GetMilliSeconds());
    });
    RisFlowHelper().Install(devices);
    ris.Advance(MilliSeconds(25));
    t.Near(designs, 3, 0, "designs without the direct path");
    t.True(slots.count(10) == 0 && slots.count(11) == 1, "the pilots take one slot");

    bmm::Problem problem = controller->GetTrueProblem(ris.GetNetwork()->GetLinks());
    const auto sizes = RisListSizes(problem);
    t.Throws([&] { RisCheckEstimate(problem, sizes, -1); }, "negative");
    problem.resources[0].direct.resize(1, 1);
    t.Throws([&] { RisCheckEstimate(problem, sizes, 0); }, "the direct channel is 1 x 1");
    problem.resources[0].links.clear();
    t.Throws([&] { RisCheckEstimate(problem, sizes, 0); }, "has changed the numbers");
}

// [adapter]
/// Lets the optimizer design for SimpleNetDevices, as radios of 0 dBm and 2 MHz at 3 GHz.
class SimpleAdapter : public RisDeviceAdapter
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::SimpleAdapter")
                                .SetParent<RisDeviceAdapter>()
                                .AddConstructor<SimpleAdapter>();
        return tid;
    }

    bool Handles(const Ptr<NetDevice>& device) const override
    {
        return bool(DynamicCast<SimpleNetDevice>(device));
    }

    bool IsBaseStation(const Ptr<NetDevice>& device) const override
    {
        return false;
    }

    std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const override
    {
        return 3e9;
    }

    std::vector<RisStockLink> GetLinks(const Ptr<NetDevice>& transmitter,
                                       const Ptr<NetDevice>& receiver) const override
    {
        return {MakeLink(3e9, DbmToWatts(0), GetThermalNoise(2e6, 7))};
    }
};

// [end]

void
AnAdapterDescribesItsDevices(RisTest& t)
{
    RisTestScene ris;
    ris.FreeSpace(false);
    ris.Surface({0, 0, 0}, 8, 8);
    NetDeviceContainer devices;
    for (const ns3::Vector& position : {ns3::Vector(20, 5, 0), ns3::Vector(10, -8, 0)})
    {
        const auto device = CreateObject<SimpleNetDevice>();
        ris.At(position)->AddDevice(device);
        devices.Add(device);
    }
    SimpleAdapter::GetTypeId();
    double rate = 0;
    RisListen<const RisDesignReport&>(RisOptimizerHelper().Install(devices),
                                      "Design",
                                      [&](const auto& report) { rate = report.result.objective; });
    ris.Advance(MilliSeconds(1));
    const auto from = devices.Get(0)->GetNode();
    const auto to = devices.Get(1)->GetNode();
    const double designed = ris.GainDb(from, to, 3e9);
    const double snrDb = designed - (-174 + 7 + ris.Db(2e6));
    t.Near(rate, std::log2(1 + std::pow(10, snrDb / 10)), 1e-9, "the rate of the adapter's budget");
    ris.GetScene()->GetSurfaces()[0]->SteerToPoint({20, 5, 0}, {10, -8, 0});
    t.Near(designed, ris.GainDb(from, to), 0.05, "as good as aligned phases");
}

RisTestSuite g_suite("ris-extension",
                     {{"limited phases match a search", LimitedPhasesMatchASearch},
                      {"the geometric mean matches a search", GeometricMeanMatchesASearch},
                      {"what is unknown is refused", WhatIsUnknownIsRefused},
                      {"a model and a utility reach the simulation", BothReachTheSimulation},
                      {"an estimator sets knowledge and air time",
                       AnEstimatorSetsKnowledgeAndAirTime},
                      {"an adapter describes its devices", AnAdapterDescribesItsDevices}});

} // namespace
