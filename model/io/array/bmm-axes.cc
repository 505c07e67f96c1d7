// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-axes.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"
#include "bmm-combine.h"
#include "bmm-standard-names.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

/// Stands for an axis that a variable does not have.
constexpr size_t NO_AXIS = SIZE_MAX;

/**
 * Gives one name to each axis of the variable: "1" to those of length 1 that `axes` leaves out.
 * Names that are left over belong to axes that the file has dropped.
 */
std::vector<std::string>
NameEachAxis(const NamedVariable& named, std::vector<std::string> axes)
{
    const Variable& variable = named.variable;
    const size_t rank = variable.shape.size();
    const size_t entryRank = rank - variable.index.size();
    const std::string given = Join(axes, "/");
    for (size_t i = axes.size(); variable.entries && i-- > entryRank && axes.size() > rank;)
    {
        if (axes[i] == "1")
        {
            axes.erase(axes.begin() + i);
        }
    }
    // With the snapshots named first, one sample of a data set would pass for several snapshots.
    if (variable.keepsAxes && axes.size() > rank && rank > 0 &&
        Contains({axes.begin(), axes.begin() + rank}, "snapshot"))
    {
        Warn(named.Label() + " is " + ShapeText(variable.shape) + ", with fewer axes than " +
             given + ", and is read as " + Join({axes.begin(), axes.begin() + rank}, "/") +
             "; name only the axes that it has");
    }
    if (axes.size() >= rank)
    {
        axes.erase(axes.begin() + entryRank, axes.begin() + entryRank + (axes.size() - rank));
    }
    const auto entries = EntriesOf(variable);
    const auto isOne = [&](size_t axis) {
        return axis < entryRank && std::all_of(entries.begin(), entries.end(), [axis](auto& entry) {
                   return entry.shape[axis] == 1;
               });
    };
    std::vector<std::string> names(rank);
    for (size_t axis = rank; axis-- > 0;)
    {
        if (axes.size() <= axis && isOne(axis))
        {
            names[axis] = "1";
        }
        else if (axes.empty() || (axes.back() == "1" && !isOne(axis)))
        {
            Refuse(named.Label() + " is " + ShapeText(variable.shape) +
                   ", which does not fit the axes " + given + "; name each axis with --axes");
        }
        else
        {
            names[axis] = axes.back();
            axes.pop_back();
        }
    }
    return names;
}

/// Where the numbers of a variable go in its standard layout.
class Arrangement
{
  public:
    Arrangement(const NamedVariable& named, const std::vector<std::string>& names)
        : m_label(named.Label()),
          m_shape(named.variable.shape),
          m_entryRank(m_shape.size() - named.variable.index.size()),
          m_entries(EntriesOf(named.variable)),
          m_mayDiffer(m_entryRank, false)
    {
        std::vector<std::string> unused = names;
        const auto take = [&unused](const std::string& name) {
            const auto at = std::find(unused.begin(), unused.end(), name);
            if (name.empty() || at == unused.end())
            {
                return NO_AXIS;
            }
            at->clear();
            return static_cast<size_t>(at - unused.begin());
        };
        m_part = take("part");
        if (m_part != NO_AXIS && m_shape[m_part] != 2)
        {
            Refuse(m_label + " is " + ShapeText(m_shape) + ", but its axis `part` must have " +
                   "length 2, for the real and the imaginary part");
        }
        for (const Dimension& dimension : StandardLayout(named.name))
        {
            Target& target = m_targets.emplace_back();
            target.inner = take(dimension.inner);
            target.outer = take(dimension.outer);
            Measure(target, dimension);
        }
        CheckEntries();
    }

    Shape StandardShape() const
    {
        Shape shape;
        for (const Target& target : m_targets)
        {
            shape.push_back(target.starts.back());
        }
        return shape;
    }

    /// The number of inner items in each outer item of a dimension.
    std::vector<Index> Groups(size_t dimension) const
    {
        const Shape& starts = m_targets[dimension].starts;
        std::vector<Index> sizes;
        for (size_t i = 1; i < starts.size(); ++i)
        {
            sizes.push_back(starts[i] - starts[i - 1]);
        }
        return sizes;
    }

    Numbers Load() const
    {
        // The entries are loaded first, so that no memory is taken for numbers that a damaged file
        // only claims to have.
        std::vector<std::vector<Complex>> loaded(m_entries.size());
        for (size_t i = 0; i < m_entries.size(); ++i)
        {
            Within(m_entries.size() > 1 ? "entry " + std::to_string(i + 1) : "",
                   [&] { loaded[i] = LoadFiniteValues(m_entries[i]); });
        }
        Numbers numbers;
        numbers.values.resize(Count(StandardShape()));
        for (size_t i = 0; i < m_entries.size(); ++i)
        {
            Place(i, loaded[i], numbers.values);
        }
        return numbers;
    }

