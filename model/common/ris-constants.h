// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CONSTANTS_H
#define RIS_CONSTANTS_H

namespace ns3
{

constexpr double RIS_SPEED_OF_LIGHT = 299792458; ///< m/s

} // namespace ns3

#endif // RIS_CONSTANTS_H
