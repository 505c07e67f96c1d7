// SPDX-License-Identifier: GPL-2.0-only

#include "ris-band-series.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../hop/ris-line-of-sight.h"
#include "../hop/ris-taps.h"
#include "../ris-scene-state.h"

namespace ns3
{

namespace
{

using Response = std::function<Eigen::MatrixXcd(double frequency)>;

/// The range of degrees that Chebyshev interpolation tries, doubling the degree each time.
constexpr Eigen::Index LEAST_DEGREE = 4;
constexpr Eigen::Index MOST_DEGREE = 32;

/// A Chebyshev series has converged when the norm of its last two coefficients is at most this
/// fraction of the norm of all of them. The first omitted coefficient is then far smaller still.
constexpr double SERIES_TOLERANCE = 1e-3;

/// The entries of the channel matrix at each frequency, as one column per frequency.
Eigen::MatrixXcd
Evaluate(const Response& channel, const Eigen::ArrayXd& frequencies)
{
    Eigen::MatrixXcd values;
    for (Eigen::Index i = 0; i < frequencies.size(); ++i)
    {
        const Eigen::MatrixXcd one = channel(frequencies[i]);
        values.conservativeResize(one.size(), frequencies.size());
        values.col(i) = Eigen::Map<const Eigen::VectorXcd>(one.data(), one.size());
    }
    return values;
}

/// The Chebyshev coefficients of the polynomial that interpolates `values`, whose column j is the
/// sample at cos(pi j / degree), for j = 0..degree.
Eigen::MatrixXcd
ChebyshevSeries(const Eigen::MatrixXcd& values)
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

/// The first `count` Chebyshev polynomials at points in [-1, 1], with one column per point.
Eigen::MatrixXd
ChebyshevPolynomials(Eigen::Index count, const Eigen::ArrayXd& points)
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

/// exp(-j 2 pi f length / c) for each frequency f.
Eigen::VectorXcd
DelayPhasors(double length, const Eigen::ArrayXd& frequencies)
{
    return RisPhasors(frequencies * (length / RisWavelength(1)));
}

/**
 * Approximates Evaluate() by Chebyshev interpolation, for a channel whose paths are about `length`
 * metres long, give or take `spread` seconds. Once that common delay is removed, the channel varies
 * slowly with frequency, so a few samples suffice. If the series does not converge, every frequency
 * is evaluated.
 */
RisBandSeries
Interpolate(const Response& channel,
            const Eigen::ArrayXd& frequencies,
            double length,
            double spread)
{
    const double middle = (frequencies.maxCoeff() + frequencies.minCoeff()) / 2;
    const double halfWidth = frequencies.maxCoeff() - middle;
    for (Eigen::Index degree = LEAST_DEGREE;
         degree <= MOST_DEGREE && 2 * degree < frequencies.size() && halfWidth > 0;
         degree *= 2)
    {
        // With fewer samples than the latest path turns by radians, a weak one would go unnoticed.
        if (degree < 2 * M_PI * halfWidth * spread)
        {
            continue;
        }
        // Each set of sample frequencies contains the previous one, whose values the
        // scene has cached.
        const Eigen::ArrayXd samples = Eigen::ArrayXd::NullaryExpr(degree + 1, [&](Eigen::Index j) {
            return middle + halfWidth * std::cos(M_PI * (double(j) / degree));
        });
        const Eigen::MatrixXcd series = ChebyshevSeries(
            Evaluate(channel, samples) * DelayPhasors(-length, samples).asDiagonal());
        if (series.rightCols(2).norm() <= SERIES_TOLERANCE * series.norm())
        {
            return {std::make_shared<Eigen::MatrixXcd>(series),
                    ChebyshevPolynomials(series.cols(), (frequencies - middle) / halfWidth) *
                        DelayPhasors(length, frequencies).asDiagonal(),
                    length};
        }
    }
    return {std::make_shared<Eigen::MatrixXcd>(Evaluate(channel, frequencies)), {}, length};
}

double
Distance(const RisScene& scene, const RisArray& a, const RisArray& b)
{
    const double carrier = scene.GetFrequency();
    return (a.GetAperture(carrier).centre - b.GetAperture(carrier).centre).norm();
}

} // namespace

Eigen::MatrixXcd
RisBandSeries::Sum() const
{
    return factors.cols() > 0 ? RisProduct(*terms, factors) : *terms;
}

Eigen::MatrixXcd
RisBandSeries::Beamform(const Eigen::MatrixXcd& receiving, const Eigen::MatrixXcd& sending) const
{
    const Eigen::MatrixXcd left = (transposed ? sending : receiving).conjugate();
    const Eigen::MatrixXcd& right = transposed ? receiving : sending;
    Eigen::MatrixXcd half(left.cols(), right.rows());
    Eigen::MatrixXcd ports(left.cols(), right.cols());
    Eigen::MatrixXcd formed(ports.size(), terms->cols());
    for (Eigen::Index k = 0; k < terms->cols(); ++k)
    {
        const Eigen::Map<const Eigen::MatrixXcd> term(&(*terms)(0, k), left.rows(), right.rows());
        bmm::AdjointMultiply(half, left, term);
        bmm::Multiply(ports, half, right);
        Eigen::Map<Eigen::MatrixXcd> entries(&formed(0, k), receiving.cols(), sending.cols());
        transposed ? entries = ports.transpose() : entries = ports;
    }
    return factors.cols() > 0 ? RisProduct(formed, factors) : formed;
}

RisBandSeries
RisSampleDirect(RisScene& scene,
                const Ptr<RisArray>& from,
                const Ptr<RisArray>& to,
                const Eigen::ArrayXd& frequencies)
{
    RisSceneState& state = RisSceneState::Of(scene);
    return Interpolate([&](double frequency) { return state.GetDrawnGain(from, to, frequency); },
                       frequencies,
                       Distance(scene, *from, *to),
                       state.GetDrawnHop(from, to).GetDraw().excessDelay);
}

RisBandSeries
RisExpandDirect(RisScene& scene,
                const Ptr<RisArray>& from,
                const Ptr<RisArray>& to,
                const Eigen::ArrayXd& frequencies)
{
    RisSceneState& state = RisSceneState::Of(scene);
    const auto taps = state.GetDrawnHop(from, to).GetDraw().taps;
    if (!taps)
    {
        return RisSampleDirect(scene, from, to, frequencies);
    }
    return {taps->gains,
            taps->GetWeights(frequencies),
            Distance(scene, *from, *to),
            !state.IsGeneratedDirection(*from, *to)};
}

RisBandSeries
RisSampleReflected(RisScene& scene,
                   const Ptr<RisArray>& from,
                   const Ptr<RisArray>& to,
                   const Eigen::ArrayXd& frequencies)
{
    RisSceneState& state = RisSceneState::Of(scene);
    double shortest = scene.GetSurfaces().empty() ? 0 : INFINITY;
    double longest = 0;
    for (const auto& surface : scene.GetSurfaces())
    {
        const double length = Distance(scene, *from, *surface) + Distance(scene, *surface, *to);
        shortest = std::min(shortest, length);
        longest = std::max(longest, length);
    }
    return Interpolate([&](double frequency) { return state.GetReflected(from, to, frequency); },
                       frequencies,
                       (shortest + longest) / 2,
                       (longest - shortest) / 2 / RisWavelength(1) +
                           state.paths.GetExcessDelay(from, to, scene.GetFrequency()));
}

} // namespace ns3
