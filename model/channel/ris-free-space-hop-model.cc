// SPDX-License-Identifier: GPL-2.0-only

#include "ris-free-space-hop-model.h"

#include "ris-choice.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisFreeSpaceHopModel);

namespace
{

/// Friis's amplitude between isotropic antennas; at most 1.
double
Spreading(double distance, double frequency)
{
    const double near = RisWavelength(frequency) / (4 * M_PI);
    return near / std::max(distance, near);
}

/// The complex amplitude from an element of `from` to an element of `to` at `way` from it.
std::complex<double>
Ray(const RisHopRequest& hop, const Eigen::Vector3d& way, double frequency)
{
    const double distance = way.norm();
    const Eigen::Vector3d direction = way.normalized();
    const double gain =
        hop.from.ElementGain(direction, frequency) * hop.to.ElementGain(-direction, frequency);
    return std::min(1.0, std::sqrt(gain) * Spreading(distance, frequency)) *
           RisPropagationPhasor(distance, frequency);
}

Eigen::MatrixXcd
PlaneWaves(const RisHopRequest& hop, double frequency)
{
    const Eigen::Vector3d way = hop.to.centre - hop.from.centre;
    const Eigen::VectorXcd arriving =
        Ray(hop, way, frequency) * hop.to.Response(-way.normalized(), frequency);
    return arriving * hop.from.Response(way.normalized(), frequency).transpose();
}

Eigen::MatrixXcd
SphericalWaves(const RisHopRequest& hop, double frequency)
{
    const Eigen::Vector3d way = hop.to.centre - hop.from.centre;
    Eigen::MatrixXcd gain(hop.to.Size(), hop.from.Size());
    for (Eigen::Index j = 0; j < gain.cols(); ++j)
    {
        const Eigen::Vector3d toCentre = way - hop.from.Offset(j);
        for (Eigen::Index i = 0; i < gain.rows(); ++i)
        {
            gain(i, j) = Ray(hop, toCentre + hop.to.Offset(i), frequency);
        }
    }
    return gain;
}

} // namespace

TypeId
RisFreeSpaceHopModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisFreeSpaceHopModel")
                            .SetParent<RisPathLossHopModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisFreeSpaceHopModel>()
                            .AddAttribute("Waves",
                                          "spherical: each pair of elements has its own distance "
                                          "and angles. plane: all share those of the centres.",
                                          StringValue("spherical"),
                                          MakeStringAccessor(&RisFreeSpaceHopModel::m_waves),
                                          MakeRisChoiceChecker({"spherical", "plane"}));
    return tid;
}

RisHop
RisFreeSpaceHopModel::Draw(const RisHopRequest& request, std::any&)
{
    const Conditions conditions = GetConditions(request);
    const auto waves = m_waves == "plane" ? PlaneWaves : SphericalWaves;
    const auto gain = [request, conditions, waves](double frequency) -> Eigen::MatrixXcd {
        const double distance = (request.to.centre - request.from.centre).norm();
        const double scale =
            conditions.gain ? std::sqrt(*conditions.gain) / Spreading(distance, frequency) : 1;
        return waves(request, frequency) * (conditions.lineOfSight ? scale : 0);
    };
    return {gain, WhileUnchanged(request, conditions)};
}

} // namespace ns3
