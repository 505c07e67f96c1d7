// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-normalized-problem.h"

#include <algorithm>
#include <limits>

namespace ns3::bmm
{
namespace
{

/// An odd number of cache lines, so that the columns of a tall matrix do not evict each other.
Index
PaddedRows(Index rows)
{
    return rows == 0 ? 0 : 4 * (((rows + 3) / 4) | 1);
}

template <class Size>
std::vector<Range>
RangesOf(size_t count, Size size)
{
    std::vector<Range> ranges(count);
    Index first = 0;
    for (size_t i = 0; i < count; ++i)
    {
        ranges[i] = {first, size(i)};
        first += ranges[i].size;
    }
    return ranges;
}

/// Whether any path leads from the antennas `columns` to the antennas `rows`.
bool
IsReachable(const Resource& resource,
            const Matrix& direct,
            const std::vector<Range>& surfaces,
            Range rows,
            Range columns)
{
    if (!BlockOf(direct, rows, columns).isZero(0))
    {
        return true;
    }
    if (surfaces.empty())
    {
        return false;
    }
    std::vector<bool> lit(surfaces.size());
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        lit[s] = !BlockOf(resource.toSurfaces, surfaces[s], columns).isZero(0);
    }
    for (const SurfaceHop* hop : ForwardOrder(resource.between, surfaces.size()))
    {
        lit[hop->to] = lit[hop->to] || (lit[hop->from] && !hop->gain.isZero(0));
    }
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        if (lit[s] && !BlockOf(resource.fromSurfaces, rows, surfaces[s]).isZero(0))
        {
            return true;
        }
    }
    return false;
}

} // namespace

NormalizedProblem::NormalizedProblem(const Problem& problem, const Vector* held)
    : objective(problem.objective),
      unit(UsesSinr(objective) ? 1 : 1 / M_LN2),
      m_problem(problem),
      m_held(held)
{
    if (!held)
    {
        surfaces = ElementRanges(problem.surfaces);
        elements = CountElements(problem.surfaces);
        for (const auto& surface : problem.surfaces)
        {
            phaseSets.push_back(&surface.phases);
        }
    }
    std::vector<double> linkWeights;
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        AddResource(r, linkWeights);
    }
    weights =
        Eigen::Map<Eigen::VectorXd>(linkWeights.data(), static_cast<Index>(linkWeights.size()));
    if (!resources.empty())
    {
        const double largest = weights.maxCoeff();
        weights /= largest;
        unit *= largest;
    }
}

void
NormalizedProblem::AddResource(size_t index, std::vector<double>& linkWeights)
{
    const Resource& resource = m_problem.resources[index];
    const auto& links = resource.links;
    const auto& transmitters = resource.transmitters;
    const auto rows = RangesOf(links.size(), [&](size_t k) { return links[k].antennas; });
    const auto streams = RangesOf(links.size(), [&](size_t k) { return links[k].streams; });
    const auto columns =
        RangesOf(transmitters.size(), [&](size_t t) { return transmitters[t].antennas; });
    const Matrix direct =
        m_held ? Channel(m_problem, static_cast<Index>(index), *m_held) : resource.direct;

    NormalizedResource normalized;
    normalized.origin = index;
    normalized.links.reserve(links.size());
    std::vector<size_t> kept;
    kept.reserve(links.size());
    Index height = 0;
    Index width = 0;
    for (size_t t = 0; t < transmitters.size(); ++t)
    {
        const Index firstStream = normalized.streams;
        const auto firstReceiver = static_cast<Index>(kept.size());
        for (size_t k = 0; k < links.size(); ++k)
        {
            const Link& link = links[k];
            const double weight = IsMinimum(objective) ? 1 : link.weight;
            if (link.transmitter != static_cast<Index>(t) || weight == 0)
            {
                continue;
            }
            if (!IsReachable(resource, direct, surfaces, rows[k], columns[t]))
            {
                // The minimum is then zero whatever happens. The other links still get their best.
                unit = IsMinimum(objective) ? 0 : unit;
                continue;
            }
            const Index useful = std::min({link.streams, link.antennas, columns[t].size});
            normalized.links.push_back({{height, link.antennas},
                                        {normalized.streams, useful},
                                        static_cast<Index>(normalized.transmitters.size()),
                                        static_cast<Index>(linkWeights.size()),
                                        streams[k].first});
            kept.push_back(k);
            linkWeights.push_back(weight);
            height += link.antennas;
            normalized.streams += useful;
        }
        if (normalized.streams > firstStream)
        {
            normalized.transmitters.push_back(
                {{width, columns[t].size},
                 {firstStream, normalized.streams - firstStream},
                 {firstReceiver, static_cast<Index>(kept.size()) - firstReceiver},
                 columns[t].first,
                 std::sqrt(transmitters[t].power),
                 PowerConstraints(transmitters[t], m_problem.power)});
            width += columns[t].size;
        }
    }
    if (kept.empty())
    {
        return;
    }

    normalized.direct.resize(height, width);
    normalized.incident.resize(PaddedRows(elements), width);
    normalized.outgoing.resize(PaddedRows(elements), height);
    normalized.incident.bottomRows(normalized.incident.rows() - elements).setZero();
    normalized.outgoing.bottomRows(normalized.outgoing.rows() - elements).setZero();
    for (size_t i = 0; i < kept.size(); ++i)
    {
        const Range from = rows[kept[i]];
        const Range to = normalized.links[i].rows;
        const double scale = 1 / std::sqrt(links[kept[i]].noise);
        for (const auto& ownTransmitter : normalized.transmitters)
        {
            BlockOf(normalized.direct, to, ownTransmitter.antennas) =
                BlockOf(direct, from, {ownTransmitter.origin, ownTransmitter.antennas.size}) *
                (scale * ownTransmitter.amplitude);
        }
        if (elements > 0)
        {
            BlockOf(normalized.outgoing, {0, elements}, to) =
                RowsOf(resource.fromSurfaces, from).adjoint() * scale;
        }
    }
    if (elements > 0)
    {
        for (const auto& ownTransmitter : normalized.transmitters)
        {
            BlockOf(normalized.incident, {0, elements}, ownTransmitter.antennas) =
                resource.toSurfaces.middleCols(ownTransmitter.origin,
                                               ownTransmitter.antennas.size) *
                ownTransmitter.amplitude;
        }
        for (const SurfaceHop* hop : ForwardOrder(resource.between, surfaces.size()))
        {
            normalized.hops.push_back({surfaces[hop->from], surfaces[hop->to], &hop->gain});
        }
    }
    resources.push_back(std::move(normalized));
}

