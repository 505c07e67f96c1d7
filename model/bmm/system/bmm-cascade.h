// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CASCADE_H
#define BMM_CASCADE_H

#include "../numeric/bmm-range.h"
#include "../surface/bmm-surface-response.h"

namespace ns3::bmm
{

/// A hop between two surfaces, by their elements.
struct Hop
{
    Range from;
    Range to;
    const Matrix* gain;
    size_t source; ///< the index of the surface `from`
};

/**
 * Orders the hops so that all those into a surface come before any that leaves it. Throws an Error
 * that names the surfaces of a cycle. The result points into `hops`.
 */
std::vector<Hop> OrderHops(const std::vector<SurfaceHop>& hops, const std::vector<Range>& surfaces);

/**
 * The forward pass over the surfaces in their diagonal form. It adds the paths over earlier
 * surfaces to what arrives at each element: F = (I - D diag(theta))^-1 G.
 *
 * @param hops D, from OrderHops()
 * @param theta the coefficients of all elements
 * @param arriving G, and then F. It has a row for each element, and may have more
 * @param scratch grows if it is too small
 */
void PassForward(const std::vector<Hop>& hops,
                 const Vector& theta,
                 Matrix& arriving,
                 Matrix& scratch);

/// A surface with its coefficients.
struct Scatterer
{
    Range elements;
    const SurfaceResponse& response;
    Vector theta;
};

/**
 * What leaves each element for each transmit antenna: Theta F, from `incident`, which is G. The
 * plain evaluator and the scene share it. Only surfaces with two sides heed Passage::through.
 */
Matrix Reflect(const std::vector<Hop>& hops,
               const std::vector<Scatterer>& surfaces,
               Passage passage,
               Matrix incident);

} // namespace ns3::bmm

#endif // BMM_CASCADE_H
