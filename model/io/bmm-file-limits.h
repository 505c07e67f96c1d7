// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_FILE_LIMITS_H
#define BMM_FILE_LIMITS_H

#include <cstdint>

/**
 * @ingroup ris-files
 * Upper limits on the contents of an input file. The sizes that a file declares are checked against
 * them before its numbers are read.
 */
namespace ns3::bmm::limits
{

constexpr uint64_t ELEMENTS = 1 << 20; ///< reflecting elements, summed over all surfaces
constexpr uint64_t SURFACES = 1 << 10;
/// The limit on all transmit antennas together, and separately on all receive antennas.
constexpr uint64_t ANTENNAS = 1 << 12;
/// Each link has at least one receive antenna. This also limits the total number of streams.
constexpr uint64_t LINKS = ANTENNAS;
/// Allowed reflection coefficients, summed over all surfaces.
constexpr uint64_t PHASE_VALUES = 1 << 20;
constexpr uint64_t SNAPSHOTS = 10'000'000;
/// Complex numbers in the channels of one snapshot, which take 1 GiB of memory at the limit.
constexpr uint64_t SNAPSHOT_VALUES = 1 << 26;
/// Complex numbers in all variables that are read, which take 4 GiB of memory at the limit.
constexpr uint64_t VALUES = 1 << 28;
/// Variables in a file, whether or not they are read. Each field of a struct counts as one.
constexpr uint64_t VARIABLES = 100'000;
/// Entries in all the cell and struct arrays that are opened. VARIABLES limits those of each one.
constexpr uint64_t ENTRIES = 1'000'000;
constexpr uint64_t FILE_BYTES = 1ULL << 34; ///< size of a problem file or a design file
constexpr uint64_t TABLE_BYTES = 1 << 26;   ///< size of a CSV file

} // namespace ns3::bmm::limits

#endif // BMM_FILE_LIMITS_H
