// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-variables.h"

#include "bmm-file-limits.h"
#include "bmm-text.h"

#include <algorithm>
#include <numeric>

namespace ns3::bmm::io
{
namespace
{

bool
EndsWithName(const std::string& path, const std::string& name)
{
    const size_t start = path.size() - name.size();
    return path.size() >= name.size() && path.compare(start, name.size(), name) == 0 &&
           (start == 0 || path[start - 1] == '.');
}

/// The prefix that names a variable's struct: "data." for "data.G", and empty at the top level.
std::string
StructPrefixOf(const std::string& name)
{
    return name.substr(0, name.rfind('.') + 1);
}

/// Formats a column-major position as MATLAB subscripts, which count from 1: "(2,1,7)".
std::string
PlaceText(uint64_t position, const Shape& shape)
{
    std::vector<std::string> indices;
    for (uint64_t size : shape)
    {
        indices.push_back(std::to_string(position % size + 1));
        position /= size;
    }
    return "(" + (shape.empty() ? "1" : Join(indices, ",")) + ")";
}

void
SortByPosition(Numbers& numbers)
{
    std::vector<size_t> order(numbers.values.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&numbers](size_t a, size_t b) {
        return numbers.positions[a] < numbers.positions[b];
    });
    Numbers sorted{{}, true, {}};
    for (size_t i : order)
    {
        if (!sorted.positions.empty() && sorted.positions.back() == numbers.positions[i])
        {
            Refuse("the file is damaged: a sparse array has two values in one place");
        }
        sorted.positions.push_back(numbers.positions[i]);
        sorted.values.push_back(numbers.values[i]);
    }
    numbers = std::move(sorted);
}

} // namespace

void
CheckLimit(const std::string& label, uint64_t count, uint64_t limit, const std::string& what)
{
    if (count > limit)
    {
        Refuse(label + ": " + std::to_string(count) + " " + what + " are over the limit of " +
               std::to_string(limit));
    }
}

std::string
NamedVariable::Label() const
{
    return variable.name == name ? name : name + " (" + Quoted(variable.name) + " in the file)";
}

Variables::Variables(const std::string& path, std::map<std::string, std::string> renamed)
    : m_variables(ListVariables(path)),
      m_renamed(std::move(renamed))
{
}

const Variable*
Variables::Find(const std::string& name, bool everywhere) const
{
    const auto renamed = m_renamed.find(name);
    const bool mapped = renamed != m_renamed.end();
    const std::string wanted = mapped ? renamed->second : name;
    std::vector<const Variable*> best;
    std::tuple<size_t, bool, bool> bestRank;
    for (const Variable& variable : m_variables)
    {
        // A variable that the user has mapped to another standard name is not also matched under
        // its own name. For example, SimRIS calls the direct channel D, which must be read as Hd
        // and not also as the channel between surfaces.
        const bool taken = std::any_of(m_renamed.begin(), m_renamed.end(), [&](const auto& other) {
            return !mapped && EndsWithName(Lower(variable.name), Lower(other.second)) &&
                   (EndsWithName(variable.name, other.second) ||
                    !EndsWithName(variable.name, wanted));
        });
        if (wanted.empty() || taken || !EndsWithName(Lower(variable.name), Lower(wanted)))
        {
            continue;
        }
        const std::string prefix = StructPrefixOf(variable.name);
        const size_t distance =
            std::find(m_structPrefixes.begin(), m_structPrefixes.end(), prefix) -
            m_structPrefixes.begin();
        if (distance == m_structPrefixes.size() && !prefix.empty() && !everywhere && !mapped)
        {
            continue;
        }
        const std::tuple rank{distance,
                              !EndsWithName(variable.name, wanted),
                              variable.name.size() != wanted.size()};
        if (best.empty() || rank < bestRank)
        {
            best.clear();
            bestRank = rank;
        }
        if (rank == bestRank)
        {
            best.push_back(&variable);
        }
    }
    if (best.size() > 1)
    {
        Refuse(name + " could be " + Quoted(best[0]->name) + " or " + Quoted(best[1]->name) +
               "; choose with --variables=" + name + "=NAME");
    }
    if (best.empty() && !wanted.empty() && (mapped || everywhere))
    {
        constexpr size_t shown = 12;
        std::vector<std::string> names;
        for (size_t i = 0; i < std::min(m_variables.size(), shown); ++i)
        {
            names.push_back(Quoted(m_variables[i].name));
        }
        const bool isPower = name == "power" || name == "noise";
        Refuse("the variable " + (mapped ? Quoted(wanted) + " for " : "") + name +
               " is missing; the file has " + (names.empty() ? "none" : Join(names, ", ")) +
               (m_variables.size() > shown ? " and more" : "") +
               (isPower ? "; give --" + name + "-dbm" : ""));
    }
    return best.empty() ? nullptr : best[0];
}

