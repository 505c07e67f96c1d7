// SPDX-License-Identifier: GPL-2.0-only

// Plugs an optimizer of your own into the paper's downlink. This one aligns the reflected paths in
// phase with the direct path of the strongest user, and then serves every user by maximum-ratio
// transmission with an equal share of the power.

#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

// [optimizer]
static bmm::Result
MatchedBeams(const bmm::Problem& problem, const bmm::Options&)
{
    const bmm::Resource& cell = problem.resources[0];
    bmm::Index strongest = 0;
    cell.direct.rowwise().squaredNorm().maxCoeff(&strongest);
    const bmm::Vector arriving = cell.toSurfaces * cell.direct.row(strongest).adjoint();
    const bmm::Vector paths = arriving.cwiseProduct(cell.fromSurfaces.row(strongest).transpose());

    bmm::Result result;
    result.design.theta = paths.array().sign().conjugate();
    const bmm::Matrix beams = bmm::Channel(problem, 0, result.design.theta).adjoint();
    const double share = cell.transmitters[0].power / cell.links.size();
    result.design.precoders = {beams.colwise().normalized() * std::sqrt(share)};
    return result;
}

// [end]

static int
Main(int argc, char* argv[])
{
    RisScenario scenario;
    RisCommandLine commandLine(__FILE__,
                               "The downlink with an optimizer that is not the module's.");
    commandLine.AddValue("users", "Number of users", scenario.options.users, 1U, 1024U);
    commandLine.AddValue("duration",
                         "Simulated time, in s; 0 for 1 s",
                         scenario.options.duration,
                         0.0,
                         1e6);
    commandLine.AddValue("out", "Output folder for flows.csv and more", scenario.options.out);
    commandLine.Parse(argc, argv);

    // Skip the comparison without a surface, which would use the module's optimizer, not this one.
    scenario.options.compare = false;
    scenario.prepare = [](Ptr<RisController> controller) {
        controller->SetOptimizer(MatchedBeams);
    };
    scenario.Report(std::cout);
    return 0;
}

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
