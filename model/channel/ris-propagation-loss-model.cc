// SPDX-License-Identifier: GPL-2.0-only

#include "ris-propagation-loss-model.h"

#include "ns3/pointer.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisPropagationLossModel);

TypeId
RisPropagationLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisPropagationLossModel")
                            .SetParent<PropagationLossModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisPropagationLossModel>()
                            .AddAttribute("Scene",
                                          "The scene; null for the simulation's only one.",
                                          PointerValue(),
                                          MakePointerAccessor(&RisPropagationLossModel::m_scene),
                                          MakePointerChecker<RisScene>());
    return tid;
}

double
RisPropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                       Ptr<MobilityModel> a,
                                       Ptr<MobilityModel> b) const
{
    if (!m_scene)
    {
        m_scene = RisScene::GetOnly();
    }
    const Eigen::MatrixXcd channel =
        m_scene->GetChannel(m_scene->GetAntennas(Ptr<const MobilityModel>(a)),
                            m_scene->GetAntennas(Ptr<const MobilityModel>(b)),
                            m_scene->GetFrequency());
    // -1000 dBm is how RangePropagationLossModel says that nothing arrives.
    return std::max(-1000.0, txPowerDbm + 10 * std::log10(channel.squaredNorm() / channel.size()));
}

int64_t
RisPropagationLossModel::DoAssignStreams(int64_t)
{
    // The streams belong to the scene, which several loss models may share.
    return 0;
}

void
RisPropagationLossModel::DoDispose()
{
    m_scene = nullptr;
    PropagationLossModel::DoDispose();
}

} // namespace ns3
