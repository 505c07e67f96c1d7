// SPDX-License-Identifier: GPL-2.0-only

#include "ris-paths.h"

#include "../bmm/numeric/bmm-kernels.h"
#include "../bmm/system/bmm-cascade.h"
#include "../bmm/system/bmm-surface-order.h"
#include "../common/ris-constants.h"

#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The cache entry for this frequency. It is empty if it has not been computed at this revision.
template <class Cache>
auto&
Lookup(Cache& cache, uint64_t revision, double frequency)
{
    if (cache.revision != revision)
    {
        cache.byFrequency.clear();
        cache.revision = revision;
    }
    return cache.byFrequency[frequency];
}

} // namespace

RisPaths::RisPaths(const std::vector<Ptr<RisSurface>>& surfaces, bool horizontal, HopSource hops)
    : m_surfaces(surfaces),
      m_horizontal(horizontal),
      m_hops(std::move(hops))
{
}

std::vector<size_t>
RisPaths::FindPath(size_t from, size_t to) const
{
    if (from == to)
    {
        return {to};
    }
    for (const auto& [tail, head] : m_edges)
    {
        if (auto path = tail == from ? FindPath(head, to) : std::vector<size_t>(); !path.empty())
        {
            path.push_back(from);
            return path;
        }
    }
    return {};
}

void
RisPaths::Connect(size_t from, size_t to)
{
    if (const auto path = FindPath(to, from); !path.empty())
    {
        std::string cycle = std::to_string(from + 1);
        for (auto surface = path.rbegin(); surface != path.rend(); ++surface)
        {
            cycle += " -> " + std::to_string(*surface + 1);
        }
        RisFail("the hops between surfaces would form a cycle: " + cycle);
    }
    if (std::count(m_edges.begin(), m_edges.end(), Edge(from, to)) == 0)
    {
        m_edges.emplace_back(from, to);
    }
}

const std::vector<RisPaths::Edge>&
RisPaths::GetEdges() const
{
    return m_edges;
}

double
RisPaths::GetPathLengthDifference(const RisArray& a, const RisArray& b, double carrier) const
{
    double difference = 0;
    for (const auto& [from, to] : m_edges)
    {
        const auto nearerToHead =
            [&, tail = m_surfaces[from], head = m_surfaces[to]](const RisArray& end) {
                const Eigen::Vector3d centre = end.GetAperture(carrier).centre;
                return (centre - tail->GetAperture(carrier).centre).norm() -
                       (centre - head->GetAperture(carrier).centre).norm();
            };
        difference += nearerToHead(a) - nearerToHead(b);
    }
    return difference;
}

// Revisions only grow, so a sum of them changes whenever one of them does.
uint64_t
RisPaths::GetCoefficientRevision() const
{
    uint64_t revision = 0;
    for (const auto& surface : m_surfaces)
    {
        revision += surface->GetRevision();
    }
    return revision;
}

uint64_t
RisPaths::GetGraphRevision()
{
    uint64_t revision = 0;
    for (const auto& surface : m_surfaces)
    {
        revision += surface->m_reflectsChanges;
    }
    for (const auto& [from, to] : m_edges)
    {
        revision += m_hops(m_surfaces[from], m_surfaces[to]).GetRevision();
    }
    return revision;
}

uint64_t
RisPaths::GetEndRevision(const Ptr<RisArray>& end)
{
    uint64_t revision = 0;
    for (const auto& surface : m_surfaces)
    {
        revision += m_hops(end, surface).GetRevision();
    }
    return revision;
}

uint64_t
RisPaths::GetHopRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to)
{
    return GetGraphRevision() + GetEndRevision(from) + GetEndRevision(to);
}

std::vector<std::shared_ptr<const Eigen::VectorXcd>>
RisPaths::GetPatterns() const
{
    std::vector<std::shared_ptr<const Eigen::VectorXcd>> patterns;
    for (const auto& surface : m_surfaces)
    {
        patterns.push_back(surface->GetPattern());
    }
    return patterns;
}

double
RisPaths::GetExcessDelay(const Ptr<RisArray>& from, const Ptr<RisArray>& to, double carrier)
{
    double arriving = 0;
    for (const auto& surface : m_surfaces)
    {
        arriving = std::max(arriving, m_hops(from, surface).GetDraw().excessDelay);
    }
    double delay = 0;
    for (const auto& surface : m_surfaces)
    {
        delay = std::max(delay, arriving + m_hops(to, surface).GetDraw().excessDelay);
    }
    for (const auto& [tail, head] : m_edges)
    {
        const double length = (m_surfaces[tail]->GetAperture(carrier).centre -
                               m_surfaces[head]->GetAperture(carrier).centre)
                                  .norm();
        // A path over both is longer than one over either by at most twice their distance.
        delay += m_hops(m_surfaces[tail], m_surfaces[head]).GetDraw().excessDelay +
                 2 * length / RIS_SPEED_OF_LIGHT;
    }
    return delay;
}

