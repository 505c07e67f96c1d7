// SPDX-License-Identifier: GPL-2.0-only

// 5G-LENA over a surface, in its own traces. This suite exists only in a tree that has it.

#include "../model/common/ris-random.h"
#include "ris-test-scene.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/nr-module.h"
#include "ns3/ris-module.h"
#include "ns3/three-gpp-antenna-model.h"

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr double CARRIER = 28e9;
constexpr double POWER_DBM = 20;
constexpr uint32_t SIDE = 32;
const Vector UP(0, 0, 6); ///< the surface's place, from which the others count
const Vector GNB(30, 12, 4);
const std::vector USERS{Vector(11, -2, -4.5), Vector(8, -8, -4.5), Vector(12, 5, -4.5)};

/// A stock script: gNBs of 4 x 4 and UEs of 2 x 2 on 100 MHz.
struct Network
{
    explicit Network(const std::string& model = "ThreeGpp", const std::string& scenario = "UMi")
    {
        channels->ConfigureFactories(scenario, "NLOS", model);
        channels->AssignChannelsToBands({band});
        nr->SetEpcHelper(epc);
        nr->SetSchedulerAttribute("EnableHarqReTx", BooleanValue(false));
        nr->SetGnbPhyAttribute("Numerology", UintegerValue(3));
        nr->SetGnbPhyAttribute("TxPower", DoubleValue(POWER_DBM));
        nr->SetUePhyAttribute("TxPower", DoubleValue(POWER_DBM));
        nr->SetUePhyAttribute("EnableUplinkPowerControl", BooleanValue(false));
        for (const char* size : {"NumRows", "NumColumns"})
        {
            nr->SetGnbAntennaAttribute(size, UintegerValue(4));
            nr->SetUeAntennaAttribute(size, UintegerValue(2));
        }
    }

    ~Network()
    {
        Simulator::Destroy();
    }

    void Install(const std::vector<Vector>& users,
                 const std::vector<Vector>& stations = {GNB},
                 const Vector& velocity = {})
    {
        nr->SetBeamformingHelper(beamforming);
        NodeContainer gnbNodes;
        for (const Vector& station : stations)
        {
            gnbNodes.Add(Scene::At(station + UP));
        }
        for (const Vector& user : users)
        {
            nodes.Add(Scene::At(user + UP, velocity));
        }
        gnbs = nr->InstallGnbDevice(gnbNodes, CcBwpCreator::GetAllBwps({band}));
        ues = nr->InstallUeDevice(nodes, CcBwpCreator::GetAllBwps({band}));
        InternetStackHelper().Install(nodes);
        addresses = epc->AssignUeIpv4Address(ues);
    }

    /// A surface that faces +x, and a blocked direct path.
    void DescribeSurface()
    {
        // [nr surface]
        ris.SetSurfaceAttribute("Rows", UintegerValue(32));
        ris.SetSurfaceAttribute("Columns", UintegerValue(32));
        ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
        ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
        ris.SetSurfaceAttribute("Normal", VectorValue(Vector(1, 0, 0)));
        ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel"); // if it is to be blocked
        // [end]
    }

    void AddSurface()
    {
        DescribeSurface();
        ris.InstallSurfaces(Scene::At(UP));
    }

    Ptr<RisController> Design(const std::string& sharing = "joint",
                              const std::string& direction = "down") const
    {
        RisOptimizerHelper optimizer;
        optimizer.SetAttribute("Sharing", StringValue(sharing));
        optimizer.SetAttribute("StockDirection", StringValue(direction));
        return optimizer.Install(NetDeviceContainer(gnbs, ues));
    }

    /// Runs downlink traffic, or uplink traffic, and notes every transport block.
    void Run(Time duration = MilliSeconds(50), bool up = false)
    {
        blocks.resize(ues.GetN());
        RisFlowHelper flows;
        for (uint32_t k = 0; k < ues.GetN(); ++k)
        {
            const auto phy = NrHelper::GetUePhy(ues.Get(k), 0);
            const auto note = [this, k, own = PeekPointer(phy), up](RxPacketTraceParams block) {
                if (!up || block.m_rnti == own->GetRnti())
                {
                    blocks[k].push_back(block);
                }
            };
            up ? RisListen<RxPacketTraceParams>(
                     NrHelper::GetGnbPhy(gnbs.Get(0), 0)->GetSpectrumPhy(),
                     "RxPacketTraceGnb",
                     note)
               : RisListen<RxPacketTraceParams>(phy->GetSpectrumPhy(), "RxPacketTraceUe", note);
            const DataRate load(up ? "40Mbps" : "500Mbps");
            up ? flows.Add(nodes.Get(k),
                           epc->GetPgwNode(),
                           epc->GetUeDefaultGatewayAddress(),
                           load,
                           duration - MilliSeconds(20))
               : flows.Add(epc->GetPgwNode(),
                           nodes.Get(k),
                           addresses.GetAddress(k),
                           load,
                           duration - MilliSeconds(20));
        }
        Scene::Advance(duration);
    }

