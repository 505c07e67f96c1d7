// SPDX-License-Identifier: GPL-2.0-only

// The sizes of the band that the devices and the helpers share. RisNetwork has the public ones.

#ifndef RIS_NUMEROLOGY_H
#define RIS_NUMEROLOGY_H

#include <cstdint>

namespace ns3
{

/// As in LTE, where 12 subcarriers of 15 kHz make up the 180 kHz of a resource block.
constexpr uint32_t RIS_SUBCARRIERS_PER_BLOCK = 12;

/// The default bandwidth in resource blocks, which is that of a 5 MHz LTE carrier.
constexpr uint32_t RIS_DEFAULT_RESOURCE_BLOCKS = 25;

/// The widest carrier of NR. A subband has at least one resource block, so this also limits the
/// number of subbands.
constexpr uint32_t RIS_MOST_RESOURCE_BLOCKS = 275;

/// NR's subcarrier spacing of 120 kHz.
constexpr uint32_t RIS_HIGHEST_NUMEROLOGY = 3;

/// The bandwidth in Hz to which the paper's transmit powers refer.
constexpr double RIS_PAPERS_BANDWIDTH_HZ = 240e3;

} // namespace ns3

#endif // RIS_NUMEROLOGY_H
