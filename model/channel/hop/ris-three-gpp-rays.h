// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_THREE_GPP_RAYS_H
#define RIS_THREE_GPP_RAYS_H

#include "ris-taps.h"

#include "ns3/matrix-based-channel-model.h"

#include <vector>

namespace ns3
{

/// One realization of the small-scale parameters of TR 38.901, Sec. 7.5.
struct RisThreeGppRays
{
    struct Ray : RisRay
    {
        size_t cluster; ///< an index into `delays`
    };

    /**
     * @param params the parameters that a ThreeGppChannelModel has generated
     * @param reverse true if the angles of arrival in `params` belong to the array `from`
     */
    RisThreeGppRays(const MatrixBasedChannelModel::ChannelParams& params, bool reverse);

    /**
     * The NLoS channel coefficients of TR 38.901, (7.5-22) and (7.5-28): one column of
     * RisTaps::gains for each entry of `delays`. `fromMoved` and `toMoved` are the displacements of
     * the arrays, in metres, since the rays were generated. They rotate each ray's phase, which
     * produces its Doppler shift.
     */
    Eigen::MatrixXcd GetClusters(const RisAperture& from,
                                 const RisAperture& to,
                                 const Eigen::Vector3d& fromMoved,
                                 const Eigen::Vector3d& toMoved,
                                 double carrier) const;

    std::vector<Ray> rays;
    std::vector<double> delays; ///< each cluster's excess delay, in seconds
    double sightAmplitude{0};   ///< the weight of the line-of-sight ray in (7.5-30)
};

} // namespace ns3

#endif // RIS_THREE_GPP_RAYS_H
