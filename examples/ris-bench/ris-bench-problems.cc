// SPDX-License-Identifier: GPL-2.0-only

#include "ris-bench.h"

namespace ns3::bench
{
namespace
{

// The mean gains of the paper's downlink for a user at the centre of the users' disc. Each is
// -30 dB - 10 * exponent * log10(distance in m).
constexpr double DIRECT_GAIN_DB = -110.7;      ///< 202.5 m with the exponent 3.5
constexpr double TO_SURFACE_GAIN_DB = -80.6;   ///< 200 m with the exponent 2.2
constexpr double FROM_SURFACE_GAIN_DB = -72.0; ///< 31.6 m with the exponent 2.8
/// The paper's Rician factor of the hops to and from the surface.
constexpr double K_FACTOR = 3;
/// The paper's noise power: -169 dBm/Hz over 240 kHz.
constexpr double NOISE_WATTS = 3.02e-15;

/// Draws a Rician hop with K_FACTOR and a mean gain of `gainDb`. Its line-of-sight part has
/// one random angle for all columns if `oneAngle` is true, and otherwise one for each column.
bmm::Matrix
Rician(bmm::Index rows, bmm::Index columns, double gainDb, bool oneAngle, Generator& generator)
{
    std::uniform_real_distribution<double> angle(-M_PI, M_PI);
    bmm::Matrix hop = Gaussian(rows, columns, generator);
    const double columnStep = angle(generator);
    double rowStep = angle(generator);
    for (bmm::Index j = 0; j < columns; ++j)
    {
        rowStep = oneAngle ? rowStep : angle(generator);
        for (bmm::Index i = 0; i < rows; ++i)
        {
            const double phase =
                rowStep * static_cast<double>(i) + columnStep * static_cast<double>(j);
            hop(i, j) = (hop(i, j) + std::polar(std::sqrt(K_FACTOR), phase)) *
                        std::pow(10, gainDb / 20) / std::sqrt(K_FACTOR + 1);
        }
    }
    return hop;
}

void
Fade(bmm::Matrix& hop, double correlation, Generator& generator)
{
    const bmm::Matrix fresh = Gaussian(hop.rows(), hop.cols(), generator);
    for (bmm::Index i = 0; i < hop.rows(); ++i)
    {
        const double gain = hop.row(i).squaredNorm() / static_cast<double>(hop.cols());
        const double spread = std::sqrt((1 - correlation * correlation) * gain);
        for (bmm::Index j = 0; j < hop.cols(); ++j)
        {
            hop(i, j) = correlation * hop(i, j) + spread * fresh(i, j);
        }
    }
}

} // namespace

bmm::Matrix
Gaussian(bmm::Index rows, bmm::Index columns, Generator& generator)
{
    std::normal_distribution<double> normal(0, std::sqrt(0.5));
    bmm::Matrix matrix(rows, columns);
    for (bmm::Index i = 0; i < matrix.size(); ++i)
    {
        matrix.data()[i] = {normal(generator), normal(generator)};
    }
    return matrix;
}

bmm::Problem
DrawDownlink(bmm::Index users,
             bmm::Index antennas,
             bmm::Index elements,
             double power,
             Generator& generator)
{
    bmm::Problem problem;
    problem.surfaces = {{elements, {}}};
    bmm::Resource& resource = problem.resources.emplace_back();
    resource.transmitters = {{antennas, power, {}}};
    resource.links.assign(users, {0, 1, 1, NOISE_WATTS, 1});
    resource.direct = Gaussian(users, antennas, generator) * std::pow(10, DIRECT_GAIN_DB / 20);
    resource.toSurfaces = Rician(elements, antennas, TO_SURFACE_GAIN_DB, true, generator);
    resource.fromSurfaces =
        Rician(elements, users, FROM_SURFACE_GAIN_DB, false, generator).transpose();
    return problem;
}

bmm::Problem
Faded(bmm::Problem problem, double correlation, Generator& generator)
{
    for (auto& resource : problem.resources)
    {
        Fade(resource.direct, correlation, generator);
        Fade(resource.toSurfaces, correlation, generator);
        Fade(resource.fromSurfaces, correlation, generator);
        for (auto& hop : resource.between)
        {
            Fade(hop.gain, correlation, generator);
        }
    }
    return problem;
}

} // namespace ns3::bench
