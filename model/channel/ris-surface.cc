// SPDX-License-Identifier: GPL-2.0-only

#include "ris-surface.h"

#include "../bmm/surface/bmm-surface-model.h"

#include "ns3/bmm-phase-file.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisSurface");

namespace
{

void
RequireLargestGain(const bmm::SurfaceResponse& response)
{
    if (const auto amplifier = response.GetAmplifier(); amplifier && std::isinf(amplifier->gain))
    {
        RisFail("an active surface that is given only phases needs an amplifier_gain in its "
                "ModelParameters");
    }
}

/// The propagation phase factor of the path from each element to a point.
Eigen::VectorXcd
PhasorsToPoint(const RisAperture& aperture, const Vector& point, double frequency)
{
    const Eigen::Vector3d way = RisToEigen(point) - aperture.centre;
    return Eigen::VectorXcd::NullaryExpr(aperture.Size(), [&](Eigen::Index n) {
        return RisPropagationPhasor((way - aperture.Offset(n)).norm(), frequency);
    });
}

} // namespace

bmm::PhaseSet
RisSurface::GetPhaseSet() const
{
    if (m_givenSet)
    {
        return *m_givenSet;
    }
    bmm::PhaseSet set;
    set.minAmplitude = m_minAmplitude;
    set.exponent = m_amplitudeExponent;
    set.offset = m_amplitudeOffset;
    return set.Quantized(m_bits);
}

void
RisSurface::SetPhaseSet(const bmm::PhaseSet& phases)
{
    m_givenSet = phases;
    m_tablePath.clear();
    m_fittedTo.fill(-1);
}

bmm::Surface
RisSurface::GetDescription() const
{
    bmm::Surface surface{GetNElements(), GetPhaseSet(), m_model, m_modelParameters};
    if (const std::string& name = bmm::GetSurfaceKind(m_model).carrierParameter;
        !name.empty() && m_carrier > 0)
    {
        surface.parameters.emplace(name, m_carrier);
    }
    return surface;
}

const bmm::SurfaceResponse&
RisSurface::GetResponse() const
{
    if (!m_response || m_responseElements != GetNElements())
    {
        const auto description = std::make_shared<bmm::Surface>(GetDescription());
        try
        {
            m_response = {bmm::MakeSurfaceModel(*description).release(),
                          [description](const bmm::SurfaceResponse* model) { delete model; }};
        }
        catch (const bmm::Error& error)
        {
            RisFail(std::string("a surface ") + error.what());
        }
        m_responseElements = GetNElements();
    }
    return *m_response;
}

void
RisSurface::ForgetResponse()
{
    m_response = nullptr;
    m_fittedTo.fill(-1);
}

void
RisSurface::NoteOutput(double watts, Time duration)
{
    // The amplifiers stay linear. Rare signals that no design was for, such as acknowledgements,
    // hardly change the mean over this time, which may pass the budget by 1 dB.
    constexpr double WINDOW_SECONDS = 0.05;
    constexpr double MOST_LOAD = 1.26;
    if (Simulator::Now() - m_outputSince >= Seconds(WINDOW_SECONDS))
    {
        m_outputSince = Simulator::Now();
        m_outputJoules = 0;
    }
    m_outputJoules += watts * duration.GetSeconds();
    const double seconds =
        std::max(WINDOW_SECONDS, (Simulator::Now() + duration - m_outputSince).GetSeconds());
    if (m_outputJoules > MOST_LOAD * GetResponse().GetAmplifier()->power * seconds)
    {
        RisWarn("an active surface sends out more than its amplifier_power, which a real one could "
                "not; design for all the signals that reach it, by the controller's "
                "ExpectedTraffic or --traffic=both, or lower its amplifier_gain");
    }
    m_outputTrace(watts, duration);
}

void
RisSurface::SetPowered(bool powered)
{
    if (m_switchedOn != powered)
    {
        m_beforeDrawChanges();
        m_switchedOn = powered;
        ++m_reflectsChanges;
    }
}

void
RisSurface::NotifyResize()
{
    m_beforeDrawChanges();
}

void
RisSurface::SetSupplied(bool supplied)
{
    m_reflectsChanges += std::exchange(m_supplied, supplied) != supplied;
}

bool
RisSurface::IsPowered() const
{
    return m_switchedOn && m_supplied;
}

bool
RisSurface::Reflects(bool horizontal) const
{
    return IsPowered() && m_reflects[horizontal];
}

