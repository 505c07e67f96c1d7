// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-normalized-problem.h"

#include <algorithm>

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

/// Whether any path leads from the antennas `columns` to the antennas `rows`.
bool
IsReachable(const Resource& resource,
            const Matrix& direct,
            const std::vector<NormalizedSurface>& surfaces,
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
        lit[s] = !BlockOf(resource.toSurfaces, surfaces[s].rows, columns).isZero(0);
    }
    for (const SurfaceHop* hop : ForwardOrder(resource.between, surfaces.size()))
    {
        lit[hop->to] = lit[hop->to] || (lit[hop->from] && !hop->gain.isZero(0));
    }
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        if (lit[s] && !BlockOf(resource.fromSurfaces, rows, surfaces[s].rows).isZero(0))
        {
            return true;
        }
    }
    return false;
}

} // namespace

NormalizedProblem::NormalizedProblem(const Problem& problem, const Vector* held)
    : original(problem),
      utility(GetUtility(problem.objective)),
      groups(problem.surfaces),
      m_held(held)
{
    for (size_t s = 0; s < problem.surfaces.size() && !held; ++s)
    {
        const Surface& given = problem.surfaces[s];
        const Surface& surface =
            given.groups.empty() ? given : m_grouped.emplace_back(WithElementPerGroup(given));
        surfaces.push_back(
            {groups.OfSurface(s), {m_rows, given.elements}, &surface, MakeSurfaceModel(surface)});
        elements += surface.elements;
        m_rows += given.elements;
    }
    LinkWeights linkWeights;
    linkWeights.kept.reserve(problem.resources.size() * problem.resources[0].links.size());
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        AddResource(r, linkWeights);
    }
    if (!resources.empty())
    {
        SetWeights(std::move(linkWeights));
    }
}

// A blocked link may make the objective zero whatever happens, and `unit` with it. The other links
// still get the best design for them.
void
NormalizedProblem::SetWeights(LinkWeights linkWeights)
{
    std::vector<double>& all = linkWeights.kept;
    weights = ToEigen(all) / ToEigen(all).maxCoeff();
    all.insert(all.end(), linkWeights.blocked.begin(), linkWeights.blocked.end());
    Eigen::VectorXd values = Eigen::VectorXd::Zero(static_cast<Index>(all.size()));
    values.head(weights.size()).setConstant(utility.UsesSinr() ? 1 : 1 / M_LN2);
    unit = utility.Combine(values, ToEigen(all)) / Combine(Eigen::VectorXd::Ones(weights.size()));
}

void
NormalizedProblem::AddResource(size_t index, LinkWeights& linkWeights)
{
    const Resource& given = original.resources[index];
    const auto& links = given.links;
    const auto& transmitters = given.transmitters;
    const auto rows = RangesOf(links, &Link::antennas);
    const auto streams = RangesOf(links, &Link::streams);
    const auto columns = RangesOf(transmitters, &Transmitter::antennas);
    const Matrix direct =
        m_held ? Channel(original, static_cast<Index>(index), *m_held) : given.direct;

    NormalizedResource resource;
    resource.origin = index;
    resource.groups = groups.AreSingle() ? nullptr : &groups;
    resource.links.reserve(links.size());
    std::vector<std::pair<Range, double>> receivers;
    receivers.reserve(links.size());
    Index height = 0;
    Index width = 0;
    for (size_t t = 0; t < transmitters.size(); ++t)
    {
        const Index firstStream = resource.streams;
        const auto firstLink = static_cast<Index>(receivers.size());
        for (size_t k = 0; k < links.size(); ++k)
        {
            const Link& link = links[k];
            const double weight = utility.WeightOf(link);
            if (link.transmitter != static_cast<Index>(t) || weight == 0)
            {
                continue;
            }
            if (!IsReachable(given, direct, surfaces, rows[k], columns[t]))
            {
                linkWeights.blocked.push_back(weight);
                continue;
            }
            const Index useful = std::min({link.streams, link.antennas, columns[t].size});
            resource.links.push_back({{height, link.antennas},
                                      {resource.streams, useful},
                                      static_cast<Index>(resource.transmitters.size()),
                                      static_cast<Index>(linkWeights.kept.size()),
                                      streams[k].first});
            receivers.emplace_back(rows[k], std::sqrt(link.noise));
            linkWeights.kept.push_back(weight);
            height += link.antennas;
            resource.streams += useful;
        }
        if (resource.streams > firstStream)
        {
            resource.transmitters.push_back(
                {{width, columns[t].size},
                 {firstStream, resource.streams - firstStream},
                 {firstLink, static_cast<Index>(receivers.size()) - firstLink},
                 columns[t].first,
                 std::sqrt(transmitters[t].power),
                 PowerConstraints(transmitters[t], original.power),
                 transmitters[t].fixedPower});
            width += columns[t].size;
        }
    }
    if (!receivers.empty())
    {
        resource.direct.resize(height, width);
        ScaleHops(resource, direct, receivers);
        resources.push_back(std::move(resource));
    }
}

