// SPDX-License-Identifier: GPL-2.0-only

// The manual's code samples, each between a pair of markers, and what the manual says of them.

#include "ris-test-stock.h"

#include "ns3/names.h"
#include "ns3/ris-module.h"

#include <fstream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;

// [hop model]
/// A hop of one fixed gain between every pair of elements.
class ConstantHopModel : public RisHopModel
{
  public:
    RisHop Draw(const RisHopRequest& request, std::any& memory) override
    {
        RisHop hop;
        hop.gain = [request](double frequency) {
            return Eigen::MatrixXcd::Constant(request.to.Size(), request.from.Size(), 1e-5);
        };
        hop.holds = [] { return true; }; // no fading
        return hop;
    }
};

// [end]

// [scheduler]
/// Serves one link at a time, in turns.
class RoundRobinScheduler : public RisScheduler
{
  public:
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override
    {
        std::vector<double> weights(links.size(), 0.0);
        weights[m_turn++ % links.size()] = 1;
        return weights;
    }

  private:
    size_t m_turn{0};
};

// [end]

void
OwnModels(RisTest& t)
{
    Scene ris;
    // [use hop model]
    ris.GetScene()->SetHopModel(RisHopKind::DIRECT, CreateObject<ConstantHopModel>());
    // [end]
    const auto a = Scene::At({});
    const auto b = Scene::At({5, 0, 0});
    t.Near(ris.GainDb(a, b), -100, 1e-9, "the hop model is used");

    RisOptimizerHelper optimizer;
    // [use scheduler]
    optimizer.SetAttribute("Scheduler", PointerValue(CreateObject<RoundRobinScheduler>()));
    // [end]
    optimizer.Install(ris.Cell(3));
    std::vector<Eigen::Index> served;
    // [traces]
    Config::ConnectWithoutContext(
        "/$ns3::RisController/Design",
        Callback<void, const RisDesignReport&>([&](const RisDesignReport& design) {
            design.result.rates.maxCoeff(&served.emplace_back());
        }));
    // [end]
    Scene::Advance(MilliSeconds(35));
    t.True(served == std::vector<Eigen::Index>{0, 1, 2, 0}, "the links take turns");
}

void
Geometry(RisTest& t)
{
    const Ptr<Node> ceiling = Scene::At({5, 0, 3});
    const Ptr<Node> sender = Scene::At({0, 0, 1});
    const Ptr<Node> listener = Scene::At({9, 2, 1});
    const std::string path = t.TempFile("phases.csv");
    // [geometry]
    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(5.18e9));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    ris.GetScene()->SetHopModel(sender, listener, CreateObject<RisBlockedHopModel>());
    ris.SetSurfaceAttribute("Rows", UintegerValue(16));
    ris.SetSurfaceAttribute("Columns", UintegerValue(32));
    ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(0, 0, -1)));
    ris.SetSurfaceAttribute("Bits", UintegerValue(2));
    Ptr<RisSurface> surface = ris.InstallSurfaces(ceiling)[0];

    surface->SteerToPoint(Vector(0, 0, 1), Vector(9, 2, 1));
    surface->SavePhases(path);
    // [end]
    const double area = 512 * std::pow(RisWavelength(5.18e9) / 2, 2);
    const double budget =
        std::pow(area / (4 * M_PI), 2) / (29 * 24) * (2 / std::sqrt(29)) * (2 / std::sqrt(24));
    const double gain =
        CreateObject<RisPropagationLossModel>()->CalcRxPower(0,
                                                             sender->GetObject<MobilityModel>(),
                                                             listener->GetObject<MobilityModel>());
    t.Near(gain, Scene::Db(budget) - 0.91, 0.2, "the budget, less the loss of two bits");
}

/// The manual's scene. `wall` may be empty.
void
StockScene(double frequency, Ptr<PropagationLossModel> former, const NodeContainer& wall)
{
    // [stock scene]
    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(frequency));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    ris.SetHopModel(RisHopKind::DIRECT,
                    "ns3::RisFreeSpaceHopModel",
                    "PathLoss",
                    PointerValue(former));
    ris.SetSurfaceAttribute("Rows", UintegerValue(24));
    ris.SetSurfaceAttribute("Columns", UintegerValue(24));
    ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(0, 1, 0)));
    ris.InstallSurfaces(wall);
    // [end]
}

enum class Stack
{
    YANS,
    SPECTRUM_WIFI,
    LTE
};

