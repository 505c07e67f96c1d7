// SPDX-License-Identifier: GPL-2.0-only

// Prints the manual's page of attributes and trace sources, from the module's TypeIds.

#include "ns3/core-module.h"
#include "ns3/ris-module.h"

#include <map>
#include <regex>

using namespace ns3;

namespace
{

/// Text that reStructuredText shows as it is.
std::string
Plain(const std::string& text)
{
    return std::regex_replace(text, std::regex(R"([\\*`|_])"), R"(\$&)");
}

std::string
DefaultOf(const TypeId::AttributeInformation& attribute)
{
    std::ostringstream text;
    if (const auto time = DynamicCast<const TimeValue>(attribute.initialValue))
    {
        text << time->Get().GetSeconds() * 1e3 << " ms";
    }
    else if (const auto number = DynamicCast<const DoubleValue>(attribute.initialValue))
    {
        text << number->Get();
    }
    else if (!DynamicCast<const PointerValue>(attribute.initialValue) &&
             (attribute.flags & TypeId::ATTR_CONSTRUCT))
    {
        text << attribute.initialValue->SerializeToString(attribute.checker);
    }
    return text.str().empty() ? "" : "``" + text.str() + "``";
}

/// The words of a choice, as a sentence.
std::string
ChoicesOf(const AttributeChecker& checker)
{
    const std::string type =
        checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : "";
    if (type.find('|') == std::string::npos)
    {
        return "";
    }
    return " One of ``" + std::regex_replace(type, std::regex(R"(\|)"), "``, ``") + "``.";
}

void
PrintRow(const std::string& name, const std::string& value, const std::string& meaning)
{
    std::cout << "   * - " << name << "\n     -" << (value.empty() ? "" : " ") << value
              << "\n     - " << meaning << '\n';
}

void
Print(const std::string& name, TypeId type)
{
    std::cout << '\n' << name << '\n' << std::string(name.size(), '-') << "\n\n";
    if (type.GetParent().GetGroupName() == type.GetGroupName())
    {
        std::cout << "It derives from ``" << type.GetParent().GetName() << "``.\n\n";
    }
    std::cout << ".. list-table::\n   :header-rows: 1\n   :widths: 22 18 60\n\n";
    PrintRow("Name", "Default", "Meaning");
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto attribute = type.GetAttribute(i);
        PrintRow("``" + attribute.name + "``",
                 DefaultOf(attribute),
                 Plain(attribute.help) + ChoicesOf(*attribute.checker));
    }
    for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const auto source = type.GetTraceSource(i);
        PrintRow("``" + source.name + "``",
                 "trace source",
                 Plain(source.help) + " Its signature is ``" + source.callback + "``.");
    }
}

} // namespace

int
main()
{
    std::map<std::string, TypeId> types;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetGroupName() == RisScene::GetTypeId().GetGroupName() &&
            type.GetAttributeN() + type.GetTraceSourceN() > 0)
        {
            types.emplace(type.GetName(), type);
        }
    }
    std::cout
        << ".. utils/docs.sh writes this page from the TypeIds. Edit those, not this file.\n\n"
           "Attributes and trace sources\n============================\n\n"
           ":doc:`ris-usage` has the ``Config`` paths of these classes.\n";
    for (const auto& [name, type] : types)
    {
        Print(name, type);
    }
    return 0;
}