    /// The SINR in dB of a UE's last block.
    double GetSinrDb(size_t user) const
    {
        return blocks[user].empty() ? NAN : Scene::Db(blocks[user].back().m_sinr);
    }

    /// Keeps the first UE's path loss in dB, with both beams, as 5G-LENA reports it.
    void ListenToLoss(double& loss) const
    {
        const auto phy = NrHelper::GetUePhy(ues.Get(0), 0)->GetSpectrumPhy();
        phy->EnableDlDataPathlossTrace();
        RisListen<uint16_t, uint8_t, uint32_t, double, uint8_t>(
            phy,
            "DlDataPathloss",
            [&loss](auto, auto, auto, double db, auto) { loss = db; });
    }

    /// 66 blocks of 1.44 MHz, and a noise figure of 5 dB.
    static double GetNoiseDbm()
    {
        return -174 + 5 + Scene::Db(66 * 1.44e6);
    }

    /// The SNR in closed form, with both array gains.
    static double GetBudgetDb(const Vector& user)
    {
        return POWER_DBM + Scene::Db(16 * 4) + RisTestBudget(SIDE, CARRIER, GNB, user) -
               GetNoiseDbm();
    }

    RisHelper ris;
    OperationBandInfo band{CcBwpCreator().CreateOperationBandContiguousCc({CARRIER, 100e6, 1})};
    Ptr<NrChannelHelper> channels{CreateObject<NrChannelHelper>()};
    Ptr<NrHelper> nr{CreateObject<NrHelper>()};
    Ptr<NrPointToPointEpcHelper> epc{CreateObject<NrPointToPointEpcHelper>()};
    Ptr<BeamformingHelperBase> beamforming{CreateObject<IdealBeamformingHelper>()};
    NodeContainer nodes;
    NetDeviceContainer gnbs;
    NetDeviceContainer ues;
    Ipv4InterfaceContainer addresses;
    std::vector<std::vector<RxPacketTraceParams>> blocks; ///< by UE
};

/// With no surface, every block has the SINR that it has without the module.
void
AGuest(RisTest& t)
{
    std::array<std::vector<double>, 2> sinrs;
    for (const bool module : {false, true})
    {
        RisTestWarnings warnings;
        RisWithSeededStreams(1, [&] {
            Network network;
            network.nr->SetGnbAntennaAttribute("AntennaElement",
                                               PointerValue(CreateObject<ThreeGppAntennaModel>()));
            network.nr->SetGnbAntennaAttribute("BearingAngle", DoubleValue(M_PI));
            network.Install({USERS[0], USERS[1]}, {GNB}, {3, 1, 0});
            if (module)
            {
                network.ris.GetScene();
                network.Design();
            }
            network.nr->AssignStreams(NetDeviceContainer(network.gnbs, network.ues), 1);
            network.nr->AttachToClosestGnb(network.ues, network.gnbs);
            network.Run();
            for (const auto& block : network.blocks[1])
            {
                sinrs[module].push_back(Scene::Db(block.m_sinr));
            }
        });
        t.True(warnings.empty(), warnings.Text());
    }
    t.AtLeast(sinrs[0].size(), 50, "blocks");
    t.Near(sinrs[1].size(), sinrs[0].size(), 0, "blocks");
    for (size_t i = 0; i < std::min(sinrs[0].size(), sinrs[1].size()); ++i)
    {
        t.Near(sinrs[1][i], sinrs[0][i], 1e-3, "the SINR");
    }
}

