// SPDX-License-Identifier: GPL-2.0-only

#include "../system/bmm-active-surfaces.h"
#include "../system/bmm-surface-order.h"
#include "bmm-methods.h"

#include "ns3/bmm-solve.h"

namespace ns3::bmm
{

std::vector<Result>
SolveWithCommonPhases(size_t count, const ProblemSource& source, const Options& options)
{
    Problem all;
    Options first = options;
    std::vector<std::ptrdiff_t> resources{0}; // where each problem's begin
    for (size_t index = 0; index < count; ++index)
    {
        Problem problem;
        Options own = options;
        source(index, problem, index == 0 ? first : own);
        if (index == 0)
        {
            all = WithoutResources(problem);
            all.consumption.staticPower *= double(count);
            all.consumption.elementPower *= double(count);
        }
        // The users and the turns of one problem are none of another's.
        for (Resource& resource : problem.resources)
        {
            resource.turn = resource.turn * Index(count) + Index(index);
            for (Link& link : resource.links)
            {
                link.user = link.user < 0 ? -1 : link.user * Index(count) + Index(index);
            }
        }
        std::move(problem.resources.begin(),
                  problem.resources.end(),
                  std::back_inserter(all.resources));
        resources.push_back(std::ptrdiff_t(all.resources.size()));
    }
    if (HasFixedPower(all) && !ListActiveElements(all.surfaces).empty())
    {
        throw Error(
            "common gains cannot keep an amplifier's budget if a transmitter's power is fixed");
    }
    const Result common = Solve(all, first);

    // A minimum leaves the precoders of all but the worst problem unfinished.
    const auto withCommonPhases = [&](size_t index, Problem& problem, Options& own) {
        source(index, problem, own);
        const auto precoders = common.design.precoders.begin();
        own.warmStart = Design{{precoders + resources[index], precoders + resources[index + 1]},
                               common.design.theta};
        own.holdPhases = true;
    };
    std::vector<Result> results = SolveMany(count, withCommonPhases, options);
    for (Result& result : results)
    {
        result.seconds += common.seconds / double(count);
        result.iterations += common.iterations;
        const bool unfinished =
            common.stop == StopReason::ITERATION_LIMIT || common.stop == StopReason::STALLED;
        result.stop =
            unfinished && result.stop != StopReason::TARGET_MISSED ? common.stop : result.stop;
    }
    return results;
}

} // namespace ns3::bmm
