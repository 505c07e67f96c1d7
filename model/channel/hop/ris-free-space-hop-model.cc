// SPDX-License-Identifier: GPL-2.0-only

#include "ris-free-space-hop-model.h"

#include "../../common/ris-choice.h"
#include "ris-line-of-sight.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisFreeSpaceHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisFreeSpaceHopModel);

namespace
{

Eigen::MatrixXcd
PlaneWaves(const RisHopRequest& hop, double frequency)
{
    const Eigen::Vector3d way = hop.to.centre - hop.from.centre;
    const double gain = RisSightElementGain(hop.from, hop.to, frequency);
    return std::min(1.0, std::sqrt(gain) * RisFriisAmplitude(way.norm(), frequency)) *
           RisPlaneWave(hop.from, hop.to, frequency);
}

} // namespace

TypeId
RisFreeSpaceHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisFreeSpaceHopModel")
            .SetParent<RisPathLossHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisFreeSpaceHopModel>()
            .AddAttribute("Waves",
                          "The wavefront model. With spherical, each pair of elements has its "
                          "own distance and angles, which also holds in the near field. With "
                          "plane, the far-field approximation, the amplitude and angles are "
                          "those between the arrays' centres.",
                          StringValue("spherical"),
                          MakeStringAccessor(&RisFreeSpaceHopModel::m_waves),
                          MakeRisChoiceChecker({"spherical", "plane"}));
    return tid;
}

bool
RisFreeSpaceHopModel::DrawsVariants() const
{
    return true;
}

RisHop
RisFreeSpaceHopModel::Draw(const RisHopRequest& request, std::any&)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id << request.interval);
    const Conditions conditions = GetConditions(request);
    std::optional<RisLineOfSight> rays;
    if (m_waves != "plane")
    {
        rays.emplace(request.from, request.to);
    }
    const auto gain = [request, conditions, rays = std::move(rays)](double frequency) {
        const double distance = (request.to.centre - request.from.centre).norm();
        const double scale =
            !conditions.lineOfSight ? 0
            : conditions.gain ? std::sqrt(*conditions.gain) / RisFriisAmplitude(distance, frequency)
                              : 1;
        Eigen::MatrixXcd waves =
            rays ? rays->GetPhasors(frequency) : PlaneWaves(request, frequency);
        if (rays)
        {
            waves.array() *= scale * rays->GetAmplitudes(frequency);
        }
        else
        {
            waves *= scale;
        }
        return waves;
    };
    return {gain, WhileUnchanged(request, conditions), conditions.gain, /*excessDelay=*/0};
}

} // namespace ns3
