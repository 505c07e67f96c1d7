// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-normalized-problem.h"

#include "bmm-evaluate.h"
#include "bmm-groups.h"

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

/// Gives the links their `array`, `cancelled` and `flatStreams`. `origins` has each one's index in
/// the original resource, and `rows` the original rows. Returns the number of antennas.
Index
ShareAntennas(NormalizedResource& resource,
              const std::vector<size_t>& origins,
              const std::vector<Range>& rows,
              bool cancellation,
              bool sinr)
{
    Index antennas = 0;
    for (size_t k = 0; k < origins.size(); ++k)
    {
        NormalizedLink& link = resource.links[k];
        link.array = {antennas, link.rows.size};
        for (size_t j = 0; j < origins.size(); ++j)
        {
            const NormalizedLink& other = resource.links[j];
            const bool shared = rows[origins[j]].first == rows[origins[k]].first;
            link.array = shared && j < k ? other.array : link.array;
            if (shared && cancellation && origins[j] < origins[k])
            {
                link.cancelled.push_back(other.transmitter);
                link.flatStreams.push_back(other.streams);
            }
        }
        if (sinr)
        {
            link.flatStreams.push_back(link.streams);
        }
        antennas = std::max(antennas, link.array.first + link.array.size);
    }
    return antennas;
}

} // namespace

void
NormalizedResource::Cancel(Matrix& channel) const
{
    for (const NormalizedLink& link : links)
    {
        for (const Index transmitter : link.cancelled)
        {
            BlockOf(channel, link.rows, transmitters[transmitter].antennas).setZero();
        }
    }
}

NormalizedProblem::NormalizedProblem(const Problem& problem, const Vector* held)
    : original(problem),
      utility(GetUtility(problem.objective)),
      m_held(held),
      m_active(ListActiveElements(problem.surfaces))
{
    for (size_t s = 0; s < problem.surfaces.size() && !held; ++s)
    {
        const Surface& given = problem.surfaces[s];
        auto form = given.groups.empty() ? MakeSurfaceModel(given)->MakeDiagonalForm(problem, s)
                                         : MakeGroupedForm(given);
        const Range coefficients{elements, form ? form->CountCoefficients() : given.elements};
        const Range rows{m_rows, form ? form->CountRows() : given.elements};
        surfaces.push_back({coefficients, rows, &given, std::move(form)});
        surfaces.back().model = surfaces.back().MakeModel();
        elements += coefficients.size;
        m_rows += rows.size;
    }
    if (utility.GetBaseObjective())
    {
        cost = utility.GetCost(problem,
                               held ? CountElementsInUse(problem.surfaces, *held)
                                    : CountElements(problem.surfaces));
    }
    Members members{Users::ListMembers(problem)};
    members.kept.reserve(members.all.size());
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        AddResource(r, members);
    }
    if (!resources.empty())
    {
        SetWeights(std::move(members));
    }
    for (const ActiveElements& active : m_active)
    {
        AddBudgets(active);
    }
}

// A blocked link may make the objective zero whatever happens, and `unit` with it. The other links
// still get the best design for them.
void
NormalizedProblem::SetWeights(Members members)
{
    std::vector<Users::Member>& all = members.kept;
    users = Users(all);
    users.Normalize();
    weights.resize(Index(all.size()));
    std::transform(all.begin(), all.end(), weights.begin(), [](const auto& link) {
        return link.weight;
    });
    weights /= weights.maxCoeff();
    all.insert(all.end(), members.blocked.begin(), members.blocked.end());
    Eigen::VectorXd values = Eigen::VectorXd::Zero(static_cast<Index>(all.size()));
    values.head(weights.size()).setConstant(utility.UsesSinr() ? 1 : 1 / M_LN2);
    unit = Users(all).Combine(utility, values) / Combine(Eigen::VectorXd::Ones(weights.size()));
}

