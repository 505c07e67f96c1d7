// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SAME_PROBLEM_H
#define RIS_SAME_PROBLEM_H

#include "ns3/bmm-problem.h"

namespace ns3
{

/// Whether two problems are equal in every number, so that what was derived from one holds for
/// both.
bool RisIsSameProblem(const bmm::Problem& a, const bmm::Problem& b);

} // namespace ns3

#endif // RIS_SAME_PROBLEM_H
