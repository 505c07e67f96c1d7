// SPDX-License-Identifier: GPL-2.0-only

// Adds a surface to a network of ns-3's stock LTE devices. Buildings attenuate the direct path from
// an eNB to UEs 400 m away, and a surface near the UEs has a line of sight to both. The parts
// marked RIS are all that an existing LTE script needs to add.

#include "ris-stock-options.h"

#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/ris-module.h"

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    RisStockOptions options;
    RisCommandLine commandLine(__FILE__, "A surface leads stock LTE around buildings.");
    options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    // RIS: by default, a UE's CQI would count an amplifier's noise only while it has data.
    if (const char* name = "ns3::LteHelper::UsePdschForCqiGeneration";
        options.surface.model == "active" && !options.optimizer.WasGiven(name))
    {
        Config::SetDefault(name, BooleanValue(false));
    }

    NodeContainer enb(1);
    NodeContainer ues(options.users);
    NodeContainer surface(1);
    auto positions = CreateObject<ListPositionAllocator>();
    positions->Add(Vector(0, 0, 25));
    const Vector wall(420, 20, 10);
    options.PlaceUsers(*positions, Vector(400, 0, 1.5), wall, -M_PI / 2);
    positions->Add(wall);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.InstallAll();

    // RIS: build the scene. The direct hop takes its path loss from a stock model.
    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(2.12e9));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    const auto buildings =
        CreateObjectWithAttributes<LogDistancePropagationLossModel>("Exponent",
                                                                    DoubleValue(3.3),
                                                                    "ReferenceLoss",
                                                                    DoubleValue(39));
    ris.SetHopModel(RisHopKind::DIRECT,
                    "ns3::RisFreeSpaceHopModel",
                    "PathLoss",
                    PointerValue(buildings));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(-1, 0, 0)));
    options.Apply(ris, /*bandwidth=*/25 * 180e3);
    ris.InstallSurfaces(surface);

    // RIS: use the module's loss model in place of the LTE channels' own.
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());

    const auto epc = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(epc);
    const NetDeviceContainer enbDevices = lte->InstallEnbDevice(enb);
    const NetDeviceContainer ueDevices = lte->InstallUeDevice(ues);
    InternetStackHelper().Install(ues);
    const auto interfaces = epc->AssignUeIpv4Address(ueDevices);
    lte->Attach(ueDevices, enbDevices.Get(0));

    // RIS: design the phases.
    options.MakeOptimizer().Install(NetDeviceContainer(enbDevices, ueDevices));

    const Time start = Seconds(0.1);
    const RisFlowHelper flows = options.AddFlows(epc->GetPgwNode(),
                                                 epc->GetUeDefaultGatewayAddress(),
                                                 interfaces,
                                                 DataRate("20Mbps"),
                                                 start);
    options.Run(ris, flows, start);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
