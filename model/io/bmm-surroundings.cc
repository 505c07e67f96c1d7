// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surroundings.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "array/bmm-list.h"
#include "bmm-warning.h"

#include <algorithm>
#include <cfloat>

namespace ns3::bmm::io
{
namespace
{

int
CheckSide(const std::string& label, Complex value)
{
    if (value != 1.0 && value != 2.0)
    {
        Refuse(label + " has " + RealValueText(value) + ", but a side is 1 or 2");
    }
    return int(value.real());
}

} // namespace

bool
DependsOnFrequency(const std::vector<Surface>& surfaces)
{
    return std::any_of(surfaces.begin(), surfaces.end(), [](const Surface& surface) {
        return !GetSurfaceKind(surface.model).carrierParameter.empty();
    });
}

Surroundings::Surroundings(Variables& file,
                           const std::vector<Surface>& surfaces,
                           size_t links,
                           size_t transmitters,
                           size_t resources,
                           uint64_t snapshots)
{
    for (const Surface& surface : surfaces)
    {
        m_hasTwoSides.push_back(MakeSurfaceModel(surface)->HasTwoSides());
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
    if (DependsOnFrequency(surfaces) && resources > 1 && !file.Optional("resource_frequency"))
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
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        if (const auto advice = MakeSurfaceModel(surfaces[s])->GetAdvice(m_frequencies.front());
            !advice.empty())
        {
            Warn("surface " + std::to_string(s + 1) + " " + advice);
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
        const bool hasColumns = !named->perSnapshot && Count(shape) == count * surfaces &&
                                (Size(shape, 0) == count || count == 1);
        if (!hasColumns && !(IsVectorShape(shape) && (Count(shape) == count || Count(shape) == 1)))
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

} // namespace ns3::bmm::io
