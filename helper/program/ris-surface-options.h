// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SURFACE_OPTIONS_H
#define RIS_SURFACE_OPTIONS_H

#include "ris-command-line.h"

#include <map>
#include <string>

namespace ns3
{

class RisHelper;

/**
 * @ingroup ris-helper
 * The command-line options for the kind of surface: `--surface`, and one for each parameter of each
 * kind, named as the variable of a problem file with `-` for `_`. They stand for RisSurface's
 * attributes Model and ModelParameters.
 */
struct RisSurfaceOptions
{
    std::string model{"passive"};
    /// Those that were given, by the names of the variables. A noise is in watts over the band.
    std::map<std::string, double> parameters{};

    /// Adds the options to `commandLine`, unless the program has its own of these names.
    void AddTo(RisCommandLine& commandLine);

    /// Sets the attributes of the options that were `given`, or that the program has changed.
    /// `bandwidth` is in Hz. It is an error if a parameter belongs to another kind.
    void Apply(RisHelper& helper, const RisOptimizerOptions& given, double bandwidth) const;
};

} // namespace ns3

#endif // RIS_SURFACE_OPTIONS_H
