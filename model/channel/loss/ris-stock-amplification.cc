// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-amplification.h"

#include "../../common/ris-compat.h"
#include "../ris-amplifiers.h"
#include "../ris-scene-state.h"
#include "ris-reception.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-phy.h"

namespace ns3
{

namespace
{

/// Noise that a PHY gets as a signal comes in pieces of at most this many microseconds, so that it
/// follows the surfaces' gains during a long signal.
constexpr int64_t LONGEST_NOISE_US = 1000;

} // namespace

RisStockAmplification::RisStockAmplification(RisScene& scene)
    : m_scene(scene)
{
}

bool
RisStockAmplification::MayAmplify() const
{
    return !m_channels.empty() || RisHasAmplifiers(m_scene);
}

double
RisStockAmplification::GetDensity(const Ptr<RisArray>& own,
                                  const Ptr<Object>& antenna,
                                  double frequency)
{
    const auto view = RisSceneState::Of(m_scene).GetView(own,
                                                         DynamicCast<AntennaModel>(antenna),
                                                         m_scene.GetFrequency());
    return m_scene.GetAmplifiedNoise(view, frequency).trace().real() / view->GetNElements();
}

bool
RisStockAmplification::RaiseNoiseFloor(const Ptr<NetDevice>& device)
{
    const auto adapter = RisDeviceAdapter::Find(device);
    if (!adapter)
    {
        return false;
    }
    const std::vector<RisDeviceAdapter::Radio> radios = adapter->GetRadios(device);
    return adapter->SetAddedNoise(device, [&](double carrier, const Ptr<Object>& antenna) {
        const bool elsewhere = std::any_of(radios.begin(), radios.end(), [&](const auto& radio) {
            return radio.carrier == carrier && !m_channels.count(PeekPointer(radio.channel));
        });
        return elsewhere ? 0 : GetDensity(m_scene.GetAntennas(device->GetNode()), antenna, carrier);
    });
}

void
RisStockAmplification::RequestNoise(const Ptr<SpectrumPhy>& phy,
                                    const SpectrumSignalParameters& signal,
                                    Time end)
{
    const Ptr<const SpectrumModel> model = phy->GetRxSpectrumModel();
    if (!model)
    {
        return;
    }
    if (phy->GetInstanceTypeId().GetName() == "ns3::RemSpectrumPhy")
    {
        return RisWarn("LTE's radio environment map counts only LTE's own signals, so its SINR "
                       "lacks the noise of active surfaces; measure it at UEs");
    }
    const SpectrumValue& sent = *signal.psd;
    const double centre = RisGetCentre(sent);
    std::vector<NoiseBand>& noise = m_noise[{PeekPointer(phy), model->GetUid()}];
    noise.resize(model->GetNumBands());
    bool starts = false;
    auto band = model->Begin();
    for (NoiseBand& own : noise)
    {
        if (band->fc > sent.ConstBandsBegin()->fl && band->fc < (sent.ConstBandsEnd() - 1)->fh)
        {
            starts = starts || own.neededUntil <= Simulator::Now();
            own.neededUntil = Max(own.neededUntil, end);
            own.frequency = centre;
        }
        ++band;
    }
    if (starts)
    {
        const uint32_t context =
            phy->GetDevice() ? phy->GetDevice()->GetNode()->GetId() : Simulator::GetContext();
        Simulator::ScheduleWithContext(
            context,
            Time(),
            [this, kept = Ptr(&m_scene), phy, sender = signal.txPhy] { SendNoise(phy, sender); });
    }
}

void
RisStockAmplification::SendNoise(const Ptr<SpectrumPhy>& phy, const Ptr<SpectrumPhy>& sender)
{
    // A UE may have tuned to another band meanwhile.
    const Ptr<const SpectrumModel> model = phy->GetRxSpectrumModel();
    const auto found = model ? m_noise.find({PeekPointer(phy), model->GetUid()}) : m_noise.end();
    if (found == m_noise.end())
    {
        return;
    }
    const Time now = Simulator::Now();
    const auto isDue = [now](const NoiseBand& band) {
        return band.sentUntil <= now && band.neededUntil > now;
    };
    Time end = now + MicroSeconds(LONGEST_NOISE_US);
    for (const NoiseBand& band : found->second)
    {
        end = isDue(band) ? Min(end, band.neededUntil) : end;
    }
    const auto noise = Create<RisAmplifiedNoise>();
    noise->txPhy = sender;
    noise->duration = end - now;
    noise->psd = Create<SpectrumValue>(model);
    const auto antennas = m_scene.GetAntennas(Ptr<const MobilityModel>(phy->GetMobility()));
    std::map<double, double> densities; // by frequency
    auto value = noise->psd->ValuesBegin();
    for (NoiseBand& band : found->second)
    {
        if (isDue(band))
        {
            const auto [density, isNew] = densities.emplace(band.frequency, 0);
            if (isNew)
            {
                density->second = GetDensity(antennas, phy->GetAntenna(), band.frequency);
            }
            *value = density->second;
            band.sentUntil = end;
        }
        ++value;
    }
    if (Sum(*noise->psd) > 0)
    {
        phy->StartRx(noise);
    }
    if (!densities.empty())
    {
        Simulator::Schedule(end - now,
                            [this, kept = Ptr(&m_scene), phy, sender] { SendNoise(phy, sender); });
    }
}

void
RisStockAmplification::NoteOutput(const Ptr<RisArray>& from,
                                  double watts,
                                  double frequency,
                                  double bandwidth,
                                  Time duration)
{
    for (const RisAmplifiers& amplifiers : RisListAmplifiers(m_scene))
    {
        const Eigen::MatrixXcd hop =
            RisSceneState::Of(m_scene).GetDrawnGain(from, amplifiers.surface, frequency);
        const Eigen::VectorXd incident =
            hop.cwiseAbs2().rowwise().mean() * (watts * amplifiers.surface->Reflects(false));
        RisSceneState::NoteOutput(*amplifiers.surface,
                                  amplifiers.GetOutput(incident, bandwidth),
                                  duration);
    }
}

void
RisStockAmplification::OnSignal(SpectrumChannel& channel, const SpectrumSignalParameters& signal)
{
    // RisMedium does this for the module's own devices.
    if (!MayAmplify() || dynamic_cast<const RisPrecodedSignal*>(&signal))
    {
        return;
    }
    m_channels.insert(&channel);
    const Ptr<MobilityModel> sender = signal.txPhy->GetMobility();
    const SpectrumValue& psd = *signal.psd;
    const double watts = Integral(psd);
    const double peak = *std::max_element(psd.ConstValuesBegin(), psd.ConstValuesEnd());
    const auto from =
        RisSceneState::Of(m_scene).GetView(m_scene.GetAntennas(Ptr<const MobilityModel>(sender)),
                                           signal.txAntenna,
                                           m_scene.GetFrequency());
    NoteOutput(from, watts, RisGetCentre(psd), peak > 0 ? watts / peak : 0, signal.duration);

    const Ptr<PropagationDelayModel> delays = RisGetDelayModel(channel);
    const std::vector<Ptr<SpectrumPhy>> receivers = RisGetReceivers(channel);
    if (receivers.empty() && channel.GetNDevices() > 0)
    {
        RisFail("the noise of an active surface cannot reach the PHYs of a " +
                channel.GetInstanceTypeId().GetName() + "; use one of ns-3's spectrum channels");
    }
    for (const Ptr<SpectrumPhy>& phy : receivers)
    {
        if (phy != signal.txPhy && phy->GetMobility() && !RaiseNoiseFloor(phy->GetDevice()))
        {
            RequestNoise(phy,
                         signal,
                         Simulator::Now() + signal.duration +
                             (delays ? delays->GetDelay(sender, phy->GetMobility()) : Time()));
        }
    }
}

void
RisStockAmplification::OnReception(const Ptr<RisArray>& from,
                                   const Ptr<RisArray>& to,
                                   double watts,
                                   const std::set<const Channel*>& channels)
{
    if (!MayAmplify() || !from->GetNode() || !to->GetNode())
    {
        return;
    }
    m_channels.insert(channels.begin(), channels.end());
    bool heard = false;
    for (uint32_t i = 0; i < to->GetNode()->GetNDevices(); ++i)
    {
        heard = RaiseNoiseFloor(to->GetNode()->GetDevice(i)) || heard;
    }
    if (!heard && to->GetNode()->GetNDevices() > 0)
    {
        RisFail("the noise of an active surface cannot reach the devices of node " +
                std::to_string(to->GetNode()->GetId()) +
                "; use a spectrum channel, or write a RisDeviceAdapter with SetAddedNoise");
    }
    // A frame counts once, however many receivers it has, and however often a script asks for a
    // gain.
    for (uint32_t i = 0; i < from->GetNode()->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = from->GetNode()->GetDevice(i);
        const auto adapter = RisDeviceAdapter::Find(device);
        const auto radios =
            adapter ? adapter->GetRadios(device) : std::vector<RisDeviceAdapter::Radio>();
        for (size_t r = 0; r < radios.size(); ++r)
        {
            const RisDeviceAdapter::Radio& radio = radios[r];
            const Time end = Simulator::Now() + radio.remaining;
            if (radio.sending && channels.count(PeekPointer(radio.channel)) &&
                std::exchange(m_frameEnds[{PeekPointer(device), r}], end) != end)
            {
                NoteOutput(from, watts, radio.carrier, radio.bandwidth, radio.remaining);
            }
        }
    }
}

} // namespace ns3
