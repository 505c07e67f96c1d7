// SPDX-License-Identifier: GPL-2.0-only

#include "ris-reflected-series.h"

#include "../hop/ris-line-of-sight.h"
#include "../hop/ris-taps.h"
#include "../ris-scene-state.h"
#include "../ris-trajectory.h"
#include "ris-chebyshev.h"

#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// The degrees of interpolation, and for each, how many radians two paths may turn against each
/// other in half a window. The error is then below 1e-6 of the amplitude.
constexpr std::array<std::pair<int, double>, 3> DEGREES{{{4, 0.2}, {6, 0.8}, {8, 1.6}}};

/// A window lasts 2^exponent ns. One below 1 ms has too few signals to repay its samples. A higher
/// degree is used only to reach 8 ms, since new patterns come every 10 ms by default.
constexpr int LEAST_EXPONENT = 20;
constexpr int WANTED_EXPONENT = 23;
constexpr int MOST_EXPONENT = 30;

struct Window
{
    int exponent;
    int degree;

    uint32_t GetKind() const
    {
        return degree * (MOST_EXPONENT + 1) + exponent;
    }
};

/// A bound on how fast the motion of this end turns any two reflected paths against each other, in
/// radians per second. It is infinite if the end's hops cannot be computed ahead.
double
BoundTurnRate(const RisScene& scene, const RisArray& array)
{
    const double carrier = scene.GetFrequency();
    const RisAperture end = array.GetAperture(carrier);
    if (!RisMoves(*end.mobility))
    {
        return 0;
    }
    if (!RisSceneState::Of(scene).HasGeometricHops(array) ||
        !RisTrajectory::Of(end.mobility).IsComplete())
    {
        return INFINITY;
    }
    const double wavelength = RisWavelength(carrier);
    std::optional<Eigen::Vector3d> firstDirection;
    double angle = 0;
    for (const auto& surface : scene.GetSurfaces())
    {
        const RisAperture aperture = surface->GetAperture(carrier);
        const Eigen::Vector3d way = aperture.centre - end.centre;
        firstDirection = firstDirection.value_or(way.normalized());
        // The wavelength stands in for the change of amplitude, which even a point has.
        const double radius = RisGetRadius(aperture) + RisGetRadius(end) + wavelength;
        angle = std::max(angle, (way.normalized() - *firstDirection).norm() + radius / way.norm());
    }
    return 2 * M_PI / wavelength * end.mobility->GetVelocity().GetLength() * angle;
}

std::optional<Window>
ChooseWindow(const RisScene& scene, const RisArray& from, const RisArray& to)
{
    const double rate = BoundTurnRate(scene, from) + BoundTurnRate(scene, to);
    const auto& surfaces = scene.GetSurfaces();
    if (!(rate > 0) || std::any_of(surfaces.begin(), surfaces.end(), [&](const auto& surface) {
            return RisMoves(*surface->GetAperture(scene.GetFrequency()).mobility);
        }))
    {
        return {};
    }
    Window window{};
    for (const auto& [degree, turn] : DEGREES)
    {
        window = {int(std::clamp<double>(std::log2(2 * turn / rate * 1e9), 0, MOST_EXPONENT)),
                  degree};
        if (window.exponent >= WANTED_EXPONENT)
        {
            break;
        }
    }
    return window.exponent >= LEAST_EXPONENT ? std::optional(window) : std::nullopt;
}

} // namespace

std::optional<RisReflectedSeries::TimeSeries>
RisReflectedSeries::Fit(const std::vector<RisBandSeries>& samples,
                        const Eigen::ArrayXd& frequencies)
{
    const RisBandSeries& longest =
        *std::max_element(samples.begin(), samples.end(), [](const auto& a, const auto& b) {
            return a.terms->cols() < b.terms->cols();
        });
    Eigen::MatrixXcd values = Eigen::MatrixXcd::Zero(longest.terms->size(), samples.size());
    for (size_t j = 0; j < samples.size(); ++j)
    {
        values.col(j).head(samples[j].terms->size()) = samples[j].terms->reshaped();
    }
    TimeSeries series{RisChebyshevSeries(values),
                      longest.factors * RisDelayPhasors(-longest.length, frequencies).asDiagonal()};
    // An antenna's pattern can have an edge within the window.
    return RisHasConverged(series.coefficients) ? std::optional(series) : std::nullopt;
}