/// NYUSIM's draws differ from run to run, so both loss models are asked within one.
void
AGuestUnderNyusim(RisTest& t)
{
    Network network("NYU");
    network.Install({USERS[0]}, {GNB}, {3, 1, 0});
    const auto channel = network.band.GetBwpAt(0, 0)->GetChannel();
    const auto stock = channel->GetPhasedArraySpectrumPropagationLossModel();
    network.ris.InstallOnChannel(channel);
    network.nr->AttachToClosestGnb(network.ues, network.gnbs);
    Scene::Advance(MilliSeconds(7));
    const std::array phys{NrHelper::GetGnbPhy(network.gnbs.Get(0), 0)->GetSpectrumPhy(),
                          NrHelper::GetUePhy(network.ues.Get(0), 0)->GetSpectrumPhy()};
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(phys[0]->GetRxSpectrumModel());
    *signal->psd = 1;
    for (const bool up : {false, true})
    {
        const auto receive = [&](const PhasedArraySpectrumPropagationLossModel& model) {
            return model
                .CalcRxPowerSpectralDensity(signal,
                                            phys[up]->GetMobility(),
                                            phys[!up]->GetMobility(),
                                            DynamicCast<PhasedArrayModel>(phys[up]->GetAntenna()),
                                            DynamicCast<PhasedArrayModel>(phys[!up]->GetAntenna()))
                ->psd;
        };
        const auto theirs = receive(*stock);
        t.AtMost(Norm(*receive(*channel->GetPhasedArraySpectrumPropagationLossModel()) - *theirs),
                 1e-6 * Norm(*theirs),
                 "the density");
    }
}

/// The lines that the manual shows, and nothing else.
void
TwoLines(RisTest& t)
{
    RisTestWarnings warnings;
    Network network;
    network.Install({USERS[0]});
    network.DescribeSurface();
    RisHelper& ris = network.ris;
    const NodeContainer wall(Scene::At(UP));
    const auto beamformingHelper = network.beamforming;
    // [nr]
    ris.InstallSurfaces(wall);
    beamformingHelper->SetBeamformingMethod(RisBeamforming::GetTypeId());
    // [end]
    network.nr->AttachToClosestGnb(network.ues, network.gnbs);
    double loss = NAN;
    network.ListenToLoss(loss);
    network.Run();
    t.True(bool(ris.GetScene()->GetObject<RisController>()), "a controller");
    t.Near(-loss,
           Scene::Db(16 * 4) + RisTestBudget(SIDE, CARRIER, GNB, USERS[0]),
           0.05,
           "NR's path loss");
    t.Near(network.GetSinrDb(0), Network::GetBudgetDb(USERS[0]), 0.05, "NR's SINR");
    t.True(warnings.empty(), warnings.Text());
}

void
Turns(RisTest& t)
{
    for (const auto& [scheduler, up] :
         {std::pair{"TdmaRR", false}, {"OfdmaPF", false}, {"TdmaRR", true}})
    {
        Network network;
        network.nr->SetSchedulerTypeId(
            TypeId::LookupByName(std::string("ns3::NrMacScheduler") + scheduler));
        network.Install(USERS);
        network.AddSurface();
        network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
        network.Design("turns", up ? "up" : "down");
        network.nr->AttachToClosestGnb(network.ues, network.gnbs);
        network.Run(MilliSeconds(50), up);
        for (size_t k = 0; k < USERS.size(); ++k)
        {
            t.AtLeast(network.blocks[k].size(), 10, "blocks");
            for (const auto& block : network.blocks[k])
            {
                t.Near(Scene::Db(block.m_sinr), Network::GetBudgetDb(USERS[k]), 0.05, scheduler);
            }
        }
    }
}

/// The searches come as near to the designed beams as their grids allow. Those of the last two are
/// coarse, but still well above the 18 dB less that beams in no direction give.
void
ItsOwnBeamSearches(RisTest& t)
{
    for (const auto& [search, mostLoss] :
         {std::pair<std::string, double>{"CellScanBeamforming", 1.5},
          {"KroneckerBeamforming", 14},
          {"RealisticBeamformingAlgorithm", 14}})
    {
        Network network;
        if (search == "RealisticBeamformingAlgorithm")
        {
            network.beamforming = CreateObject<RealisticBeamformingHelper>();
            network.nr->SetGnbBeamManagerTypeId(RealisticBfManager::GetTypeId());
            // It needs a usable sounding signal before it has any beam.
            network.nr->SetUePhyAttribute("TxPower", DoubleValue(50));
        }
        network.beamforming->SetBeamformingMethod(TypeId::LookupByName("ns3::" + search));
        if (search == "CellScanBeamforming")
        {
            network.beamforming->SetBeamformingAlgorithmAttribute("OversamplingFactor",
                                                                  UintegerValue(4));
        }
        network.Install({USERS[0], USERS[1]});
        network.AddSurface();
        std::vector<double> predicted;
        RisListen<const RisDesignReport&>(
            network.Design("turns"),
            "Design",
            [&](const RisDesignReport& report) { predicted = report.stockSinrs; });
        network.nr->AttachToClosestGnb(network.ues, network.gnbs);
        network.Run(MilliSeconds(125));
        for (const size_t k : {0, 1})
        {
            t.Near(network.GetSinrDb(k),
                   Network::GetBudgetDb(USERS[k]) - mostLoss / 2,
                   mostLoss / 2,
                   search);
            t.Near(network.GetSinrDb(k),
                   Scene::Db(predicted[k]),
                   0.05,
                   "the prediction for " + search);
        }
    }
}

