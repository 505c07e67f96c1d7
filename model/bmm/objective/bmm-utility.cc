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

/// The commonest mistake is a sum of logarithms, for which every relative gain would be wrong.
void
CheckScaling(const std::string& name, const Utility& utility)
{
    constexpr double ROUNDING = 1e-9;
    const Eigen::VectorXd weights = Eigen::VectorXd::Ones(2);
    const Eigen::VectorXd values = Eigen::Vector2d(0.5, 3);
    const double once = utility.Combine(values, weights);
    if (!(std::abs(utility.Combine(2 * values, weights) - 2 * once) < ROUNDING * once))
    {
        throw Error("the objective " + name + " is not positive, or does not double when all " +
                    "values do; in place of a sum of logarithms, use the geometric mean");
    }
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
    CheckScaling(name, *utility);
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

std::string
UnitOf(Objective objective)
{
    return GetUtility(objective).GetUnit();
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
