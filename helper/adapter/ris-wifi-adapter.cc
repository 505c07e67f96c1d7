// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/common/ris-compat.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3
{

/// The adapter for ns-3's Wi-Fi devices, on a Yans channel or a spectrum channel.
class RisWifiAdapter : public RisDeviceAdapter
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::RisWifiAdapter")
                                .SetParent<RisDeviceAdapter>()
                                .SetGroupName("Ris")
                                .AddConstructor<RisWifiAdapter>();
        return tid;
    }

    bool Handles(const Ptr<NetDevice>& device) const override
    {
        return bool(Wifi(device));
    }

    bool IsBaseStation(const Ptr<NetDevice>& device) const override
    {
        const Ptr<WifiMac> mac = Wifi(device)->GetMac();
        return mac && mac->GetTypeOfStation() == AP;
    }

    std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const override
    {
        return CarrierOf(*Wifi(device)->GetPhy());
    }

    std::vector<RisStockLink> GetLinks(const Ptr<NetDevice>& transmitter,
                                       const Ptr<NetDevice>& receiver) const override
    {
        const WifiPhy& from = *Wifi(transmitter)->GetPhy();
        const WifiPhy& to = *Wifi(receiver)->GetPhy();
        RisStockLink link =
            MakeLink(CarrierOf(from),
                     DbmToWatts(from.GetTxPowerStart() + from.GetTxGain() + to.GetRxGain()),
                     GetThermalNoise(1e6 * from.GetChannelWidth(), GetOwnNoiseFigureDb(to)),
                     1e6 * from.GetChannelWidth());
        link.receiveGain = std::pow(10.0, to.GetRxGain() / 10);
        link.from.antenna = AntennaOf(from);
        link.to.antenna = AntennaOf(to);
        link.channel = from.GetChannel();
        link.senseThreshold = DbmToWatts(from.GetCcaSensitivityThreshold());
        return {link};
    }

    bool WatchTransmissions(const Ptr<NetDevice>& sender,
                            const Ptr<NetDevice>& peer,
                            std::function<void(const Transmission&)> notify) const override
    {
        for (uint8_t link = 0; link < Wifi(sender)->GetNPhys(); ++link)
        {
            // The PHY keeps this function, which therefore must not keep the devices.
            WifiPhy* const phy = PeekPointer(Wifi(sender)->GetPhy(link));
            const auto onFrame = [phy,
                                  other = PeekPointer(Wifi(peer)),
                                  notify](WifiConstPsduMap frames, WifiTxVector vector, double) {
                const bool broadcast =
                    frames.size() > 1 || frames.begin()->second->GetAddr1().IsGroup();
                if (broadcast || HasAddress(*other, frames.begin()->second->GetAddr1()))
                {
                    notify({WifiPhy::CalculateTxDuration(frames, vector, phy->GetPhyBand()),
                            broadcast});
                }
            };
            phy->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                Callback<void, WifiConstPsduMap, WifiTxVector, double>(onFrame));
        }
        return true;
    }

    bool NeedsAttachment(const Ptr<NetDevice>& device) const override
    {
        return bool(StationMac(device));
    }

    bool IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const override
    {
        const auto station = StationMac(device);
        return station && station->IsAssociated() &&
               station->GetBssid(0) == Mac48Address::ConvertFrom(baseStation->GetAddress());
    }

    bool MayAttach(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const override
    {
        const auto station = StationMac(device);
        return !station || (GetCarrier(device) == GetCarrier(baseStation) &&
                            (station->GetSsid().IsBroadcast() ||
                             station->GetSsid().IsEqual(Wifi(baseStation)->GetMac()->GetSsid())));
    }

    std::vector<Radio> GetRadios(const Ptr<NetDevice>& device) const override
    {
        std::vector<Radio> radios;
        const auto wifi = Wifi(device);
        for (uint8_t link = 0; link < wifi->GetNPhys(); ++link)
        {
            const Ptr<WifiPhy> phy = wifi->GetPhy(link);
            radios.push_back({phy->GetChannel(),
                              CarrierOf(*phy),
                              phy->IsStateTx(),
                              1e6 * phy->GetChannelWidth(),
                              phy->IsStateTx() ? phy->GetDelayUntilIdle() : Time()});
        }
        return radios;
    }

    // A WifiPhy ignores signals below its sensitivity, so the noise goes into its noise figure.
    bool SetAddedNoise(const Ptr<NetDevice>& device, const NoiseDensity& density) const override
    {
        for (uint8_t link = 0; link < Wifi(device)->GetNPhys(); ++link)
        {
            const Ptr<WifiPhy> phy = Wifi(device)->GetPhy(link);
            const double own = GetOwnNoiseFigureDb(*phy);
            const double added =
                density(CarrierOf(*phy), AntennaOf(*phy)) * std::pow(10.0, phy->GetRxGain() / 10);
            phy->SetRxNoiseFigure(own + 10 * std::log10(1 + added / GetThermalNoise(1, own)));
            m_noiseFigures[PeekPointer(phy)] = {own, RisGetNoiseFigureDb(*phy)};
        }
        return true;
    }

  private:
    /// The noise figure that the script has set.
    double GetOwnNoiseFigureDb(const WifiPhy& phy) const
    {
        const auto found = m_noiseFigures.find(&phy);
        const double present = RisGetNoiseFigureDb(phy);
        return found != m_noiseFigures.end() && found->second.second == present
                   ? found->second.first
                   : present;
    }

    static Ptr<WifiNetDevice> Wifi(const Ptr<NetDevice>& device)
    {
        return DynamicCast<WifiNetDevice>(device);
    }

    static Ptr<StaWifiMac> StationMac(const Ptr<NetDevice>& device)
    {
        return DynamicCast<StaWifiMac>(Wifi(device)->GetMac());
    }

    static Ptr<Object> AntennaOf(const WifiPhy& phy)
    {
        const auto* spectrum = dynamic_cast<const SpectrumWifiPhy*>(&phy);
        return spectrum ? Ptr<Object>(spectrum->GetAntenna()) : nullptr;
    }

    /// A multi-link device has an address on each link.
    static bool HasAddress(const WifiNetDevice& device, Mac48Address address)
    {
        for (uint8_t link = 0; device.GetNPhys() > 1 && link < device.GetNPhys(); ++link)
        {
            if (device.GetMac()->GetFrameExchangeManager(link)->GetAddress() == address)
            {
                return true;
            }
        }
        return device.GetMac()->GetAddress() == address;
    }

    static double CarrierOf(const WifiPhy& phy)
    {
        return 1e6 * static_cast<double>(phy.GetFrequency());
    }

    /// Of each PHY that has been given noise: its own noise figure and the raised one, in dB.
    mutable std::map<const WifiPhy*, std::pair<double, double>> m_noiseFigures;
};

NS_OBJECT_ENSURE_REGISTERED(RisWifiAdapter);

} // namespace ns3
