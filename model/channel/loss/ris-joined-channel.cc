// SPDX-License-Identifier: GPL-2.0-only

#include "ris-joined-channel.h"

#include "../../common/ris-compat.h"
#include "../hop/ris-stock-models.h"
#include "../ris-stock-device.h"
#include "ris-propagation-loss-model.h"
#include "ris-reception.h"
#include "ris-spectrum-propagation-loss-model.h"

#include "ns3/channel-list.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/non-communicating-net-device.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"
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

/// The frequency in Hz that a signal's sender works at; nothing for an uplink or a jammer.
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
 * Stands on a spectrum channel for a RisSpectrumPropagationLossModel and the other spectrum models.
 *
 * ns-3 hands each spectrum model of a chain the signal as it was sent, and keeps the last result,
 * so this is the channel's only one and applies the others itself. And the channel's traces and its
 * MaxLossDb see only scalar models, so a scalar one gives each signal its mean gain first. This
 * model then replaces that gain by the gain of each band.
 */
class RisJoinedChannel : public RisSpectrumPropagationLossModel
{
  public:
    /// @param chain the channel's spectrum models, of which `model` is one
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
                // Without the module, the last of them would count.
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

  private:
    using Ends = std::pair<const Object*, const Object*>;

    /// A signal that has been given its mean gain, and has not arrived yet.
    struct Flight
    {
        RisReception reception;
        double applied;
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
            return dbm + 10 * std::log10(m_joined->Depart(a, b));
        }

        int64_t DoAssignStreams(int64_t) override
        {
            return 0;
        }

        Ptr<RisJoinedChannel> m_joined;
    };

    /// A channel may hand out a stand-in for a node's mobility model.
    static const Object* Identify(const Ptr<const MobilityModel>& mobility)
    {
        const Ptr<const Object> node = mobility->GetObject<Node>();
        return node ? PeekPointer(node) : PeekPointer(mobility);
    }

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
                "its chain, so the gain of its antennas' beams is missing; give the nodes a "
                "RisArray and use RisNetDevices");
        }
        channel->AddPropagationLossModel(CreateObject<MeanGain>(self));
        channel->TraceConnectWithoutContext("TxSigParams",
                                            MakeCallback(&RisJoinedChannel::OnSignal, self));
        channel->TraceConnectWithoutContext("PathLoss",
                                            MakeCallback(&RisJoinedChannel::OnPathLoss, self));
        NoteCarriers(*channel, model->FindScene());
        Simulator::ScheduleDestroy(&RisJoinedChannel::Leave, self);
    }

    void Leave()
    {
        m_signals.clear();
        m_flights.clear();
        m_departed = nullptr;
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
        if (signal->txAntenna && !scene.GetSurfaces().empty() &&
            !DynamicCast<IsotropicAntennaModel>(signal->txAntenna))
        {
            RisWarn(
                "ns-3 applies the gain of a " + signal->txAntenna->GetInstanceTypeId().GetName() +
                " toward the other node also to the paths over surfaces; use an isotropic antenna");
        }
        const Ptr<MobilityModel> sender = signal->txPhy->GetMobility();
        if (!sender)
        {
            RisFail("a PHY on a channel with the scene's loss model has no MobilityModel");
        }
        m_signals[Identify(sender)] = signal;
    }

    /// The mean gain of the signal that `a` has sent last.
    double Depart(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
    {
        const auto signal = m_signals.find(Identify(a));
        if (signal == m_signals.end())
        {
            return 1; // it was sent before this model joined
        }
        RisReception reception = m_model->Receive(*signal->second, a, b, true);
        const double gain = std::max(reception.GetMeanGain(), RIS_LEAST_GAIN);
        m_departed = &m_flights[{Identify(a), Identify(b)}];
        m_departed->push_back({std::move(reception), gain});
        return gain;
    }

    void OnPathLoss(Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double lossDb)
    {
        if (m_departed && lossDb > RisGetMaxLossDb(*m_channel))
        {
            m_departed->pop_back(); // the channel drops it
        }
        m_departed = nullptr;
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
        if (auto& flights = m_flights[{Identify(a), Identify(b)}]; flights.empty())
        {
            psd = m_model->Receive(*signal, a, b, true).Apply(*signal);
        }
        else
        {
            psd = flights.front().reception.Apply(*signal);
            *psd /= flights.front().applied;
            flights.pop_front();
        }
        if (!m_other)
        {
            return psd;
        }
        const auto attenuated = signal->Copy();
        attenuated->psd = psd;
        return m_other->CalcRxPowerSpectralDensity(attenuated, a, b);
    }

    SpectrumChannel* m_channel{nullptr}; ///< it owns this model
    Ptr<RisSpectrumPropagationLossModel> m_model;
    SpectrumLoss m_other;
    std::map<const Object*, Ptr<SpectrumSignalParameters>> m_signals; ///< the last of each sender
    mutable std::map<Ends, std::deque<Flight>> m_flights;
    std::deque<Flight>* m_departed{nullptr}; ///< until the channel has traced the last departure
};

void
RisJoinChannels()
{
    SimulationSingleton<Joining>::Get()->scheduled = false;
    // LteHelper's two channels share their fading model, so all chains are read before any is cut.
    std::vector<std::pair<Ptr<SpectrumChannel>, std::vector<SpectrumLoss>>> spectrumChannels;
    for (uint32_t i = 0; i < ChannelList::GetNChannels(); ++i)
    {
        const Ptr<Channel> channel = ChannelList::GetChannel(i);
        if (const auto spectrum = DynamicCast<SpectrumChannel>(channel))
        {
            spectrumChannels.emplace_back(spectrum, GetSpectrumChain(*spectrum));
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

void
RisJoinChannelsSoon()
{
    if (!std::exchange(SimulationSingleton<Joining>::Get()->scheduled, true))
    {
        Simulator::ScheduleNow(&RisJoinChannels);
    }
}

} // namespace ns3
