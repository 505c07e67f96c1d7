// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_LINK_H
#define RIS_STOCK_LINK_H

#include "ns3/node.h"

namespace ns3
{

/**
 * @ingroup ris-control
 * A link between stock devices (ns-3's own, such as Wi-Fi or LTE), as the controller sees it. The
 * controller assumes that it shares the channel in time and so has no interference. Only the
 * surfaces' phases are optimized for it, since stock devices take no precoder.
 */
struct RisStockLink
{
    Ptr<Node> transmitter;
    Ptr<Node> receiver;
    double frequency{0}; ///< carrier frequency in Hz
    double power{0};     ///< transmit power in watts, including the antenna gains
    double noise{0};     ///< noise power at the receiver in watts
    double weight{1};
};

} // namespace ns3

#endif // RIS_STOCK_LINK_H
