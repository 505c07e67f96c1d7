// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-design-contents.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-active-surfaces.h"
#include "../bmm/system/bmm-feasibility.h"
#include "../bmm/system/bmm-surface-order.h"
#include "array/bmm-advice.h"
#include "array/bmm-channels.h"
#include "array/bmm-coefficients.h"
#include "array/bmm-standard-names.h"
#include "bmm-sizes.h"
#include "bmm-surface-kinds.h"
#include "bmm-text.h"
#include "bmm-warning.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

/// Whether the problem has several transmitters, each with this many antennas.
bool
HasTransmittersOf(const Problem& problem, uint64_t antennas)
{
    bool several = false;
    for (const Resource& resource : problem.resources)
    {
        for (const Transmitter& transmitter : resource.transmitters)
        {
            if (uint64_t(transmitter.antennas) != antennas)
            {
                return false;
            }
        }
        several = several || resource.transmitters.size() > 1;
    }
    return several;
}

} // namespace

DesignContents::DesignContents(std::vector<Variable> variables,
                               const ReadOptions& options,
                               const Problem& shape,
                               uint64_t snapshots)
    : m_shape(shape),
      m_conjugateTheta(options.conjugated.count("theta") > 0)
{
    Variables file(std::move(variables), options, DesignVariables());
    m_precoders = Oriented(file.Required("W"), options);
    const bool wasTurned = m_precoders.IsTurned();
    FitPrecoders();
    const uint64_t elements = CountElements(shape.surfaces);
    const uint64_t expected = std::max(snapshots, m_precoders.Pages());
    const auto none = [] { return Numbers(); };
    m_theta = elements == 0 && !file.Search("theta")
                  ? NamedVariable{"theta", {"theta", {0, 0}, 0, none}}
                  : file.Required("theta");
    m_coefficients = LoadCoefficients(file, m_theta, elements, expected);
    for (const Surface& surface : shape.surfaces)
    {
        if (CountCoefficients(surface) > surface.elements)
        {
            const SurfaceKind::DesignArray& array = GetSurfaceKind(surface.model).designArray;
            LoadArray(file, array.name, array.isMatrix, expected);
        }
    }
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        const std::string& name = kind.designArray.name;
        const auto isOfKind = [&](const Surface& surface) { return surface.model == kind.name; };
        if (!name.empty() && !kind.designArray.isReal && file.Optional(name) &&
            std::none_of(shape.surfaces.begin(), shape.surfaces.end(), isOfKind))
        {
            Warn(name + " is not read, since the problem has no surface with " +
                 kind.variables[0].name);
        }
    }
    m_precoders.CheckPages(Snapshots(), 1);
    m_coefficients->CheckCount(Snapshots());
    m_precoders.Load(file);
    if (m_precoders.IsTurned() && !wasTurned && !m_precoders.IsConjugated() &&
        m_precoders.IsComplex())
    {
        Warn("W is transposed to fit, but not conjugated; if it holds the Hermitian transpose, "
             "give --conjugate=W, and if not, say --axes=W:stream/tx");
    }
}

void
DesignContents::LoadArray(Variables& file,
                          const std::string& name,
                          bool isMatrix,
                          uint64_t snapshots)
{
    if (m_vectors.count(name) + m_matrices.count(name) > 0)
    {
        return;
    }
    const NamedVariable named = file.Required(name);
    const uint64_t elements = CountElements(m_shape.surfaces);
    if (!isMatrix)
    {
        Columns columns = LoadCoefficients(file, named, elements, snapshots);
        columns.CheckCount(Snapshots());
        m_vectors.emplace(name, std::move(columns));
        return;
    }
    Index rows = 1;
    for (const Surface& surface : m_shape.surfaces)
    {
        const bool isOwn = GetSurfaceKind(surface.model).designArray.name == name;
        rows = std::max(rows, isOwn ? CountCoefficients(surface) / surface.elements : 1);
    }
    Stack& stack = m_matrices.emplace(name, Stack(named)).first->second;
    stack.Fit(rows, elements, "the size of a group x elements");
    stack.CheckPages(Snapshots(), 1);
    stack.Load(file);
}

Vector
DesignContents::GetCoefficients(size_t index) const
{
    const Vector diagonal = m_coefficients->Column(index);
    const std::vector<Range> elements = ElementRanges(m_shape.surfaces);
    const std::vector<Range> ranges = CoefficientRanges(m_shape.surfaces);
    Vector theta(CountCoefficients(m_shape.surfaces));
    for (size_t s = 0; s < ranges.size(); ++s)
    {
        const std::string& name = GetSurfaceKind(m_shape.surfaces[s].model).designArray.name;
        Matrix array;
        if (const auto vector = m_vectors.find(name); vector != m_vectors.end())
        {
            array = vector->second.Column(index)
                        .segment(elements[s].first, elements[s].size)
                        .transpose();
        }
        else if (const auto matrix = m_matrices.find(name); matrix != m_matrices.end())
        {
            array = matrix->second.Block(index,
                                         0,
                                         0,
                                         elements[s].first,
                                         matrix->second.Rows(),
                                         elements[s].size);
        }
        RowsOf(theta, ranges[s]) = MakeSurfaceModel(m_shape.surfaces[s])
                                       ->FromDesignArray(RowsOf(diagonal, elements[s]), array);
    }
    return m_conjugateTheta ? theta.conjugate() : theta;
}

