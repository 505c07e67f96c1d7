// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DESIGN_CHECK_H
#define RIS_DESIGN_CHECK_H

// The controller's checks of what an estimator or an optimizer returns. Both may be the user's.

#include "ns3/bmm-problem.h"

namespace ns3
{

/// The numbers of all antennas, streams and elements, which an estimator has to leave as they are.
std::vector<bmm::Index> RisListSizes(const bmm::Problem& problem);

/// Refuses an estimate that is no valid problem with these sizes, or an impossible air time.
void RisCheckEstimate(const bmm::Problem& problem,
                      const std::vector<bmm::Index>& sizes,
                      double pilotSymbols);

/// Refuses a design of other sizes than its problem's, or one that breaks a limit on the power.
void RisCheckDesign(const bmm::Problem& problem, const bmm::Design& design);

/// Sets each coefficient to the one that its element will take. Returns whether any has changed.
bool RisProjectPhases(const bmm::Problem& problem, bmm::Vector& theta);

} // namespace ns3

#endif // RIS_DESIGN_CHECK_H