Eigen::VectorXcd
RisSurface::Project(const Eigen::VectorXcd& theta) const
{
    try
    {
        return bmm::NearestOrOff(GetDescription(), theta);
    }
    catch (const bmm::Error& error)
    {
        RisFail(std::string("a surface ") + error.what());
    }
}

// The magnitude of the sum is its largest projection on any direction in the complex plane, so this
// searches a grid of directions. For a fixed direction the elements decouple: each takes the
// realizable coefficient with the largest projection, which is the one nearest to a distant point
// in that direction.
void
RisSurface::Align(const Eigen::VectorXcd& paths, bool through)
{
    constexpr int DIRECTIONS = 64;
    constexpr double ROUNDING = 1e-9;
    Refresh(); // reports an invalid Model or ModelParameters
    const bool ideal = bmm::MakeSurfaceModel(GetDescription())->IsUnitCircle();
    const bmm::SurfaceResponse& response = GetResponse();
    RequireLargestGain(response);
    const bmm::Passage passage{m_carrier, through};
    Eigen::VectorXcd best;
    double bestGain = -1;
    for (int i = 0; i < (ideal ? 1 : DIRECTIONS); ++i)
    {
        const int step = i % 2 ? (i + 1) / 2 : -i / 2;
        const Eigen::VectorXcd targets = paths.unaryExpr([&](bmm::Complex path) {
            return std::polar(bmm::FAR_TARGET, 2 * M_PI * step / DIRECTIONS - std::arg(path));
        });
        const Eigen::VectorXcd theta = Project(response.FromDiagonal(targets, passage));
        Eigen::MatrixXcd leaving = paths;
        response.Scatter(theta, passage, leaving);
        if (const double gain = std::abs(leaving.sum()); gain > bestGain * (1 + ROUNDING))
        {
            bestGain = gain;
            best = theta;
        }
    }
    SetReflections(best);
}

void
RisSurface::SetCarrier(double carrier, bool steerAgain)
{
    if (std::exchange(m_carrier, carrier) == carrier)
    {
        return;
    }
    if (!bmm::GetSurfaceKind(m_model).carrierParameter.empty())
    {
        ForgetResponse();
    }
    if (steerAgain && m_steering)
    {
        std::exchange(m_steering, nullptr)();
    }
}

void
RisSurface::Refresh() const
{
    if (m_lazyTheta)
    {
        m_theta = std::exchange(m_lazyTheta, nullptr)();
    }
    const std::array<double, 4> settings{double(m_bits),
                                         m_minAmplitude,
                                         m_amplitudeExponent,
                                         m_amplitudeOffset};
    const bool resized =
        m_theta.size() != GetNElements() * GetResponse().CountCoefficientsPerElement();
    if (resized || settings != m_fittedTo)
    {
        m_theta =
            Project(resized ? GetResponse().FromDiagonal(
                                  Eigen::VectorXcd::Constant(GetNElements(), GetPhaseSet().At(0)),
                                  {m_carrier})
                            : m_theta);
        m_fittedTo = settings;
        m_pattern = nullptr;
        ++m_revision;
    }
}

const Eigen::VectorXcd&
RisSurface::GetReflections() const
{
    Refresh();
    return m_theta;
}

const RisSurface::Pattern&
RisSurface::GetPattern() const
{
    Refresh();
    if (!m_pattern)
    {
        m_pattern = std::make_shared<Eigen::VectorXcd>(m_theta);
    }
    return m_pattern;
}

void
RisSurface::ShowLazily(std::function<Eigen::VectorXcd()> getCoefficients)
{
    m_lazyTheta = std::move(getCoefficients);
    m_pattern = nullptr;
    m_steering = nullptr;
    ++m_revision;
    if (!m_reflectionsTrace.IsEmpty())
    {
        m_reflectionsTrace(GetReflections());
    }
}

void
RisSurface::Show(const Pattern& pattern)
{
    Refresh();
    CheckCount(pattern->size());
    m_theta = *pattern;
    m_pattern = pattern;
    m_steering = nullptr;
    ++m_revision;
}

uint64_t
RisSurface::GetRevision() const
{
    Refresh();
    return m_revision;
}

void
RisSurface::CheckCount(Eigen::Index count) const
{
    if (const Eigen::Index each = GetResponse().CountCoefficientsPerElement();
        count != GetNElements() * each)
    {
        RisFail(std::to_string(count) + " phases were given to a surface of " +
                std::to_string(GetNElements()) + " elements" +
                (each > 1 ? ", each of which has " + std::to_string(each) + " coefficients" : ""));
    }
}

