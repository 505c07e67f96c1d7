// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-kinds.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-surface-order.h"
#include "array/bmm-list.h"
#include "bmm-warning.h"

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

int
CheckSide(const std::string& label, Complex value)
{
    if (value != 1.0 && value != 2.0)
    {
        Refuse(label + " has " +
               (value.imag() != 0 ? "a complex value" : NumberText(value.real())) +
               ", but a side is 1 or 2");
    }
    return int(value.real());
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
            if (const auto advice = MakeSurfaceModel(surfaces[s])->GetAdvice(); !advice.empty())
            {
                Warn("surface " + std::to_string(s + 1) + " " + advice);
            }
        }
    }
}

Surroundings::Surroundings(Variables& file,
                           const std::vector<Surface>& surfaces,
                           size_t links,
                           size_t transmitters,
                           size_t resources,
                           uint64_t snapshots)
{
    bool dependsOnFrequency = false;
    for (const Surface& surface : surfaces)
    {
        m_hasTwoSides.push_back(MakeSurfaceModel(surface)->HasTwoSides());
        dependsOnFrequency =
            dependsOnFrequency || !GetSurfaceKind(surface.model).carrierParameter.empty();
    }
    if (std::count(m_hasTwoSides.begin(), m_hasTwoSides.end(), true) > 0)
    {
        if (!file.Optional("link_side"))
        {
            Refuse("link_side is missing, which two_sided needs: give each link its side, 1 or 2");
        }
        m_links = ReadSides(file, "link_side", links, "link", snapshots);
        m_transmitters = ReadSides(file, "tx_side", transmitters, "transmitter", snapshots);
    }
    else if (file.Optional("link_side") && !file.Optional("two_sided") &&
             !file.IsLeftOut("two_sided"))
    {
        Refuse("link_side is given without two_sided");
    }
    if (dependsOnFrequency && resources > 1 && !file.Optional("resource_frequency"))
    {
        Refuse("resource_frequency is missing, which elements that change with frequency need");
    }
    m_frequencies =
        Optional(file, "resource_frequency").Expand(resources, "resource", 0).Reals(0, DBL_MAX);
    for (const double frequency : m_frequencies)
    {
        if (frequency > 0 && frequency < LEAST_HERTZ)
        {
            Refuse("resource_frequency has " + NumberText(frequency) + ", but must be in Hz");
        }
    }
    m_bandwidths = Optional(file, "resource_bandwidth")
                       .Expand(resources, "resource", 1)
                       .Reals(DBL_MIN, DBL_MAX);
    m_turns =
        Optional(file, "resource_turn").Expand(resources, "resource", 1).Integers(1, INT32_MAX);
}

Surroundings::Sides
Surroundings::ReadSides(Variables& file,
                        const std::string& name,
                        size_t count,
                        const std::string& item,
                        uint64_t snapshots) const
{
    const size_t surfaces = m_hasTwoSides.size();
    Sides sides{Eigen::MatrixXi::Ones(count, surfaces), {}};
    if (const auto named = file.Optional(name))
    {
        const Shape& shape = named->variable.shape;
        const bool isVector =
            std::count_if(shape.begin(), shape.end(), [](auto size) { return size != 1; }) <= 1;
        const bool hasColumns =
            Count(shape) == count * surfaces && (Size(shape, 0) == count || count == 1);
        if (!hasColumns && !(isVector && (Count(shape) == count || Count(shape) == 1)))
        {
            Refuse(named->DescribeSize() + " but should have a side for each of " +
                   std::to_string(count) + " " + item + "s" +
                   (surfaces > 1 ? ", and may have a column for each surface" : ""));
        }
        const std::vector<Complex> values = file.LoadDense(*named);
        for (size_t i = 0; i < count * surfaces; ++i)
        {
            sides.first(i) =
                m_hasTwoSides[i / count] ? CheckSide(named->Label(), values[i % values.size()]) : 1;
        }
    }
    if (const auto named = file.Optional("snapshot_" + name))
    {
        sides.bySnapshot.emplace(file, *named, count * surfaces, item + " at each surface")
            .CheckCount(snapshots);
        for (const Complex value : sides.bySnapshot->Values())
        {
            CheckSide(named->Label(), value);
        }
    }
    return sides;
}

Eigen::MatrixXi
Surroundings::Sides::Get(uint64_t snapshot) const
{
    Eigen::MatrixXi sides = first;
    for (Index i = 0; bySnapshot && i < sides.size(); ++i)
    {
        sides(i) = int(bySnapshot->At(i, snapshot).real());
    }
    return sides;
}

void
Surroundings::Apply(Resource& resource,
                    size_t index,
                    uint64_t snapshot,
                    size_t firstLink,
                    const std::vector<size_t>& transmitters) const
{
    if (m_turns.empty())
    {
        return;
    }
    resource.frequency = m_frequencies[index];
    resource.bandwidth = m_bandwidths[index];
    resource.turn = m_turns[index] - 1;
    if (m_links.first.size() == 0)
    {
        return;
    }
    const auto append =
        [](Eigen::MatrixXi& ofAntennas, Index antennas, const Eigen::MatrixXi& sides, size_t row) {
            ofAntennas.conservativeResize(ofAntennas.rows() + antennas, sides.cols());
            ofAntennas.bottomRows(antennas).rowwise() = sides.row(row);
        };
    const Eigen::MatrixXi ofLinks = m_links.Get(snapshot);
    for (size_t k = 0; k < resource.links.size(); ++k)
    {
        append(resource.rxSides, resource.links[k].antennas, ofLinks, firstLink + k);
    }
    const Eigen::MatrixXi ofTransmitters = m_transmitters.Get(snapshot);
    for (size_t t = 0; t < transmitters.size(); ++t)
    {
        append(resource.txSides,
               resource.transmitters[t].antennas,
               ofTransmitters,
               transmitters[t]);
    }
}

std::vector<DesignVariable>
SplitCoefficients(const std::vector<Surface>& surfaces, const Vector& theta)
{
    const std::vector<Range> coefficients = CoefficientRanges(surfaces);
    const std::vector<Range> elements = ElementRanges(surfaces);
    std::vector<DesignVariable> variables{
        {"theta", false, false, Matrix(1, CountElements(surfaces))}};
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        ColumnsOf(variables[0].values, elements[s]) =
            MakeSurfaceModel(surfaces[s])->GetDiagonal(RowsOf(theta, coefficients[s])).transpose();
    }
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        const SurfaceKind::DesignArray& array = GetSurfaceKind(surfaces[s].model).designArray;
        if (array.name.empty())
        {
            continue;
        }
        auto variable =
            std::find_if(variables.begin(), variables.end(), [&](const DesignVariable& one) {
                return one.name == array.name;
            });
        if (variable == variables.end())
        {
            // In a variable of matrices, the other surfaces' elements are groups of one.
            const Matrix others = variables[0].values * double(array.isMatrix);
            variable =
                variables.insert(variable, {array.name, array.isMatrix, array.isReal, others});
        }
        const Matrix own =
            MakeSurfaceModel(surfaces[s])->GetDesignArray(RowsOf(theta, coefficients[s]));
        Matrix grown =
            Matrix::Zero(std::max(own.rows(), variable->values.rows()), variable->values.cols());
        grown.topRows(variable->values.rows()) = variable->values;
        BlockOf(grown, {0, own.rows()}, elements[s]) = own;
        variable->values = std::move(grown);
    }
    return variables;
}

} // namespace ns3::bmm::io
