// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TEST_STOCK_H
#define RIS_TEST_STOCK_H

// Stock Wi-Fi and LTE devices for tests, and what they hear.

#include "ris-test-scene.h"

#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/ris-propagation-loss-model.h"
#include "ns3/ris-spectrum-propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/ssid.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{

/// 802.11a at 6 Mbit/s and 16 dBm, on a Yans or a spectrum channel.
class RisTestWifi
{
  public:
    static constexpr double CARRIER = 5.18e9;

    /// @param loss null for the scene's
    explicit RisTestWifi(bool spectrum, Ptr<PropagationLossModel> loss = nullptr)
        : m_phy(spectrum ? static_cast<WifiPhyHelper&>(m_spectrumPhy) : m_yansPhy)
    {
        const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
        if (spectrum)
        {
            spectrumChannel = CreateObject<MultiModelSpectrumChannel>();
            spectrumChannel->SetPropagationDelayModel(delay);
            loss ? spectrumChannel->AddPropagationLossModel(loss)
                 : spectrumChannel->AddSpectrumPropagationLossModel(
                       CreateObject<RisSpectrumPropagationLossModel>());
            m_spectrumPhy.SetChannel(spectrumChannel);
        }
        else
        {
            const auto channel = CreateObject<YansWifiChannel>();
            channel->SetPropagationDelayModel(delay);
            channel->SetPropagationLossModel(
                loss ? loss : Ptr<PropagationLossModel>(CreateObject<RisPropagationLossModel>()));
            m_yansPhy.SetChannel(channel);
        }
        m_phy.Set("TxPowerStart", DoubleValue(16));
        m_phy.Set("TxPowerEnd", DoubleValue(16));
        m_phy.DisablePreambleDetectionModel();
        m_wifi.SetStandard(WIFI_STANDARD_80211a);
        m_wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    }

    /// Gives the spectrum PHY of a device this antenna.
    static void SetAntenna(Ptr<NetDevice> device, Ptr<AntennaModel> antenna)
    {
        DynamicCast<SpectrumWifiPhy>(DynamicCast<WifiNetDevice>(device)->GetPhy())
            ->SetAntenna(antenna);
    }

    NetDeviceContainer Adhoc(const NodeContainer& nodes)
    {
        return m_wifi.Install(m_phy, WifiMacHelper(), nodes);
    }

    /// With a beacon every 10 ms, so that stations associate within 50 ms.
    NetDeviceContainer AccessPoints(const NodeContainer& nodes, const std::string& ssid = "ris")
    {
        WifiMacHelper mac;
        mac.SetType("ns3::ApWifiMac",
                    "Ssid",
                    SsidValue(Ssid(ssid)),
                    "BeaconInterval",
                    TimeValue(MicroSeconds(10240)));
        return m_wifi.Install(m_phy, mac, nodes);
    }

    NetDeviceContainer Stations(const NodeContainer& nodes, const std::string& ssid = "ris")
    {
        WifiMacHelper mac;
        mac.SetType("ns3::StaWifiMac",
                    "Ssid",
                    SsidValue(Ssid(ssid)),
                    "WaitBeaconTimeout",
                    TimeValue(MilliSeconds(22)));
        return m_wifi.Install(m_phy, mac, nodes);
    }

    /// Calls `function` with the frame and its power and noise, for each that the device decodes.
    template <class Function>
    static void Listen(Ptr<NetDevice> device, Function function)
    {
        RisListen<Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm, uint16_t>(
            DynamicCast<WifiNetDevice>(device)->GetPhy(),
            "MonitorSnifferRx",
            [function](Ptr<const Packet> frame,
                       uint16_t,
                       const WifiTxVector&,
                       MpduInfo,
                       SignalNoiseDbm level,
                       uint16_t) { function(frame, level); });
    }

    /// The power in dBm at which `to` hears a broadcast; NaN if it does not. It takes 6 ms.
    static double Hear(Ptr<NetDevice> from, Ptr<NetDevice> to)
    {
        const auto heard = std::make_shared<double>(NAN);
        Listen(to, [heard](Ptr<const Packet>, SignalNoiseDbm level) { *heard = level.signal; });
        RisTestScene::Advance(MilliSeconds(1));
        from->Send(Create<Packet>(100), Mac48Address::GetBroadcast(), 1);
        RisTestScene::Advance(MilliSeconds(5));
        return *heard;
    }

    Ptr<SpectrumChannel> spectrumChannel; ///< null with Yans

  private:
    YansWifiPhyHelper m_yansPhy;
    SpectrumWifiPhyHelper m_spectrumPhy;
    WifiPhyHelper& m_phy;
    WifiHelper m_wifi;
};

/// Calls `function` with the RSRP in dBm, at each report of a UE.
template <class Function>
void
RisListenToRsrp(Ptr<NetDevice> ue, Function function)
{
    RisListen<uint16_t, uint16_t, double, double, uint8_t>(
        DynamicCast<LteUeNetDevice>(ue)->GetPhy(),
        "ReportCurrentCellRsrpSinr",
        [function](uint16_t, uint16_t, double watts, double, uint8_t) {
            function(RisTestScene::Db(watts) + 30);
        });
}

} // namespace ns3

#endif // RIS_TEST_STOCK_H