void
RisSurface::SetReflections(const Eigen::VectorXcd& theta)
{
    NS_LOG_FUNCTION(this << theta.size());
    CheckCount(theta.size());
    if (!theta.allFinite())
    {
        RisFail("a surface was given a phase that is not finite");
    }
    // Only by now can the scene have adopted its devices' carrier.
    if (const std::string advice = GetResponse().GetAdvice(m_carrier); !advice.empty())
    {
        RisWarn("a surface " + advice);
    }
    if (Eigen::VectorXcd allowed = Project(theta); allowed != GetReflections())
    {
        m_theta.swap(allowed);
        m_pattern = nullptr;
        ++m_revision;
    }
    m_steering = nullptr;
    m_reflectionsTrace(m_theta);
}

void
RisSurface::SetPhases(const Eigen::VectorXd& phases)
{
    const bmm::PhaseSet set = GetPhaseSet();
    const bmm::SurfaceResponse& response = GetResponse();
    RequireLargestGain(response);
    const double gain = response.GetAmplifier() ? response.GetAmplifier()->gain : 1;
    const Eigen::VectorXcd diagonal = phases.unaryExpr([&set](double phase) {
        if (set.values.empty() || !std::isfinite(phase))
        {
            return set.At(phase);
        }
        const auto nearness = [phase](bmm::Complex value) {
            return value == 0.0 ? -2 : std::cos(std::arg(value) - phase);
        };
        return *std::max_element(set.values.begin(), set.values.end(), [&](auto a, auto b) {
            return nearness(a) < nearness(b);
        });
    });
    SetReflections(response.FromDiagonal(diagonal * gain, {m_carrier}));
}

void
RisSurface::SteerToPoint(const Vector& source, const Vector& target)
{
    NS_LOG_FUNCTION(this << source << target);
    const RisAperture aperture = GetAperture(m_carrier);
    const bmm::Complex direct = RisPropagationPhasor(CalculateDistance(source, target), m_carrier);
    Align(PhasorsToPoint(aperture, source, m_carrier)
                  .cwiseProduct(PhasorsToPoint(aperture, target, m_carrier)) /
              direct,
          aperture.IsBehind(RisToEigen(source)) != aperture.IsBehind(RisToEigen(target)));
    m_steering = [this, source, target] { SteerToPoint(source, target); };
}

void
RisSurface::SteerToDirection(const Vector& source, const Vector& direction)
{
    NS_LOG_FUNCTION(this << source << direction);
    if (!(direction.GetLength() > 0))
    {
        RisFail("a surface was steered to a direction of zero length");
    }
    const RisAperture aperture = GetAperture(m_carrier);
    const Eigen::VectorXcd away = aperture.Response(RisToEigen(direction).normalized(), m_carrier);
    Align(PhasorsToPoint(aperture, source, m_carrier).cwiseProduct(away),
          aperture.IsBehind(RisToEigen(source)) !=
              aperture.IsBehind(aperture.centre + RisToEigen(direction)));
    m_steering = [this, source, direction] { SteerToDirection(source, direction); };
}

void
RisSurface::CheckOnePerElement() const
{
    if (GetResponse().CountCoefficientsPerElement() > 1 || GetResponse().GetAmplifier())
    {
        RisFail("a file of phases cannot hold a surface of the model " + m_model +
                "; use a design file");
    }
}

void
RisSurface::SavePhases(const std::string& path) const
{
    CheckOnePerElement();
    RisChecked([&] { bmm::WritePhases(path, GetReflections(), GetRows(), GetColumns()); });
}

void
RisSurface::LoadPhases(const std::string& path)
{
    NS_LOG_FUNCTION(this << path);
    CheckOnePerElement();
    SetReflections(RisChecked([&] { return bmm::ReadPhases(path, GetRows(), GetColumns()); }));
}

RisAperture
RisSurface::GetAperture(double carrier) const
{
    RisAperture aperture = RisArray::GetAperture(carrier);
    const double wavelength = RisWavelength(carrier);
    aperture.elementArea = m_elementArea > 0 ? m_elementArea * wavelength * wavelength
                                             : aperture.rowStep.norm() * aperture.columnStep.norm();
    aperture.patternExponent = m_patternExponent;
    aperture.twoSided = GetResponse().HasTwoSides();
    return aperture;
}

} // namespace ns3
