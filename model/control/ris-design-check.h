// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DESIGN_CHECK_H
#define RIS_DESIGN_CHECK_H

// The controller's checks on the output of a channel estimator or an optimizer, either of which may
// be user-supplied. A failed check is reported with RisFail().

#include "ns3/bmm-problem.h"

namespace ns3
{

/// Lists the problem's dimensions (elements, antennas, streams, and each link's transmitter), which
/// an estimator must not change.
std::vector<bmm::Index> RisListSizes(const bmm::Problem& problem);

/// Fails unless the estimate is a valid problem with the dimensions `sizes`, and the number of
/// pilot symbols is finite and not negative.
void RisCheckEstimate(const bmm::Problem& problem,
                      const std::vector<bmm::Index>& sizes,
                      double pilotSymbols);

/// Fails if the design has the wrong dimensions or a coefficient that is not finite, violates a
/// power constraint, or sends a link's streams from another transmitter's antennas.
void RisCheckDesign(const bmm::Problem& problem, const bmm::Design& design);

/// Projects each reflection coefficient onto the nearest value that its element allows. An exact
/// zero (element off) is kept. Returns whether any has changed, and warns if one changes much.
bool RisProjectPhases(const bmm::Problem& problem, bmm::Vector& theta);

/// The links of all resources.
size_t RisCountLinks(const bmm::Problem& problem);

} // namespace ns3

#endif // RIS_DESIGN_CHECK_H
