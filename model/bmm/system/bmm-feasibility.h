// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_FEASIBILITY_H
#define BMM_FEASIBILITY_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/**
 * Throws an Error if a precoder of the right size violates a power constraint of its resource, or
 * sends a link's streams from another transmitter's antennas. The message begins with `subject`.
 */
void CheckPrecoder(const std::string& subject,
                   const Resource& resource,
                   PowerSet set,
                   const Matrix& precoder);

/// The same if a design of the right sizes takes more than an amplifier's budget.
void CheckBudgets(const std::string& subject, const Problem& problem, const Design& design);

} // namespace ns3::bmm

#endif // BMM_FEASIBILITY_H
