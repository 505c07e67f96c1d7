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
                          "The scene whose channel gain is applied. If it is null, the "
                          "simulation must have exactly one scene, which is used.",
                          PointerValue(),
                          MakePointerAccessor(&RisSpectrumPropagationLossModel::SetScene,
                                              &RisSpectrumPropagationLossModel::GetNamedScene),
                          MakePointerChecker<RisScene>())
            .AddAttribute("Resolution",
                          "The spacing of the frequency grid on which the channel is sampled, in "
                          "Hz. Each band of a signal uses the nearest sample. Keep it well "
                          "below the coherence bandwidth, the inverse of the delay spread.",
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
    if (!m_scene || RisSceneState::Of(*m_scene).destroyed)
    {
        m_scene = RisScene::GetOnly();
        m_gains = std::make_unique<RisBandGains>();
    }
    return *m_scene;
}

RisReception
RisSpectrumPropagationLossModel::Receive(const SpectrumSignalParameters& signal,
                                         Ptr<RisArray> from,
                                         Ptr<RisArray> to,
                                         bool onAir) const
{
    NS_LOG_FUNCTION(this);
    RisScene& scene = FindScene();
    return {scene, *m_gains, m_resolution, signal, from, to, onAir};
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
    RisScene& scene = FindScene();
    return Receive(*params, scene.GetAntennas(a), scene.GetAntennas(b), onAir).Apply(*params);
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