std::optional<RisBandSeries>
RisReflectedSeries::InterpolateInTime(RisScene& scene,
                                      const Ptr<RisArray>& from,
                                      const Ptr<RisArray>& to,
                                      const Eigen::ArrayXd& frequencies,
                                      Pair& pair)
{
    const std::optional<Window> window = ChooseWindow(scene, *from, *to);
    if (!window)
    {
        return {};
    }
    RisSceneState& state = RisSceneState::Of(scene);
    const double halfWindow = std::ldexp(0.5e-9, window->exponent);
    const double now = std::fmod(Simulator::Now().GetSeconds() / halfWindow, 2) - 1;
    const Eigen::ArrayXd points = RisChebyshevPoints(window->degree);
    const auto place = [&](const Ptr<RisArray>& array, Eigen::Index j) {
        const RisAperture end = array->GetAperture(scene.GetFrequency());
        const Eigen::Vector3d velocity = RisToEigen(end.mobility->GetVelocity());
        const Eigen::Vector3d position = end.centre + velocity * ((points[j] - now) * halfWindow);
        const uint32_t number = window->GetKind() * (DEGREES.back().first + 1) + j;
        return RisMoves(*end.mobility) ? state.GetFixedCopy(array, number, position) : array;
    };
    // The first point is the window's end. Whatever changes the course or the hops changes it.
    const std::optional<TimeSeries>& series = pair.windows[window->GetKind()].Get(
        state.GetReflectedHopRevision(place(from, 0), place(to, 0)),
        state.paths.GetPatterns(),
        [&]() -> std::optional<TimeSeries> {
            std::vector<RisBandSeries> samples;
            for (Eigen::Index j = 0; j < points.size(); ++j)
            {
                samples.push_back(
                    RisSampleReflected(scene, place(from, j), place(to, j), frequencies));
                if (samples.back().factors.size() == 0)
                {
                    return {}; // its terms still have the delay
                }
            }
            return Fit(samples, frequencies);
        });
    if (!series)
    {
        return {};
    }
    const Eigen::MatrixXcd terms =
        RisProduct(series->coefficients,
                   RisChebyshevPolynomials(points.size(), Eigen::ArrayXd::Constant(1, now)));
    const double length = RisGetReflectedLength(scene, *from, *to);
    return RisBandSeries{
        std::make_shared<Eigen::MatrixXcd>(terms.reshaped(Eigen::AutoSize, series->factors.rows())),
        series->factors * RisDelayPhasors(length, frequencies).asDiagonal(),
        length};
}

RisBandSeries
RisReflectedSeries::Get(RisScene& scene,
                        const Ptr<RisArray>& from,
                        const Ptr<RisArray>& to,
                        SpectrumModelUid_t bands,
                        const Eigen::ArrayXd& frequencies)
{
    // The channel is reciprocal, so both directions share one entry.
    const bool transposed = from->GetId() > to->GetId();
    const Ptr<RisArray>& first = transposed ? to : from;
    const Ptr<RisArray>& second = transposed ? from : to;
    Pair& pair = m_pairs[{RisSceneState::GetKey(*first), RisSceneState::GetKey(*second), bands}];
    std::optional<RisBandSeries> series =
        InterpolateInTime(scene, first, second, frequencies, pair);
    if (!series)
    {
        RisSceneState& state = RisSceneState::Of(scene);
        series =
            pair.exact.Get(state.GetReflectedHopRevision(first, second),
                           state.paths.GetPatterns(),
                           [&] { return RisSampleReflected(scene, first, second, frequencies); });
    }
    series->transposed = transposed;
    return *std::move(series);
}

} // namespace ns3
