// SPDX-License-Identifier: GPL-2.0-only

#include "ris-band-series.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../../common/ris-constants.h"
#include "../hop/ris-line-of-sight.h"
#include "../hop/ris-taps.h"
#include "../ris-scene-state.h"
#include "ris-chebyshev.h"

namespace ns3
{

namespace
{

using Response = std::function<Eigen::MatrixXcd(double frequency)>;

/// The range of degrees that Chebyshev interpolation tries, doubling the degree each time.
constexpr Eigen::Index LEAST_DEGREE = 4;
constexpr Eigen::Index MOST_DEGREE = 32;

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
        const Eigen::ArrayXd samples = middle + halfWidth * RisChebyshevPoints(degree);
        const Eigen::MatrixXcd series = RisChebyshevSeries(
            Evaluate(channel, samples) * RisDelayPhasors(-length, samples).asDiagonal());
        if (RisHasConverged(series))
        {
            return {std::make_shared<Eigen::MatrixXcd>(series),
                    RisChebyshevPolynomials(series.cols(), (frequencies - middle) / halfWidth) *
                        RisDelayPhasors(length, frequencies).asDiagonal(),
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

/// The length of the path over the centre of each surface.
Eigen::ArrayXd
MeasurePaths(const RisScene& scene, const RisArray& from, const RisArray& to)
{
    const auto& surfaces = scene.GetSurfaces();
    return Eigen::ArrayXd::NullaryExpr(std::max<size_t>(surfaces.size(), 1), [&](size_t s) {
        return surfaces.empty()
                   ? 0
                   : Distance(scene, from, *surfaces[s]) + Distance(scene, *surfaces[s], to);
    });
}

} // namespace

Eigen::VectorXcd
RisDelayPhasors(double length, const Eigen::ArrayXd& frequencies)
{
    return RisPhasors(frequencies * (length / RIS_SPEED_OF_LIGHT));
}

double
RisGetReflectedLength(const RisScene& scene, const RisArray& from, const RisArray& to)
{
    // Unlike the middle of their range, the mean is smooth along a course.
    return MeasurePaths(scene, from, to).mean();
}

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
    const Eigen::ArrayXd lengths = MeasurePaths(scene, *from, *to);
    return Interpolate([&](double frequency) { return state.GetReflected(from, to, frequency); },
                       frequencies,
                       lengths.mean(),
                       (lengths - lengths.mean()).abs().maxCoeff() / RIS_SPEED_OF_LIGHT +
                           state.paths.GetExcessDelay(from, to, scene.GetFrequency()));
}

} // namespace ns3
