// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BLOCK_REPORT_H
#define RIS_BLOCK_REPORT_H

#include "ris-link.h"

#include "ns3/nstime.h"
#include "ns3/ris-binding.h"

#include <map>

namespace ns3
{

/**
 * @ingroup ris-device
 * The outcome of receiving one transport block, as reported by the RxBlock trace sources of RisPhy
 * and RisNetwork. All indices count from 0.
 */
struct RisBlockReport
{
    Time sent;        ///< the start of the slot in which it was sent
    uint32_t link{0}; ///< the link's RisLink::GetIndex()
    RisDirection direction{RisDirection::FORWARD};
    uint32_t subband{0}; ///< the lowest of those that it spans
    uint32_t stream{0};  ///< the spatial stream within its link
    uint32_t bits{0};    ///< the transport block size, including any unused part
    double sinr{0};      ///< the effective SINR after the MMSE receiver, linear (not in dB)
    bool decoded{false};
    /// When it went on the air, which is after `sent` if a sounding ended in its slot.
    Time began{};
    /// The SINR in each subband that it spans.
    std::map<uint32_t, double> subbandSinrs{};
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisBlockReport,
                 &S::sent,
                 &S::link,
                 &S::direction,
                 &S::subband,
                 &S::stream,
                 &S::bits,
                 &S::sinr,
                 &S::decoded);

#endif // RIS_BLOCK_REPORT_H
