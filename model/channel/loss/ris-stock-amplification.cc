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

RisStockAmplification::RisStockAmplification(RisScene& scene)
    : m_scene(scene)
{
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
    return adapter &&
           adapter->SetAddedNoise(device, [&](double frequency, const Ptr<Object>& antenna) {
               return GetDensity(m_scene.GetAntennas(device->GetNode()), antenna, frequency);
           });
}

void
RisStockAmplification::SendNoise(const Ptr<SpectrumPhy>& phy,
                                 const SpectrumSignalParameters& signal,
                                 Time end)
{
    const SpectrumValue& sent = *signal.psd;
    Time& covered = m_noiseEnds[{PeekPointer(phy), sent.GetSpectrumModelUid()}];
    const Time start = Max(covered, Simulator::Now());
    if (end <= start || !phy->GetRxSpectrumModel())
    {
        return;
    }
    const double density =
        GetDensity(m_scene.GetAntennas(Ptr<const MobilityModel>(phy->GetMobility())),
                   phy->GetAntenna(),
                   RisGetCentre(sent));
    const auto noise = Create<RisAmplifiedNoise>();
    noise->txPhy = signal.txPhy;
    noise->duration = end - start;
    noise->psd = Create<SpectrumValue>(phy->GetRxSpectrumModel());
    auto value = noise->psd->ValuesBegin();
    for (auto band = noise->psd->ConstBandsBegin(); band != noise->psd->ConstBandsEnd(); ++band)
    {
        *value++ =
            band->fc > sent.ConstBandsBegin()->fl && band->fc < (sent.ConstBandsEnd() - 1)->fh
                ? density
                : 0;
    }
    if (Sum(*noise->psd) > 0)
    {
        covered = end;
        const uint32_t context =
            phy->GetDevice() ? phy->GetDevice()->GetNode()->GetId() : Simulator::GetContext();
        Simulator::ScheduleWithContext(context, start - Simulator::Now(), [phy, noise] {
            // A UE may have tuned to another band meanwhile.
            if (phy->GetRxSpectrumModel() == noise->psd->GetSpectrumModel())
            {
                phy->StartRx(noise);
            }
        });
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
    if (!RisHasAmplifiers(m_scene) || dynamic_cast<const RisPrecodedSignal*>(&signal))
    {
        return;
    }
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
            SendNoise(phy,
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
    if (!RisHasAmplifiers(m_scene) || !from->GetNode() || !to->GetNode())
    {
        return;
    }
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
    const std::pair<const RisArray*, Time> sent(PeekPointer(from), Simulator::Now());
    for (uint32_t i = 0; sent != m_lastSent && i < from->GetNode()->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = from->GetNode()->GetDevice(i);
        const auto adapter = RisDeviceAdapter::Find(device);
        for (const auto& radio :
             adapter ? adapter->GetRadios(device) : std::vector<RisDeviceAdapter::Radio>())
        {
            if (radio.sending && channels.count(PeekPointer(radio.channel)) &&
                std::exchange(m_lastSent, sent) != sent)
            {
                NoteOutput(from, watts, radio.carrier, radio.bandwidth, radio.remaining);
            }
        }
    }
}

} // namespace ns3
