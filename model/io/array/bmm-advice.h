// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ADVICE_H
#define BMM_ADVICE_H

#include "bmm-variables.h"

namespace ns3::bmm::io
{

/**
 * Searches for the simplest way to read a file's arrays as channels whose sizes agree.
 *
 * @param file the file, whose cell and struct arrays this opens
 * @param found the variables that have been found for the channels so far
 * @return the end of a message, such as "; --transpose=G would fit", or nothing if no way is found
 */
std::string AdviseOnChannels(Variables& file, const std::vector<NamedVariable>& found);

/**
 * Like AdviseOnChannels(), for one variable whose rows and columns are known.
 *
 * @param named the variable as it was found, with or without axes
 * @param rows the length that the first dimension of its standard layout must have
 * @param columns the length that the second must have
 */
std::string AdviseOnAxes(const NamedVariable& named, uint64_t rows, uint64_t columns);

} // namespace ns3::bmm::io

#endif // BMM_ADVICE_H
