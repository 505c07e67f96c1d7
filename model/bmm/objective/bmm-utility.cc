// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-utility.h"

#include "bmm-smooth-utility.h"

#include "ns3/bmm-names.h"

namespace ns3::bmm
{
namespace
{

/// Objectives without an enumerator are numbered from here, which leaves room for enumerators.
constexpr int FIRST_UNNAMED = 1000;

struct Entry
{
    std::string name;
    std::unique_ptr<const Utility> utility;
};

std::map<Objective, Entry>&
Registry()
{
    static std::map<Objective, Entry> entries;
    return entries;
}

} // namespace

std::unique_ptr<SmoothUtility>
Utility::MakeSmooth(const Eigen::VectorXd& weights) const
{
    return std::make_unique<SmoothUtility>(*this, weights);
}

bool
RegisterUtility(const std::string& name,
                std::unique_ptr<const Utility> utility,
                std::optional<Objective> objective)
{
    const Objective key =
        objective.value_or(static_cast<Objective>(FIRST_UNNAMED + Registry().size()));
    for (const auto& [other, entry] : Registry())
    {
        if (other == key || entry.name == name)
        {
            throw Error("the objective " + name + " is registered twice");
        }
    }
    Registry()[key] = {name, std::move(utility)};
    return true;
}

const Utility&
GetUtility(Objective objective)
{
    const auto found = Registry().find(objective);
    if (found == Registry().end())
    {
        throw Error("no utility is registered for objective number " +
                    std::to_string(static_cast<int>(objective)));
    }
    return *found->second.utility;
}

template <>
NameTable<Objective>
Names()
{
    NameTable<Objective> names;
    for (const auto& [objective, entry] : Registry())
    {
        names.emplace_back(objective, entry.name);
    }
    return names;
}

} // namespace ns3::bmm
