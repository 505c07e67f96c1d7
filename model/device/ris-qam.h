// SPDX-License-Identifier: GPL-2.0-only

// The mutual information of square QAM, and the effective SINRs that the link models share.

#ifndef RIS_QAM_H
#define RIS_QAM_H

#include "ris-link-model.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace ns3
{

/**
 * The SINR at which `measure` equals its mean over the samples, weighted by their widths. It lies
 * between the lowest and the highest of their SINRs, so equal samples give theirs exactly. Samples
 * without width are ignored, and the result is 0 if there are no others.
 *
 * @param measure an increasing function of the linear SINR
 * @param inverse its inverse
 */
template <class Measure, class Inverse>
double
RisMeanSinr(const std::vector<RisSinrSample>& samples, Measure measure, Inverse inverse)
{
    double width = 0;
    double sum = 0;
    double lowest = std::numeric_limits<double>::infinity();
    double highest = 0;
    for (const RisSinrSample& sample : samples)
    {
        if (sample.resourceBlocks > 0)
        {
            width += sample.resourceBlocks;
            sum += sample.resourceBlocks * measure(sample.sinr);
            lowest = std::min(lowest, sample.sinr);
            highest = std::max(highest, sample.sinr);
        }
    }
    return lowest < highest ? std::clamp(inverse(sum / width), lowest, highest) : highest;
}

/// Square QAM with equally likely symbols in Gaussian noise. All SINRs are linear.
class RisQam
{
  public:
    /// The first two moments of one symbol's information density.
    struct Moments
    {
        double information; ///< the mutual information, in bits
        double dispersion;  ///< the variance, in bits squared
    };

    /// The constellation with 2, 4, 6 or 8 bits per symbol. The first call tabulates all four.
    static const RisQam& Get(uint32_t bitsPerSymbol);

    /// Interpolates the table. Both moments are constant once the information has saturated.
    Moments GetMoments(double sinr) const;

    /// The lowest SINR with this mutual information in bits, or else that at which it saturates.
    double GetSinr(double information) const;

    /**
     * The mutual information effective SINR mapping (MIESM). If the information saturates in all
     * samples, the result is the lowest of their SINRs, to which the exact mapping tends.
     *
     * @param margin the information is that at each SINR divided by this linear ratio
     */
    double GetEffectiveSinr(const std::vector<RisSinrSample>& samples, double margin = 1) const;

  private:
    explicit RisQam(uint32_t bitsPerSymbol);

    std::vector<Moments> m_table; ///< at equal steps in dB; the information strictly increases
};

} // namespace ns3

#endif // RIS_QAM_H
