// SPDX-License-Identifier: GPL-2.0-only

// Adds a surface to a 5G-LENA network at 28 GHz with 100 MHz. The direct path from a gNB to its UEs
// is blocked, and a surface 10 m from the UEs has a line of sight to all. The parts marked RIS are
// all that an existing NR script needs to add. It builds only in an ns-3 tree that has 5G-LENA.

#include "ris-stock-options.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/nr-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    RisStockOptions options;
    options.side = 32;
    options.blocked = true;
    options.users = 3;
    options.sharing = "turns";
    options.duration = 0.2;
    std::string beams = "designed";
    bool stock = false;
    double speed = 0;
    RisCommandLine commandLine(__FILE__, "A surface leads 5G-LENA around a blockage.");
    options.AddTo(commandLine);
    commandLine.AddChoice(
        "beams",
        "Whether the beams are designed with the phases, or found by 5G-LENA's own search",
        beams,
        {"designed", "scan"});
    commandLine.AddValue("stock",
                         "Leave out the parts marked RIS, and with them the blockage",
                         stock);
    commandLine.AddValue("speed", "Speed of the UEs along the x axis, in m/s", speed, -1e3, 1e3);
    commandLine.Parse(argc, argv);

    NodeContainer gnb(1);
    NodeContainer ues(options.users);
    NodeContainer surface(1);
    auto positions = CreateObject<ListPositionAllocator>();
    const Vector wall(25, 10, 6);
    positions->Add(Vector(0, 0, 10));
    options.PlaceUsers(*positions, Vector(18, 3, 1.5), wall, M_PI / 3);
    positions->Add(wall);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.InstallAll();
    for (auto ue = ues.Begin(); ue != ues.End(); ++ue)
    {
        (*ue)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(Vector(speed, 0, 0));
    }

    CcBwpCreator creator;
    OperationBandInfo band = creator.CreateOperationBandContiguousCc({28e9, 100e6, 1});
    const auto channels = CreateObject<NrChannelHelper>();
    channels->ConfigureFactories("UMi", "NLOS", "ThreeGpp");
    channels->AssignChannelsToBands({band});

    const auto nr = CreateObject<NrHelper>();
    const auto epc = CreateObject<NrPointToPointEpcHelper>();
    const auto beamforming = CreateObject<IdealBeamformingHelper>();
    nr->SetEpcHelper(epc);
    nr->SetBeamformingHelper(beamforming);
    nr->SetGnbPhyAttribute("Numerology", UintegerValue(3));
    nr->SetGnbPhyAttribute("TxPower", DoubleValue(20));
    nr->SetUePhyAttribute("TxPower", DoubleValue(20));
    for (const char* size : {"NumRows", "NumColumns"})
    {
        nr->SetGnbAntennaAttribute(size, UintegerValue(4));
        nr->SetUeAntennaAttribute(size, UintegerValue(2));
    }
    if (options.traffic == "both")
    {
        // In flexible slots, the uplink would take all symbols.
        nr->SetGnbPhyAttribute("Pattern", StringValue("DL|DL|F|UL|"));
    }
    // With its own beams, 5G-LENA v4.1.1 can crash when it retransmits to several UEs.
    nr->SetSchedulerAttribute("EnableHarqReTx", BooleanValue(beams == "designed" && !stock));
    const BandwidthPartInfoPtrVector parts = CcBwpCreator::GetAllBwps({band});
    const NetDeviceContainer gnbDevices = nr->InstallGnbDevice(gnb, parts);
    const NetDeviceContainer ueDevices = nr->InstallUeDevice(ues, parts);
    const NetDeviceContainer devices(gnbDevices, ueDevices);
    nr->AssignStreams(devices, 1);

    RisHelper ris;
    if (!stock)
    {
        // RIS: describe the surface.
        ris.SetSurfaceAttribute("Normal", VectorValue(Vector(-1, -1, 0)));
        options.Apply(ris, band.m_channelBandwidth);

        // RIS: install it, and have its phases and the beams designed.
        ris.InstallSurfaces(surface);
        if (beams == "designed")
        {
            beamforming->SetBeamformingMethod(RisBeamforming::GetTypeId());
        }

        // RIS: only for other settings than the defaults, or with 5G-LENA's own beams.
        options.MakeOptimizer().Install(devices);
    }

    InternetStackHelper().Install(ues);
    const auto interfaces = epc->AssignUeIpv4Address(ueDevices);
    nr->AttachToClosestGnb(ueDevices, gnbDevices);

    const Time start = Seconds(0.05);
    const RisFlowHelper flows = options.AddFlows(epc->GetPgwNode(),
                                                 epc->GetUeDefaultGatewayAddress(),
                                                 interfaces,
                                                 DataRate(450000000 / options.users),
                                                 start);
    options.Run(ris, flows, start);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
