// SPDX-License-Identifier: GPL-2.0-only

#include "ris-surface.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../common/ris-choice.h"
#include "../io/bmm-text.h"

#include "ns3/bmm-phase-file.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisSurface");
NS_OBJECT_ENSURE_REGISTERED(RisSurface);

namespace
{

std::vector<std::string>
ListModels()
{
    std::vector<std::string> names;
    for (const auto& kind : bmm::GetSurfaceKinds())
    {
        names.push_back(kind.name);
    }
    return names;
}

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

TypeId
RisSurface::GetTypeId()
{
    static TypeId tid =
        AddGeometry(TypeId("ns3::RisSurface").SetParent<Object>(), 10, 0.125, Vector(0, 1, 0))
            .SetGroupName("Ris")
            .AddConstructor<RisSurface>()
            .AddAttribute("Bits",
                          "The phase resolution in bits: b gives 2^b evenly spaced phases, and 0 "
                          "gives continuous phases.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisSurface::m_bits),
                          MakeUintegerChecker<uint32_t>(0, bmm::MOST_PHASE_BITS))
            .AddAttribute("MinAmplitude",
                          "The lowest reflection amplitude over all phases (not in dB), in the "
                          "phase-dependent amplitude model. 1 gives an ideal, lossless element.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&RisSurface::m_minAmplitude),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("AmplitudeExponent",
                          "The exponent k of the phase-dependent amplitude model, in which the "
                          "amplitude at phase p is MinAmplitude + (1 - MinAmplitude) ((sin(p - "
                          "AmplitudeOffset) + 1) / 2)^k. A larger k widens the dip.",
                          DoubleValue(bmm::PhaseSet().exponent),
                          MakeDoubleAccessor(&RisSurface::m_amplitudeExponent),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("AmplitudeOffset",
                          "The phase offset of the phase-dependent amplitude model, in radians. "
                          "The amplitude is lowest at this phase minus pi/2, and is 1 at this "
                          "phase plus pi/2.",
                          DoubleValue(bmm::PhaseSet().offset),
                          MakeDoubleAccessor(&RisSurface::m_amplitudeOffset),
                          MakeDoubleChecker<double>())
            .AddAttribute(
                "ElementTable",
                "The path of a CSV file with the measured phase and amplitude of each "
                "state of an element. It overrides Bits and the phase-dependent "
                "amplitude model.",
                StringValue(""),
                MakeStringAccessor(&RisSurface::SetElementTable, &RisSurface::GetElementTable),
                MakeStringChecker())
            .AddAttribute("Model",
                          "The kind of surface: passive, active, star, connected, varactor, or the "
                          "name of another registered surface model.",
                          StringValue(bmm::Surface().model),
                          MakeStringAccessor(&RisSurface::SetModel, &RisSurface::GetModel),
                          MakeRisChoiceChecker(ListModels))
            .AddAttribute(
                "ModelParameters",
                "The parameters of the Model, as name=number pairs separated by "
                "commas. They are named as in a problem file, but amplifier_noise is in W/Hz.",
                StringValue(""),
                MakeStringAccessor(&RisSurface::SetModelParameters,
                                   &RisSurface::GetModelParameters),
                MakeStringChecker())
            .AddAttribute("ElementArea",
                          "The effective area of one element, in square wavelengths. 0 means "
                          "RowSpacing times ColumnSpacing.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisSurface::m_elementArea),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("PatternExponent",
                          "The exponent q of an element's power pattern cos(a)^q, where a is the "
                          "angle from Normal. 0 gives the same gain in all directions in front "
                          "of the surface.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&RisSurface::m_patternExponent),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "Polarization",
                "The polarizations that the surface reflects. It absorbs the other. "
                "Only a stock phased array can have a horizontal field.",
                StringValue("both"),
                MakeStringAccessor(&RisSurface::SetPolarization, &RisSurface::GetPolarization),
                MakeRisChoiceChecker({"both", "vertical", "horizontal"}))
            .AddTraceSource("Reflections",
                            "The reflection coefficients were set.",
                            MakeTraceSourceAccessor(&RisSurface::m_reflectionsTrace),
                            "ns3::RisSurface::ReflectionsCallback")
            .AddTraceSource("AmplifierOutput",
                            "The amplifiers of an active surface begin to send on a signal.",
                            MakeTraceSourceAccessor(&RisSurface::m_outputTrace),
                            "ns3::RisSurface::OutputCallback");
    return tid;
}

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
        if (const std::string advice = m_response->GetAdvice(); !advice.empty())
        {
            RisWarn("a surface " + advice);
        }
    }
    return *m_response;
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
                "not; design for all the signals that reach it, as with --traffic=both, or lower "
                "its amplifier_gain");
    }
    m_outputTrace(watts, duration);
}

