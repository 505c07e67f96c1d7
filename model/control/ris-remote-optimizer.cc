// SPDX-License-Identifier: GPL-2.0-only

#include "../io/bmm-design-contents.h"
#include "../io/bmm-text.h"
#include "../io/bmm-warning.h"
#include "ris-remote.h"

#include "ns3/bmm-names.h"

namespace ns3
{

bmm::Result
RisAskRemoteOptimizer(const bmm::Problem& problem)
{
    const RisRemote remote(RisRemote::OPTIMIZER);
    bmm::Problem ungrouped = problem;
    for (bmm::Surface& surface : ungrouped.surfaces)
    {
        surface.groups.clear(); // the controller gives each group the mean of its coefficients
    }
    bmm::ProblemWriter writer(remote.GetPath("problem.npz"));
    writer.Append(ungrouped);
    writer.Commit();
    remote.Ask("design", bmm::NameOf(problem.objective) + " " + bmm::NameOf(problem.power));

    bmm::Result result;
    bmm::io::WhileReading("the optimizer's design", [&] {
        const bmm::io::DesignContents design(bmm::io::ListVariables(remote.GetPath("design.npz")),
                                             {},
                                             problem,
                                             1);
        if (design.Snapshots() != 1)
        {
            bmm::io::Refuse("W and theta have " + std::to_string(design.Snapshots()) +
                            " snapshots, where one is due");
        }
        design.CheckCoefficients();
        design.CheckPower(0, problem);
        result.design = design.Snapshot(0);
    });
    return result;
}

} // namespace ns3
