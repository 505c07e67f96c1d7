// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PATHS_H
#define RIS_PATHS_H

#include "hop/ris-hop-cache.h"
#include "ris-surface.h"

#include <map>

namespace ns3
{

/// Erases the entries of a map whose key is a pair with `id` as either member.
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

/// The directed acyclic graph of the connections between a scene's surfaces. It computes and caches
/// the reflected channel, which is the sum over all paths that include at least one surface.
class RisPaths
{
  public:
    /// Returns the current hop between two arrays. Its matrix is `to` x `from`.
    using HopSource =
        std::function<RisHopCache&(const Ptr<RisArray>& from, const Ptr<RisArray>& to)>;
    using Edge = std::pair<size_t, size_t>; ///< indices of surfaces: from, to

    /// Keeps a reference to `surfaces`, which must outlive this object and may grow. The paths are
    /// those that have the horizontal polarization at the surfaces, or else the vertical one.
    RisPaths(const std::vector<Ptr<RisSurface>>& surfaces, bool horizontal, HopSource hops);

    void Connect(size_t from, size_t to);
    const std::vector<Edge>& GetEdges() const;

    /// The length in metres of the path from `a` over a hop between two surfaces to `b`, minus that
    /// of the path with `a` and `b` exchanged, summed over all connections. It is negative if the
    /// connections run from the side of `a` toward that of `b`.
    double GetPathLengthDifference(const RisArray& a, const RisArray& b, double carrier) const;

    /// A counter that increases whenever a surface's coefficients change.
    uint64_t GetCoefficientRevision() const;

    /// A counter that changes whenever the result of Sum() may have changed for another reason.
    uint64_t GetHopRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to);

    /// The part of that which is the same for all ends.
    uint64_t GetGraphRevision();

    /// Each surface's present coefficients. The pointers are the same whenever it shows them again.
    std::vector<std::shared_ptr<const Eigen::VectorXcd>> GetPatterns() const;

    /// The reflected channel at a frequency in Hz, as a `to` x `from` matrix.
    const Eigen::MatrixXcd& Sum(const Ptr<RisArray>& from,
                                const Ptr<RisArray>& to,
                                double frequency);

    /// A bound on the sum of RisHop::excessDelay along any reflected path, including the delay
    /// between surfaces. It is infinite if a hop may not be interpolated over frequency.
    double GetExcessDelay(const Ptr<RisArray>& from, const Ptr<RisArray>& to, double carrier);

    /// Frees what is cached for the array with this key.
    void Forget(uint32_t key);

  private:
    template <class Value>
    struct Cached
    {
        uint64_t revision{0};
        std::map<double, Value> byFrequency;
    };

    /// The surfaces on a path from `from` to `to`, in reverse order; empty if there is no path.
    std::vector<size_t> FindPath(size_t from, size_t to) const;
    uint64_t GetEndRevision(const Ptr<RisArray>& end);
    /// The wave that each element reflects, as a matrix with one row per element of all surfaces
    /// and one column per antenna of `from`. If any surface has two sides, as many columns follow
    /// for the wave that it lets through.
    Eigen::MatrixXcd Reflect(const Ptr<RisArray>& from, double frequency);

    const std::vector<Ptr<RisSurface>>& m_surfaces;
    bool m_horizontal;
    HopSource m_hops;
    std::vector<Edge> m_edges;
    std::map<uint32_t, Cached<Eigen::MatrixXcd>> m_leaving;
    std::map<std::pair<uint32_t, uint32_t>, Cached<Eigen::MatrixXcd>> m_sums;
};

} // namespace ns3

#endif // RIS_PATHS_H
