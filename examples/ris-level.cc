// SPDX-License-Identifier: GPL-2.0-only

// Computes the transmission (S21) between two horn antennas via a one-bit surface, or via a metal
// plate of the same size. The set-up is that of the measurement at Ruhr University Bochum: 5.375
// GHz, and 16 x 16 elements that are 25 mm wide and 20 mm high. Angles lie in the horizontal plane,
// and are measured from broadside.

#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

constexpr double FREQUENCY = 5.375e9;
constexpr double HORN_DBI = 16.82;
constexpr double AMPLIFIER_DB = 16.83;
/// The reflection magnitude of an element's two states, in dB relative to the metal plate. Their
/// phases are 180 degrees apart.
constexpr double STATES_DB[] = {-0.75, -22.9};

static Ptr<MobilityModel>
Horn(double distance, double degrees)
{
    const double angle = degrees * M_PI / 180;
    const auto horn = CreateObject<ConstantPositionMobilityModel>();
    horn->SetPosition({distance * std::sin(angle), distance * std::cos(angle), 0});
    return horn;
}

static int
Main(int argc, char* argv[])
{
    std::string reflector = "surface";
    double distances[] = {1, 1};
    double angles[] = {-45, 45};
    RisCommandLine commandLine(__FILE__, "The transmission over a surface or a plate, as CSV.");
    commandLine.AddChoice("reflector", "Type of reflector", reflector, {"surface", "plate"});
    for (int i = 0; i < 2; ++i)
    {
        const std::string horn = std::to_string(i + 1);
        commandLine.AddValue("distance" + horn,
                             "Distance of horn " + horn + " from the reflector, in m",
                             distances[i],
                             0.1,
                             1e6);
        commandLine.AddValue("angle" + horn,
                             "Angle of horn " + horn + " from broadside, in degrees",
                             angles[i],
                             -90,
                             90);
    }
    commandLine.Parse(argc, argv);

    const auto stand = CreateObject<Node>();
    stand->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    const auto transmitter = Horn(distances[0], angles[0]);
    const auto receiver = Horn(distances[1], angles[1]);

    RisHelper ris;
    ris.SetSceneAttribute("Frequency", DoubleValue(FREQUENCY));
    ris.SetHopModel("ns3::RisFreeSpaceHopModel");
    ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
    ris.SetSurfaceAttribute("Rows", UintegerValue(16));
    ris.SetSurfaceAttribute("Columns", UintegerValue(16));
    ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.020 / RisWavelength(FREQUENCY)));
    ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.025 / RisWavelength(FREQUENCY)));
    // A new surface has all phases at zero, so it reflects as a plate does.
    const Ptr<RisSurface> surface = ris.InstallSurfaces(stand)[0];
    if (reflector == "surface")
    {
        surface->SetPhaseSet({{std::pow(10, STATES_DB[0] / 20), -std::pow(10, STATES_DB[1] / 20)}});
        surface->SteerToPoint(transmitter->GetPosition(), receiver->GetPosition());
    }
    const double gain =
        CreateObject<RisPropagationLossModel>()->CalcRxPower(0, transmitter, receiver);
    std::cout << "path_gain_db,s21_db\n"
              << gain << ',' << gain + 2 * HORN_DBI + AMPLIFIER_DB << '\n';
    Simulator::Destroy();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
