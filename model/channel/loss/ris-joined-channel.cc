// SPDX-License-Identifier: GPL-2.0-only

#include "ris-joined-channel.h"

#include "../../common/ris-compat.h"
#include "../hop/ris-stock-models.h"
#include "../ris-stock-device.h"
#include "ris-channel-watch.h"
#include "ris-phased-channel.h"
#include "ris-propagation-loss-model.h"
#include "ris-reception.h"
#include "ris-spectrum-propagation-loss-model.h"

#include "ns3/channel-list.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/non-communicating-net-device.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"

#include <deque>

namespace ns3
{

namespace
{

using SpectrumLoss = Ptr<SpectrumPropagationLossModel>;

void
WarnOfPathLoss(const Ptr<Object>& model)
{
    if (RisIsPathLoss(model))
    {
        RisWarn(
            "a " + model->GetInstanceTypeId().GetName() +
            " is in one chain with the scene's loss model, so the path loss counts twice; take it "
            "off the channel, and make it the PathLoss of the scene's direct hop");
    }
}

void
NoteCarriers(const Channel& channel, RisScene& scene)
{
    for (size_t i = 0; i < channel.GetNDevices(); ++i)
    {
        if (const auto carrier = RisGetCarrier(channel.GetDevice(i)))
        {
            RisSceneState::Of(scene).NoteCarrier(*carrier);
        }
    }
}

/// The carrier frequency in Hz of a signal's transmitter. For a device without an adapter, it is
/// the centroid of the power spectral density. It is empty for signals that must not set the
/// scene's frequency: the LTE uplink, and those of a RisNetDevice or a jammer.
std::optional<double>
FindCarrier(const SpectrumSignalParameters& signal)
{
    const Ptr<NetDevice> device = signal.txPhy->GetDevice();
    if (!device || RisDeviceAdapter::Find(device))
    {
        return RisGetCarrier(device);
    }
    if (dynamic_cast<const RisPrecodedSignal*>(&signal) ||
        DynamicCast<NonCommunicatingNetDevice>(device))
    {
        return {};
    }
    double power = 0;
    double moment = 0;
    auto density = signal.psd->ConstValuesBegin();
    for (auto band = signal.psd->ConstBandsBegin(); band != signal.psd->ConstBandsEnd();
         ++band, ++density)
    {
        power += *density * (band->fh - band->fl);
        moment += *density * (band->fh - band->fl) * band->fc;
    }
    return power > 0 ? std::optional(moment / power) : std::nullopt;
}

std::vector<SpectrumLoss>
GetSpectrumChain(SpectrumChannel& channel)
{
    std::vector<SpectrumLoss> chain;
    for (auto model = channel.GetSpectrumPropagationLossModel(); model; model = RisGetNext(*model))
    {
        chain.push_back(model);
    }
    return chain;
}

struct Joining
{
    bool scheduled{false};
};

} // namespace

/**
 * Replaces a spectrum channel's chain of spectrum loss models, when that chain includes a
 * RisSpectrumPropagationLossModel. It works around two properties of ns-3.
 *
 * First, ns-3 passes the transmitted signal to every spectrum model of a chain, and keeps only the
 * last result. This class therefore becomes the channel's only spectrum model, and itself applies
 * the scene's gain and then the last of the other models.
 *
 * Second, the channel's traces and its MaxLossDb see only frequency-flat loss models. One such
 * model, MeanGain, therefore applies each signal's mean gain first. This class then replaces that
 * mean by the gain of each band.
 */
class RisJoinedChannel : public RisSpectrumPropagationLossModel
{
  public:
    /// Installs this class on the channel. `chain` lists its spectrum models, including `model`.
    static void Join(Ptr<SpectrumChannel> channel,
                     const std::vector<SpectrumLoss>& chain,
                     Ptr<RisSpectrumPropagationLossModel> model)
    {
        auto joined = DynamicCast<RisJoinedChannel>(model);
        if (!joined)
        {
            joined = CreateObject<RisJoinedChannel>();
            joined->Attach(channel, model);
        }
        for (const auto& other : chain)
        {
            if (other != model)
            {
                WarnOfPathLoss(other);
                // ns-3 alone would apply only the last model of the chain, so keep that one.
                joined->m_other = other;
            }
        }
        if (chain.size() > 1 || joined != model)
        {
            for (const auto& other : chain)
            {
                other->SetNext(nullptr);
            }
            channel->AddSpectrumPropagationLossModel(joined);
            joined->SetNext(nullptr);
        }
    }

