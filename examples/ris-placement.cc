// SPDX-License-Identifier: GPL-2.0-only

// Where along a link should a surface stand? Received power in dBm against the surface's position,
// through the surface alone and with the direct path added in phase. The set-up is that of ns3irs
// (TU Berlin): 5.21 GHz, 17 dBm, ends 15 m apart, and 20 x 20 isotropic elements 1 m to the side.

#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

constexpr double TX_POWER_DBM = 17;

static int
Main(int argc, char* argv[])
{
    RisCommandLine commandLine(__FILE__,
                               "Received power in dBm against a surface's position, as CSV.");
    commandLine.Parse(argc, argv);

    NodeContainer nodes(3);
    const auto place = [&nodes](uint32_t node, const Vector& position) {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        nodes.Get(node)->AggregateObject(mobility);
        return mobility;
    };
    const auto transmitter = place(0, Vector(0, 0, 0));
    const auto receiver = place(1, Vector(15, 0, 0));
    const auto stand = place(2, Vector(0, -1, 0));

    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(5.21e9));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel", "Waves", StringValue("plane"));
    ris.SetSurfaceAttribute("Rows", UintegerValue(20));
    ris.SetSurfaceAttribute("Columns", UintegerValue(20));
    ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(0, 1, 0)));
    ris.SetSurfaceAttribute("PatternExponent", DoubleValue(0));
    ris.SetSurfaceAttribute("ElementArea", DoubleValue(1 / (4 * M_PI)));
    const Ptr<RisSurface> surface = ris.InstallSurfaces(nodes.Get(2))[0];
    const Ptr<RisScene> scene = ris.GetScene();
    const auto loss = CreateObject<RisPropagationLossModel>();

    std::cout << "irs_x,only_irs,irs_los\n";
    for (int step = 0; step <= 30; ++step)
    {
        stand->SetPosition(Vector(step / 2.0, -1, 0));

        // Align the path via each element in phase with the direct path.
        ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisFreeSpaceHopModel");
        const bmm::Resource hops = scene->GetHops({scene->GetAntennas(nodes.Get(0))},
                                                  {scene->GetAntennas(nodes.Get(1))},
                                                  scene->GetFrequency());
        const bmm::Vector paths = hops.toSurfaces.cwiseProduct(hops.fromSurfaces.transpose());
        surface->SetReflections((hops.direct(0) / paths.array()).sign());
        const double both = loss->CalcRxPower(TX_POWER_DBM, transmitter, receiver);

        ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        std::cout << step / 2.0 << ',' << loss->CalcRxPower(TX_POWER_DBM, transmitter, receiver)
                  << ',' << both << '\n';
    }
    Simulator::Destroy();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
