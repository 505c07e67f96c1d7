// SPDX-License-Identifier: GPL-2.0-only

#include "../numeric/bmm-floors.h"
#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// With an exponent below 1, the amplitude's slope is infinite at its dip. This bounds it.
constexpr double LEAST_BASE_FOR_SLOPE = 1e-12;

/// Any phase, at the amplitude beta(phase) that PhaseSet describes.
class LossySurface : public PassiveSurface
{
  public:
    using PassiveSurface::PassiveSurface;

    void Randomize(Random&, Coefficients theta) const override
    {
        theta = theta.unaryExpr([this](Complex phasor) { return m_set.At(std::arg(phasor)); });
    }

    // d/dphi of beta exp(j phi) is (beta' + j beta) exp(j phi).
    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        Rotate(x, theta);
        const Complex shift = std::polar(1.0, -m_set.offset);
        for (Index n = 0; n < theta.size(); ++n)
        {
            const Complex shifted = theta[n] * shift;
            const double base = std::max((shifted.imag() + 1) / 2, TINY_DIVISOR);
            const double rise = (1 - m_set.minAmplitude) * std::pow(base, m_set.exponent);
            const double slope =
                m_set.exponent * rise * shifted.real() / (2 * std::max(base, LEAST_BASE_FOR_SLOPE));
            const double amplitude = m_set.minAmplitude + rise;
            derivatives[n] = theta[n] * Complex(slope, amplitude);
            theta[n] *= amplitude;
        }
    }
};

} // namespace

std::unique_ptr<SurfaceModel>
MakeLossySurface(const PhaseSet& set)
{
    return std::make_unique<LossySurface>(set);
}

} // namespace ns3::bmm
