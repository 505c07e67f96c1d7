// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_LINK_H
#define RIS_STOCK_LINK_H

#include "ns3/node.h"

namespace ns3
{

/// A link between stock devices. It takes turns with all others, and only its phases are designed.
struct RisStockLink
{
    Ptr<Node> transmitter;
    Ptr<Node> receiver;
    double frequency{0}; ///< Hz
    double power{0};     ///< watts, antenna gains included
    double noise{0};     ///< watts
    double weight{1};
};

} // namespace ns3

#endif // RIS_STOCK_LINK_H
