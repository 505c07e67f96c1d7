// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CASCADE_FACTORS_H
#define BMM_CASCADE_FACTORS_H

#include "bmm-variables.h"

namespace ns3::bmm::io
{

/**
 * Splits the cascaded channels Hr(r,n) G(n,t) into the variables G and Hr, in this order. For each
 * element and snapshot, they form the matrix of rank one that is nearest to the given one. Only the
 * products enter a rate, so the choice of scale between the two factors has no effect.
 *
 * The work is done when one of the two is loaded, which warns if the products are not exact.
 *
 * @param cascade a variable in the standard layout, element x tx x rx x snapshot
 */
std::pair<NamedVariable, NamedVariable> FactorCascade(const NamedVariable& cascade);

} // namespace ns3::bmm::io

#endif // BMM_CASCADE_FACTORS_H