void
NormalizedProblem::AddResource(size_t index, Members& members)
{
    const Resource& given = original.resources[index];
    const auto& links = given.links;
    const auto& transmitters = given.transmitters;
    const auto rows = ReceiverRows(links);
    const auto streams = RangesOf(links, &Link::streams);
    const auto columns = RangesOf(transmitters, &Transmitter::antennas);
    const Matrix direct = GetDirectHop(index);
    const auto hasForm = [](const NormalizedSurface& surface) { return bool(surface.form); };
    const Resource& hops = std::any_of(surfaces.begin(), surfaces.end(), hasForm)
                               ? m_converted.emplace_back(ConvertHops(index))
                               : given;

    NormalizedResource resource;
    resource.origin = index;
    resource.elements = m_rows;
    WireSurfaces(resource);
    resource.links.reserve(links.size());
    std::vector<size_t> origins;
    origins.reserve(links.size());
    Index height = 0;
    Index width = 0;
    for (size_t t = 0; t < transmitters.size(); ++t)
    {
        const Index firstStream = resource.streams;
        const auto firstLink = static_cast<Index>(origins.size());
        for (size_t k = 0; k < links.size(); ++k)
        {
            const Link& link = links[k];
            const Users::Member& member = members.all[members.seen + k];
            if (link.transmitter != static_cast<Index>(t) || member.weight == 0)
            {
                continue;
            }
            if (!IsReachable(hops, direct, surfaces, rows[k], columns[t]))
            {
                members.blocked.push_back(member);
                continue;
            }
            const Index useful = std::min({link.streams, link.antennas, columns[t].size});
            resource.links.push_back({{height, link.antennas},
                                      {resource.streams, useful},
                                      static_cast<Index>(resource.transmitters.size()),
                                      static_cast<Index>(members.kept.size()),
                                      streams[k].first,
                                      {}});
            origins.push_back(k);
            members.kept.push_back(member);
            height += link.antennas;
            resource.streams += useful;
        }
        if (resource.streams > firstStream)
        {
            resource.transmitters.push_back(
                {{width, columns[t].size},
                 {firstStream, resource.streams - firstStream},
                 {firstLink, static_cast<Index>(origins.size()) - firstLink},
                 columns[t].first,
                 std::sqrt(transmitters[t].power),
                 PowerConstraints(transmitters[t], original.power),
                 transmitters[t].fixedPower});
            width += columns[t].size;
        }
    }
    members.seen += links.size();
    if (!origins.empty())
    {
        resource.direct.resize(height, width);
        resource.outgoing.resize(
            PaddedRows(m_rows),
            ShareAntennas(resource, origins, rows, given.cancellation, utility.UsesSinr()));
        ScaleHops(resource, hops, direct, origins, rows);
        resources.push_back(std::move(resource));
    }
    if (!m_converted.empty())
    {
        // Of these, only the hops between surfaces are still pointed to.
        m_converted.back().toSurfaces = m_converted.back().fromSurfaces = Matrix();
    }
}

void
NormalizedProblem::ScaleHops(NormalizedResource& resource,
                             const Resource& hops,
                             const Matrix& direct,
                             const std::vector<size_t>& origins,
                             const std::vector<Range>& rows) const
{
    const Resource& given = original.resources[resource.origin];
    resource.incident.resize(PaddedRows(m_rows), resource.direct.cols());
    resource.incident.bottomRows(resource.incident.rows() - m_rows).setZero();
    resource.outgoing.bottomRows(resource.outgoing.rows() - m_rows).setZero();
    for (size_t k = 0; k < origins.size(); ++k)
    {
        const Range from = rows[origins[k]];
        const Range to = resource.links[k].rows;
        const double scale = 1 / std::sqrt(given.links[origins[k]].noise);
        for (const auto& transmitter : resource.transmitters)
        {
            BlockOf(resource.direct, to, transmitter.antennas) =
                BlockOf(direct, from, {transmitter.origin, transmitter.antennas.size}) *
                (scale * transmitter.amplitude);
        }
        if (m_rows > 0)
        {
            BlockOf(resource.outgoing, {0, m_rows}, resource.links[k].array) =
                RowsOf(hops.fromSurfaces, from).adjoint() * scale;
        }
    }
    resource.Cancel(resource.direct);
    if (m_rows == 0)
    {
        return;
    }
    for (const auto& transmitter : resource.transmitters)
    {
        BlockOf(resource.incident, {0, m_rows}, transmitter.antennas) =
            hops.toSurfaces.middleCols(transmitter.origin, transmitter.antennas.size) *
            transmitter.amplitude;
    }
    if (!hops.between.empty())
    {
        std::vector<Range> ranges;
        for (const NormalizedSurface& surface : surfaces)
        {
            ranges.push_back(surface.rows);
        }
        resource.hops = OrderHops(hops.between, ranges);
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

Vector
NormalizedProblem::Import(const Vector& theta) const
{
    if (m_converted.empty())
    {
        return theta;
    }
    const std::vector<Range> ranges = CoefficientRanges(original.surfaces);
    Vector imported(elements);
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        const Vector own = RowsOf(theta, ranges[s]);
        RowsOf(imported, surfaces[s].elements) =
            surfaces[s].form ? surfaces[s].form->Import(own) : own;
    }
    return imported;
}

double
NormalizedProblem::CountWatts(const Design& design) const
{
    double watts = 0;
    for (size_t r = 0; r < resources.size(); ++r)
    {
        for (const auto& transmitter : resources[r].transmitters)
        {
            watts += BlockOf(design.precoders[r], transmitter).squaredNorm() *
                     transmitter.amplitude * transmitter.amplitude;
        }
    }
    return watts;
}

Design
NormalizedProblem::Export(const Design& design) const
{
    Design exported{{}, m_held ? *m_held : design.theta};
    if (!m_converted.empty())
    {
        const std::vector<Range> ranges = CoefficientRanges(original.surfaces);
        exported.theta.resize(ranges.back().first + ranges.back().size);
        for (size_t s = 0; s < surfaces.size(); ++s)
        {
            const Vector own = RowsOf(design.theta, surfaces[s].elements);
            RowsOf(exported.theta, ranges[s]) =
                surfaces[s].form ? surfaces[s].form->Export(own) : own;
        }
    }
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
