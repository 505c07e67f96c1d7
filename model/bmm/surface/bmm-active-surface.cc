// SPDX-License-Identifier: GPL-2.0-only

#include "../numeric/bmm-floors.h"
#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// At its largest gain an element has no gradient in the gain, so it starts this far below, in
/// the units of its variable.
constexpr double LEAST_OFFSET_FROM_PEAK = 0.05;
/// An element that is off starts with this share of the strongest one's amplitude.
constexpr double LEAST_AMPLITUDE = 1e-3;

/**
 * Elements with an amplifier take any coefficient up to the largest gain, and the others are ideal
 * passive ones. The noise and the budget involve the precoders too, so they are the system's
 * matter: see NoiseWhitener and AmplifierLoads.
 *
 * The variables are an angle for each element, and then a u for each amplifier. Its amplitude is
 * exp(u) without a largest gain, and otherwise gain exp(1 - sqrt(1 + u^2)), which has a smooth
 * peak.
 */
class ActiveSurface : public SurfaceModel
{
  public:
    ActiveSurface(Index elements, Amplifier amplifier)
        : m_elements(elements),
          m_amplifier(amplifier)
    {
    }

    bool IsPassiveDiagonal() const override
    {
        return false;
    }

    std::optional<Amplifier> GetAmplifier() const override
    {
        return m_amplifier;
    }

    void Project(Coefficients theta) const override
    {
        for (Index n = 0; n < theta.size(); ++n)
        {
            ProjectCell(n, theta.segment(n, 1));
        }
    }

    void ProjectCell(Index cell, Coefficients theta) const override
    {
        if (cell >= m_amplifier.elements)
        {
            theta[0] = PhaseOf(theta[0]);
        }
        else if (std::norm(theta[0]) > m_amplifier.gain * m_amplifier.gain)
        {
            theta[0] = m_amplifier.gain * PhaseOf(theta[0]);
        }
    }

    Index CountVariables(Index) const override
    {
        return m_elements + m_amplifier.elements;
    }

    void SetOrigin(const GivenCoefficients& theta) override
    {
        m_phases = theta.unaryExpr(&PhaseOf);
        m_origin = theta.head(m_amplifier.elements).cwiseAbs2().cwiseSqrt();
        const double strongest = m_origin.maxCoeff();
        const double least =
            LEAST_AMPLITUDE * (strongest > 0 ? strongest : std::min(1.0, m_amplifier.gain));
        for (double& u : m_origin)
        {
            u = std::log(std::max(u, least));
            if (HasPeak())
            {
                const double root = std::max(1.0, 1 + std::log(m_amplifier.gain) - u);
                u = -std::max(std::sqrt(root * root - 1), LEAST_OFFSET_FROM_PEAK);
            }
        }
    }

    // It keeps, for each amplifier, the first two derivatives of the amplitude's logarithm.
    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        BestKernels().phasors(theta.data(), x.data(), m_elements);
        BestKernels().scaleRows(theta, m_phases.data(), false, theta);
        for (Index n = 0; n < m_amplifier.elements; ++n)
        {
            const double u = m_origin[n] + x[m_elements + n];
            if (HasPeak())
            {
                const double root = std::sqrt(1 + u * u);
                theta[n] *= m_amplifier.gain * std::exp(std::max(1 - root, LEAST_EXPONENT));
                derivatives[n] = {-u / root, -1 / (root * root * root)};
            }
            else
            {
                theta[n] *= std::exp(std::max(u, LEAST_EXPONENT));
                derivatives[n] = 1;
            }
        }
    }

    // At an optimum the signal's gradient and the prices cancel, so the curvature is that of
    // either.
    void PullBack(const Point& point,
                  Eigen::Ref<Eigen::VectorXd> gradient,
                  Eigen::Ref<Eigen::VectorXd> curvatures) const override
    {
        for (Index n = 0; n < m_elements; ++n)
        {
            const Complex slope = std::conj(point.theta[n]) * point.byTheta[n];
            const double cost = point.prices[n] * std::norm(point.theta[n]);
            gradient[n] = 2 * slope.imag();
            curvatures[n] =
                std::abs(slope.real() + cost) + SHARE_OF_IMAGINARY_PART * std::abs(slope.imag());
            if (n < m_amplifier.elements)
            {
                const double first = point.derivatives[n].real();
                const double second = point.derivatives[n].imag();
                gradient[m_elements + n] = 2 * slope.real() * first;
                curvatures[m_elements + n] =
                    std::max(curvatures[n], cost) * first * first + std::abs(slope.real() * second);
            }
        }
    }

    void RandomizeVariables(Random& random, Eigen::Ref<Eigen::VectorXd> x) const override
    {
        x.setZero();
        x.head(m_elements) = random.Angles(m_elements);
    }

    void Turn(double angle, Eigen::Ref<Eigen::VectorXd> x) const override
    {
        x.head(m_elements).array() += angle;
    }

  private:
    bool HasPeak() const
    {
        return std::isfinite(m_amplifier.gain);
    }

    Index m_elements;
    Amplifier m_amplifier;
    Vector m_phases;          ///< at the origin
    Eigen::VectorXd m_origin; ///< of u
};

std::unique_ptr<SurfaceModel>
MakeActiveSurface(const Surface& surface, const SurfaceKind::Parameters& parameters)
{
    const double power = parameters.at("amplifier_power");
    const double noise = parameters.at("amplifier_noise");
    const double gain = parameters.at("amplifier_gain");
    const double count = parameters.at("amplifier_elements");
    RequireParameter(power > 0 && std::isfinite(power),
                     parameters,
                     "amplifier_power",
                     "must be positive and finite, in watts");
    RequireParameter(noise >= 0 && std::isfinite(noise),
                     parameters,
                     "amplifier_noise",
                     "must be finite and not negative, in watts");
    RequireParameter(gain > 0, parameters, "amplifier_gain", "must be a positive amplitude");
    RequireParameter(count >= 0 && count <= double(surface.elements) && count == std::floor(count),
                     parameters,
                     "amplifier_elements",
                     "must be a whole number up to its " + std::to_string(surface.elements) +
                         " elements");
    return std::make_unique<ActiveSurface>(
        surface.elements,
        Amplifier{count > 0 ? Index(count) : surface.elements, power, noise, gain});
}

const bool g_activeRegistered = RegisterSurfaceKind(
    {"active",
     // The noise is -169 dBm/Hz, as that of a RisPhy.
     {{"amplifier_power", 1e-3},
      {"amplifier_noise", 1.2589254117941663e-20},
      {"amplifier_gain", INFINITY},
      {"amplifier_elements", 0}},
     MakeActiveSurface,
     /*usesPhaseSet=*/false,
     {{1, {}, "active", {{"amplifier_power", 20}, {"amplifier_noise", 0.5}}},
      {1,
       {},
       "active",
       {{"amplifier_power", 5},
        {"amplifier_noise", 0.1},
        {"amplifier_gain", 2},
        {"amplifier_elements", 1}}}},
     {{"amplifier_power", "Most power that leaves an active surface's amplifiers, in W"},
      {"amplifier_noise",
       "Noise into each amplifier, in W over the band",
       /*required=*/true,
       /*perBandwidth=*/true},
      {"amplifier_gain", "Largest amplitude of an amplifier, not in dB"},
      {"amplifier_elements", "Number of elements that have an amplifier; 0 for all"}}});

} // namespace
} // namespace ns3::bmm