void
NormalizedProblem::ScaleHops(NormalizedResource& resource,
                             const Matrix& direct,
                             const std::vector<std::pair<Range, double>>& receivers) const
{
    const Resource& given = original.resources[resource.origin];
    resource.incident.resize(PaddedRows(m_rows), resource.direct.cols());
    resource.outgoing.resize(PaddedRows(m_rows), resource.direct.rows());
    resource.incident.bottomRows(resource.incident.rows() - m_rows).setZero();
    resource.outgoing.bottomRows(resource.outgoing.rows() - m_rows).setZero();
    for (size_t k = 0; k < receivers.size(); ++k)
    {
        const Range from = receivers[k].first;
        const Range to = resource.links[k].rows;
        const double scale = 1 / receivers[k].second;
        for (const auto& transmitter : resource.transmitters)
        {
            BlockOf(resource.direct, to, transmitter.antennas) =
                BlockOf(direct, from, {transmitter.origin, transmitter.antennas.size}) *
                (scale * transmitter.amplitude);
        }
        if (m_rows > 0)
        {
            BlockOf(resource.outgoing, {0, m_rows}, to) =
                RowsOf(given.fromSurfaces, from).adjoint() * scale;
        }
    }
    if (m_rows == 0)
    {
        return;
    }
    for (const auto& transmitter : resource.transmitters)
    {
        BlockOf(resource.incident, {0, m_rows}, transmitter.antennas) =
            given.toSurfaces.middleCols(transmitter.origin, transmitter.antennas.size) *
            transmitter.amplitude;
    }
    if (!given.between.empty())
    {
        resource.hops = OrderHops(given.between, ElementRanges(original.surfaces));
    }
}

Design
NormalizedProblem::MakeEmptyDesign() const
{
    Design design{{}, Vector::Zero(elements)};
    for (const auto& resource : resources)
    {
        design.precoders.emplace_back(Matrix::Zero(resource.direct.cols(), resource.streams));
    }
    return design;
}

void
NormalizedProblem::Import(const Design& design, std::vector<Matrix>& precoders) const
{
    for (size_t r = 0; r < resources.size(); ++r)
    {
        for (const auto& link : resources[r].links)
        {
            const auto& transmitter = resources[r].transmitters[link.transmitter];
            BlockOf(precoders[r], transmitter.antennas, link.streams) =
                BlockOf(design.precoders[resources[r].origin],
                        {transmitter.origin, transmitter.antennas.size},
                        {link.origin, link.streams.size}) *
                (1 / transmitter.amplitude);
        }
    }
}

Design
NormalizedProblem::Export(const Design& design) const
{
    Design exported{{}, m_held ? *m_held : groups.Expand(design.theta)};
    for (const auto& given : original.resources)
    {
        for (const auto& link : given.links)
        {
            exported.weights.push_back(link.weight);
        }
        exported.precoders.emplace_back(Matrix::Zero(given.direct.cols(), CountStreams(given)));
    }
    for (size_t r = 0; r < resources.size(); ++r)
    {
        for (const auto& link : resources[r].links)
        {
            const auto& transmitter = resources[r].transmitters[link.transmitter];
            BlockOf(exported.precoders[resources[r].origin],
                    {transmitter.origin, transmitter.antennas.size},
                    {link.origin, link.streams.size}) =
                BlockOf(design.precoders[r], transmitter.antennas, link.streams) *
                transmitter.amplitude;
        }
    }
    return exported;
}

void
NormalizedProblem::Project(Vector& theta) const
{
    for (const auto& surface : surfaces)
    {
        surface.model->Project(theta.segment(surface.elements.first, surface.elements.size));
    }
}

} // namespace ns3::bmm
