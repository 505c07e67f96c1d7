// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_THREE_GPP_RAYS_H
#define RIS_THREE_GPP_RAYS_H

#include "ns3/matrix-based-channel-model.h"
#include "ns3/ris-aperture.h"

#include <vector>

namespace ns3
{

/// The small-scale parameters of one draw of TR 38.901, 7.5, for vertical polarization.
struct RisThreeGppRays
{
    struct Ray
    {
        Eigen::Vector3d departure; ///< the unit vector from the first end toward the scatterer
        Eigen::Vector3d arrival;   ///< the same from the second end
        std::complex<double> amplitude;
        size_t cluster; ///< an index into `delays`
    };

    /// @param params of a ThreeGppChannelModel
    /// @param reverse whether the first end is the one at which the params have the rays arrive
    RisThreeGppRays(const MatrixBasedChannelModel::ChannelParams& params, bool reverse);

    /**
     * The scattered part of (7.5-22) and (7.5-28): for each delay, elements of `to` x elements of
     * `from`. An end that has moved since the draw turns each ray's phase, which is its Doppler
     * shift.
     */
    std::vector<Eigen::MatrixXcd> GetClusters(const RisAperture& from,
                                              const RisAperture& to,
                                              const Eigen::Vector3d& fromMoved,
                                              const Eigen::Vector3d& toMoved,
                                              double carrier) const;

    std::vector<Ray> rays;
    std::vector<double> delays; ///< seconds after the line of sight
    double sightAmplitude{0};   ///< the line of sight's factor in (7.5-30)
};

} // namespace ns3

#endif // RIS_THREE_GPP_RAYS_H
