// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_FILE_LIMITS_H
#define BMM_FILE_LIMITS_H

#include <cstdint>

/// The most that a file may hold. Sizes are checked before the numbers are read.
namespace ns3::bmm::limits
{

constexpr uint64_t ELEMENTS = 1 << 20; ///< over all surfaces
constexpr uint64_t SURFACES = 1 << 10;
constexpr uint64_t ANTENNAS = 1 << 12;     ///< transmit antennas in all; receive antennas too
constexpr uint64_t LINKS = ANTENNAS;       ///< as each has an antenna; streams in all too
constexpr uint64_t PHASE_VALUES = 1 << 20; ///< allowed coefficients, over all surfaces
constexpr uint64_t SNAPSHOTS = 10'000'000;
constexpr uint64_t SNAPSHOT_VALUES = 1 << 26; ///< numbers in one snapshot's channels: 1 GiB
constexpr uint64_t VALUES = 1 << 28;          ///< numbers in the variables that are read: 4 GiB
constexpr uint64_t VARIABLES = 100'000;       ///< used or not, with the fields of structs
constexpr uint64_t FILE_BYTES = 1ULL << 34;   ///< of a problem or design file
constexpr uint64_t TABLE_BYTES = 1 << 26;     ///< of a CSV file

} // namespace ns3::bmm::limits

#endif // BMM_FILE_LIMITS_H
