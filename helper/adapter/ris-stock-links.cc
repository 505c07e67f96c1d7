// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-links.h"

#include "../../model/channel/ris-stock-device.h"
#include "../../model/common/ris-compat.h"

#include "ns3/double.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/lte-ue-rrc.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <algorithm>

namespace ns3
{

namespace
{

double
Watts(double dbm)
{
    return std::pow(10.0, dbm / 10 - 3);
}

double
ThermalNoise(double bandwidth, double noiseFigureDb)
{
    constexpr double THERMAL_DBM_PER_HZ = -174;
    return Watts(THERMAL_DBM_PER_HZ + noiseFigureDb) * bandwidth;
}

void
DescribeWifi(RisStockLink& link, const WifiPhy& sender, const WifiPhy& listener)
{
    link.power = Watts(sender.GetTxPowerStart() + sender.GetTxGain() + listener.GetRxGain());
    link.noise = ThermalNoise(1e6 * sender.GetChannelWidth(), RisGetNoiseFigureDb(listener));
}

void
DescribeLte(RisStockLink& link, const LteEnbNetDevice& enb, const LteUeNetDevice& ue)
{
    constexpr double RESOURCE_BLOCK_HZ = 180e3;
    link.power = Watts(enb.GetPhy()->GetTxPower());
    link.noise =
        ThermalNoise(enb.GetDlBandwidth() * RESOURCE_BLOCK_HZ, ue.GetPhy()->GetNoiseFigure());
}

Ptr<StaWifiMac>
GetStationMac(const Ptr<NetDevice>& device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? DynamicCast<StaWifiMac>(wifi->GetMac()) : nullptr;
}

bool
IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation)
{
    const auto enb = DynamicCast<LteEnbNetDevice>(baseStation);
    if (const auto ue = DynamicCast<LteUeNetDevice>(device))
    {
        return enb && enb->HasCellId(ue->GetRrc()->GetCellId());
    }
    const auto station = GetStationMac(device);
    return station && station->IsAssociated() && RisIsWifi(baseStation) &&
           station->GetBssid(0) == Mac48Address::ConvertFrom(baseStation->GetAddress());
}

/// Lower is better: first the kind of device, then the network's name and channel, then the
/// distance.
std::tuple<bool, bool, double>
Rank(const Ptr<NetDevice>& device, const Ptr<NetDevice>& candidate)
{
    const auto place = [](const Ptr<NetDevice>& end) {
        const auto mobility = end->GetNode()->GetObject<MobilityModel>();
        if (!mobility)
        {
            RisFail("node " + std::to_string(end->GetNode()->GetId()) + " has no MobilityModel");
        }
        return mobility->GetPosition();
    };
    const auto station = GetStationMac(device);
    const auto wifi = DynamicCast<WifiNetDevice>(candidate);
    const bool foreign = station && wifi &&
                         (RisGetCarrier(device) != RisGetCarrier(candidate) ||
                          !(station->GetSsid().IsBroadcast() ||
                            station->GetSsid().IsEqual(wifi->GetMac()->GetSsid())));
    return {RisIsWifi(device) != RisIsWifi(candidate),
            foreign,
            CalculateDistance(place(device), place(candidate))};
}

} // namespace

RisStockLink
RisDescribeLink(const Ptr<NetDevice>& transmitter, const Ptr<NetDevice>& receiver, double weight)
{
    RisStockLink link{transmitter->GetNode(), receiver->GetNode()};
    link.weight = weight;
    const auto enb = DynamicCast<LteEnbNetDevice>(transmitter);
    const auto ue = DynamicCast<LteUeNetDevice>(receiver);
    if (RisIsWifi(transmitter) && RisIsWifi(receiver))
    {
        DescribeWifi(link,
                     *DynamicCast<WifiNetDevice>(transmitter)->GetPhy(),
                     *DynamicCast<WifiNetDevice>(receiver)->GetPhy());
    }
    else if (enb && ue)
    {
        DescribeLte(link, *enb, *ue);
    }
    else
    {
        RisFail("the optimizer knows no link from a " + transmitter->GetInstanceTypeId().GetName() +
                " to a " + receiver->GetInstanceTypeId().GetName() +
                "; describe it to RisController::AddStockLink");
    }
    link.frequency = *RisGetCarrier(transmitter);
    return link;
}

Ptr<NetDevice>
RisFindServingDevice(const Ptr<NetDevice>& device, const std::vector<Ptr<NetDevice>>& candidates)
{
    const auto serves = [&device](const Ptr<NetDevice>& other) {
        return IsAttached(device, other);
    };
    if (const auto found = std::find_if(candidates.begin(), candidates.end(), serves);
        found != candidates.end())
    {
        return *found;
    }
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (serves((*node)->GetDevice(i)))
            {
                return (*node)->GetDevice(i);
            }
        }
    }
    std::vector<Ptr<NetDevice>> ranked = candidates;
    std::stable_sort(ranked.begin(), ranked.end(), [&](const auto& a, const auto& b) {
        return Rank(device, a) < Rank(device, b);
    });
    if (!GetStationMac(device) && !RisIsLte(device))
    {
        return ranked.front();
    }
    // The surface may be the only way, and the nearest may be off or out of its reach. So each that
    // could serve the device gets a turn, which is long enough for two beacons and the association.
    constexpr int64_t TURN_MS = 250;
    const auto eligible = std::count_if(ranked.begin(), ranked.end(), [&](const auto& candidate) {
        const auto [otherKind, foreign, distance] = Rank(device, candidate);
        return !otherKind && !foreign && RisIsBaseStation(candidate);
    });
    return ranked[Simulator::Now().GetMilliSeconds() / TURN_MS % std::max<int64_t>(eligible, 1)];
}

} // namespace ns3
