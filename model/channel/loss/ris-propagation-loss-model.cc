// SPDX-License-Identifier: GPL-2.0-only

#include "ris-propagation-loss-model.h"

#include "../ris-scene-state.h"
#include "../ris-stock-device.h"
#include "ris-channel-watch.h"
#include "ris-joined-channel.h"

#include "ns3/channel.h"
#include "ns3/double.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisPropagationLossModel");
NS_OBJECT_ENSURE_REGISTERED(RisPropagationLossModel);

TypeId
RisPropagationLossModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisPropagationLossModel>()
            .AddAttribute("Scene",
                          "The scene whose channel gain is applied. If it is null, the "
                          "simulation must have exactly one scene, which is used.",
                          PointerValue(),
                          MakePointerAccessor(&RisPropagationLossModel::SetScene,
                                              &RisPropagationLossModel::GetNamedScene),
                          MakePointerChecker<RisScene>())
            .AddAttribute("Frequency",
                          "The frequency at which the gain is evaluated, in Hz. 0 means the "
                          "carrier of the transmitting Wi-Fi device, or else the scene's "
                          "Frequency. LteHelper sets this attribute itself.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisPropagationLossModel::m_frequency),
                          MakeDoubleChecker<double>(0));
    return tid;
}

RisPropagationLossModel::RisPropagationLossModel()
{
    RisJoinChannelsSoon();
}

RisPropagationLossModel::~RisPropagationLossModel() = default;

void
RisPropagationLossModel::Watch(Ptr<SpectrumChannel> channel)
{
    if (!channel)
    {
        return;
    }
    const auto watch = m_watches.emplace_back(RisChannelWatch::Start(channel));
    // The channel keeps this model, so the callback must keep neither.
    const auto amplify = [this, own = PeekPointer(channel)](Ptr<SpectrumSignalParameters> signal) {
        RisSceneState::Of(FindScene()).amplification.OnSignal(*own, *signal);
    };
    channel->TraceConnectWithoutContext("TxSigParams",
                                        Callback<void, Ptr<SpectrumSignalParameters>>(amplify));
    const auto check = [watch](Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy> receiver, double) {
        const auto isotropic = [](const Ptr<Object>& antenna) {
            return !antenna || DynamicCast<IsotropicAntennaModel>(antenna);
        };
        if (watch->Correct(*receiver) &&
            !(isotropic(receiver->GetAntenna()) &&
              isotropic(watch->GetReceivingAntenna(receiver->GetMobility()))))
        {
            RisWarn("a RisPropagationLossModel cannot tell apart a node's PHYs, whose antennas "
                    "differ; use a RisSpectrumPropagationLossModel");
        }
    };
    channel->TraceConnectWithoutContext(
        "PathLoss",
        Callback<void, Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(check));
}

void
RisPropagationLossModel::SetScene(Ptr<RisScene> scene)
{
    m_scene = scene;
    if (scene)
    {
        RisSceneState::Of(*scene).inUse = true;
    }
}

Ptr<RisScene>
RisPropagationLossModel::GetNamedScene() const
{
    return m_scene;
}

RisScene&
RisPropagationLossModel::FindScene() const
{
    if (!m_scene || RisSceneState::Of(*m_scene).destroyed)
    {
        m_scene = RisScene::GetOnly();
    }
    return *m_scene;
}

double
RisPropagationLossModel::FindFrequency(Ptr<Node> sender) const
{
    if (m_frequency > 0)
    {
        return m_frequency;
    }
    if (const auto carrier = sender ? RisGetCarrierOn(*sender, m_channels) : std::nullopt)
    {
        RisSceneState::Of(FindScene()).NoteCarrier(*carrier);
        return *carrier;
    }
    if (!m_channels.empty())
    {
        RisSceneState::Of(FindScene()).NoteUnknownCarrier();
    }
    return FindScene().GetFrequency();
}

double
RisPropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                       Ptr<MobilityModel> a,
                                       Ptr<MobilityModel> b) const
{
    NS_LOG_FUNCTION(this << txPowerDbm << a << b);
    if (m_channels.empty())
    {
        RisJoinChannelsSoon(); // the model may have been installed after the simulation started
    }
    const double frequency = FindFrequency(a->GetObject<Node>());
    RisScene& scene = FindScene();
    RisSceneState& state = RisSceneState::Of(scene);
    RisChannelWatch::Ends ends{scene.GetAntennas(Ptr<const MobilityModel>(a)),
                               scene.GetAntennas(Ptr<const MobilityModel>(b))};
    const auto latest =
        std::max_element(m_watches.begin(), m_watches.end(), [&a](const auto& x, const auto& y) {
            return x->GetSendingTime(a) < y->GetSendingTime(a);
        });
    if (latest != m_watches.end())
    {
        ends = (*latest)->GetEnds(scene, a, b, (*latest)->GetReceivingAntenna(b));
    }
    const auto& [from, to, antennaGainDb] = ends;
    const bool onAir = !m_channels.empty();
    if (onAir && m_watches.empty())
    {
        state.amplification.OnReception(from, to, std::pow(10.0, txPowerDbm / 10 - 3), m_channels);
    }
    const double factor =
        state.GetDirectFactor(from,
                              to,
                              {txPowerDbm,
                               m_frequency > 0 ? std::optional(m_frequency) : std::nullopt,
                               onAir || m_frequency > 0});
    const Eigen::MatrixXcd channel =
        factor * state.GetDrawnGain(from, to, frequency) + state.GetReflected(from, to, frequency);
    // The floor is the value that RangePropagationLossModel uses for no signal.
    constexpr double NO_SIGNAL_DBM = -1000;
    return std::max(NO_SIGNAL_DBM,
                    txPowerDbm + 10 * std::log10(channel.squaredNorm() / channel.size()) -
                        antennaGainDb);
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