    /// Whether the channel has no loss model but the scene's.
    bool AppliesOnly(const RisScene& scene) const
    {
        const auto scalar = m_channel->GetPropagationLossModel();
        return !m_other && !RisGetNext(*this) && &m_model->FindScene() == &scene &&
               DynamicCast<MeanGain>(scalar) && !scalar->GetNext();
    }

  private:
    using Ends = std::pair<const Object*, const Object*>;

    /// A signal to which the mean gain has been applied, but not yet the gain of each band.
    struct PendingReception
    {
        RisReception reception;
        double appliedDb;     ///< by MeanGain
        double antennaGainDb; ///< applied by the channel
    };

    class MeanGain : public PropagationLossModel
    {
      public:
        explicit MeanGain(Ptr<RisJoinedChannel> joined)
            : m_joined(joined)
        {
        }

      private:
        double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
        {
            return dbm + m_joined->BeginReception(a, b);
        }

        int64_t DoAssignStreams(int64_t) override
        {
            return 0;
        }

        Ptr<RisJoinedChannel> m_joined;
    };

    void Attach(Ptr<SpectrumChannel> channel, Ptr<RisSpectrumPropagationLossModel> model)
    {
        const Ptr<RisJoinedChannel> self(this);
        m_channel = PeekPointer(channel);
        m_model = model;
        SetScene(&model->FindScene());
        for (auto other = channel->GetPropagationLossModel(); other; other = other->GetNext())
        {
            WarnOfPathLoss(other);
        }
        if (channel->GetPhasedArraySpectrumPropagationLossModel())
        {
            RisWarn(
                "a channel that has the scene's loss model never calls the phased-array model in "
                "its chain, so the gain of its antennas' beams is missing; use "
                "RisHelper::InstallOnChannel in place of the RisSpectrumPropagationLossModel");
        }
        m_watch = RisChannelWatch::Start(channel);
        channel->AddPropagationLossModel(CreateObject<MeanGain>(self));
        channel->TraceConnectWithoutContext("TxSigParams",
                                            MakeCallback(&RisJoinedChannel::OnSignal, self));
        channel->TraceConnectWithoutContext("PathLoss",
                                            MakeCallback(&RisJoinedChannel::OnPathLoss, self));
        NoteCarriers(*channel, model->FindScene());
        Simulator::ScheduleDestroy(&RisJoinedChannel::OnSimulatorDestroy, self);
    }

    void OnSimulatorDestroy()
    {
        m_pending.clear();
        m_lastQueue = nullptr;
    }

    void OnSignal(Ptr<SpectrumSignalParameters> signal)
    {
        if (m_channel->GetSpectrumPropagationLossModel() != this)
        {
            RisJoinChannels(); // the script has added a model
        }
        RisScene& scene = m_model->FindScene();
        if (const auto carrier = FindCarrier(*signal))
        {
            RisSceneState::Of(scene).NoteCarrier(*carrier);
        }
        RisSceneState::Of(scene).amplification.OnSignal(*m_channel, *signal);
        if (DynamicCast<PhasedArrayModel>(signal->txPhy->GetAntenna()) &&
            !m_channel->GetPhasedArraySpectrumPropagationLossModel())
        {
            RisWarn("a RisSpectrumPropagationLossModel does not apply the beams of phased arrays; "
                    "use RisHelper::InstallOnChannel in its place");
        }
    }

