// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BLOCK_REPORT_H
#define RIS_BLOCK_REPORT_H

#include "ris-link.h"

#include "ns3/nstime.h"

namespace ns3
{

/// A transport block as its receiver found it. Indices count from 0.
struct RisBlockReport
{
    Time sent;        ///< the start of its slot
    uint32_t link{0}; ///< as RisLink::GetIndex()
    RisDirection direction{RisDirection::FORWARD};
    uint32_t subband{0};
    uint32_t stream{0}; ///< within its link and subband
    uint32_t bits{0};
    double sinr{0}; ///< a plain ratio
    bool decoded{false};
};

} // namespace ns3

#endif // RIS_BLOCK_REPORT_H
