// SPDX-License-Identifier: GPL-2.0-only

#include "ris-compat.h"

#include "ris-constants.h"

#include "ns3/hybrid-buildings-propagation-loss-model.h"
#include "ns3/interference-helper.h"
#include "ns3/itu-r-1411-los-propagation-loss-model.h"
#include "ns3/itu-r-1411-nlos-over-rooftop-propagation-loss-model.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

using Condition = ChannelCondition::LosConditionValue;

/**
 * Gives access to a non-public member, using the fact that C++ does not check access in the
 * arguments of an explicit instantiation. Each instantiation of this template defines
 * MemberOf(Name()), which returns the pointer to the member.
 */
template <class Name, typename Name::Type MEMBER>
struct Expose
{
    friend typename Name::Type MemberOf(Name)
    {
        return MEMBER;
    }
};

struct Next
{
    using Type = Ptr<SpectrumPropagationLossModel> SpectrumPropagationLossModel::*;
    friend Type MemberOf(Next);
};

struct NextPhased
{
    using Type =
        Ptr<PhasedArraySpectrumPropagationLossModel> PhasedArraySpectrumPropagationLossModel::*;
    friend Type MemberOf(NextPhased);
};

struct ReceiversByModel
{
    using Type = RxSpectrumModelInfoMap_t MultiModelSpectrumChannel::*;
    friend Type MemberOf(ReceiversByModel);
};

struct Receivers
{
    using Type = SingleModelSpectrumChannel::PhyList SingleModelSpectrumChannel::*;
    friend Type MemberOf(Receivers);
};

struct BeamIsValid
{
    using Type = bool PhasedArrayModel::*;
    friend Type MemberOf(BeamIsValid);
};

struct Delay
{
    using Type = Ptr<PropagationDelayModel> SpectrumChannel::*;
    friend Type MemberOf(Delay);
};

struct MaxLoss
{
    using Type = double SpectrumChannel::*;
    friend Type MemberOf(MaxLoss);
};

using GainTrace = TracedCallback<Ptr<const MobilityModel>,
                                 Ptr<const MobilityModel>,
                                 double,
                                 double,
                                 double,
                                 double>;
using LossTrace = TracedCallback<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>;
using SignalTrace = TracedCallback<Ptr<SpectrumSignalParameters>>;

size_t CountSinks(const GainTrace& trace);
size_t CountSinks(const LossTrace& trace);
size_t CountSinks(const SignalTrace& trace);

/// Defines one of those functions, in the way that Expose does.
template <class Trace, auto CALLBACKS>
struct ExposeSinks
{
    friend size_t CountSinks(const Trace& trace)
    {
        return (trace.*CALLBACKS).size();
    }
};

/// A channel's traces are protected.
struct ChannelTraces : SpectrumChannel
{
    static size_t CountAllSinks(const SpectrumChannel& channel)
    {
        return CountSinks(channel.*&ChannelTraces::m_gainTrace) +
               CountSinks(channel.*&ChannelTraces::m_pathLossTrace) +
               CountSinks(channel.*&ChannelTraces::m_txSigParamsTrace);
    }
};

struct Deviation
{
    using Type = double (ThreeGppPropagationLossModel::*)(Ptr<MobilityModel>,
                                                          Ptr<MobilityModel>,
                                                          Condition) const;
    friend Type MemberOf(Deviation);
};

struct Correlation
{
    using Type = double (ThreeGppPropagationLossModel::*)(Condition) const;
    friend Type MemberOf(Correlation);
};

struct Interference
{
    using Type = Ptr<InterferenceHelper> WifiPhy::*;
    friend Type MemberOf(Interference);
};

struct NoiseFigure
{
    using Type = double InterferenceHelper::*;
    friend Type MemberOf(NoiseFigure);
};

struct Hybrid
{
    using Type = double HybridBuildingsPropagationLossModel::*;
    friend Type MemberOf(Hybrid);
};

struct Rooftop
{
    using Type = double ItuR1411NlosOverRooftopPropagationLossModel::*;
    friend Type MemberOf(Rooftop);
};

struct Street
{
    using Type = double ItuR1411LosPropagationLossModel::*;
    friend Type MemberOf(Street);
};

