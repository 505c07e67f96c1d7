// SPDX-License-Identifier: GPL-2.0-only

#include "ris-chebyshev.h"

namespace ns3
{

Eigen::ArrayXd
RisChebyshevPoints(Eigen::Index degree)
{
    return Eigen::ArrayXd::NullaryExpr(degree + 1, [degree](Eigen::Index j) {
        return std::cos(M_PI * (double(j) / degree));
    });
}

Eigen::MatrixXcd
RisChebyshevSeries(const Eigen::MatrixXcd& values)
{
    const Eigen::Index degree = values.cols() - 1;
    const auto half = [degree](Eigen::Index i) { return i == 0 || i == degree ? 0.5 : 1; };
    Eigen::MatrixXcd series = Eigen::MatrixXcd::Zero(values.rows(), degree + 1);
    for (Eigen::Index k = 0; k <= degree; ++k)
    {
        for (Eigen::Index j = 0; j <= degree; ++j)
        {
            series.col(k) +=
                2 * half(j) * half(k) / degree * std::cos(M_PI * j * k / degree) * values.col(j);
        }
    }
    return series;
}

Eigen::MatrixXd
RisChebyshevPolynomials(Eigen::Index count, const Eigen::ArrayXd& points)
{
    Eigen::MatrixXd polynomials(count, points.size());
    polynomials.row(0).setOnes();
    polynomials.row(1) = points;
    for (Eigen::Index k = 2; k < count; ++k)
    {
        polynomials.row(k) = 2 * points.transpose() * polynomials.row(k - 1).array() -
                             polynomials.row(k - 2).array();
    }
    return polynomials;
}

bool
RisHasConverged(const Eigen::MatrixXcd& series)
{
    // The share of the norm that the last two coefficients may have. The first omitted coefficient
    // is then far smaller still.
    constexpr double TOLERANCE = 1e-3;
    return series.rightCols(2).norm() <= TOLERANCE * series.norm();
}

} // namespace ns3
