// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_DEVICE_H
#define RIS_STOCK_DEVICE_H

// What the channel has to know of stock Wi-Fi and LTE devices.

#include "ns3/net-device.h"
#include "ns3/node.h"

#include <optional>
#include <set>

namespace ns3
{

/// Whether the object's type has this name, or derives from the one that has.
bool RisIsA(const Ptr<const Object>& object, const std::string& type);

/// Whether it is an eNB or a Wi-Fi access point.
bool RisIsBaseStation(const Ptr<NetDevice>& device);

bool RisIsWifi(const Ptr<NetDevice>& device);
bool RisIsLte(const Ptr<NetDevice>& device);

/// The frequency in Hz of a Wi-Fi device's channel or an eNB's downlink; nothing for all others.
std::optional<double> RisGetCarrier(const Ptr<NetDevice>& device);

/// The frequency in Hz at which a node's Wi-Fi sends on one of these channels, if it does.
std::optional<double> RisGetWifiCarrier(const Node& node, const std::set<const Channel*>& channels);

/// Whether the node, which may be null, has a device for which `test` holds.
bool RisHasDevice(const Ptr<Node>& node, bool (*test)(const Ptr<NetDevice>&));

} // namespace ns3

#endif // RIS_STOCK_DEVICE_H
