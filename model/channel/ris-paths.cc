// SPDX-License-Identifier: GPL-2.0-only

#include "ris-paths.h"

#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The cached value at this frequency; a fresh empty one if the revision has changed.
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

RisPaths::RisPaths(const std::vector<Ptr<RisSurface>>& surfaces, HopSource hops)
    : m_surfaces(surfaces),
      m_hops(std::move(hops))
{
}

std::vector<size_t>
RisPaths::FindWay(size_t from, size_t to) const
{
    if (from == to)
    {
        return {to};
    }
    for (const auto& [tail, head] : m_edges)
    {
        if (auto way = tail == from ? FindWay(head, to) : std::vector<size_t>(); !way.empty())
        {
            way.push_back(from);
            return way;
        }
    }
    return {};
}

void
RisPaths::Connect(size_t from, size_t to)
{
    if (const auto way = FindWay(to, from); !way.empty())
    {
        std::string cycle = std::to_string(from + 1);
        for (auto surface = way.rbegin(); surface != way.rend(); ++surface)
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
RisPaths::GetDetour(const RisArray& a, const RisArray& b, double carrier) const
{
    double detour = 0;
    for (const auto& [from, to] : m_edges)
    {
        const auto nearerToHead =
            [&, tail = m_surfaces[from], head = m_surfaces[to]](const RisArray& end) {
                const Eigen::Vector3d centre = end.GetAperture(carrier).centre;
                return (centre - tail->GetAperture(carrier).centre).norm() -
                       (centre - head->GetAperture(carrier).centre).norm();
            };
        detour += nearerToHead(a) - nearerToHead(b);
    }
    return detour;
}

// Revisions only grow, so a sum of them changes whenever one of them does.
uint64_t
RisPaths::GetGraphRevision()
{
    uint64_t revision = 0;
    for (const auto& surface : m_surfaces)
    {
        revision += surface->GetRevision();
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
RisPaths::GetRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to)
{
    return GetGraphRevision() + GetEndRevision(from) + GetEndRevision(to);
}

bool
RisPaths::IsSmooth(const Ptr<RisArray>& from, const Ptr<RisArray>& to)
{
    const auto smooth = [this](const Ptr<RisArray>& a, const Ptr<RisArray>& b) {
        return m_hops(a, b).GetDraw().smooth;
    };
    return std::all_of(
               m_surfaces.begin(),
               m_surfaces.end(),
               [&](const auto& surface) { return smooth(from, surface) && smooth(to, surface); }) &&
           std::all_of(m_edges.begin(), m_edges.end(), [&](const Edge& edge) {
               return smooth(m_surfaces[edge.first], m_surfaces[edge.second]);
           });
}

void
RisPaths::Forget(uint32_t id)
{
    m_leaving.erase(id);
    RisErasePairsWith(m_sums, id);
}

const Eigen::MatrixXcd&
RisPaths::Leave(const Ptr<RisArray>& from,
                size_t surface,
                double frequency,
                std::vector<Eigen::MatrixXcd>& leaving)
{
    if (leaving[surface].size() == 0)
    {
        Eigen::MatrixXcd arriving = m_hops(from, m_surfaces[surface]).GetGain(frequency);
        for (const auto& [tail, head] : m_edges)
        {
            if (head == surface)
            {
                const auto& before = Leave(from, tail, frequency, leaving);
                arriving.noalias() +=
                    m_hops(m_surfaces[tail], m_surfaces[head]).GetGain(frequency) * before;
            }
        }
        leaving[surface] = m_surfaces[surface]->GetReflections().asDiagonal() * arriving;
    }
    return leaving[surface];
}

const Eigen::MatrixXcd&
RisPaths::Sum(const Ptr<RisArray>& from, const Ptr<RisArray>& to, double frequency)
{
    const uint64_t upstream = GetGraphRevision() + GetEndRevision(from);
    auto& sum =
        Lookup(m_sums[{from->GetId(), to->GetId()}], upstream + GetEndRevision(to), frequency);
    if (sum.rows() != to->GetNElements() || sum.cols() != from->GetNElements())
    {
        auto& leaving = Lookup(m_leaving[from->GetId()], upstream, frequency);
        leaving.resize(m_surfaces.size());
        Eigen::MatrixXcd total = Eigen::MatrixXcd::Zero(to->GetNElements(), from->GetNElements());
        for (size_t surface = 0; surface < m_surfaces.size(); ++surface)
        {
            const auto& back = m_hops(to, m_surfaces[surface]).GetGain(frequency);
            total += back.transpose().lazyProduct(Leave(from, surface, frequency, leaving));
        }
        sum = std::move(total);
    }
    return sum;
}

} // namespace ns3
