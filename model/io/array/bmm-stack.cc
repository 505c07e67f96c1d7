// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-stack.h"

#include "../bmm-text.h"
#include "bmm-standard-names.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{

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

bool
Stack::IsTurned() const
{
    const auto& axes = m_named.axes;
    const auto& layout = StandardLayout(m_named.name);
    const auto place = [&](size_t dimension) {
        return std::find(axes.begin(), axes.end(), layout[dimension].inner);
    };
    return axes.empty() ? m_transposed : place(0) != axes.end() && place(0) > place(1);
}

bool
Stack::IsConjugated() const
{
    return m_conjugated;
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
    return m_named.DescribeSize() + (m_transposed ? " before it is transposed" : "");
}

std::vector<std::string>
Stack::Axes() const
{
    std::vector<std::string> axes = m_named.axes;
    if (axes.empty())
    {
        for (const Dimension& dimension : StandardLayout(m_named.name))
        {
            axes.push_back(dimension.inner);
        }
        axes.resize(std::max<size_t>(m_named.variable.shape.size(), 2), "1");
        std::swap(axes[0], axes[m_transposed ? 1 : 0]);
    }
    return axes;
}

std::string
Stack::DescribeAxes() const
{
    const Shape& shape = m_named.axes.empty() ? m_named.variable.shape : m_named.storedShape;
    return m_named.Label() + " is " + ShapeText(shape) + ", read as " + Join(Axes(), "/") +
           (m_conjugated ? " and conjugated" : "");
}

void
Stack::Fit(uint64_t rows, uint64_t columns, const std::string& meaning)
{
    if (Rows() == rows && Columns() == columns)
    {
        return;
    }
    const bool turned = Rows() == columns && Columns() == rows;
    if (!turned || !IsVector() || !m_named.axes.empty())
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

bool
Stack::IsComplex() const
{
    return std::any_of(m_numbers.values.begin(), m_numbers.values.end(), [](Complex value) {
        return value.imag() != 0;
    });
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
        Refuse(named.DescribeSize() + " but should have " + std::to_string(rows) +
               " rows, one for each " + item +
               (Size(shape, 1) == rows && !StandardLayout(named.name).empty()
                    ? ": it looks transposed, and --axes=" + named.name + ":snapshot/" + item +
                          " would fit"
                    : ""));
    }
    CheckLimit(m_label, rows == 0 ? 1 : count / rows, limits::SNAPSHOTS, "snapshots");
    m_values = file.LoadDense(named);
}

uint64_t
Columns::Rows() const
{
    return m_rows;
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
