// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CHECK_OPTIONS_H
#define BMM_CHECK_OPTIONS_H

#include "ns3/bmm-solve.h"

namespace ns3::bmm
{

/// Throws an Error unless the options are in range, and fit the problem, which is valid.
void CheckOptions(const Problem& problem, const Options& options);

} // namespace ns3::bmm

#endif // BMM_CHECK_OPTIONS_H
