// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_DEVICE_H
#define RIS_STOCK_DEVICE_H

// Queries about stock devices and their nodes, which the devices' RisDeviceAdapter answers.

#include "ris-device-adapter.h"

#include "ns3/node.h"

#include <set>

namespace ns3
{

/// Whether the device is a stock base station, such as an eNB or an access point.
bool RisIsBaseStation(const Ptr<NetDevice>& device);

/// The carrier frequency in Hz of a stock device, if its adapter knows one.
std::optional<double> RisGetCarrier(const Ptr<NetDevice>& device);

/// The carrier frequency in Hz at which a node transmits on one of these channels, if the adapters
/// of its devices know it.
std::optional<double> RisGetCarrierOn(const Node& node, const std::set<const Channel*>& channels);

/// The stock devices of `a`, and then those of `b`, for which the other node has a device of the
/// same family, such as Wi-Fi or LTE. The result is empty if either node is null.
std::vector<Ptr<NetDevice>> RisGetPeerDevices(const Ptr<Node>& a, const Ptr<Node>& b);

} // namespace ns3

#endif // RIS_STOCK_DEVICE_H