/// The cell scan gives UEs behind one surface the same beam, so OFDMA serves them at once.
void
TurnsNeedOneUserAtATime(RisTest& t)
{
    RisTestWarnings warnings;
    Network network;
    network.nr->SetSchedulerTypeId(NrMacSchedulerOfdmaRR::GetTypeId());
    network.beamforming->SetBeamformingMethod(CellScanBeamforming::GetTypeId());
    network.Install(USERS);
    network.AddSurface();
    network.Design("turns");
    network.nr->AttachToClosestGnb(network.ues, network.gnbs);
    network.Run(MilliSeconds(125));
    t.True(warnings.Have("several users at once"), warnings.Text());
}

/// Under FDD, the uplink has a bandwidth part of its own.
void
APartWithoutALink(RisTest& t)
{
    for (const std::string direction : {"down", "both"})
    {
        RisTestWarnings warnings;
        Network network;
        network.band = CcBwpCreator().CreateOperationBandContiguousCc({CARRIER, 200e6, 2});
        network.channels->AssignChannelsToBands({network.band});
        network.Install({USERS[0]});
        const Ptr<NetDevice> gnb = network.gnbs.Get(0);
        NrHelper::GetGnbPhy(gnb, 0)->SetAttribute("Pattern", StringValue("DL|"));
        NrHelper::GetGnbPhy(gnb, 1)->SetAttribute("Pattern", StringValue("UL|"));
        NrHelper::GetBwpManagerGnb(gnb)->SetOutputLink(1, 0);
        NrHelper::GetBwpManagerUe(network.ues.Get(0))->SetOutputLink(0, 1);
        network.AddSurface();
        network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
        network.Design("joint", direction);
        network.nr->AttachToClosestGnb(network.ues, network.gnbs);
        Scene::Advance(MilliSeconds(1));
        t.True(warnings.Have("StockDirection") == (direction == "down"), warnings.Text());
    }
}

void
AHandoverIsWarnedOf(RisTest& t)
{
    RisTestWarnings warnings;
    Network network;
    network.Install({USERS[0]}, {GNB, {28, -20, 4}});
    network.ris.InstallSurfaces(Scene::At(UP));
    network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
    network.Design();
    network.nr->AttachToGnb(network.ues.Get(0), network.gnbs.Get(0));
    network.nr->AddX2Interface(network.gnbs.Get(0)->GetNode(), network.gnbs.Get(1)->GetNode());
    network.nr->HandoverRequest(MilliSeconds(50),
                                network.ues.Get(0),
                                network.gnbs.Get(0),
                                network.gnbs.Get(1));
    Scene::Advance(MilliSeconds(45));
    t.True(!warnings.Have("handed over"), warnings.Text());
    Scene::Advance(MilliSeconds(30));
    t.True(warnings.Have("handed over"), warnings.Text());
}

/// The nearer gNB stands behind the surface.
void
InitialAssociation(RisTest& t)
{
    Network network;
    network.Install({USERS[0]}, {{-3, 0, 4}, GNB});
    network.AddSurface();
    network.ris.InstallOnChannel(network.band.GetBwpAt(0, 0)->GetChannel());
    network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
    network.nr->AttachToMaxRsrpGnb(network.ues, network.gnbs);
    network.Run();
    t.Near(network.GetSinrDb(0), Network::GetBudgetDb(USERS[0]), 0.05, "it has found the other");
}