NamedVariable
Variables::Required(const std::string& name)
{
    const Variable* variable = Find(name, true);
    if (variable == nullptr)
    {
        Refuse("the variable " + name + " is required, so --variables cannot leave it out");
    }
    m_structPrefixes.push_back(StructPrefixOf(variable->name));
    const NamedVariable named{name, *variable};
    if (!variable->load)
    {
        Refuse(named.Label() + " is not an array of numbers");
    }
    return named;
}

std::optional<NamedVariable>
Variables::Optional(const std::string& name) const
{
    const Variable* variable = Find(name, false);
    if (variable == nullptr || (variable->load && Count(variable->shape) == 0))
    {
        return std::nullopt;
    }
    return NamedVariable{name, *variable};
}

void
Variables::Reserve(const NamedVariable& named)
{
    if (!named.variable.load)
    {
        Refuse(named.Label() + " is not an array of numbers; --variables=" + named.name +
               "= leaves it out");
    }
    if (m_reserved.insert(named.name).second)
    {
        CheckLimit(named.Label(), named.variable.stored, limits::VALUES, "numbers");
        m_values += named.variable.stored;
        CheckLimit(named.Label(), m_values, limits::VALUES, "numbers in the file");
    }
}

Numbers
Variables::Load(const NamedVariable& named)
{
    Reserve(named);
    Numbers numbers;
    Within(named.Label(), [&] {
        if (Count(named.variable.shape) > 0)
        {
            numbers = named.variable.load();
        }
        if (numbers.sparse)
        {
            SortByPosition(numbers);
        }
    });
    for (size_t i = 0; i < numbers.values.size(); ++i)
    {
        const Complex value = numbers.values[i];
        if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
        {
            const bool nan = std::isnan(value.real()) || std::isnan(value.imag());
            Refuse(named.Label() + " is not finite: it has " + (nan ? "NaN" : "Inf") + " at " +
                   PlaceText(numbers.sparse ? numbers.positions[i] : i, named.variable.shape));
        }
    }
    return numbers;
}

std::vector<Complex>
Variables::LoadDense(const NamedVariable& named)
{
    const uint64_t count = Count(named.variable.shape);
    CheckLimit(named.Label(), count, limits::VALUES, "numbers");
    Numbers numbers = Load(named);
    if (!numbers.sparse)
    {
        return std::move(numbers.values);
    }
    std::vector<Complex> values(count);
    for (size_t i = 0; i < numbers.values.size(); ++i)
    {
        values[numbers.positions[i]] = numbers.values[i];
    }
    return values;
}

Stack::Stack(NamedVariable named)
    : m_named(std::move(named))
{
}

void
Stack::Transpose()
{
    m_transposed = !m_transposed;
}

void
Stack::Conjugate()
{
    m_conjugated = !m_conjugated;
}

const NamedVariable&
Stack::GetNamedVariable() const
{
    return m_named;
}

uint64_t
Stack::Rows() const
{
    return Size(m_named.variable.shape, m_transposed ? 1 : 0);
}

uint64_t
Stack::Columns() const
{
    return Size(m_named.variable.shape, m_transposed ? 0 : 1);
}

uint64_t
Stack::Pages() const
{
    return Rows() == 0 || Columns() == 0 ? 1 : Size(m_named.variable.shape, 2);
}

bool
Stack::IsVector() const
{
    return Rows() == 1 || Columns() == 1;
}

std::string
Stack::Describe() const
{
    return m_named.Label() + " is " + ShapeText(m_named.variable.shape) +
           (m_transposed ? " before it is transposed" : "");
}

void
Stack::Fit(uint64_t rows, uint64_t columns, const std::string& meaning)
{
    if (Rows() == rows && Columns() == columns)
    {
        return;
    }
    const bool turned = Rows() == columns && Columns() == rows;
    if (!turned || !IsVector())
    {
        Refuse(Describe() + " but should be " + ShapeText({rows, columns}) + " (" + meaning + ")" +
               (turned ? ": it looks transposed" : ""));
    }
    Transpose();
}