/// The power in dBm that the second node receives. `former` null: over the scene.
double
StockPower(Stack stack, const NodeContainer& nodes, Ptr<PropagationLossModel> former)
{
    const auto yansChannel = YansWifiChannelHelper::Default().Create();
    const auto spectrumChannel = CreateObject<MultiModelSpectrumChannel>();
    const auto lteHelper = CreateObject<LteHelper>();
    if (former)
    {
        yansChannel->SetPropagationLossModel(former);
        spectrumChannel->AddPropagationLossModel(former);
        lteHelper->SetPathlossModelType(former->GetInstanceTypeId());
    }
    else
    {
        // [stock channels]
        yansChannel->SetPropagationLossModel(CreateObject<RisPropagationLossModel>());
        spectrumChannel->AddSpectrumPropagationLossModel(
            CreateObject<RisSpectrumPropagationLossModel>());
        lteHelper->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
        // [end]
    }
    NetDeviceContainer devices;
    if (stack == Stack::LTE)
    {
        devices = lteHelper->InstallEnbDevice(nodes.Get(0));
        devices.Add(lteHelper->InstallUeDevice(nodes.Get(1)));
        lteHelper->Attach(devices.Get(1), devices.Get(0));
    }
    else
    {
        YansWifiPhyHelper yans;
        yans.SetChannel(yansChannel);
        SpectrumWifiPhyHelper spectrum;
        spectrum.SetChannel(spectrumChannel);
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        devices = wifi.Install(stack == Stack::YANS ? static_cast<WifiPhyHelper&>(yans) : spectrum,
                               WifiMacHelper(),
                               nodes);
    }
    if (!former)
    {
        // [stock optimizer]
        RisOptimizerHelper optimizer;
        optimizer.Install(devices);
        // [end]
    }
    double dbm = NAN;
    if (stack == Stack::LTE)
    {
        RisListenToRsrp(devices.Get(1), [&dbm](double rsrp) { dbm = rsrp; });
        Scene::Advance(MilliSeconds(40));
    }
    else
    {
        dbm = RisTestWifi::Hear(devices.Get(0), devices.Get(1));
    }
    Simulator::Destroy();
    return dbm;
}

void
StockRecipe(RisTest& t)
{
    RisTestWarnings warnings;
    for (const Stack stack : {Stack::YANS, Stack::SPECTRUM_WIFI, Stack::LTE})
    {
        const double frequency = stack == Stack::LTE ? 2.12e9 : 5.18e9;
        const auto ends = [] {
            return NodeContainer(Scene::At({-12, 5, 0}), Scene::At({12, 5, 0}));
        };
        const auto former = CreateObject<LogDistancePropagationLossModel>();
        const double before = StockPower(stack, ends(), former);
        StockScene(frequency, former, {});
        t.Near(StockPower(stack, ends(), nullptr), before, 1e-6, "dBm with no surface");

        const double direct = std::pow(10, -(46.6777 + 3 * Scene::Db(24)) / 20);
        const double reflected =
            std::pow(12 * RisWavelength(frequency), 2) * (5 / 13.0) / (4 * M_PI * 169);
        StockScene(frequency, former, Scene::At({}));
        t.Near(StockPower(stack, ends(), nullptr) - before,
               2 * Scene::Db(1 + reflected / direct),
               0.1,
               "dB that the surface adds");
    }
    t.True(warnings.empty(), warnings.Text());
}

void
Solving(RisTest& t)
{
    // [solve]
    bmm::Resource cell;
    cell.transmitters = {{1, 2.0, {}}}; // one antenna, 2 W
    cell.links = {bmm::Link()};         // one antenna, one stream, 1 W of noise
    cell.direct = bmm::Matrix::Constant(1, 1, 1.0);
    cell.toSurfaces = bmm::Matrix::Constant(8, 1, {0, 0.5});
    cell.fromSurfaces = bmm::Matrix::Constant(1, 8, 0.25);

    bmm::Problem problem;
    problem.surfaces = {{8, {}}};
    problem.resources = {cell};
    const bmm::Result result = bmm::Solve(problem);
    // [end]
    t.Near(result.rates[0], std::log2(1 + 2 * 4), 1e-4, "aligned phases");
}

void
NamesStayText(RisTest& t)
{
    Scene ris;
    const NetDeviceContainer devices = ris.Cell(1);
    Names::Add("=HYPERLINK(\"x\");=2", devices.Get(0)->GetNode());
    RisRecorder(t.TempFile("out"), ris.GetScene()).Commit(RisFlowHelper());
    Names::Clear();
    std::ostringstream layout;
    layout << std::ifstream(t.TempFile("out/layout.csv")).rdbuf();
    t.True(layout.str().find(",\"'=HYPERLINK(\"\"x\"\");'=2\",transmitter,0,0,10,1,4,") !=
               std::string::npos,
           layout.str());
}

void
RecordingEnds(RisTest& t)
{
    Scene ris;
    RisOptimizerHelper().Install(ris.Cell(1));
    RisRecorder recorder(t.TempFile("out"), ris.GetScene());
    Scene::Advance(MilliSeconds(15));
    ris.GetScene()->GetSurfaces()[0]->SetAttribute("Rows", UintegerValue(2));
    Scene::Advance(MilliSeconds(20));
    recorder.Commit(RisFlowHelper(), false);
    t.Near(bmm::ProblemFile(t.TempFile("out/channels.mat")).Snapshots(),
           2,
           0,
           "what fitted is kept");
}

RisTestSuite g_suite("ris-manual",
                     {{"models of one's own", OwnModels},
                      {"geometry", Geometry},
                      {"the recipe for stock devices", StockRecipe},
                      {"solving", Solving},
                      {"names stay text", NamesStayText},
                      {"a recording that cannot go on", RecordingEnds}});

} // namespace
