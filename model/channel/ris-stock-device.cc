// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-device.h"

namespace ns3
{

namespace
{

bool
HasDeviceOf(const Node& node, const RisDeviceAdapter& family)
{
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        if (family.Handles(node.GetDevice(i)))
        {
            return true;
        }
    }
    return false;
}

} // namespace

bool
RisIsBaseStation(const Ptr<NetDevice>& device)
{
    const auto adapter = RisDeviceAdapter::Find(device);
    return adapter && adapter->IsBaseStation(device);
}

std::optional<double>
RisGetCarrier(const Ptr<NetDevice>& device)
{
    const auto adapter = RisDeviceAdapter::Find(device);
    return adapter ? adapter->GetCarrier(device) : std::nullopt;
}

std::optional<double>
RisGetCarrierOn(const Node& node, const std::set<const Channel*>& channels)
{
    std::optional<double> carrier;
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        const auto adapter = RisDeviceAdapter::Find(node.GetDevice(i));
        if (!adapter)
        {
            continue;
        }
        for (const auto& radio : adapter->GetRadios(node.GetDevice(i)))
        {
            // A loss model is not told which of a node's radios is transmitting, but that radio is
            // already in its transmit state when the model is called.
            if (channels.count(PeekPointer(radio.channel)) && (!carrier || radio.sending))
            {
                carrier = radio.carrier;
            }
        }
    }
    return carrier;
}

std::vector<Ptr<NetDevice>>
RisGetPeerDevices(const Ptr<Node>& a, const Ptr<Node>& b)
{
    std::vector<Ptr<NetDevice>> devices;
    for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)})
    {
        for (uint32_t i = 0; own && other && i < own->GetNDevices(); ++i)
        {
            const auto adapter = RisDeviceAdapter::Find(own->GetDevice(i));
            if (adapter && HasDeviceOf(*other, *adapter))
            {
                devices.push_back(own->GetDevice(i));
            }
        }
    }
    return devices;
}

} // namespace ns3
