// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OPTION_ATTRIBUTES_H
#define RIS_OPTION_ATTRIBUTES_H

// How command-line options relate to the attributes that they stand for.

#include "ris-command-line.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/// Whether an option overrides the default of its attribute: it was `given` on the command line,
/// or the program has changed the `member` that holds it.
template <class Options, class Value>
bool
RisOverrides(const RisOptimizerOptions& given,
             const char* option,
             const Options& options,
             Value Options::*member)
{
    return options.*member != Options().*member || given.WasGiven(option);
}

/// The words that an attribute of RisController accepts.
std::vector<std::string> RisListControllerChoices(const std::string& attribute);

/// The value of RisSurface's ModelParameters, for parameters whose noise is in watts over a band of
/// this many Hz.
std::string RisFormatModelParameters(std::map<std::string, double> parameters, double bandwidth);

} // namespace ns3

#endif // RIS_OPTION_ATTRIBUTES_H
