// SPDX-License-Identifier: GPL-2.0-only

#include "ris-surface-options.h"

#include "../../model/bmm/surface/bmm-surface-model.h"
#include "../../model/io/bmm-text.h"
#include "ris-option-attributes.h"

#include "ns3/ris-error.h"
#include "ns3/ris-helper.h"
#include "ns3/string.h"

namespace ns3
{
namespace
{

std::string
ToOptionName(std::string variable)
{
    std::replace(variable.begin(), variable.end(), '_', '-');
    return variable;
}

} // namespace

void
RisSurfaceOptions::AddTo(RisCommandLine& commandLine)
{
    std::vector<std::string> names;
    for (const bmm::SurfaceKind& kind : bmm::GetSurfaceKinds())
    {
        names.insert(kind.name == RisSurfaceOptions().model ? names.begin() : names.end(),
                     kind.name);
    }
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddChoice("surface", "Kind of surface", model, names);
        for (const bmm::SurfaceKind& kind : bmm::GetSurfaceKinds())
        {
            for (const bmm::SurfaceKind::Variable& variable : kind.variables)
            {
                const double initial = kind.defaults.at(variable.name);
                const std::string absent =
                    variable.perBandwidth
                        ? "that of " +
                              bmm::io::NumberText(std::round(10 * std::log10(initial) + 30)) +
                              " dBm/Hz"
                    : variable.name == kind.carrierParameter ? "the carrier"
                    : std::isinf(initial)                    ? "no limit"
                                                             : bmm::io::NumberText(initial);
                const auto given = parameters.find(variable.name);
                commandLine.AddOption(
                    ToOptionName(variable.name),
                    variable.meaning + "; empty for " + absent,
                    given != parameters.end() ? bmm::io::NumberText(given->second) : "",
                    [this, name = variable.name](const std::string& text) {
                        parameters.erase(name);
                        if (!text.empty())
                        {
                            parameters[name] = double(
                                RisCommandLine::ParseNumber(text, -HUGE_VAL, HUGE_VAL, false));
                        }
                    });
            }
        }
    });
}

void
RisSurfaceOptions::Apply(RisHelper& helper,
                         const RisOptimizerOptions& given,
                         double bandwidth) const
{
    if (RisOverrides(given, "surface", *this, &RisSurfaceOptions::model))
    {
        helper.SetSurfaceAttribute("Model", StringValue(model));
    }
    for (const bmm::SurfaceKind& kind : bmm::GetSurfaceKinds())
    {
        for (const bmm::SurfaceKind::Variable& variable : kind.variables)
        {
            if (parameters.count(variable.name) && kind.name != model)
            {
                RisFail("--" + ToOptionName(variable.name) + " needs --surface=" + kind.name);
            }
        }
    }
    if (!parameters.empty())
    {
        helper.SetSurfaceAttribute("ModelParameters",
                                   StringValue(RisFormatModelParameters(parameters, bandwidth)));
    }
}

} // namespace ns3
