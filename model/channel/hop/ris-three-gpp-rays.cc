// SPDX-License-Identifier: GPL-2.0-only

#include "ris-three-gpp-rays.h"

#include "ns3/three-gpp-channel-model.h"

namespace ns3
{

namespace
{

/// Exposes the type ThreeGppChannelParams, which ns-3.37 makes visible to derived classes only.
struct StockModel : ThreeGppChannelModel
{
    using Params = ThreeGppChannelParams;
};

/// The polarization matrix of (7.5-22), with the arrival's polarization as the row.
Eigen::Matrix2cd
Polarization(const std::vector<double>& phases, double crossPolarizationRatio)
{
    const double cross = 1 / std::sqrt(crossPolarizationRatio);
    Eigen::Matrix2cd matrix;
    matrix << std::polar(1.0, phases[0]), std::polar(cross, phases[1]),
        std::polar(cross, phases[2]), std::polar(1.0, phases[3]);
    return matrix;
}

/// The sub-cluster (0, 1 or 2) of a ray in one of the two strongest clusters, by TR 38.901,
/// Table 7.5-5. As in ns-3.37, the table's ray numbers are applied to an index that starts at 0.
size_t
SubCluster(size_t ray)
{
    return ray < 9 || ray > 18 ? 0 : ray >= 13 && ray <= 16 ? 2 : 1;
}

} // namespace

RisThreeGppRays::RisThreeGppRays(const MatrixBasedChannelModel::ChannelParams& params, bool reverse)
    : delays(params.m_delay) // in seconds, although ns-3's header says nanoseconds
{
    const auto& stock = static_cast<const StockModel::Params&>(params);
    const double k =
        stock.m_losCondition == ChannelCondition::LOS ? std::pow(10.0, stock.m_K_factor / 10) : 0;
    sightAmplitude = std::sqrt(k / (k + 1)) / std::pow(10.0, stock.m_attenuation_dB.at(0) / 10);
    // ns-3 appends the delays of the sub-clusters to those of the clusters, two for each cluster
    // that is split.
    size_t nextSubCluster = stock.m_reducedClusterNumber;
    for (size_t n = 0; n < stock.m_reducedClusterNumber; ++n)
    {
        const bool split = n == stock.m_cluster1st || n == stock.m_cluster2nd;
        const size_t count = stock.m_clusterPhase[n].size();
        for (size_t m = 0; m < count; ++m)
        {
            const auto departure =
                RisDirection3d(stock.m_rayAodRadian[n][m], stock.m_rayZodRadian[n][m]);
            const auto arrival =
                RisDirection3d(stock.m_rayAoaRadian[n][m], stock.m_rayZoaRadian[n][m]);
            const Eigen::Matrix2cd amplitude =
                std::sqrt(stock.m_clusterPower[n] / count / (k + 1)) *
                Polarization(stock.m_clusterPhase[n][m],
                             stock.m_crossPolarizationPowerRatios[n][m]);
            const RisRay ray{departure, arrival, amplitude};
            rays.push_back({reverse ? RisReverse(ray) : ray,
                            split && SubCluster(m) > 0 ? nextSubCluster + SubCluster(m) - 1 : n});
        }
        nextSubCluster += split ? 2 : 0;
    }
}

Eigen::MatrixXcd
RisThreeGppRays::GetClusters(const RisAperture& from,
                             const RisAperture& to,
                             const Eigen::Vector3d& fromMoved,
                             const Eigen::Vector3d& toMoved,
                             double carrier) const
{
    Eigen::MatrixXcd clusters = Eigen::MatrixXcd::Zero(to.Size() * from.Size(), delays.size());
    for (const Ray& ray : rays)
    {
        const double shortening = ray.departure.dot(fromMoved) + ray.arrival.dot(toMoved);
        RisAddRay(ray,
                  RisPropagationPhasor(-shortening, carrier),
                  from,
                  to,
                  carrier,
                  &clusters(0, ray.cluster));
    }
    return clusters;
}

} // namespace ns3
