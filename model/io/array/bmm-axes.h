// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_AXES_H
#define BMM_AXES_H

#include "bmm-variables.h"

namespace ns3::bmm::io
{

/**
 * Brings a variable into its standard layout. Nothing is loaded until the result is. Throws an
 * Error if the names do not fit the variable's size.
 *
 * @param named a variable as the file has it
 * @param axes what each of its axes is, which CheckReadOptions() has accepted. Axes of length 1 may
 *        be left out, and those that MATLAB drops at the end of an array may be named.
 */
NamedVariable Arrange(const NamedVariable& named, std::vector<std::string> axes);

} // namespace ns3::bmm::io

#endif // BMM_AXES_H
