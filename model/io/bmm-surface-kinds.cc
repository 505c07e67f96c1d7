// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-kinds.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "array/bmm-list.h"

#include <algorithm>
#include <cfloat>

namespace ns3::bmm::io
{
namespace
{

/// One value for each surface. A parameter that is infinite by default may be given so.
std::vector<double>
ReadParameter(Variables& file, const std::string& name, size_t surfaces, double absent)
{
    auto named = file.Optional(name);
    if (named && std::isinf(absent) && named->variable.load)
    {
        named->variable.load = [load = named->variable.load] {
            Numbers numbers = load();
            std::replace(numbers.values.begin(),
                         numbers.values.end(),
                         Complex(INFINITY),
                         Complex(DBL_MAX));
            return numbers;
        };
    }
    auto values = ValueList(file, named, limits::SURFACES, "values")
                      .Expand(surfaces, "surface", absent)
                      .Reals(-HUGE_VAL, HUGE_VAL);
    std::replace(values.begin(), values.end(), DBL_MAX, HUGE_VAL);
    return values;
}

/// A copy of each surface with this kind and the file's parameters; none where the file does not
/// ask for it.
std::vector<std::optional<Surface>>
ReadKind(Variables& file, const SurfaceKind& kind, const std::vector<Surface>& surfaces)
{
    const std::string& first = kind.variables[0].name;
    std::vector<std::optional<Surface>> chosen(surfaces.size());
    if (!file.Optional(first))
    {
        for (const SurfaceKind::Variable& variable : kind.variables)
        {
            if (const auto named = file.Optional(variable.name))
            {
                Refuse(named->Label() + " is given without " + first);
            }
        }
        return chosen;
    }
    for (const SurfaceKind::Variable& variable : kind.variables)
    {
        const auto values =
            ReadParameter(file, variable.name, surfaces.size(), kind.defaults.at(variable.name));
        for (size_t s = 0; s < surfaces.size(); ++s)
        {
            if (variable.name == first && values[s] != 0)
            {
                chosen[s] = {surfaces[s].elements, surfaces[s].phases, kind.name};
            }
            if (chosen[s] && variable.required && !file.Optional(variable.name))
            {
                Refuse(variable.name + " is missing, which " + first + " needs");
            }
            if (chosen[s])
            {
                chosen[s]->parameters[variable.name] = values[s];
            }
        }
    }
    return chosen;
}

} // namespace

std::vector<std::string>
ListKindVariables()
{
    std::vector<std::string> names;
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        for (const SurfaceKind::Variable& variable : kind.variables)
        {
            names.push_back(variable.name);
        }
    }
    return names;
}

std::vector<std::string>
ListFormat2Variables()
{
    auto names = ListKindVariables();
    names.insert(names.end(),
                 {"link_side",
                  "tx_side",
                  "snapshot_link_side",
                  "snapshot_tx_side",
                  "resource_frequency",
                  "resource_bandwidth",
                  "resource_turn"});
    return names;
}

bool
NeedsFormat2(const std::vector<Surface>& surfaces)
{
    return std::any_of(surfaces.begin(), surfaces.end(), [](const Surface& surface) {
        return surface.model != Surface().model;
    });
}

void
ReadSurfaceKinds(Variables& file, std::vector<Surface>& surfaces)
{
    const auto isIdeal = [](const Surface& surface, size_t index) {
        try
        {
            return MakeSurfaceModel(surface)->IsUnitCircle();
        }
        catch (const Error& error)
        {
            Refuse("surface " + std::to_string(index + 1) + " " + error.what());
        }
    };
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        if (kind.variables.empty())
        {
            continue;
        }
        const auto chosen = ReadKind(file, kind, surfaces);
        for (size_t s = 0; s < surfaces.size(); ++s)
        {
            // Groups of one element, for example, are no second kind.
            const bool isTaken = surfaces[s].model != Surface().model && !isIdeal(surfaces[s], s);
            if (!chosen[s] || (isIdeal(*chosen[s], s) && isTaken))
            {
                continue;
            }
            if (isTaken)
            {
                Refuse("surface " + std::to_string(s + 1) + " has both " +
                       GetSurfaceKind(surfaces[s].model).variables[0].name + " and " +
                       kind.variables[0].name + "; give 0 where a kind does not apply");
            }
            surfaces[s] = *chosen[s];
        }
    }
}

} // namespace ns3::bmm::io
