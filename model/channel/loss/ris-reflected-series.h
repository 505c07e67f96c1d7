// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_REFLECTED_SERIES_H
#define RIS_REFLECTED_SERIES_H

#include "ris-band-series.h"

#include "ns3/spectrum-model.h"

namespace ns3
{

/**
 * Caches the results of RisSampleReflected() for phased arrays.
 *
 * A moving array has a new hop at every instant, and that costs more than all else that a signal
 * needs. Once the delay over the surface's centre is removed, however, the channel changes slowly.
 * It is therefore computed at a few points of the array's course in each window of time, and
 * interpolated between them. Windows depend on time and geometry alone.
 */
class RisReflectedSeries
{
  public:
    /// The present channel at the frequencies, in Hz, of these bands. It may be transposed.
    RisBandSeries Get(RisScene& scene,
                      const Ptr<RisArray>& from,
                      const Ptr<RisArray>& to,
                      SpectrumModelUid_t bands,
                      const Eigen::ArrayXd& frequencies);

  private:
    /// The channel throughout one window.
    struct TimeSeries
    {
        /// The Chebyshev coefficients over time of the entries of RisBandSeries::terms.
        Eigen::MatrixXcd coefficients;
        Eigen::MatrixXcd factors; ///< RisBandSeries::factors without the delay
    };

    struct Pair
    {
        RisPatternCache<RisBandSeries> exact;
        /// By the window's kind. An empty entry says that the channel cannot be interpolated.
        std::map<uint32_t, RisPatternCache<std::optional<TimeSeries>>> windows;
    };

    /// Fits samples at RisChebyshevPoints(); empty if they do not allow it.
    static std::optional<TimeSeries> Fit(const std::vector<RisBandSeries>& samples,
                                         const Eigen::ArrayXd& frequencies);

    /// Empty if the ends are at rest, or if interpolation would be slow or inexact.
    static std::optional<RisBandSeries> InterpolateInTime(RisScene& scene,
                                                          const Ptr<RisArray>& from,
                                                          const Ptr<RisArray>& to,
                                                          const Eigen::ArrayXd& frequencies,
                                                          Pair& pair);

    /// By the keys of both arrays in the order of their ids, and the bands.
    std::map<std::tuple<uint32_t, uint32_t, SpectrumModelUid_t>, Pair> m_pairs;
};

} // namespace ns3

#endif // RIS_REFLECTED_SERIES_H
