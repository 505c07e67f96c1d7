// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/bmm-problem.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>

namespace ns3::bmm
{
namespace
{

/// A squared modulus within this of 1 is on the unit circle, and the coefficient stays as it is.
constexpr double ROUNDING = 1e-14;
/// A squared distance has to fall by more than rounding before another minimum is preferred.
constexpr double LEAST_GAIN = 1e-15;
/// No minimum can be located more precisely than this.
constexpr int HALF_OF_THE_BITS = std::numeric_limits<double>::digits / 2;

} // namespace

Complex
PhaseSet::At(double phase) const
{
    const double dip =
        minAmplitude == 1 ? 0 : std::pow((std::sin(phase - offset) + 1) / 2, exponent);
    return std::polar((1 - minAmplitude) * dip + minAmplitude, phase);
}

Complex
PhaseSet::Nearest(Complex target) const
{
    if (!values.empty())
    {
        // |v - t|^2 without |t|^2, which would swamp the differences for a far target.
        const auto distance = [target](Complex value) {
            return std::norm(value) -
                   2 * (value.real() * target.real() + value.imag() * target.imag());
        };
        return *std::min_element(values.begin(), values.end(), [&](Complex a, Complex b) {
            return distance(a) < distance(b);
        });
    }
    if (minAmplitude == 1)
    {
        const double squared = std::norm(target);
        if (std::abs(squared - 1) < ROUNDING)
        {
            return target;
        }
        return std::isnormal(squared) ? target * (1 / std::sqrt(squared))
                                      : std::polar(1.0, std::arg(target));
    }
    // The distance can have several minima around the curve: each one of a coarse grid is refined.
    const auto distance = [&](double phase) {
        const Complex value = At(phase);
        return std::norm(value) - 2 * (std::conj(value) * target).real();
    };
    constexpr int POINTS = 16;
    constexpr double STEP = 2 * M_PI / POINTS;
    const double first = std::arg(target);
    double grid[POINTS];
    for (int i = 0; i < POINTS; ++i)
    {
        grid[i] = distance(first + i * STEP);
    }
    std::pair best{first, grid[0]};
    for (int i = 0; i < POINTS; ++i)
    {
        if (grid[i] <= grid[(i + 1) % POINTS] && grid[i] <= grid[(i + POINTS - 1) % POINTS])
        {
            const double phase = first + i * STEP;
            const auto found = boost::math::tools::brent_find_minima(distance,
                                                                     phase - STEP,
                                                                     phase + STEP,
                                                                     HALF_OF_THE_BITS);
            best = found.second < best.second - LEAST_GAIN ? found : best;
        }
    }
    return At(best.first);
}

PhaseSet
PhaseSet::Quantized(unsigned bits) const
{
    if (bits > MOST_PHASE_BITS)
    {
        throw Error("a phase has at most " + std::to_string(MOST_PHASE_BITS) + " bits, not " +
                    std::to_string(bits));
    }
    PhaseSet set = *this;
    if (bits > 0)
    {
        const unsigned levels = 1U << bits;
        set.values.resize(levels);
        for (unsigned i = 0; i < levels; ++i)
        {
            set.values[i] = At(2 * M_PI * i / levels);
        }
    }
    return set;
}

} // namespace ns3::bmm
