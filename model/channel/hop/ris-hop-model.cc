// SPDX-License-Identifier: GPL-2.0-only

#include "ris-hop-model.h"

#include "ris-hop-cache.h"
#include "ris-stock-models.h"

#include "ns3/log.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisHopModel");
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

bool
RisHopModel::CoversAllPoints() const
{
    return true;
}

bool
RisHopModel::DrawsVariants() const
{
    return false;
}

std::optional<double>
RisHopModel::GetMeanGain(const RisHopRequest&)
{
    return {};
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
            [] { return true; },
            std::nullopt,
            /*excessDelay=*/0,
            /*hasFields=*/true};
}

TypeId
RisPathLossHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPathLossHopModel")
            .SetParent<RisHopModel>()
            .SetGroupName("Ris")
            .AddAttribute("PathLoss",
                          "An ns-3 PropagationLossModel that replaces this model's own path "
                          "loss, or null for none.",
                          PointerValue(),
                          MakePointerAccessor(&RisPathLossHopModel::m_pathLoss),
                          MakePointerChecker<PropagationLossModel>())
            .AddAttribute("ChannelConditionModel",
                          "An ns-3 ChannelConditionModel that decides whether the hop has a line "
                          "of sight.",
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
    NS_LOG_FUNCTION(this);
    Conditions conditions;
    if (m_pathLoss)
    {
        conditions.gain = RisGetPathGain(m_pathLoss, request);
    }
    conditions.lineOfSight =
        !m_conditionModel || RisGetCondition(m_conditionModel, request)->IsLos();
    return conditions;
}

std::function<bool()>
RisPathLossHopModel::WhileUnchanged(const RisHopRequest& request,
                                    const Conditions& conditions) const
{
    return [self = Ptr<const RisPathLossHopModel>(this), request, conditions] {
        const Conditions now = self->GetConditions(RisInPresentInterval(request));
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
