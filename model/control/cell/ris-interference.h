// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_INTERFERENCE_H
#define RIS_INTERFERENCE_H

#include "../ris-problem-builder.h"

namespace ns3
{

class RisMedium;

/// A cell's measurements resolve the paths above this SNR. Weaker ones count with their mean power.
/// It is also the default of the controller's WeakPathThreshold, at which no link's mean SINR in
/// ris-city moves by 0.01 dB.
constexpr double RIS_WEAK_PATH_SNR = 0.01;

/// What the addressees of some links receive from other cells: a covariance matrix in watts for
/// each device and subband. It also has what their active surfaces receive.
class RisInterference
{
  public:
    /// How to count the other cells' signals that a cell's own amplifiers send on.
    enum class Amplified
    {
        /// In the covariances, as they are at the present gains. This is exact.
        AS_HEARD,
        /// As noise that enters the amplifiers, so that a design knows what other gains would
        /// bring.
        AS_AMBIENT,
    };

    explicit RisInterference(Amplified amplified);

    /**
     * Adds the measurements of one direction.
     * @param medium has the present channels
     * @param threshold the SNR of the weakest paths that are resolved
     * @param grants that are on the air
     * @param links whose addressees measure
     * @param direction of both
     */
    void Measure(RisMedium& medium,
                 double threshold,
                 const std::vector<const RisGrant*>& grants,
                 const std::vector<Ptr<RisLink>>& links,
                 RisDirection direction);

    /// Makes it a part of the first resources. It adds to the noise of a single antenna, and the
    /// hops to an array are whitened. What reaches the resources' `surfaces` counts toward their
    /// amplifiers' budgets.
    void AddTo(std::vector<bmm::Resource>& resources,
               const std::vector<RisResourceLinks>& links,
               const std::vector<Ptr<RisSurface>>& surfaces) const;

    /// Adds `factor` times its mean over the antennas to the links' noise.
    void AddAsNoise(std::vector<bmm::Resource>& resources,
                    const std::vector<RisResourceLinks>& links,
                    double factor) const;

  private:
    /// Null if it has not been measured, or not with that many antennas.
    const bmm::Matrix* Find(const RisResourceLinks& links, size_t link, bmm::Index antennas) const;

    Amplified m_amplified;
    std::map<std::pair<const RisNetDevice*, uint32_t>, bmm::Matrix> m_covariances;
    /// The watts at each element of an active surface, by direction and subband.
    std::map<std::tuple<Ptr<RisSurface>, RisDirection, uint32_t>, Eigen::VectorXd> m_ambient;
};

} // namespace ns3

#endif // RIS_INTERFERENCE_H
