// SPDX-License-Identifier: GPL-2.0-only

#include "ris-spectrum-propagation-loss-model.h"

#include "ris-joined-channel.h"
#include "ris-reception.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisSpectrumPropagationLossModel");
NS_OBJECT_ENSURE_REGISTERED(RisSpectrumPropagationLossModel);

TypeId
RisSpectrumPropagationLossModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisSpectrumPropagationLossModel")
            .SetParent<SpectrumPropagationLossModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisSpectrumPropagationLossModel>()
            .AddAttribute("Scene",
                          "The scene; null for the simulation's only one.",
                          PointerValue(),
                          MakePointerAccessor(&RisSpectrumPropagationLossModel::SetScene,
                                              &RisSpectrumPropagationLossModel::GetNamedScene),
                          MakePointerChecker<RisScene>())
            .AddAttribute("Resolution",
                          "The channel is taken at multiples of this from the carrier, in Hz. "
                          "Keep it well below the inverse of the spread of the paths' delays.",
                          DoubleValue(250e3),
                          MakeDoubleAccessor(&RisSpectrumPropagationLossModel::m_resolution),
                          MakeDoubleChecker<double>(1));
    return tid;
}

RisSpectrumPropagationLossModel::RisSpectrumPropagationLossModel()
{
    RisJoinChannelsSoon();
}

RisSpectrumPropagationLossModel::~RisSpectrumPropagationLossModel() = default;

void
RisSpectrumPropagationLossModel::SetScene(Ptr<RisScene> scene)
{
    m_scene = scene;
    m_gains = std::make_unique<RisBandGains>();
    if (scene)
    {
        RisSceneState::Of(*scene).inUse = true;
    }
}

Ptr<RisScene>
RisSpectrumPropagationLossModel::GetNamedScene() const
{
    return m_scene;
}

RisScene&
RisSpectrumPropagationLossModel::FindScene() const
{
    if (!m_scene || RisSceneState::Of(*m_scene).retired)
    {
        m_scene = RisScene::GetOnly();
        m_gains = std::make_unique<RisBandGains>();
    }
    return *m_scene;
}

RisReception
RisSpectrumPropagationLossModel::Receive(const SpectrumSignalParameters& signal,
                                         Ptr<const MobilityModel> a,
                                         Ptr<const MobilityModel> b,
                                         bool onAir) const
{
    NS_LOG_FUNCTION(this);
    RisScene& scene = FindScene();
    return {scene, *m_gains, m_resolution, signal, a, b, onAir};
}

Ptr<SpectrumValue>
RisSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(
    Ptr<const SpectrumSignalParameters> params,
    Ptr<const MobilityModel> a,
    Ptr<const MobilityModel> b) const
{
    // A channel calls this function only if the model was installed after the simulation started.
    // Otherwise it calls the RisJoinedChannel that has replaced the model.
    const bool onAir = bool(params->txPhy);
    if (onAir)
    {
        RisJoinChannelsSoon();
    }
    return Receive(*params, a, b, onAir).Apply(*params);
}

int64_t
RisSpectrumPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

void
RisSpectrumPropagationLossModel::DoDispose()
{
    m_scene = nullptr;
    SpectrumPropagationLossModel::DoDispose();
}

} // namespace ns3
