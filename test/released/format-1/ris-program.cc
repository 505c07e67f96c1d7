// SPDX-License-Identifier: GPL-2.0-only

// A program written against the release. It uses the templates, which ris-names.cc cannot list.
// With --save it wrote phases.csv and settings.txt, and otherwise it reads them.

#include "ns3/config-store.h"
#include "ns3/core-module.h"
#include "ns3/ris-module.h"

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    bool save = false;
    uint32_t side = 3;
    std::optional<double> power;
    RisCommandLine commandLine(__FILE__, "Uses the module as its first release was used.");
    commandLine.AddValue("save", "Write the files", save);
    commandLine.AddValue("side", "Of the surface", side, 1U, 9U);
    commandLine.AddValue("power", "Not used", power);
    commandLine.Parse(argc, argv);

    Config::SetDefault("ns3::ConfigStore::Filename", StringValue("settings.txt"));
    Config::SetDefault("ns3::ConfigStore::Mode", StringValue(save ? "Save" : "Load"));
    RisScenario site;
    RisHelper ris;
    ris.SetHopModel("ns3::RisFreeSpaceHopModel", "Waves", StringValue("plane"));
    ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
    ris.SetLinkModel("ns3::RisFiniteBlocklengthLinkModel", "TargetErrorRate", DoubleValue(0.01));
    ris.SetSurfaceAttribute("Rows", UintegerValue(side));
    const auto surface = ris.InstallSurfaces(site.Place({0, 0, 0}))[0];
    const auto station = site.Place({-3, 4, 0});
    const auto user = site.Place({2, 5, 1});
    const auto devices = ris.InstallCell(station, user);
    RisOptimizerHelper optimizer;
    optimizer.SetScheduler("ns3::RisProportionalFairScheduler", "Window", TimeValue(Seconds(1)));
    const auto controller = optimizer.Install(devices);
    if (save)
    {
        controller->SetAttribute("Objective", StringValue(bmm::NameOf(bmm::Objective::MIN_RATE)));
        surface->SteerToPoint({-3, 4, 0}, {2, 5, 1});
        surface->SavePhases("phases.csv");
    }
    ConfigStore().ConfigureAttributes();
    surface->LoadPhases("phases.csv");

    const auto scene = ris.GetScene();
    const auto channel = scene->GetChannel(scene->GetAntennas(station),
                                           scene->GetAntennas(user),
                                           scene->GetFrequency());
    StringValue objective;
    controller->GetAttribute("Objective", objective);
    const auto named = RisChecked([&] { return bmm::Named<bmm::Objective>(objective.Get()); });
    std::cout << bmm::Names<bmm::Objective>().at(size_t(named)).second << ' '
              << 10 * std::log10(channel.squaredNorm()) << '\n';
    Simulator::Destroy();
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