void
RisSurface::SetPowered(bool powered)
{
    if (m_powered != powered)
    {
        m_beforeSwitching();
        m_powered = powered;
        ++m_reflectsChanges;
    }
}

bool
RisSurface::IsPowered() const
{
    return m_powered;
}

void
RisSurface::SetModel(std::string model)
{
    m_model = std::move(model);
    m_response = nullptr;
    m_fittedTo.fill(-1);
}

std::string
RisSurface::GetModel() const
{
    return m_model;
}

void
RisSurface::SetPolarization(std::string polarization)
{
    m_reflects = {polarization != "horizontal", polarization != "vertical"};
    ++m_reflectsChanges;
}

std::string
RisSurface::GetPolarization() const
{
    return !m_reflects[true] ? "vertical" : !m_reflects[false] ? "horizontal" : "both";
}

bool
RisSurface::Reflects(bool horizontal) const
{
    return m_powered && m_reflects[horizontal];
}

void
RisSurface::SetModelParameters(std::string text)
{
    std::map<std::string, double> parameters;
    for (const std::string& pair : bmm::io::Split(text, ","))
    {
        const auto sides = bmm::io::Split(pair, "=");
        const auto number = sides.size() == 2 ? bmm::io::ParseNumber(sides[1]) : std::nullopt;
        if (!number)
        {
            RisFail("a surface's ModelParameters hold " + bmm::io::Quoted(pair) +
                    ", which is not name=number");
        }
        parameters[sides[0]] = *number;
    }
    m_modelParameters = std::move(parameters);
    m_response = nullptr;
    m_fittedTo.fill(-1);
}

std::string
RisSurface::GetModelParameters() const
{
    std::vector<std::string> pairs;
    for (const auto& [name, number] : m_modelParameters)
    {
        pairs.push_back(name + "=" + bmm::io::NumberText(number));
    }
    return bmm::io::Join(pairs, ",");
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
    constexpr double FAR = 1e6;
    constexpr int DIRECTIONS = 64;
    constexpr double ROUNDING = 1e-9;
    Refresh(); // reports an invalid Model or ModelParameters
    const bool ideal = bmm::MakeSurfaceModel(GetDescription())->IsUnitCircle();
    const bmm::SurfaceResponse& response = GetResponse();
    RequireLargestGain(response);
    Eigen::VectorXcd best;
    double bestGain = -1;
    for (int i = 0; i < (ideal ? 1 : DIRECTIONS); ++i)
    {
        const int step = i % 2 ? (i + 1) / 2 : -i / 2;
        const Eigen::VectorXcd theta =
            Project(response.FromDiagonal(paths.unaryExpr([&](bmm::Complex path) {
                return std::polar(FAR, 2 * M_PI * step / DIRECTIONS - std::arg(path));
            }),
                                          through));
        Eigen::MatrixXcd leaving = paths;
        response.Scatter(theta, {0, through}, leaving);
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
        m_response = nullptr;
        m_fittedTo.fill(-1);
    }
    if (steerAgain && m_steering)
    {
        std::exchange(m_steering, nullptr)();
    }
}

void
RisSurface::SetElementTable(std::string path)
{
    if (path == m_tablePath)
    {
        return;
    }
    m_givenSet.reset();
    m_fittedTo.fill(-1);
    if (!path.empty())
    {
        m_givenSet = RisChecked([&] { return bmm::ReadElementTable(path); });
    }
    m_tablePath = std::move(path);
}

std::string
RisSurface::GetElementTable() const
{
    return m_tablePath;
}

void
RisSurface::Refresh() const
{
    if (m_lazyTheta)
    {
        m_theta = std::exchange(m_lazyTheta, nullptr)();
    }
    const std::array<double, 4> response{double(m_bits),
                                         m_minAmplitude,
                                         m_amplitudeExponent,
                                         m_amplitudeOffset};
    const bool resized =
        m_theta.size() != GetNElements() * GetResponse().CountCoefficientsPerElement();
    if (resized || response != m_fittedTo)
    {
        m_theta =
            Project(resized ? GetResponse().FromDiagonal(
                                  Eigen::VectorXcd::Constant(GetNElements(), GetPhaseSet().At(0)),
                                  false)
                            : m_theta);
        m_fittedTo = response;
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
    SetReflections(response.FromDiagonal(diagonal * gain, false));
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
