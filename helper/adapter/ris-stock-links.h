// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_LINKS_H
#define RIS_STOCK_LINKS_H

// Describes the links between stock devices to the controller, through their adapters.

#include "ns3/net-device.h"
#include "ns3/ris-stock-link.h"

#include <vector>

namespace ns3
{

/// The link as the devices are set up now. It is an error if no adapter knows it.
RisStockLink RisDescribeLink(const Ptr<NetDevice>& transmitter,
                             const Ptr<NetDevice>& receiver,
                             double weight);

/**
 * The eNB that a UE is attached to, or the access point that a station is associated with. Until
 * there is one, those of `candidates` that could serve the device take turns, the nearest first.
 */
Ptr<NetDevice> RisFindServingDevice(const Ptr<NetDevice>& device,
                                    const std::vector<Ptr<NetDevice>>& candidates);

} // namespace ns3

#endif // RIS_STOCK_LINKS_H
