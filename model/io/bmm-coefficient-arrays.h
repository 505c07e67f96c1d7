// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_COEFFICIENT_ARRAYS_H
#define BMM_COEFFICIENT_ARRAYS_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm::io
{

/// A variable of a design file that holds coefficients, for one snapshot.
struct CoefficientArray
{
    std::string name;
    bool isMatrix; ///< if not, it has one row, and no axis for that
    bool isReal;
    Matrix values; ///< has a column for each element
};

/// Design::theta as files have it: `theta`, and then the arrays that the surfaces' kinds add.
std::vector<CoefficientArray> SplitCoefficients(const std::vector<Surface>& surfaces,
                                                const Vector& theta);

} // namespace ns3::bmm::io

#endif // BMM_COEFFICIENT_ARRAYS_H
