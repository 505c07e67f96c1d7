// SPDX-License-Identifier: GPL-2.0-only

// Adds a surface to a network of ns-3's stock Wi-Fi devices. A wall attenuates the direct path from
// an access point to stations 30 m away, and a surface near the access point provides a path
// around it. The parts marked RIS are all that an existing Wi-Fi script needs to add.

#include "ris-stock-options.h"

#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/ris-module.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    RisStockOptions options;
    bool spectrum = false;
    RisCommandLine commandLine(__FILE__, "A surface leads stock Wi-Fi around a wall.");
    commandLine.AddValue("spectrum", "Use SpectrumWifiPhy in place of YansWifiPhy", spectrum);
    options.AddTo(commandLine);
    commandLine.Parse(argc, argv);

    NodeContainer accessPoint(1);
    NodeContainer stations(options.users);
    NodeContainer surface(1);
    auto positions = CreateObject<ListPositionAllocator>();
    positions->Add(Vector(0, 0, 2));
    const Vector place(3, -6, 2);
    options.PlaceUsers(*positions, Vector(30, 0, 1), place, M_PI / 3);
    positions->Add(place);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.InstallAll();

    // RIS: build the scene. The direct hop takes its path loss from a stock model: free-space loss,
    // plus 26 dB (a factor of 400) for the wall.
    const double frequency = 5.18e9;
    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(frequency));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    const auto wall = CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency",
                                                                            DoubleValue(frequency),
                                                                            "SystemLoss",
                                                                            DoubleValue(400));
    ris.SetHopModel(RisHopKind::DIRECT,
                    "ns3::RisFreeSpaceHopModel",
                    "PathLoss",
                    PointerValue(wall));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(0, 1, 0)));
    options.Apply(ris, /*bandwidth=*/20e6);
    ris.InstallSurfaces(surface);

    // RIS: use the module's loss model in place of the channel's own.
    YansWifiPhyHelper yansPhy;
    YansWifiChannelHelper yansChannel;
    yansChannel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    yansChannel.AddPropagationLoss("ns3::RisPropagationLossModel");
    yansPhy.SetChannel(yansChannel.Create());
    SpectrumWifiPhyHelper spectrumPhy;
    const auto spectrumChannel = CreateObject<MultiModelSpectrumChannel>();
    spectrumChannel->AddSpectrumPropagationLossModel(
        CreateObject<RisSpectrumPropagationLossModel>());
    spectrumPhy.SetChannel(spectrumChannel);
    WifiPhyHelper& phy = spectrum ? static_cast<WifiPhyHelper&>(spectrumPhy) : yansPhy;
    phy.DisablePreambleDetectionModel(); // it would drop every frame below -82 dBm

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("ris")));
    const NetDeviceContainer accessPointDevice = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("ris")));
    const NetDeviceContainer stationDevices = wifi.Install(phy, mac, stations);

    // RIS: design the phases for the links between the access point and the stations.
    options.MakeOptimizer().Install(NetDeviceContainer(accessPointDevice, stationDevices));

    InternetStackHelper().InstallAll();
    Ipv4AddressHelper addresses("10.1.1.0", "255.255.255.0");
    const Ipv4Address host = addresses.Assign(accessPointDevice).GetAddress(0);
    const auto interfaces = addresses.Assign(stationDevices);
    const Time start = Seconds(0.3);
    const RisFlowHelper flows =
        options.AddFlows(accessPoint.Get(0), host, interfaces, DataRate("32Mbps"), start);
    options.Run(ris, flows, start);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