void
RisPaths::Forget(uint32_t key)
{
    m_leaving.erase(key);
    RisErasePairsWith(m_sums, key);
}

Eigen::MatrixXcd
RisPaths::Reflect(const Ptr<RisArray>& from, double frequency)
{
    std::vector<bmm::Range> ranges;
    bmm::Index elements = 0;
    for (const auto& surface : m_surfaces)
    {
        ranges.push_back({elements, surface->GetNElements()});
        elements += surface->GetNElements();
    }
    std::vector<bmm::Scatterer> scatterers;
    bool hasTwoSides = false;
    bmm::Matrix incident(elements, from->GetNElements());
    for (size_t s = 0; s < m_surfaces.size(); ++s)
    {
        const RisSurface& surface = *m_surfaces[s];
        scatterers.push_back({ranges[s],
                              surface.GetResponse(),
                              surface.GetReflections() * double(surface.Reflects(m_horizontal))});
        hasTwoSides = hasTwoSides || surface.GetResponse().HasTwoSides();
        bmm::RowsOf(incident, ranges[s]) = m_hops(from, m_surfaces[s]).GetGain(frequency);
    }
    // The matrices between surfaces are large, so they are not copied out of their caches. Only the
    // pairs of surface indices are sorted into the order in which a signal passes them.
    std::vector<bmm::SurfaceHop> edges;
    for (const auto& [tail, head] : m_edges)
    {
        if (!scatterers[tail].response.CanHaveHopsToOthers() ||
            !scatterers[head].response.CanHaveHopsToOthers())
        {
            RisFail("an active surface, or one with two sides, cannot have a hop to another; leave "
                    "out RisHelper::Connect, or choose a topology without such hops");
        }
        edges.push_back({bmm::Index(tail), bmm::Index(head), {}});
    }
    std::vector<bmm::Hop> hops;
    for (const bmm::SurfaceHop* edge : bmm::ForwardOrder(edges, m_surfaces.size()))
    {
        RisHopCache& hop = m_hops(m_surfaces[edge->from], m_surfaces[edge->to]);
        hops.push_back(
            {ranges[edge->from], ranges[edge->to], &hop.GetGain(frequency), size_t(edge->from)});
    }
    if (!hasTwoSides)
    {
        return bmm::Reflect(hops, scatterers, {frequency, false}, std::move(incident));
    }
    bmm::Matrix both(elements, 2 * incident.cols());
    both.leftCols(incident.cols()) = bmm::Reflect(hops, scatterers, {frequency, false}, incident);
    both.rightCols(incident.cols()) = bmm::Reflect(hops, scatterers, {frequency, true}, incident);
    return both;
}

const Eigen::MatrixXcd&
RisPaths::Sum(const Ptr<RisArray>& from, const Ptr<RisArray>& to, double frequency)
{
    const uint64_t upstream = GetCoefficientRevision() + GetGraphRevision() + GetEndRevision(from);
    auto& sum = Lookup(m_sums[{from->m_key, to->m_key}], upstream + GetEndRevision(to), frequency);
    if (sum.rows() != to->GetNElements() || sum.cols() != from->GetNElements())
    {
        auto& leaving = Lookup(m_leaving[from->m_key], upstream, frequency);
        if (leaving.cols() == 0)
        {
            leaving = Reflect(from, frequency);
        }
        Eigen::MatrixXcd total = Eigen::MatrixXcd::Zero(to->GetNElements(), from->GetNElements());
        bmm::Index first = 0;
        for (const auto& surface : m_surfaces)
        {
            const auto& back = m_hops(to, surface).GetGain(frequency);
            const Eigen::MatrixXcd conjugate = back.conjugate();
            const bool through =
                surface->GetResponse().HasTwoSides() &&
                m_hops(to, surface).IsFromBehind() != m_hops(from, surface).IsFromBehind();
            bmm::AdjointMultiply(
                total,
                conjugate,
                leaving.block(first, through ? total.cols() : 0, back.rows(), total.cols()),
                bmm::Store::ADD);
            first += back.rows();
        }
        sum = std::move(total);
    }
    return sum;
}

} // namespace ns3