    /// Returns the mean gain in dB toward `b` of the last signal that `a` has transmitted, less the
    /// antenna gains that the channel adds. Queues the reception for
    /// DoCalcRxPowerSpectralDensity().
    double BeginReception(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
    {
        const auto signal = m_watch->GetSignal(a);
        if (!signal)
        {
            return 0; // the signal was sent before this model was installed
        }
        const auto ends =
            m_watch->GetEnds(m_model->FindScene(), a, b, m_watch->GetReceivingAntenna(b));
        RisReception reception = m_model->Receive(*signal, ends.from, ends.to, true);
        const double gainDb =
            10 * std::log10(std::max(reception.GetMeanGain(), RIS_LEAST_GAIN)) - ends.antennaGainDb;
        m_lastQueue = &m_pending[{RisIdentifyEnd(a), RisIdentifyEnd(b)}];
        m_lastQueue->push_back({std::move(reception), gainDb, ends.antennaGainDb});
        return gainDb;
    }

    void OnPathLoss(Ptr<const SpectrumPhy> from, Ptr<const SpectrumPhy> to, double lossDb)
    {
        auto* const queue = std::exchange(m_lastQueue, nullptr);
        if (queue && lossDb > RisGetMaxLossDb(*m_channel))
        {
            queue->pop_back(); // the channel drops this signal
        }
        else if (queue && m_watch->Correct(*to))
        {
            // Only now is it known which of a node's PHYs receives the signal.
            const auto ends = m_watch->GetEnds(m_model->FindScene(),
                                               from->GetMobility(),
                                               to->GetMobility(),
                                               DynamicCast<AntennaModel>(to->GetAntenna()));
            queue->back().reception.SetReceiver(ends.to);
            queue->back().antennaGainDb = ends.antennaGainDb;
        }
    }

    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> signal,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override
    {
        if (!b)
        {
            RisFail("a PHY on a channel with the scene's loss model has no MobilityModel");
        }
        Ptr<SpectrumValue> psd;
        if (auto& pending = m_pending[{RisIdentifyEnd(a), RisIdentifyEnd(b)}]; pending.empty())
        {
            RisScene& scene = m_model->FindScene();
            psd = m_model->Receive(*signal, scene.GetAntennas(a), scene.GetAntennas(b), true)
                      .Apply(*signal);
        }
        else
        {
            psd = pending.front().reception.Apply(*signal);
            *psd /=
                std::pow(10.0, (pending.front().appliedDb + pending.front().antennaGainDb) / 10);
            pending.pop_front();
        }
        if (!m_other)
        {
            return psd;
        }
        const auto attenuated = signal->Copy();
        attenuated->psd = psd;
        return m_other->CalcRxPowerSpectralDensity(attenuated, a, b);
    }

    SpectrumChannel* m_channel{nullptr}; ///< not a Ptr, since the channel owns this model
    Ptr<RisSpectrumPropagationLossModel> m_model;
    SpectrumLoss m_other;
    Ptr<RisChannelWatch> m_watch;
    mutable std::map<Ends, std::deque<PendingReception>> m_pending;
    /// The queue that BeginReception() last added to, until the channel fires PathLoss for that
    /// signal.
    std::deque<PendingReception>* m_lastQueue{nullptr};
};

void
RisJoinChannels()
{
    SimulationSingleton<Joining>::Get()->scheduled = false;
    // LteHelper's downlink and uplink channels share their fading model, so all chains are read
    // before any is modified.
    std::vector<std::pair<Ptr<SpectrumChannel>, std::vector<SpectrumLoss>>> spectrumChannels;
    for (uint32_t i = 0; i < ChannelList::GetNChannels(); ++i)
    {
        const Ptr<Channel> channel = ChannelList::GetChannel(i);
        if (const auto spectrum = DynamicCast<SpectrumChannel>(channel))
        {
            spectrumChannels.emplace_back(spectrum, GetSpectrumChain(*spectrum));
            if (const auto scene = RisPhasedChannel::JoinIfAdded(spectrum))
            {
                NoteCarriers(*channel, *scene);
            }
        }
        PointerValue head;
        channel->GetAttributeFailSafe("PropagationLossModel", head);
        for (auto model = head.Get<PropagationLossModel>(); model; model = model->GetNext())
        {
            const auto own = DynamicCast<RisPropagationLossModel>(model);
            if (!own || !own->m_channels.insert(PeekPointer(channel)).second)
            {
                continue;
            }
            NoteCarriers(*channel, own->FindScene());
            own->Watch(DynamicCast<SpectrumChannel>(channel));
            for (auto other = head.Get<PropagationLossModel>(); other; other = other->GetNext())
            {
                if (other != model)
                {
                    WarnOfPathLoss(other);
                }
            }
        }
    }
    for (const auto& [channel, chain] : spectrumChannels)
    {
        for (const auto& model : chain)
        {
            if (const auto own = DynamicCast<RisSpectrumPropagationLossModel>(model))
            {
                RisJoinedChannel::Join(channel, chain, own);
                break;
            }
        }
    }
}

bool
RisAppliesOnly(SpectrumChannel& channel, const RisScene& scene)
{
    const auto joined = DynamicCast<RisJoinedChannel>(channel.GetSpectrumPropagationLossModel());
    const bool stock = typeid(channel) == typeid(MultiModelSpectrumChannel) ||
                       typeid(channel) == typeid(SingleModelSpectrumChannel);
    return stock && joined && joined->AppliesOnly(scene) && !RisHasTransmitFilter(channel) &&
           RisGetMaxLossDb(channel) > -10 * std::log10(RIS_LEAST_GAIN);
}

void
RisJoinChannelsSoon()
{
    if (!std::exchange(SimulationSingleton<Joining>::Get()->scheduled, true))
    {
        Simulator::ScheduleNow(&RisJoinChannels);
    }
}

} // namespace ns3
