// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-model.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

std::vector<SurfaceKind>&
Registry()
{
    static std::vector<SurfaceKind> kinds;
    return kinds;
}

const SurfaceKind&
FindKind(const std::string& name)
{
    std::string known;
    for (const SurfaceKind& kind : Registry())
    {
        if (kind.name == name)
        {
            return kind;
        }
        known += (known.empty() ? "" : ", ") + kind.name;
    }
    throw Error("has the model '" + name + "', which is not one of " + known);
}

} // namespace

const std::vector<Complex>&
SurfaceModel::GetDiscreteValues() const
{
    static const std::vector<Complex> none;
    return none;
}

bool
RegisterSurfaceKind(SurfaceKind kind)
{
    const auto& kinds = Registry();
    if (std::any_of(kinds.begin(), kinds.end(), [&](const auto& other) {
            return other.name == kind.name;
        }))
    {
        throw Error("two surface models are called " + kind.name);
    }
    if (kind.examples.empty())
    {
        kind.examples.push_back({1, {}, kind.name});
    }
    Registry().push_back(std::move(kind));
    return true;
}

const std::vector<SurfaceKind>&
GetSurfaceKinds()
{
    return Registry();
}

std::unique_ptr<SurfaceModel>
MakeSurfaceModel(const Surface& surface)
{
    const SurfaceKind& kind = FindKind(surface.model);
    if (!kind.usesPhaseSet && (!surface.phases.values.empty() || surface.phases.minAmplitude != 1))
    {
        throw Error("has the model " + kind.name +
                    ", which takes no phase bits, element table or amplitude curve");
    }
    SurfaceKind::Parameters parameters = kind.defaults;
    for (const auto& [name, value] : surface.parameters)
    {
        if (parameters.count(name) == 0)
        {
            throw Error("has the parameter '" + name + "', which is unknown to its model " +
                        kind.name);
        }
        parameters[name] = value;
    }
    return kind.make(surface, parameters);
}

Vector
NearestOrOff(const Surface& surface, const Vector& theta)
{
    Vector nearest = theta;
    MakeSurfaceModel(surface)->Project(nearest);
    return (theta.array() == Complex(0)).select(theta, nearest);
}

} // namespace ns3::bmm
