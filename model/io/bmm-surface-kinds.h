// SPDX-License-Identifier: GPL-2.0-only

// The variables of a problem file that give a surface another kind than the passive one. Only
// format 2 has them, and each SurfaceKind names its own.

#ifndef BMM_SURFACE_KINDS_H
#define BMM_SURFACE_KINDS_H

#include "array/bmm-variables.h"

namespace ns3::bmm::io
{

/// The variables that set the parameters of the kinds.
std::vector<std::string> ListKindVariables();

/// Those, and all others of a problem file that only such kinds need.
std::vector<std::string> ListFormat2Variables();

/// Whether files of this problem have format 2.
bool NeedsFormat2(const std::vector<Surface>& surfaces);

/// Gives the surfaces the models and the parameters that the file has for them.
void ReadSurfaceKinds(Variables& file, std::vector<Surface>& surfaces);

} // namespace ns3::bmm::io

#endif // BMM_SURFACE_KINDS_H
