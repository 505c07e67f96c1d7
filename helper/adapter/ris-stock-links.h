// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_LINKS_H
#define RIS_STOCK_LINKS_H

// Describes the links between stock devices to the controller, through their adapters.

#include "ns3/net-device.h"
#include "ns3/ris-stock-link.h"

#include <vector>

namespace ns3
{

/// Describes the links from one device to another by their current settings, one per carrier. It
/// fails if no RisDeviceAdapter supports a link between them.
std::vector<RisStockLink> RisDescribeLinks(const Ptr<NetDevice>& transmitter,
                                           const Ptr<NetDevice>& receiver,
                                           double weight);

/**
 * Returns the eNB that a UE is attached to, or the access point that a station is associated with.
 * Until there is one, it cycles over time through the `candidates` that could serve the device, in
 * order of distance. A device that needs no attachment gets the nearest candidate.
 */
Ptr<NetDevice> RisFindServingDevice(const Ptr<NetDevice>& device,
                                    const std::vector<Ptr<NetDevice>>& candidates);

} // namespace ns3

#endif // RIS_STOCK_LINKS_H