  private:
    /// A dimension of the standard layout, and the axes of the variable that make it up.
    struct Target
    {
        size_t inner;
        size_t outer;
        Shape starts; ///< where each outer item begins, and then the dimension's length
    };

    /// The subscripts, along all axes of the variable, of an entry's first number.
    Shape FirstSubscripts(size_t entry) const
    {
        Shape subscripts(m_shape.size(), 0);
        for (size_t axis = m_entryRank; axis < m_shape.size(); ++axis)
        {
            subscripts[axis] = entry % m_shape[axis];
            entry /= m_shape[axis];
        }
        return subscripts;
    }

    /// Sets Target::starts. If each entry of a container is an outer item, they may differ in size.
    void Measure(Target& target, const Dimension& dimension)
    {
        const uint64_t groups = Size(m_shape, target.outer);
        CheckLimit(m_label, groups, limits::LINKS, dimension.outer + "s");
        Shape sizes(groups, Size(m_shape, target.inner));
        if (target.inner < m_entryRank && target.outer >= m_entryRank && target.outer != NO_AXIS)
        {
            m_mayDiffer[target.inner] = true;
            for (size_t i = 0; i < m_entries.size(); ++i)
            {
                sizes[FirstSubscripts(i)[target.outer]] = m_entries[i].shape[target.inner];
            }
        }
        target.starts = {0};
        for (uint64_t size : sizes)
        {
            CheckLimit(m_label, size, limits::VALUES, "numbers");
            target.starts.push_back(target.starts.back() + size);
        }
    }

    /// Throws an Error unless the entries together fill the standard layout exactly.
    void CheckEntries() const
    {
        for (size_t i = 0; i < m_entries.size(); ++i)
        {
            Shape due(m_shape.begin(), m_shape.begin() + m_entryRank);
            for (const Target& target : m_targets)
            {
                if (target.inner < m_entryRank && m_mayDiffer[target.inner])
                {
                    const uint64_t group = FirstSubscripts(i)[target.outer];
                    due[target.inner] = target.starts[group + 1] - target.starts[group];
                }
            }
            if (m_entries[i].shape != due)
            {
                Refuse(m_label + " has an entry " + std::to_string(i + 1) + " of " +
                       ShapeText(m_entries[i].shape) + " where the others call for " +
                       ShapeText(due));
            }
        }
    }

    void Place(size_t entry, const std::vector<Complex>& values, std::vector<Complex>& all) const
    {
        Shape subscripts = FirstSubscripts(entry);
        const auto along = [&](size_t axis) { return axis == NO_AXIS ? 0 : subscripts[axis]; };
        for (const Complex& value : values)
        {
            uint64_t place = 0;
            for (auto target = m_targets.rbegin(); target != m_targets.rend(); ++target)
            {
                place = place * target->starts.back() + target->starts[along(target->outer)] +
                        along(target->inner);
            }
            if (m_part != NO_AXIS && value.imag() != 0)
            {
                Refuse("it is complex, so it cannot have the axis `part`");
            }
            all[place] += along(m_part) == 0 ? value : Complex(0, value.real());
            for (size_t axis = 0;
                 axis < m_entryRank && ++subscripts[axis] == m_entries[entry].shape[axis];
                 ++axis)
            {
                subscripts[axis] = 0;
            }
        }
    }

    std::string m_label;
    Shape m_shape;
    size_t m_entryRank; ///< the axes from this one on are a container's index
    std::vector<Variable> m_entries;
    std::vector<bool> m_mayDiffer; ///< whether the entries may differ along each of their axes
    std::vector<Target> m_targets;
    size_t m_part{NO_AXIS};
};

} // namespace

NamedVariable
Arrange(const NamedVariable& named, std::vector<std::string> axes)
{
    NamedVariable arranged = named;
    arranged.storedShape = named.variable.shape;
    arranged.axes = NameEachAxis(named, axes);
    if (Contains(axes, "part") && !Contains(arranged.axes, "part"))
    {
        Refuse(named.Label() + " is " + ShapeText(named.variable.shape) +
               ", so it has no axis `part` of length 2");
    }
    const auto arrangement = std::make_shared<const Arrangement>(named, arranged.axes);
    const auto& layout = StandardLayout(named.name);
    for (size_t i = 0; i < layout.size(); ++i)
    {
        if (Contains(axes, layout[i].outer))
        {
            arranged.groups[layout[i].outer] = arrangement->Groups(i);
        }
    }
    Variable& variable = arranged.variable;
    variable.shape = arrangement->StandardShape();
    variable.stored =
        std::max({variable.stored, Count(variable.shape), Count(arranged.storedShape)});
    variable.load = [arrangement] { return arrangement->Load(); };
    return arranged;
}

} // namespace ns3::bmm::io
