// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-device.h"

#include "ns3/channel.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-spectrum-value-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

bool
RisIsA(const Ptr<const Object>& object, const std::string& type)
{
    TypeId wanted;
    return object && TypeId::LookupByNameFailSafe(type, &wanted) &&
           (object->GetInstanceTypeId() == wanted || object->GetInstanceTypeId().IsChildOf(wanted));
}

bool
RisIsBaseStation(const Ptr<NetDevice>& device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? wifi->GetMac() && wifi->GetMac()->GetTypeOfStation() == AP
                : bool(DynamicCast<LteEnbNetDevice>(device));
}

bool
RisIsWifi(const Ptr<NetDevice>& device)
{
    return bool(DynamicCast<WifiNetDevice>(device));
}

bool
RisIsLte(const Ptr<NetDevice>& device)
{
    return bool(DynamicCast<LteNetDevice>(device));
}

std::optional<double>
RisGetCarrier(const Ptr<NetDevice>& device)
{
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        return 1e6 * static_cast<double>(wifi->GetPhy()->GetFrequency());
    }
    if (const auto enb = DynamicCast<LteEnbNetDevice>(device))
    {
        return LteSpectrumValueHelper::GetCarrierFrequency(enb->GetDlEarfcn());
    }
    return {};
}

std::optional<double>
RisGetWifiCarrier(const Node& node, const std::set<const Channel*>& channels)
{
    std::optional<double> carrier;
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        const auto wifi = DynamicCast<WifiNetDevice>(node.GetDevice(i));
        for (uint8_t link = 0; wifi && link < wifi->GetNPhys(); ++link)
        {
            const auto phy = wifi->GetPhy(link);
            const double frequency = 1e6 * static_cast<double>(phy->GetFrequency());
            // A loss model is not told which of a node's PHYs sends. It is in the state TX by now.
            if (channels.count(PeekPointer(phy->GetChannel())) && (!carrier || phy->IsStateTx()))
            {
                carrier = frequency;
            }
        }
    }
    return carrier;
}

bool
RisHasDevice(const Ptr<Node>& node, bool (*test)(const Ptr<NetDevice>&))
{
    for (uint32_t i = 0; node && i < node->GetNDevices(); ++i)
    {
        if (test(node->GetDevice(i)))
        {
            return true;
        }
    }
    return false;
}

} // namespace ns3
