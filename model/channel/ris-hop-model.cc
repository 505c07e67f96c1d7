// SPDX-License-Identifier: GPL-2.0-only

#include "ris-hop-model.h"

#include "ns3/pointer.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisHopModel);
NS_OBJECT_ENSURE_REGISTERED(RisBlockedHopModel);
NS_OBJECT_ENSURE_REGISTERED(RisPathLossHopModel);

TypeId
RisHopModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisHopModel").SetParent<Object>().SetGroupName("Ris");
    return tid;
}

int64_t
RisHopModel::AssignStreams(int64_t)
{
    return 0;
}

TypeId
RisBlockedHopModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisBlockedHopModel")
                            .SetParent<RisHopModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisBlockedHopModel>();
    return tid;
}

RisHop
RisBlockedHopModel::Draw(const RisHopRequest& request, std::any&)
{
    return {[rows = request.to.Size(), columns = request.from.Size()](double) {
                return Eigen::MatrixXcd::Zero(rows, columns);
            },
            [] { return true; }};
}

TypeId
RisPathLossHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPathLossHopModel")
            .SetParent<RisHopModel>()
            .SetGroupName("Ris")
            .AddAttribute("PathLoss",
                          "A stock loss model to take the place of this model's own path loss.",
                          PointerValue(),
                          MakePointerAccessor(&RisPathLossHopModel::m_pathLoss),
                          MakePointerChecker<PropagationLossModel>())
            .AddAttribute("ChannelConditionModel",
                          "A stock model that decides whether there is a line of sight.",
                          PointerValue(),
                          MakePointerAccessor(&RisPathLossHopModel::m_conditionModel),
                          MakePointerChecker<ChannelConditionModel>());
    return tid;
}

int64_t
RisPathLossHopModel::AssignStreams(int64_t stream)
{
    const int64_t used = m_pathLoss ? m_pathLoss->AssignStreams(stream) : 0;
    return used + (m_conditionModel ? m_conditionModel->AssignStreams(stream + used) : 0);
}

RisPathLossHopModel::Conditions
RisPathLossHopModel::GetConditions(const RisHopRequest& request) const
{
    const auto& a = request.from.mobility;
    const auto& b = request.to.mobility;
    Conditions conditions;
    if (m_pathLoss)
    {
        // Some stock models give +inf or NaN at distance zero.
        const double gain = std::pow(10.0, m_pathLoss->CalcRxPower(0, a, b) / 10);
        conditions.gain = std::isfinite(gain) ? gain : 1;
    }
    conditions.lineOfSight =
        !m_conditionModel || m_conditionModel->GetChannelCondition(a, b)->IsLos();
    return conditions;
}

std::function<bool()>
RisPathLossHopModel::WhileUnchanged(const RisHopRequest& request,
                                    const Conditions& conditions) const
{
    return [self = Ptr<const RisPathLossHopModel>(this), request, conditions] {
        const Conditions now = self->GetConditions(request);
        return now.gain == conditions.gain && now.lineOfSight == conditions.lineOfSight;
    };
}

void
RisPathLossHopModel::DoDispose()
{
    m_pathLoss = nullptr;
    m_conditionModel = nullptr;
}

} // namespace ns3
