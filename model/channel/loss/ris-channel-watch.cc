// SPDX-License-Identifier: GPL-2.0-only

#include "ris-channel-watch.h"

#include "../../common/ris-compat.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

Ptr<AntennaModel>
GetPattern(const SpectrumPhy& phy)
{
    return DynamicCast<AntennaModel>(phy.GetAntenna());
}

} // namespace

const Object*
RisIdentifyEnd(const Ptr<const MobilityModel>& mobility)
{
    const Ptr<const Object> node = mobility->GetObject<Node>();
    if (!node)
    {
        return PeekPointer(mobility);
    }
    if (const auto own = node->GetObject<MobilityModel>();
        own && PeekPointer(own) != PeekPointer(mobility) &&
        own->GetPosition() != mobility->GetPosition())
    {
        RisWarn("a channel places a node elsewhere than its MobilityModel, as wraparound does, but "
                "the scene's hops are between the nodes' own positions; leave wraparound off");
    }
    return PeekPointer(node);
}

Ptr<RisChannelWatch>
RisChannelWatch::Start(Ptr<SpectrumChannel> channel)
{
    const auto watch = Create<RisChannelWatch>();
    watch->m_channel = PeekPointer(channel);
    channel->TraceConnectWithoutContext("TxSigParams",
                                        MakeCallback(&RisChannelWatch::OnSignal, watch));
    Simulator::ScheduleDestroy(&RisChannelWatch::OnSimulatorDestroy, watch);
    return watch;
}

void
RisChannelWatch::OnSignal(Ptr<SpectrumSignalParameters> signal)
{
    const Ptr<MobilityModel> sender = signal->txPhy->GetMobility();
    if (!sender)
    {
        RisFail("a PHY on a channel with the scene's loss model has no MobilityModel");
    }
    m_signals[RisIdentifyEnd(sender)] = {signal, Simulator::Now()};
}

void
RisChannelWatch::OnSimulatorDestroy()
{
    m_channel = nullptr;
    m_signals.clear();
    m_receivers.clear();
}

Ptr<const SpectrumSignalParameters>
RisChannelWatch::GetSignal(const Ptr<const MobilityModel>& sender) const
{
    const auto found = m_signals.find(RisIdentifyEnd(sender));
    return found != m_signals.end() ? found->second.signal : nullptr;
}

Time
RisChannelWatch::GetSendingTime(const Ptr<const MobilityModel>& sender) const
{
    const auto found = m_signals.find(RisIdentifyEnd(sender));
    return found != m_signals.end() ? found->second.time : TimeStep(0) - TimeStep(1);
}

Ptr<AntennaModel>
RisChannelWatch::GetReceivingAntenna(const Ptr<const MobilityModel>& receiver)
{
    const Object* end = RisIdentifyEnd(receiver);
    if (m_channel && !m_receivers.count(end))
    {
        for (const auto& phy : RisGetReceivers(*m_channel))
        {
            if (const auto mobility = phy->GetMobility())
            {
                m_receivers.emplace(RisIdentifyEnd(mobility), phy);
            }
        }
    }
    const Ptr<SpectrumPhy>& phy = m_receivers[end];
    return phy ? GetPattern(*phy) : nullptr;
}

bool
RisChannelWatch::Correct(const SpectrumPhy& receiver)
{
    Ptr<SpectrumPhy>& known = m_receivers[RisIdentifyEnd(receiver.GetMobility())];
    if (PeekPointer(known) == &receiver)
    {
        return false;
    }
    const bool wrong = (known ? GetPattern(*known) : nullptr) != GetPattern(receiver);
    known = known ? known : const_cast<SpectrumPhy*>(&receiver);
    return wrong;
}

RisChannelWatch::Ends
RisChannelWatch::GetEnds(RisScene& scene,
                         const Ptr<const MobilityModel>& from,
                         const Ptr<const MobilityModel>& to,
                         const Ptr<AntennaModel>& antenna) const
{
    Ends ends{scene.GetAntennas(from), scene.GetAntennas(to)};
    const auto signal = GetSignal(from);
    const auto apply = [&](Ptr<RisArray>& array,
                           const Ptr<AntennaModel>& pattern,
                           const MobilityModel& own,
                           const MobilityModel& other) {
        const auto view = RisSceneState::Of(scene).GetView(array, pattern, scene.GetFrequency());
        if (view == array)
        {
            return;
        }
        const double gainDb = pattern->GetGainDb(Angles(other.GetPosition(), own.GetPosition()));
        if (std::isfinite(gainDb))
        {
            array = view;
            ends.antennaGainDb += gainDb;
        }
        else if (!scene.GetSurfaces().empty())
        {
            RisWarn("a " + pattern->GetInstanceTypeId().GetName() +
                    " has no gain at all toward another node, so ns-3 drops the paths over "
                    "surfaces to that node too; give it a finite gain, however low");
        }
    };
    apply(ends.from, signal ? signal->txAntenna : nullptr, *from, *to);
    apply(ends.to, antenna, *to, *from);
    return ends;
}

} // namespace ns3
