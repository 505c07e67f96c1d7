// SPDX-License-Identifier: GPL-2.0-only

#include "ris-cell-channel.h"

#include "../common/ris-compat.h"
#include "ris-net-device.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisCellChannel");
NS_OBJECT_ENSURE_REGISTERED(RisCellChannel);

TypeId
RisCellChannel::GetTypeId()
{
    // The TypeId's parent is Channel, not SpectrumChannel. A Config path that matches all spectrum
    // channels therefore skips this view and does not trace each signal twice.
    static TypeId tid =
        TypeId("ns3::RisCellChannel")
            .SetParent<Channel>()
            .SetGroupName("Ris")
            .AddAttribute("MaxLossDb",
                          "The loss in dB above which a signal is not delivered. A change is "
                          "passed on to the shared spectrum channel.",
                          DoubleValue(1e9),
                          MakeDoubleAccessor(&RisCellChannel::m_maxLossDb),
                          MakeDoubleChecker<double>())
            .AddTraceSource("Gain",
                            "Repeats the Gain trace of the shared spectrum channel.",
                            MakeTraceSourceAccessor(&RisCellChannel::m_gainTrace),
                            "ns3::SpectrumChannel::GainTracedCallback")
            .AddTraceSource("PathLoss",
                            "Repeats the PathLoss trace of the shared spectrum channel.",
                            MakeTraceSourceAccessor(&RisCellChannel::m_pathLossTrace),
                            "ns3::SpectrumChannel::LossTracedCallback")
            .AddTraceSource("TxSigParams",
                            "Repeats the TxSigParams trace of the shared spectrum channel.",
                            MakeTraceSourceAccessor(&RisCellChannel::m_txSigParamsTrace),
                            "ns3::SpectrumChannel::SignalParametersTracedCallback");
    return tid;
}

RisCellChannel::RisCellChannel() = default;
RisCellChannel::~RisCellChannel() = default;

template <class... Arguments>
void
RisCellChannel::Relay(const std::string& name, TracedCallback<Arguments...>& trace)
{
    m_shared->TraceConnectWithoutContext(
        name,
        Callback<void, Arguments...>([self = Ptr<RisCellChannel>(this),
                                      &trace](Arguments... arguments) { trace(arguments...); }));
}

void
RisCellChannel::Attach(Ptr<RisNetDevice> transmitter, Ptr<SpectrumChannel> shared)
{
    NS_LOG_FUNCTION(this << transmitter << shared);
    m_transmitter = transmitter;
    m_shared = shared;
    m_passedMaxLossDb = m_maxLossDb;
    Relay("Gain", m_gainTrace);
    Relay("PathLoss", m_pathLossTrace);
    Relay("TxSigParams", m_txSigParamsTrace);
}

void
RisCellChannel::PassOnSettings()
{
    if (const auto delay = std::exchange(m_propagationDelay, nullptr);
        delay && !RisGetDelayModel(*m_shared))
    {
        m_shared->SetPropagationDelayModel(delay);
    }
    if (m_propagationLoss)
    {
        m_shared->AddPropagationLossModel(std::exchange(m_propagationLoss, nullptr));
    }
    if (m_spectrumPropagationLoss)
    {
        m_shared->AddSpectrumPropagationLossModel(
            std::exchange(m_spectrumPropagationLoss, nullptr));
    }
    if (std::exchange(m_passedMaxLossDb, m_maxLossDb) != m_maxLossDb)
    {
        m_shared->SetAttribute("MaxLossDb", DoubleValue(m_maxLossDb));
    }
}

size_t
RisCellChannel::GetNDevices() const
{
    return m_transmitter ? 1 + m_transmitter->GetLinks().size() : 0;
}

Ptr<NetDevice>
RisCellChannel::GetDevice(size_t index) const
{
    return index == 0 ? m_transmitter : m_transmitter->GetLinks().at(index - 1)->GetReceiver();
}

void
RisCellChannel::StartTx(Ptr<SpectrumSignalParameters> params)
{
    m_shared->StartTx(params);
}

void
RisCellChannel::AddRx(Ptr<SpectrumPhy> phy)
{
    m_shared->AddRx(phy);
}

void
RisCellChannel::RemoveRx(Ptr<SpectrumPhy> phy)
{
    m_shared->RemoveRx(phy);
}

void
RisCellChannel::DoDispose()
{
    m_transmitter = nullptr;
    m_shared = nullptr;
    MultiModelSpectrumChannel::DoDispose();
}

} // namespace ns3
