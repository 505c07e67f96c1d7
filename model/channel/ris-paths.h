// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PATHS_H
#define RIS_PATHS_H

#include "hop/ris-hop-cache.h"
#include "ris-surface.h"

#include <map>

namespace ns3
{

/// Erases the entries of a map whose key is a pair with this id.
template <class Map>
void
RisErasePairsWith(Map& map, uint32_t id)
{
    for (auto entry = map.begin(); entry != map.end();)
    {
        const bool has = entry->first.first == id || entry->first.second == id;
        entry = has ? map.erase(entry) : std::next(entry);
    }
}

/// The feed-forward graph of a scene's surfaces, and the cached sums over its paths.
class RisPaths
{
  public:
    /// Gives the current hop between two arrays, as `to` x `from`.
    using HopSource =
        std::function<RisHopCache&(const Ptr<RisArray>& from, const Ptr<RisArray>& to)>;
    using Edge = std::pair<size_t, size_t>; ///< indices of surfaces: from, to

    /// @param surfaces has to outlive this object, and may grow
    RisPaths(const std::vector<Ptr<RisSurface>>& surfaces, HopSource hops);

    void Connect(size_t from, size_t to);
    const std::vector<Edge>& GetEdges() const;

    /// How much longer, in metres, the paths over several surfaces are from `a` to `b` than from
    /// `b` to `a`.
    double GetDetour(const RisArray& a, const RisArray& b, double carrier) const;

    /// Changes whenever Sum may.
    uint64_t GetRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to);

    /// The sum over all paths that touch a surface, as `to` x `from`.
    const Eigen::MatrixXcd& Sum(const Ptr<RisArray>& from,
                                const Ptr<RisArray>& to,
                                double frequency);

    /// Whether all hops of those paths may be interpolated across a band.
    bool IsSmooth(const Ptr<RisArray>& from, const Ptr<RisArray>& to);

    /// Frees what is cached for the array with this id.
    void Forget(uint32_t id);

  private:
    template <class Value>
    struct Cached
    {
        uint64_t revision{0};
        std::map<double, Value> byFrequency;
    };

    /// The surfaces on a way from `from` to `to`, last first; empty if there is none.
    std::vector<size_t> FindWay(size_t from, size_t to) const;
    uint64_t GetGraphRevision();
    uint64_t GetEndRevision(const Ptr<RisArray>& end);
    /// What leaves each element of all surfaces, for each antenna of `from`.
    Eigen::MatrixXcd Reflect(const Ptr<RisArray>& from, double frequency);

    const std::vector<Ptr<RisSurface>>& m_surfaces;
    HopSource m_hops;
    std::vector<Edge> m_edges;
    std::map<uint32_t, Cached<Eigen::MatrixXcd>> m_leaving;
    std::map<std::pair<uint32_t, uint32_t>, Cached<Eigen::MatrixXcd>> m_sums;
};

} // namespace ns3

#endif // RIS_PATHS_H
