// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-groups.h"

#include "../surface/bmm-surface-model.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

Index
CountGroups(const Surface& surface)
{
    const std::vector<Index>& groups = surface.groups;
    return groups.empty() ? surface.elements : *std::max_element(groups.begin(), groups.end()) + 1;
}

class GroupedForm : public DiagonalForm
{
  public:
    explicit GroupedForm(const Surface& surface)
        : m_elements(surface.elements),
          m_groups({surface}),
          m_perGroup{m_groups.Count(), surface.phases, surface.model, surface.parameters}
    {
    }

    Index CountRows() const override
    {
        return m_elements;
    }

    Index CountCoefficients() const override
    {
        return m_groups.Count();
    }

    std::unique_ptr<SurfaceModel> MakeModel() const override
    {
        return MakeSurfaceModel(m_perGroup);
    }

    Index FindCoefficient(size_t, Index row) const override
    {
        return m_groups.OfElement(row);
    }

    Vector Import(const Vector& theta) const override
    {
        return m_groups.Average(theta);
    }

    Vector Export(const Vector& coefficients) const override
    {
        return m_groups.Expand(coefficients);
    }

  private:
    Index m_elements;
    Groups m_groups;
    Surface m_perGroup; ///< has an element for each group
};

} // namespace

std::optional<std::pair<Index, Index>>
ChooseTile(Index rows, Index columns, Index size)
{
    std::optional<std::pair<Index, Index>> best;
    for (Index height = 1; height <= std::min(rows, size); ++height)
    {
        const Index width = size / height;
        if (height * width == size && rows % height == 0 && columns % width == 0 &&
            (!best || height + width < best->first + best->second))
        {
            best = {height, width};
        }
    }
    return best;
}

std::vector<Index>
TileGroups(Index rows, Index columns, Index size)
{
    if (rows < 1 || columns < 1 || size < 1)
    {
        throw Error("a surface and its groups have at least one element");
    }
    const auto tile = ChooseTile(rows, columns, size);
    if (!tile)
    {
        Index smaller = std::min(size, rows * columns);
        Index larger = smaller;
        while (!ChooseTile(rows, columns, smaller))
        {
            --smaller;
        }
        while (!ChooseTile(rows, columns, larger))
        {
            ++larger;
        }
        throw Error("a surface of " + std::to_string(rows) + " x " + std::to_string(columns) +
                    " elements does not divide into groups of " + std::to_string(size) +
                    "; a group of " + std::to_string(smaller) +
                    (larger > smaller ? " or " + std::to_string(larger) : "") + " would do");
    }
    const auto [height, width] = *tile;
    std::vector<Index> groups;
    for (Index n = 0; n < rows * columns && size > 1; ++n)
    {
        groups.push_back(n / columns / height * (columns / width) + n % columns / width);
    }
    return groups;
}

Groups::Groups(const std::vector<Surface>& surfaces)
{
    const bool any = std::any_of(surfaces.begin(), surfaces.end(), [](const Surface& surface) {
        return !surface.groups.empty();
    });
    for (const Surface& surface : surfaces)
    {
        for (Index n = 0; any && n < surface.elements; ++n)
        {
            m_ofElement.push_back(m_count + (surface.groups.empty() ? n : surface.groups[n]));
        }
        m_surfaces.push_back({m_count, CountGroups(surface)});
        m_count += m_surfaces.back().size;
    }
}

Vector
Groups::Expand(const Vector& byGroup) const
{
    return AreSingle() ? byGroup : Vector(byGroup(m_ofElement));
}

Vector
Groups::Average(const Vector& byElement) const
{
    if (AreSingle())
    {
        return byElement;
    }
    Vector means = Vector::Zero(m_count);
    Eigen::VectorXd counts = Eigen::VectorXd::Zero(m_count);
    for (Index n = 0; n < byElement.size(); ++n)
    {
        const Index group = m_ofElement[n];
        means[group] += (byElement[n] - means[group]) / ++counts[group];
    }
    return means;
}

std::unique_ptr<DiagonalForm>
MakeGroupedForm(const Surface& surface)
{
    return std::make_unique<GroupedForm>(surface);
}

} // namespace ns3::bmm