/// Two polarizations carry two streams, unless the surface absorbs one.
void
MimoFeedback(RisTest& t)
{
    for (const auto& [polarization, rank] : {std::pair{"both", 2}, {"horizontal", 1}})
    {
        Network network;
        network.nr->SetGnbAntennaAttribute("IsDualPolarized", BooleanValue(true));
        network.nr->SetUeAntennaAttribute("IsDualPolarized", BooleanValue(true));
        NrHelper::MimoPmiParams feedback;
        feedback.subbandSize = 8;
        network.nr->SetupMimoPmi(feedback);
        network.Install({USERS[0]});
        network.ris.SetSurfaceAttribute("Polarization", StringValue(polarization));
        network.AddSurface();
        network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
        network.nr->AttachToClosestGnb(network.ues, network.gnbs);
        network.Run();
        t.Near(network.blocks[0].back().m_rank, rank, 0, polarization);
        // The precoders split the power evenly between the polarizations, and the trace adds up
        // both.
        t.Near(network.GetSinrDb(0),
               Network::GetBudgetDb(USERS[0]) + Scene::Db(rank / 2.0),
               0.05,
               polarization);
    }
}

/// Two cells send at once over one surface.
void
Interference(RisTest& t)
{
    Network network;
    network.Install({USERS[0], USERS[1]}, {GNB, {28, -20, 4}});
    network.AddSurface();
    network.beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
    std::vector<double> predicted;
    RisListen<const RisDesignReport&>(
        network.Design(),
        "Design",
        [&](const RisDesignReport& report) { predicted = report.stockSinrs; });
    for (const uint32_t k : {0, 1})
    {
        network.nr->AttachToGnb(network.ues.Get(k), network.gnbs.Get(k));
    }
    network.Run();
    for (const size_t k : {0, 1})
    {
        t.Near(network.GetSinrDb(k), Scene::Db(predicted[k]), 0.2, "the prediction");
        t.AtLeast(network.GetSinrDb(k), 12, "both are served");
    }
}

/// NYUSIM gives a hop to a surface, which the module can also build from its angles in radians.
void
NyuHops(RisTest& t)
{
    Scene scene;
    scene.SetSceneAttribute("Frequency", DoubleValue(CARRIER));
    const auto surface = scene.Surface(UP, 4, 5);
    const auto antennas = scene.GetScene()->GetAntennas(Scene::At(GNB + UP));
    antennas->SetAttribute("Columns", UintegerValue(3));
    const auto loss = CreateObjectWithAttributes<NYUUmiPropagationLossModel>(
        "ChannelConditionModel",
        PointerValue(CreateObject<NeverLosChannelConditionModel>()),
        "ShadowingEnabled",
        BooleanValue(false));
    const auto matrices =
        CreateObjectWithAttributes<NYUChannelModel>("Scenario", StringValue("UMi-StreetCanyon"));
    surface->SetAttribute("PatternExponent", DoubleValue(2));
    // The rays may all come from behind one of the two sides.
    double power = 0;
    for (const double side : {1, -1})
    {
        surface->SetAttribute("Normal", VectorValue(Vector(side, 0, 0)));
        std::vector<Eigen::MatrixXcd> hops;
        for (const char* steering : {"model", "angles"})
        {
            scene.SetHopModel("ns3::RisMatrixHopModel",
                              "ChannelModel",
                              PointerValue(matrices),
                              "PathLoss",
                              PointerValue(loss),
                              "Steering",
                              StringValue(steering));
            hops.push_back(scene.GetScene()->GetHop(antennas, surface, CARRIER + 30e6));
        }
        t.AtMost((hops[0] - hops[1]).norm(), 1e-6 * hops[0].norm(), "both ways agree");
        power += hops[0].squaredNorm();
    }
    t.True(power > 0, "there are rays");
}

RisTestSuite g_suite("ris-nr",
                     {{"a guest", AGuest},
                      {"a guest under NYUSIM", AGuestUnderNyusim},
                      {"two lines", TwoLines},
                      {"turns", Turns},
                      {"its own beam searches", ItsOwnBeamSearches},
                      {"turns need one user at a time", TurnsNeedOneUserAtATime},
                      {"a part without a link", APartWithoutALink},
                      {"a handover", AHandoverIsWarnedOf},
                      {"initial association", InitialAssociation},
                      {"MIMO feedback", MimoFeedback},
                      {"interference", Interference},
                      {"hops from NYUSIM", NyuHops}});

} // namespace
