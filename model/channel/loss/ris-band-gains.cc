// SPDX-License-Identifier: GPL-2.0-only

#include "ris-band-gains.h"

#include "../hop/ris-line-of-sight.h"
#include "../ris-scene-state.h"

#include <algorithm>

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

/// A spectrum model that is wider than this fraction of its lowest frequency is taken to be a
/// spectrum analyzer's, in which a signal occupies few of the bands.
constexpr double WIDEST_DEVICE_BAND = 0.2;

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

/// Evaluates the Chebyshev series at points in [-1, 1], and returns one column per point.
Eigen::MatrixXcd
SumSeries(const Eigen::MatrixXcd& series, const Eigen::ArrayXd& points)
{
    Eigen::MatrixXd polynomials(series.cols(), points.size());
    polynomials.row(0).setOnes();
    polynomials.row(1) = points;
    for (Eigen::Index k = 2; k < series.cols(); ++k)
    {
        polynomials.row(k) = 2 * points.transpose() * polynomials.row(k - 1).array() -
                             polynomials.row(k - 2).array();
    }
    return series.lazyProduct(polynomials);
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
Eigen::MatrixXcd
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
            return SumSeries(series, (frequencies - middle) / halfWidth) *
                   DelayPhasors(length, frequencies).asDiagonal();
        }
    }
    return Evaluate(channel, frequencies);
}

/// The index of the first band, and the number of bands, for which gains are needed.
std::pair<size_t, size_t>
FindRange(const SpectrumValue& psd)
{
    const double low = psd.ConstBandsBegin()->fl;
    if ((psd.ConstBandsEnd() - 1)->fh - low <= WIDEST_DEVICE_BAND * low)
    {
        return {0, psd.GetValuesN()};
    }
    const auto used = [](double value) { return value != 0; };
    const auto first = std::find_if(psd.ConstValuesBegin(), psd.ConstValuesEnd(), used);
    const auto last = std::find_if(std::reverse_iterator(psd.ConstValuesEnd()),
                                   std::reverse_iterator(first),
                                   used);
    return {first - psd.ConstValuesBegin(), last.base() - first};
}

} // namespace

Eigen::ArrayXd
RisBandGains::Get(RisScene& scene,
                  const Ptr<RisArray>& from,
                  const Ptr<RisArray>& to,
                  const SpectrumValue& psd,
                  double resolution,
                  double directFactor)
{
    RisSceneState& state = RisSceneState::Of(scene);
    Eigen::ArrayXd gains = Eigen::ArrayXd::Zero(psd.GetValuesN());
    const auto [first, count] = FindRange(psd);
    if (count == 0)
    {
        return gains;
    }
    Terms& terms = m_terms[{from->GetId(), to->GetId(), psd.GetSpectrumModelUid(), resolution}];
    const uint64_t revision = state.GetDrawnRevision(from, to);
    if (revision != terms.revision || first != terms.first || count != size_t(terms.direct.size()))
    {
        const double carrier = scene.GetFrequency();
        const auto bands = psd.ConstBandsBegin() + first;
        const Eigen::ArrayXd frequencies = Eigen::ArrayXd::NullaryExpr(count, [&](Eigen::Index i) {
            return carrier + resolution * std::round((bands[i].fc - carrier) / resolution);
        });
        const Eigen::Vector3d a = from->GetAperture(carrier).centre;
        const Eigen::Vector3d b = to->GetAperture(carrier).centre;
        double shortest = scene.GetSurfaces().empty() ? 0 : INFINITY;
        double longest = 0;
        for (const auto& surface : scene.GetSurfaces())
        {
            const Eigen::Vector3d centre = surface->GetAperture(carrier).centre;
            const double length = (a - centre).norm() + (b - centre).norm();
            shortest = std::min(shortest, length);
            longest = std::max(longest, length);
        }
        const Eigen::MatrixXcd direct =
            Interpolate([&](double frequency) { return state.GetDrawnGain(from, to, frequency); },
                        frequencies,
                        (a - b).norm(),
                        state.GetDrawnHop(from, to).GetDraw().excessDelay);
        const Eigen::MatrixXcd reflected =
            Interpolate([&](double frequency) { return state.GetReflected(from, to, frequency); },
                        frequencies,
                        (shortest + longest) / 2,
                        (longest - shortest) / 2 / RisWavelength(1) +
                            state.paths.GetExcessDelay(from, to, carrier));
        terms = {revision,
                 first,
                 direct.cwiseAbs2().colwise().mean(),
                 2 * direct.conjugate().cwiseProduct(reflected).real().colwise().mean(),
                 reflected.cwiseAbs2().colwise().mean()};
    }
    gains.segment(first, count) =
        ((terms.direct * directFactor + terms.cross) * directFactor + terms.reflected).max(0);
    return gains;
}

} // namespace ns3
