// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-standard-names.h"

#include "../bmm-surface-kinds.h"
#include "../bmm-text.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

const std::map<std::string, std::vector<Dimension>>&
Layouts()
{
    static const auto layouts = [] {
        const Dimension rx{"rx", "link"};
        const Dimension tx{"tx", "transmitter"};
        const Dimension element{"element", "surface"};
        const Dimension snapshot{"snapshot"};
        const Dimension resource{"resource"};
        // A second axis "element" makes reflection coefficients a diagonal matrix.
        const std::vector<Dimension> coefficients{element, {"element"}, snapshot};
        return std::map<std::string, std::vector<Dimension>>{
            {"Hd", {rx, tx, snapshot, resource}},
            {"G", {element, tx, snapshot, resource}},
            {"Hr", {rx, element, snapshot, resource}},
            {"D", {{"element"}, {"element"}, snapshot, resource}},
            {"cascade", {element, tx, rx, snapshot}},
            {"W", {tx, {"stream", "link"}, snapshot}},
            {"theta", coefficients},
            {"theta0", coefficients},
            {"theta_back", coefficients},
            {"snapshot_weights", {{"link"}, snapshot}},
            {"snapshot_noise", {{"link"}, snapshot}},
            {"snapshot_power", {{"transmitter"}, snapshot}}};
    }();
    return layouts;
}

void
CheckName(const std::string& option, const std::string& name, const std::vector<std::string>& known)
{
    if (!Contains(known, name))
    {
        Refuse(option + ": " + Quoted(name) + " is not one of " + Join(known, ", "));
    }
}

void
CheckAxes(const std::string& variable, const std::vector<std::string>& axes)
{
    std::vector<std::string> variables;
    for (const auto& layout : Layouts())
    {
        variables.push_back(layout.first);
    }
    CheckName("--axes", variable, variables);
    std::vector<std::string> known;
    std::map<std::string, int> unused{{"part", 1}};
    for (const auto& [inner, outer] : StandardLayout(variable))
    {
        for (const auto& axis : {inner, outer})
        {
            if (!axis.empty() && unused[axis]++ == 0)
            {
                known.push_back(axis);
            }
        }
    }
    known.insert(known.end(), {"part", "1"});
    const std::string option = "--axes of " + variable;
    if (axes.empty())
    {
        Refuse(option + ": no axis is named; write it as " + variable + ":" + known[0] + "/...");
    }
    for (const auto& axis : axes)
    {
        CheckName(option, axis, known);
        if (axis != "1" && unused[axis]-- == 0)
        {
            Refuse(option + ": " + axis + " is named too often");
        }
    }
}

} // namespace

const std::vector<std::string>&
ProblemVariables()
{
    static const auto names = Split(
        "Hd G Hr D cascade power noise elements tx_antennas rx_antennas link_tx streams "
        "weights theta0 link_resource tx_resource constraint_forms constraint_limits "
        "constraint_tx phase_bits phase_values phase_counts amplitude_min amplitude_exponent "
        "amplitude_offset snapshot_weights snapshot_power snapshot_noise link_user ris_format " +
            Join(ListFormat2Variables(), " "),
        " ");
    return names;
}

const std::vector<std::string>&
DesignVariables()
{
    static const std::vector<std::string> names{"W", "theta", "theta_back", "scattering"};
    return names;
}

const std::vector<Dimension>&
StandardLayout(const std::string& variable)
{
    static const std::vector<Dimension> none;
    const auto found = Layouts().find(variable);
    return found == Layouts().end() ? none : found->second;
}

std::vector<std::string>
SplitAxes(const std::string& text)
{
    return Split(Lower(text), "/");
}

void
CheckReadOptions(const ReadOptions& options)
{
    for (const auto& renamed : options.variables)
    {
        auto all = ProblemVariables();
        all.insert(all.end(), DesignVariables().begin(), DesignVariables().end());
        CheckName("--variables", renamed.first, all);
    }
    for (const auto& name : options.transposed)
    {
        CheckName("--transpose", name, {"Hd", "G", "Hr", "D"});
    }
    for (const auto& name : options.conjugated)
    {
        CheckName("--conjugate", name, {"Hd", "G", "Hr", "D", "cascade", "W", "theta"});
    }
    for (const auto& [name, axes] : options.axes)
    {
        CheckAxes(name, SplitAxes(axes));
        if (options.transposed.count(name) > 0)
        {
            Refuse("--axes and --transpose both give the order of " + name + "; keep one");
        }
    }
}

} // namespace ns3::bmm::io
