// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BAND_SERIES_H
#define RIS_BAND_SERIES_H

// The channel between two arrays across the bands of a signal.

#include "ns3/ris-scene.h"

#include <algorithm>
#include <list>
#include <utility>

namespace ns3
{

/// A channel matrix over frequency, as a sum of a few fixed matrices with factors for each band.
struct RisBandSeries
{
    /// One column per term, which holds the columns of its `to` x `from` matrix.
    std::shared_ptr<const Eigen::MatrixXcd> terms;
    Eigen::MatrixXcd factors; ///< terms x bands; empty if each band has a term of its own
    double length{0};         ///< about that of the paths, in metres
    bool transposed{false};   ///< whether the terms are `from` x `to` instead

    /// The entries of the matrix, as in `terms`, with one column per band.
    Eigen::MatrixXcd Sum() const;

    /// The entries of receiving^T H sending, with one column per band. The weights are elements x
    /// ports.
    Eigen::MatrixXcd Beamform(const Eigen::MatrixXcd& receiving,
                              const Eigen::MatrixXcd& sending) const;
};

/// exp(-j 2 pi f length / c) for each frequency f in Hz, and a length in metres.
Eigen::VectorXcd RisDelayPhasors(double length, const Eigen::ArrayXd& frequencies);

/// The RisBandSeries::length that RisSampleReflected() would give.
double RisGetReflectedLength(const RisScene& scene, const RisArray& from, const RisArray& to);

/// The direct hop as its model generated it, at these frequencies in Hz. It is not transposed.
RisBandSeries RisSampleDirect(RisScene& scene,
                              const Ptr<RisArray>& from,
                              const Ptr<RisArray>& to,
                              const Eigen::ArrayXd& frequencies);

/// The same from the hop's own taps, if it has any, which takes no sampling. It may be transposed.
RisBandSeries RisExpandDirect(RisScene& scene,
                              const Ptr<RisArray>& from,
                              const Ptr<RisArray>& to,
                              const Eigen::ArrayXd& frequencies);

/// The sum of the paths over surfaces at these frequencies in Hz. It is not transposed.
RisBandSeries RisSampleReflected(RisScene& scene,
                                 const Ptr<RisArray>& from,
                                 const Ptr<RisArray>& to,
                                 const Eigen::ArrayXd& frequencies);

/// Keeps one value for each set of patterns that the surfaces may show again, so that surfaces that
/// serve in turns cost no more than those that hold still.
template <class Value>
class RisPatternCache
{
  public:
    using Patterns = std::vector<std::shared_ptr<const Eigen::VectorXcd>>;

    /// The value for these patterns, from `make` unless it is known at this revision of the hops.
    template <class Make>
    const Value& Get(uint64_t revision, const Patterns& patterns, const Make& make)
    {
        if (std::exchange(m_revision, revision) != revision || m_entries.size() > MOST_KEPT)
        {
            m_entries.clear();
        }
        for (auto entry = m_entries.begin(); entry != m_entries.end();)
        {
            const auto& known = entry->patterns;
            const auto same = [](const auto& a, const auto& b) { return a.lock() == b; };
            if (std::equal(known.begin(), known.end(), patterns.begin(), patterns.end(), same))
            {
                return entry->value;
            }
            const auto gone = [](const auto& pattern) { return pattern.expired(); };
            entry = std::any_of(known.begin(), known.end(), gone) ? m_entries.erase(entry)
                                                                  : std::next(entry);
        }
        m_entries.push_back({{patterns.begin(), patterns.end()}, make()});
        return m_entries.back().value;
    }

  private:
    /// Surfaces that switch independently have very many combinations of patterns.
    static constexpr size_t MOST_KEPT = 256;

    struct Entry
    {
        std::vector<std::weak_ptr<const Eigen::VectorXcd>> patterns;
        Value value;
    };

    uint64_t m_revision{0};
    std::list<Entry> m_entries;
};

} // namespace ns3

#endif // RIS_BAND_SERIES_H
