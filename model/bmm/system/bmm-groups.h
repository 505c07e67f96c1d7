// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_GROUPS_H
#define BMM_GROUPS_H

#include "../numeric/bmm-range.h"
#include "../surface/bmm-diagonal-form.h"

#include <optional>

namespace ns3::bmm
{

/// The rows and columns of the tiles of TileGroups(); empty if there are none of this size.
std::optional<std::pair<Index, Index>> ChooseTile(Index rows, Index columns, Index size);

/// Converts between a value for each element of all surfaces, and one for each of their groups.
class Groups
{
  public:
    explicit Groups(const std::vector<Surface>& surfaces);

    /// Whether each element is a group by itself.
    bool AreSingle() const
    {
        return m_ofElement.empty();
    }

    Index Count() const
    {
        return m_count;
    }

    /// The groups of one surface.
    Range OfSurface(size_t surface) const
    {
        return m_surfaces[surface];
    }

    Index OfElement(Index element) const
    {
        return AreSingle() ? element : m_ofElement[element];
    }

    /// Gives each element the value of its group.
    Vector Expand(const Vector& byGroup) const;

    /// The mean of each group. It is exact if the group's values are equal.
    Vector Average(const Vector& byElement) const;

  private:
    std::vector<Range> m_surfaces;
    std::vector<Index> m_ofElement;
    Index m_count{0};
};

/// The form of a surface that has groups: a row for each element, and a coefficient for each group.
std::unique_ptr<DiagonalForm> MakeGroupedForm(const Surface& surface);

} // namespace ns3::bmm

#endif // BMM_GROUPS_H
