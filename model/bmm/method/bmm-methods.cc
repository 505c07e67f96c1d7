// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-methods.h"

#include "ns3/bmm-names.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

using Surfaces = MethodInfo::Surfaces;

/// The default comes first. A step of `fast` gains more than a step of the others, so it can stop
/// at a larger tolerance; its limit counts the steps of all its trials.
const std::vector<MethodInfo>&
Table()
{
    static const std::vector<Objective> sumRate{Objective::WSR};
    static const std::vector<Objective> maxMin{Objective::MIN_RATE, Objective::MIN_SINR};
    static const std::vector<MethodInfo> table{
        {Method::FAST, "fast", RunFast, 10000, 1e-5, Surfaces::DESIGNED},
        {Method::BMM, "bmm", RunBmm, 2000, 1e-6, Surfaces::DESIGNED},
        {Method::BMM_SERIAL, "bmm-serial", RunSerialBmm, 2000, 1e-6, Surfaces::DESIGNED},
        {Method::SQUAREM, "squarem", RunSquarem, 1000, 1e-6, Surfaces::DESIGNED},
        {Method::WMMSE_RCG, "wmmse-rcg", RunWmmseRcg, 1000, 1e-6, Surfaces::UNIT_CIRCLE, sumRate},
        {Method::FP, "fp", RunFractionalProgramming, 2000, 1e-6, Surfaces::UNIT_CIRCLE, sumRate},
        {Method::LOGSUMEXP, "logsumexp", RunLogSumExp, 2000, 1e-6, Surfaces::DESIGNED, maxMin},
        {Method::RANDOM, "random", RunFast, 10000, 1e-5, Surfaces::RANDOM},
        {Method::NONE, "none", RunFast, 10000, 1e-5, Surfaces::ABSENT},
    };
    return table;
}

} // namespace

const MethodInfo&
GetMethodInfo(Method method)
{
    for (const MethodInfo& info : Table())
    {
        if (info.method == method)
        {
            return info;
        }
    }
    throw Error("there is no method number " + std::to_string(static_cast<int>(method)));
}

std::optional<double>
GetTargetSinr(const Problem& problem)
{
    return GetUtility(problem.objective).GetCost(problem, CountElements(problem.surfaces)).target;
}

bool
HasFixedPower(const Problem& problem)
{
    return std::any_of(problem.resources.begin(),
                       problem.resources.end(),
                       [](const Resource& resource) {
                           const auto& all = resource.transmitters;
                           return std::any_of(all.begin(), all.end(), [](const auto& one) {
                               return one.fixedPower;
                           });
                       });
}

// A BMM step takes the best precoder within the limits, which may lie inside them.
bool
MethodInfo::TakesFixedPower() const
{
    return run == RunFast;
}

void
MethodInfo::CheckSupport(const Problem& problem, const Options& options) const
{
    const auto refuse = [this](const std::string& purpose) {
        throw Error(std::string("the baseline ") + name + " is made for " + purpose);
    };
    if (!objectives.empty() &&
        std::count(objectives.begin(), objectives.end(), problem.objective) == 0)
    {
        std::string list;
        for (const Objective objective : objectives)
        {
            list += (list.empty() ? "" : " and ") + NameOf(objective);
        }
        refuse((objectives.size() > 1 ? "the objectives " : "the objective ") + list + ", not " +
               NameOf(problem.objective));
    }
    if (!TakesFixedPower() && HasFixedPower(problem))
    {
        throw Error(std::string("the method ") + name +
                    " cannot keep a transmitter's power fixed; use fast");
    }
    for (const Surface& surface : problem.surfaces)
    {
        if (surfaces == Surfaces::UNIT_CIRCLE && !options.holdPhases &&
            !MakeSurfaceModel(surface)->IsUnitCircle())
        {
            refuse(
                "continuous phases of unit amplitude" +
                (surface.model == Surface().model ? "" : ", not for the model " + surface.model));
        }
    }
}

template <>
NameTable<Method>
Names()
{
    NameTable<Method> names;
    for (const MethodInfo& info : Table())
    {
        names.emplace_back(info.method, info.name);
    }
    return names;
}

} // namespace ns3::bmm