template struct ExposeSinks<GainTrace, &GainTrace::m_callbackList>;
template struct ExposeSinks<LossTrace, &LossTrace::m_callbackList>;
template struct ExposeSinks<SignalTrace, &SignalTrace::m_callbackList>;
template struct Expose<Hybrid, &HybridBuildingsPropagationLossModel::m_frequency>;
template struct Expose<Rooftop, &ItuR1411NlosOverRooftopPropagationLossModel::m_frequency>;
template struct Expose<Street, &ItuR1411LosPropagationLossModel::m_lambda>;
template struct Expose<Interference, &WifiPhy::m_interference>;
template struct Expose<NoiseFigure, &InterferenceHelper::m_noiseFigure>;
template struct Expose<Next, &SpectrumPropagationLossModel::m_next>;
template struct Expose<NextPhased, &PhasedArraySpectrumPropagationLossModel::m_next>;
template struct Expose<ReceiversByModel, &MultiModelSpectrumChannel::m_rxSpectrumModelInfoMap>;
template struct Expose<Receivers, &SingleModelSpectrumChannel::m_phyList>;
template struct Expose<BeamIsValid, &PhasedArrayModel::m_isBfVectorValid>;
template struct Expose<Delay, &SpectrumChannel::m_propagationDelay>;
template struct Expose<MaxLoss, &SpectrumChannel::m_maxLossDb>;
template struct Expose<Deviation, &ThreeGppPropagationLossModel::GetShadowingStd>;
template struct Expose<Correlation, &ThreeGppPropagationLossModel::GetShadowingCorrelationDistance>;

} // namespace

Ptr<SpectrumPropagationLossModel>
RisGetNext(const SpectrumPropagationLossModel& model)
{
    return model.*MemberOf(Next());
}

Ptr<PhasedArraySpectrumPropagationLossModel>
RisGetNext(const PhasedArraySpectrumPropagationLossModel& model)
{
    return model.*MemberOf(NextPhased());
}

std::vector<Ptr<SpectrumPhy>>
RisGetReceivers(const SpectrumChannel& channel)
{
    if (const auto* single = dynamic_cast<const SingleModelSpectrumChannel*>(&channel))
    {
        return single->*MemberOf(Receivers());
    }
    std::vector<Ptr<SpectrumPhy>> phys;
    if (const auto* multi = dynamic_cast<const MultiModelSpectrumChannel*>(&channel))
    {
        for (const auto& [model, receivers] : multi->*MemberOf(ReceiversByModel()))
        {
            phys.insert(phys.end(), receivers.m_rxPhys.begin(), receivers.m_rxPhys.end());
        }
    }
    return phys;
}

bool
RisHasBeam(const PhasedArrayModel& array)
{
    return array.*MemberOf(BeamIsValid());
}

Ptr<PropagationDelayModel>
RisGetDelayModel(const SpectrumChannel& channel)
{
    return channel.*MemberOf(Delay());
}

double
RisGetMaxLossDb(const SpectrumChannel& channel)
{
    return channel.*MemberOf(MaxLoss());
}

size_t
RisCountTraceSinks(const SpectrumChannel& channel)
{
    return ChannelTraces::CountAllSinks(channel);
}

bool
RisHasTransmitFilter(SpectrumChannel& channel)
{
#if RIS_NS3_RELEASE >= 39
    return bool(channel.GetSpectrumTransmitFilter());
#else
    return false;
#endif
}

double
RisGetNoiseFigureDb(const WifiPhy& phy)
{
    return 10 * std::log10(*(phy.*MemberOf(Interference())).*MemberOf(NoiseFigure()));
}

std::optional<double>
RisGetHiddenFrequency(const Object& model)
{
    if (const auto* hybrid = dynamic_cast<const HybridBuildingsPropagationLossModel*>(&model))
    {
        return hybrid->*MemberOf(Hybrid());
    }
    if (const auto* rooftop =
            dynamic_cast<const ItuR1411NlosOverRooftopPropagationLossModel*>(&model))
    {
        return rooftop->*MemberOf(Rooftop());
    }
    if (const auto* street = dynamic_cast<const ItuR1411LosPropagationLossModel*>(&model))
    {
        return std::round(RIS_SPEED_OF_LIGHT / street->*MemberOf(Street()));
    }
    return {};
}

RisShadowingStatistics
RisGetShadowingStatistics(const ThreeGppPropagationLossModel& model,
                          Ptr<MobilityModel> a,
                          Ptr<MobilityModel> b,
                          Condition condition)
{
    return {(model.*MemberOf(Deviation()))(a, b, condition),
            (model.*MemberOf(Correlation()))(condition)};
}

} // namespace ns3
