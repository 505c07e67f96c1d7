// SPDX-License-Identifier: GPL-2.0-only

#include "ris-option-attributes.h"
#include "ris-scenario-options.h"

#include "ns3/double.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

void
RisKnowledgeOptions::AddTo(RisCommandLine& commandLine)
{
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddChoice("csi",
                              "How the designer learns the channel",
                              csi,
                              RisListControllerChoices("Csi"));
        commandLine.AddValue("group",
                             "Number of elements, in a tile, that share one coefficient",
                             group,
                             1,
                             1000000000);
        commandLine.AddValue("pilot-power",
                             "Power of each user's pilots, in dBm over the band",
                             pilotPower,
                             -300,
                             300);
        commandLine.AddValue("control-rate",
                             "Rate of each surface's control link, in kbit/s; 0 for no limit",
                             controlRate,
                             0,
                             1e12);
    });
}

void
RisKnowledgeOptions::Apply(RisOptimizerHelper& helper, const RisOptimizerOptions& given) const
{
    const auto set =
        [&](const char* option, auto member, const char* name, const AttributeValue& value) {
            if (RisOverrides(given, option, *this, member))
            {
                helper.SetAttribute(name, value);
            }
        };
    using Options = RisKnowledgeOptions;
    set("csi", &Options::csi, "Csi", StringValue(csi));
    set("group", &Options::group, "Group", UintegerValue(group));
    set("pilot-power", &Options::pilotPower, "PilotPower", DoubleValue(pilotPower));
    set("control-rate",
        &Options::controlRate,
        "ControlRate",
        DataRateValue(DataRate(uint64_t(std::ceil(controlRate * 1e3)))));
}

} // namespace ns3
