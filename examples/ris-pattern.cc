// SPDX-License-Identifier: GPL-2.0-only

// Computes the reflection pattern of a one-bit surface for each of several steering directions. The
// set-up is that of the OpenRIS measurement: 3.58 GHz, 32 x 16 elements 30 mm apart, and both
// antennas 8.3 m away. Angles lie in the horizontal plane, with 90 degrees as broadside. The
// antennas are isotropic.

#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

static Vector
OnArc(double degrees)
{
    constexpr double RADIUS = 8.3; // m
    return {RADIUS * std::cos(degrees * M_PI / 180), RADIUS * std::sin(degrees * M_PI / 180), 0};
}

static int
Main(int argc, char* argv[])
{
    double txAngle = 120;
    uint32_t bits = 1;
    RisCommandLine commandLine(__FILE__,
                               "A surface's gain in dB against target and direction, as CSV.");
    commandLine.AddValue("tx",
                         "Angle of the transmitter, in degrees; 90 is broadside",
                         txAngle,
                         0.0,
                         180.0);
    commandLine.AddValue("bits",
                         "Phase resolution, in bits; 0 for continuous phases",
                         bits,
                         0U,
                         12U);
    commandLine.Parse(argc, argv);

    const auto transmitter = CreateObject<ConstantPositionMobilityModel>();
    const auto receiver = CreateObject<ConstantPositionMobilityModel>();
    const auto stand = CreateObject<Node>();
    stand->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    transmitter->SetPosition(OnArc(txAngle));

    const double frequency = 3.58e9;
    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(frequency));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
    ris.SetSurfaceAttribute("Rows", UintegerValue(16));
    ris.SetSurfaceAttribute("Columns", UintegerValue(32));
    ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.03 / RisWavelength(frequency)));
    ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.03 / RisWavelength(frequency)));
    ris.SetSurfaceAttribute("Normal", VectorValue(Vector(0, 1, 0)));
    ris.SetSurfaceAttribute("Bits", UintegerValue(bits));
    const Ptr<RisSurface> surface = ris.InstallSurfaces(stand)[0];
    const auto loss = CreateObject<RisPropagationLossModel>();

    std::cout << "target_deg,rx_deg,gain_db\n";
    for (int target = 15; target < 180; target += 15)
    {
        surface->SteerToPoint(OnArc(txAngle), OnArc(target));
        for (int angle = 0; angle <= 180; angle += 3)
        {
            receiver->SetPosition(OnArc(angle));
            std::cout << target << ',' << angle << ','
                      << loss->CalcRxPower(0, transmitter, receiver) << '\n';
        }
    }
    Simulator::Destroy();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
