// SPDX-License-Identifier: GPL-2.0-only

#include "../io/bmm-design-contents.h"
#include "../io/bmm-text.h"
#include "../io/bmm-warning.h"
#include "ris-remote.h"

#include "ns3/bmm-names.h"

namespace ns3
{

namespace
{

/// The options that the objective has, as words name=number with the names of Python's keywords.
std::string
ListObjectiveOptions(const bmm::Problem& problem)
{
    const auto word = [](const std::string& name, double value) {
        return " " + name + "=" + bmm::io::NumberText(value);
    };
    if (problem.objective == bmm::Objective::MIN_POWER)
    {
        return word("target_sinr", 10 * std::log10(problem.targetSinr));
    }
    if (problem.objective == bmm::Objective::EFFICIENCY)
    {
        return word("efficiency", problem.consumption.efficiency) +
               word("static_power", problem.consumption.staticPower) +
               word("element_power", problem.consumption.elementPower);
    }
    return "";
}

} // namespace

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
    try
    {
        writer.Append(ungrouped);
    }
    catch (const bmm::Error& error)
    {
        throw bmm::Error(std::string("an optimizer in Python gets its problem as a file, but ") +
                         error.what());
    }
    writer.Commit();
    remote.Ask("design",
               bmm::NameOf(problem.objective) + " " + bmm::NameOf(problem.power) +
                   ListObjectiveOptions(problem));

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
