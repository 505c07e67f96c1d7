// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PHASE_FILE_H
#define BMM_PHASE_FILE_H

#include "ns3/bmm-problem.h"

#include <string>

namespace ns3::bmm
{

/**
 * @ingroup ris-files
 * Reads the measured response of a reflecting element from a CSV file with one row per state of
 * the element. The columns are `phase_deg` and either `amplitude` (linear, at most 1) or
 * `amplitude_db`. Each row becomes one entry of PhaseSet::values. Throws an Error if the file
 * is invalid.
 */
PhaseSet ReadElementTable(const std::string& path);

/**
 * @ingroup ris-files
 * Reads the reflection coefficients of a surface with `rows` x `columns` elements from a CSV file
 * that lists each element exactly once, in any order. The file's columns are `row` and `column`
 * (both counted from 1), `phase_deg`, and either `amplitude` (linear) or `amplitude_db`; with
 * neither, all amplitudes are 1. Throws an Error if the file is invalid.
 *
 * @return the coefficients, indexed by `row * columns + column` with both counted from 0
 */
Vector ReadPhases(const std::string& path, Index rows, Index columns);

/**
 * @ingroup ris-files
 * Writes a surface's reflection coefficients, at full precision, as a CSV file that ReadPhases()
 * can read. `theta` is indexed like the result of that function. Throws an Error unless it holds
 * `rows * columns` finite values and the file can be written.
 */
void WritePhases(const std::string& path, const Vector& theta, Index rows, Index columns);

} // namespace ns3::bmm

#endif // BMM_PHASE_FILE_H