void
DesignContents::FitPrecoders()
{
    const DesignSizes sizes(m_shape);
    m_ownRowsOnly =
        m_precoders.Columns() == sizes.streams && HasTransmittersOf(m_shape, m_precoders.Rows());
    try
    {
        m_precoders.Fit(m_ownRowsOnly ? m_precoders.Rows() : sizes.antennas,
                        sizes.streams,
                        "antennas x streams");
    }
    catch (const Error& error)
    {
        const NamedVariable& named = m_precoders.GetNamedVariable();
        const uint64_t own = m_shape.resources.at(0).transmitters.at(0).antennas;
        const std::string advice = AdviseOnAxes(named, sizes.antennas, sizes.streams);
        Refuse(error.what() + (advice.empty() && HasTransmittersOf(m_shape, own)
                                   ? AdviseOnAxes(named, own, sizes.streams)
                                   : advice));
    }
}

size_t
DesignContents::Snapshots() const
{
    return std::max(m_precoders.Pages(), m_coefficients->Count());
}

bool
DesignContents::HasSnapshotAxis() const
{
    return Snapshots() > 1 || Contains(m_precoders.Axes(), "snapshot");
}

Design
DesignContents::Snapshot(size_t index) const
{
    if (Snapshots() > 1 && index >= Snapshots())
    {
        Refuse("there is no design " + std::to_string(index + 1) + " in a file of " +
               std::to_string(Snapshots()));
    }
    Design design{{}, GetCoefficients(index)};
    Matrix rest = m_precoders.Block(index, 0, 0, 0, m_precoders.Rows(), m_precoders.Columns());
    Index taken = 0;
    for (const Resource& resource : m_shape.resources)
    {
        const auto rows = Starts(resource.transmitters, &Transmitter::antennas);
        const auto columns = Starts(resource.links, &Link::streams);
        Matrix& precoder = design.precoders.emplace_back(Matrix::Zero(rows.back(), columns.back()));
        for (size_t k = 0; k < resource.links.size(); ++k)
        {
            const Link& link = resource.links[k];
            const Index row = rows.at(link.transmitter);
            const Index antennas = resource.transmitters.at(link.transmitter).antennas;
            auto own =
                rest.block(m_ownRowsOnly ? 0 : row, taken + columns[k], antennas, link.streams);
            precoder.block(row, columns[k], antennas, link.streams) = own;
            own.setZero();
        }
        taken += columns.back();
    }
    if ((rest.array() != Complex(0)).any())
    {
        Refuse("W is not zero outside each link's own transmitter");
    }
    return design;
}

std::vector<std::string>
DesignContents::Describe() const
{
    const bool isDiagonal = Count(m_theta.variable.shape) > m_coefficients->Values().size();
    return {m_precoders.DescribeAxes(),
            m_theta.DescribeSize() + ", read as " + (isDiagonal ? "a diagonal" : "a column") +
                (m_coefficients->Count() > 1 ? " per snapshot" : "") +
                (m_conjugateTheta ? " and conjugated" : "")};
}

void
DesignContents::CheckCoefficients() const
{
    if (ListActiveElements(m_shape.surfaces).empty())
    {
        CheckPassive(*m_coefficients, m_theta);
    }
    if (!NeedsFormat2(m_shape.surfaces))
    {
        return;
    }
    const std::vector<Range> ranges = CoefficientRanges(m_shape.surfaces);
    for (size_t index = 0; index < Snapshots(); ++index)
    {
        const Vector theta = GetCoefficients(index);
        for (size_t s = 0; s < ranges.size(); ++s)
        {
            CheckGains(m_shape.surfaces[s], RowsOf(theta, ranges[s]), m_theta.Label());
        }
    }
}

void
DesignContents::CheckPower(size_t index, const Problem& problem) const
{
    Within(index > 0 || Snapshots() > 1 ? "snapshot " + std::to_string(index + 1) : "", [&] {
        const Design design = Snapshot(index);
        for (size_t r = 0; r < problem.resources.size(); ++r)
        {
            CheckPrecoder(m_precoders.GetNamedVariable().Label(),
                          problem.resources[r],
                          problem.power,
                          design.precoders[r]);
        }
        CheckBudgets("the design", problem, design);
    });
}

} // namespace ns3::bmm::io
