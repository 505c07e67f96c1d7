// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_COEFFICIENTS_H
#define BMM_COEFFICIENTS_H

#include "bmm-stack.h"

namespace ns3::bmm::io
{

/**
 * Loads reflection coefficients that are stored as a column or as a diagonal matrix for each
 * snapshot.
 *
 * @param file the file that has the variable
 * @param named the variable, such as `theta` or `theta0`
 * @param elements the number of coefficients in one snapshot
 * @param snapshots the number of snapshots that other variables have, which decides whether a
 *        square matrix can be a column for each of them
 */
Columns LoadCoefficients(Variables& file,
                         const NamedVariable& named,
                         uint64_t elements,
                         uint64_t snapshots);

/// Throws an Error if the coefficients amplify or are angles, and warns if they may be angles.
void CheckPassive(const Columns& coefficients, const NamedVariable& named);

/// Throws an Error if an element of any kind of surface sends on more of its wave than it can.
void CheckGains(const Surface& surface, const Vector& theta, const std::string& label);

} // namespace ns3::bmm::io

#endif // BMM_COEFFICIENTS_H
