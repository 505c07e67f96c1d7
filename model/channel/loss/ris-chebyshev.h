// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHEBYSHEV_H
#define RIS_CHEBYSHEV_H

// Chebyshev interpolation of a vector of complex values over the interval [-1, 1].

#include <Eigen/Core>

namespace ns3
{

/// The points cos(pi j / degree), for j = 0..degree. They contain those of half the degree.
Eigen::ArrayXd RisChebyshevPoints(Eigen::Index degree);

/// The coefficients of the polynomial that interpolates `values`, which has one column for each of
/// RisChebyshevPoints().
Eigen::MatrixXcd RisChebyshevSeries(const Eigen::MatrixXcd& values);

/// Whether the last coefficients are small enough for the series to stand for its function.
bool RisHasConverged(const Eigen::MatrixXcd& series);

/// The first `count` Chebyshev polynomials, with one column per point.
Eigen::MatrixXd RisChebyshevPolynomials(Eigen::Index count, const Eigen::ArrayXd& points);

} // namespace ns3

#endif // RIS_CHEBYSHEV_H
