// SPDX-License-Identifier: GPL-2.0-only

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
                              {"given", "ls", "lmmse", "sweep", "statistical", "blind"});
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
    const RisKnowledgeOptions defaults;
    const auto set =
        [&](const char* option, bool differs, const char* name, const AttributeValue& value) {
            if (differs || given.WasGiven(option))
            {
                helper.SetAttribute(name, value);
            }
        };
    set("csi", csi != defaults.csi, "Csi", StringValue(csi));
    set("group", group != defaults.group, "Group", UintegerValue(group));
    set("pilot-power", pilotPower != defaults.pilotPower, "PilotPower", DoubleValue(pilotPower));
    set("control-rate",
        controlRate != defaults.controlRate,
        "ControlRate",
        DataRateValue(DataRate(uint64_t(std::ceil(controlRate * 1e3)))));
}

} // namespace ns3
