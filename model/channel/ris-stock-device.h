// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_DEVICE_H
#define RIS_STOCK_DEVICE_H

// Questions about stock devices and their nodes, answered by their RisDeviceAdapter.

#include "ris-device-adapter.h"

#include "ns3/node.h"

#include <set>

namespace ns3
{

/// Whether it is a stock device that others attach to, such as an eNB or an access point.
bool RisIsBaseStation(const Ptr<NetDevice>& device);

/// The frequency in Hz of a stock device, if its adapter knows one.
std::optional<double> RisGetCarrier(const Ptr<NetDevice>& device);

/// The frequency in Hz at which a node sends on one of these channels, if its adapters know it.
std::optional<double> RisGetCarrierOn(const Node& node, const std::set<const Channel*>& channels);

/// The devices of `a` and then of `b` whose family both nodes have. Either node may be null.
std::vector<Ptr<NetDevice>> RisGetPeerDevices(const Ptr<Node>& a, const Ptr<Node>& b);

} // namespace ns3

#endif // RIS_STOCK_DEVICE_H
