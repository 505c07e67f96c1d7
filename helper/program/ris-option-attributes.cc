// SPDX-License-Identifier: GPL-2.0-only

#include "ris-option-attributes.h"

#include "../../model/bmm/surface/bmm-surface-model.h"
#include "../../model/io/bmm-text.h"

#include "ns3/ris-controller.h"

namespace ns3
{

std::vector<std::string>
RisListControllerChoices(const std::string& attribute)
{
    TypeId::AttributeInformation information;
    RisController::GetTypeId().LookupAttributeByName(attribute, &information);
    return bmm::io::Split(information.checker->GetUnderlyingTypeInformation(), "|");
}

std::string
RisFormatModelParameters(std::map<std::string, double> parameters, double bandwidth)
{
    for (const bmm::SurfaceKind& kind : bmm::GetSurfaceKinds())
    {
        for (const bmm::SurfaceKind::Variable& variable : kind.variables)
        {
            // A bad value stays as it is, so that its message shows it.
            const auto given = parameters.find(variable.name);
            if (given != parameters.end() && variable.perBandwidth && given->second > 0)
            {
                given->second /= bandwidth;
            }
        }
    }
    std::vector<std::string> pairs;
    for (const auto& [name, value] : parameters)
    {
        pairs.push_back(name + "=" + bmm::io::NumberText(value));
    }
    return bmm::io::Join(pairs, ",");
}

} // namespace ns3
