// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BAND_GAINS_H
#define RIS_BAND_GAINS_H

#include "ris-band-series.h"

#include "ns3/spectrum-value.h"

#include <map>
#include <tuple>

namespace ns3
{

/**
 * Computes the power gain of a stock device's signal in each band of its spectrum model, averaged
 * over all pairs of a transmit and a receive antenna. The gains are cached until the channel
 * changes, so the cost per signal does not grow with the size of the surfaces.
 */
class RisBandGains
{
  public:
    /**
     * Returns one linear power gain per band of `psd`. In a very wide spectrum model, the
     * bands below and above the signal get 0. The channel is sampled on a grid around the
     * carrier, with a spacing of `resolution` in Hz. The amplitude of the direct hop is
     * multiplied by `directFactor`.
     */
    Eigen::ArrayXd Get(RisScene& scene,
                       const Ptr<RisArray>& from,
                       const Ptr<RisArray>& to,
                       const SpectrumValue& psd,
                       double resolution,
                       double directFactor);

  private:
    /// The three terms of the expansion of |directFactor * direct + reflected|^2, for each band.
    struct Terms
    {
        Eigen::ArrayXd direct;
        Eigen::ArrayXd cross;
        Eigen::ArrayXd reflected;
    };

    struct Pair
    {
        std::pair<size_t, size_t> range; ///< the first band of the terms, and their number
        RisPatternCache<Terms> terms;
    };

    std::map<std::tuple<uint32_t, uint32_t, SpectrumModelUid_t, double>, Pair> m_pairs;
};

} // namespace ns3

#endif // RIS_BAND_GAINS_H
