// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PHASE_FILE_H
#define BMM_PHASE_FILE_H

#include "ns3/bmm-problem.h"

#include <string>

namespace ns3::bmm
{

/**
 * An element's measured response, one row for each of its states, from a CSV file with the columns
 * phase_deg and amplitude or amplitude_db.
 */
PhaseSet ReadElementTable(const std::string& path);

/**
 * A surface's reflection coefficients, from a CSV file that has each element once, in any order:
 * row and column, counted from 1, phase_deg, and amplitude or amplitude_db unless all are 1. The
 * result is indexed by row * columns + column, counted from 0.
 */
Vector ReadPhases(const std::string& path, Index rows, Index columns);

/// Writes what ReadPhases() reads, with all digits.
void WritePhases(const std::string& path, const Vector& theta, Index rows, Index columns);

} // namespace ns3::bmm

#endif // BMM_PHASE_FILE_H
