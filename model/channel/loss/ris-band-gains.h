// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BAND_GAINS_H
#define RIS_BAND_GAINS_H

#include "ns3/ris-scene.h"
#include "ns3/spectrum-value.h"

#include <map>
#include <tuple>

namespace ns3
{

/**
 * The power gains that stock devices get in each band of a spectrum: the mean over the pairs of
 * antennas. They are kept until the channel changes, so a signal costs nothing that grows with the
 * surfaces.
 */
class RisBandGains
{
  public:
    /**
     * One gain per band of `psd`; 0 where it is not needed.
     * @param resolution the channel is taken at multiples of this from the carrier, in Hz
     * @param directFactor on the amplitude of the drawn direct hop
     */
    Eigen::ArrayXd Get(RisScene& scene,
                       const Ptr<RisArray>& from,
                       const Ptr<RisArray>& to,
                       const SpectrumValue& psd,
                       double resolution,
                       double directFactor);

  private:
    /// The terms of |factor * direct + reflected|^2, per band.
    struct Terms
    {
        uint64_t revision{0};
        size_t first{0}; ///< the band at which they start
        Eigen::ArrayXd direct;
        Eigen::ArrayXd cross;
        Eigen::ArrayXd reflected;
    };

    std::map<std::tuple<uint32_t, uint32_t, SpectrumModelUid_t, double>, Terms> m_terms;
};

} // namespace ns3

#endif // RIS_BAND_GAINS_H
