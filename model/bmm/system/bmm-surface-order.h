// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_ORDER_H
#define BMM_SURFACE_ORDER_H

#include "../numeric/bmm-range.h"

namespace ns3::bmm
{

/// Where each surface's elements lie in the hops.
std::vector<Range> ElementRanges(const std::vector<Surface>& surfaces);

Index CountElements(const std::vector<Surface>& surfaces);

/// Where each surface's coefficients lie in Design::theta.
std::vector<Range> CoefficientRanges(const std::vector<Surface>& surfaces);

Index CountCoefficients(const std::vector<Surface>& surfaces);

/// A problem with the same surfaces, objective and settings, but no resources.
Problem WithoutResources(const Problem& problem);

Index CountStreams(const Resource& resource);

/**
 * The hops, ordered so that all those into a surface come before any that leaves it. Throws an
 * Error that names the surfaces of a cycle.
 */
std::vector<const SurfaceHop*> ForwardOrder(const std::vector<SurfaceHop>& hops, size_t surfaces);

} // namespace ns3::bmm

#endif // BMM_SURFACE_ORDER_H
