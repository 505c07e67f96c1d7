// SPDX-License-Identifier: GPL-2.0-only

// The attributes and trace sources of RisSurface.

#include "../bmm/surface/bmm-surface-model.h"
#include "../common/ris-choice.h"
#include "../io/bmm-text.h"
#include "ris-surface.h"

#include "ns3/bmm-phase-file.h"
#include "ns3/double.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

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
RisSurface::SetModel(std::string model)
{
    m_beforeDrawChanges();
    m_model = std::move(model);
    ForgetResponse();
}

std::string
RisSurface::GetModel() const
{
    return m_model;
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
    m_beforeDrawChanges();
    m_modelParameters = std::move(parameters);
    ForgetResponse();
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

} // namespace ns3
