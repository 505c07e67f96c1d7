// SPDX-License-Identifier: GPL-2.0-only

// Simulates packets with precoders and phases that were computed elsewhere. For each snapshot
// (channel realization), the channels come from a problem file, and the precoders and phases come
// from a design file.

#include "ns3/bmm-design-file.h"
#include "ns3/boolean.h"
#include "ns3/ris-scenario.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char* argv[])
{
    RisScenario scenario;
    RisScenarioOptions& options = scenario.options;
    std::string path;
    RisCommandLine commandLine(__FILE__, "Replays a saved design with packets.");
    commandLine.AddValue("design",
                         "Design file with the precoders W and the coefficients theta for each "
                         "snapshot of the problem file",
                         path);
    options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    if (path.empty() || options.channels.empty())
    {
        throw bmm::Error("--channels=PROBLEM and --design=DESIGN are both required");
    }

    const bmm::ProblemFile problems(options.channels, options.read);
    const bmm::DesignFile designs(path, problems, options.read);
    scenario.prepare = [&](Ptr<RisController> controller) {
        const int64_t coherence =
            controller->GetObject<RisScene>()->GetCoherenceTime().GetTimeStep();
        // The saved designs are for all links, so idle links must stay in the problem.
        controller->SetAttribute("SkipIdleLinks", BooleanValue(false));
        controller->SetOptimizer([&, coherence](const bmm::Problem&, const bmm::Options&) {
            bmm::Result result;
            result.design =
                designs.Snapshot(Simulator::Now().GetTimeStep() / coherence % problems.Snapshots());
            return result;
        });
    };
    for (const std::string& line : designs.Describe())
    {
        std::cout << line << '\n';
    }
    scenario.Report(std::cout);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