Design
NormalizedProblem::Blank() const
{
    Design design{{}, Vector::Zero(elements)};
    for (const auto& normalized : resources)
    {
        design.precoders.emplace_back(Matrix::Zero(normalized.direct.cols(), normalized.streams));
    }
    return design;
}

void
NormalizedProblem::Import(const Design& design, std::vector<Matrix>& precoders) const
{
    for (size_t b = 0; b < resources.size(); ++b)
    {
        for (const auto& ownLink : resources[b].links)
        {
            const NormalizedTransmitter& ownTransmitter =
                resources[b].transmitters[ownLink.transmitter];
            BlockOf(precoders[b], ownTransmitter.antennas, ownLink.streams) =
                BlockOf(design.precoders[resources[b].origin],
                        {ownTransmitter.origin, ownTransmitter.antennas.size},
                        {ownLink.origin, ownLink.streams.size}) *
                (1 / ownTransmitter.amplitude);
        }
    }
}

Design
NormalizedProblem::Export(const Design& design) const
{
    Design exported{{}, m_held ? *m_held : design.theta};
    for (const auto& resource : m_problem.resources)
    {
        const Index streams = CountStreams(resource);
        for (const auto& link : resource.links)
        {
            exported.weights.push_back(link.weight);
        }
        exported.precoders.emplace_back(Matrix::Zero(resource.direct.cols(), streams));
    }
    for (size_t b = 0; b < resources.size(); ++b)
    {
        for (const auto& ownLink : resources[b].links)
        {
            const NormalizedTransmitter& ownTransmitter =
                resources[b].transmitters[ownLink.transmitter];
            BlockOf(exported.precoders[resources[b].origin],
                    {ownTransmitter.origin, ownTransmitter.antennas.size},
                    {ownLink.origin, ownLink.streams.size}) =
                BlockOf(design.precoders[b], ownTransmitter.antennas, ownLink.streams) *
                ownTransmitter.amplitude;
        }
    }
    return exported;
}

bool
NormalizedProblem::HasWeightsLike(const Design& design) const
{
    double least = std::numeric_limits<double>::max();
    double most = 0;
    size_t k = 0;
    for (const auto& resource : m_problem.resources)
    {
        for (size_t i = 0; i < resource.links.size() && k < design.weights.size(); ++i, ++k)
        {
            if (const double weight = resource.links[i].weight; weight > 0 || design.weights[k] > 0)
            {
                const double ratio = weight / std::max(design.weights[k], 1e-100);
                least = std::min(least, ratio);
                most = std::max(most, ratio);
            }
        }
    }
    return IsMinimum(objective) || most / 1.25 <= least;
}

void
NormalizedProblem::Project(Vector& theta) const
{
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        for (Index n = surfaces[s].first; n < surfaces[s].first + surfaces[s].size; ++n)
        {
            theta[n] = phaseSets[s]->Nearest(theta[n]);
        }
    }
}

} // namespace ns3::bmm