void
Stack::CheckPages(uint64_t pages, uint64_t layers) const
{
    const Shape& shape = m_named.variable.shape;
    if (Pages() == 0)
    {
        Refuse(Describe() + ": it has no snapshot");
    }
    CheckLimit(m_named.Label(), Pages(), limits::SNAPSHOTS, "snapshots");
    if (Pages() != 1 && Pages() != pages)
    {
        Refuse(Describe() + ": it has " + std::to_string(Pages()) +
               " snapshots where another variable has " + std::to_string(pages));
    }
    for (size_t axis = 3; axis < shape.size(); ++axis)
    {
        if (shape[axis] != 1 && (axis > 3 || shape[axis] != layers))
        {
            Refuse(Describe() + ": after the snapshots there may only be a dimension for the " +
                   "resources of link_resource, of which there are " + std::to_string(layers));
        }
    }
}

void
Stack::Load(Variables& file)
{
    m_numbers = file.Load(m_named);
    if (m_conjugated)
    {
        for (Complex& value : m_numbers.values)
        {
            value = std::conj(value);
        }
    }
}

uint64_t
Stack::Offset(uint64_t page, uint64_t layer) const
{
    const uint64_t layers = Size(m_named.variable.shape, 3);
    return ((layers > 1 ? layer : 0) * Pages() + (Pages() > 1 ? page : 0)) * Rows() * Columns();
}

Matrix
Stack::Block(uint64_t page, uint64_t layer, Index row, Index column, Index rows, Index columns)
    const
{
    if (m_transposed)
    {
        std::swap(row, column);
        std::swap(rows, columns);
    }
    Matrix block = Matrix::Zero(rows, columns);
    const auto& [values, sparse, positions] = m_numbers;
    for (Index j = 0; j < columns && rows > 0; ++j)
    {
        const uint64_t first =
            Offset(page, layer) + (column + j) * Size(m_named.variable.shape, 0) + row;
        if (!sparse)
        {
            std::copy_n(&values[first], rows, &block(0, j));
        }
        for (auto at = std::lower_bound(positions.begin(), positions.end(), first);
             at != positions.end() && *at < first + rows;
             ++at)
        {
            block(*at - first, j) = values[at - positions.begin()];
        }
    }
    if (m_transposed)
    {
        return block.transpose();
    }
    return block;
}

void
Stack::ForEachNonZero(uint64_t page,
                      uint64_t layer,
                      const std::function<void(Index, Index)>& visit) const
{
    const auto& [values, sparse, positions] = m_numbers;
    const uint64_t first = sparse ? 0 : Offset(page, layer);
    const uint64_t height = Size(m_named.variable.shape, 0);
    for (uint64_t i = 0, count = sparse ? values.size() : Rows() * Columns(); i < count; ++i)
    {
        if (values[first + i] != Complex(0))
        {
            const uint64_t at = sparse ? positions[i] : i;
            m_transposed ? visit(at / height, at % height) : visit(at % height, at / height);
        }
    }
}

Columns::Columns(Variables& file,
                 const NamedVariable& named,
                 uint64_t rows,
                 const std::string& item)
    : m_label(named.Label()),
      m_rows(rows)
{
    // Dimensions of size 1 are ignored: the shapes N, 1xN, Nx1 and Nx1xS all store the N values of
    // a snapshot contiguously.
    Shape shape = named.variable.shape;
    const uint64_t count = io::Count(shape);
    shape.erase(std::remove(shape.begin(), shape.end(), 1), shape.end());
    const bool fits = rows == 0   ? count == 0
                      : rows == 1 ? shape.size() <= 1 && count > 0
                                  : shape.size() <= 2 && Size(shape, 0) == rows && count > 0;
    if (!fits)
    {
        Refuse(m_label + " is " + ShapeText(named.variable.shape) + " but should have " +
               std::to_string(rows) + " rows, one for each " + item +
               (Size(shape, 1) == rows ? ": it looks transposed" : ""));
    }
    CheckLimit(m_label, rows == 0 ? 1 : count / rows, limits::SNAPSHOTS, "snapshots");
    m_values = file.LoadDense(named);
}

uint64_t
Columns::Count() const
{
    return m_rows == 0 ? 1 : m_values.size() / m_rows;
}

void
Columns::CheckCount(uint64_t snapshots) const
{
    if (Count() != 1 && Count() != snapshots)
    {
        Refuse(m_label + " has " + std::to_string(Count()) + " columns for " +
               std::to_string(snapshots) + " snapshots");
    }
}

const std::vector<Complex>&
Columns::Values() const
{
    return m_values;
}

const Complex&
Columns::At(uint64_t row, uint64_t snapshot) const
{
    return m_values[(Count() > 1 ? snapshot : 0) * m_rows + row];
}

Vector
Columns::Column(uint64_t snapshot) const
{
    return m_rows == 0 ? Vector() : Eigen::Map<const Vector>(&At(0, snapshot), m_rows);
}

} // namespace ns3::bmm::io
