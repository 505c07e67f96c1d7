// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DECIBELS_H
#define RIS_DECIBELS_H

#include <algorithm>
#include <cmath>

namespace ns3
{

/// The lowest SINR or power gain that is reported, -300 dB. It keeps a ratio of zero from putting
/// -inf into a table or a mean.
constexpr double RIS_LEAST_REPORTED_RATIO = 1e-30;

/// Converts a power ratio to dB for output. The result is at least -300 dB.
inline double
RisReportedDb(double ratio)
{
    return 10 * std::log10(std::max(ratio, RIS_LEAST_REPORTED_RATIO));
}

} // namespace ns3

#endif // RIS_DECIBELS_H
