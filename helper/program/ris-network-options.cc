// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/device/ris-numerology.h"
#include "ris-option-attributes.h"
#include "ris-scenario-options.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/ris-helper.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

void
RisNetworkOptions::AddTo(RisCommandLine& commandLine)
{
    constexpr uint32_t MOST_THREADS = 1024;
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddChoice("traffic",
                              "Directions in which each link has a flow",
                              traffic,
                              RisListControllerChoices("ExpectedTraffic"));
        commandLine.AddChoice("uplink-access",
                              "Whether a cell's users send at once, or divide the resource blocks",
                              uplinkAccess,
                              RisListControllerChoices("UplinkAccess"));
        commandLine.AddValue("cancellation",
                             "Cancel each uplink before the next is decoded; otherwise a linear "
                             "filter separates them",
                             cancellation);
        commandLine.AddChoice("duplex-phases",
                              "Whether one pattern serves both directions, or each has its own",
                              duplexPhases,
                              RisListControllerChoices("DuplexPhases"));
        commandLine.AddValue(
            "numerology",
            "With n, a resource block has 180 kHz x 2^n and a slot lasts 1 ms / 2^n",
            numerology,
            0,
            RIS_HIGHEST_NUMEROLOGY);
        commandLine.AddValue("tdd-pattern",
                             "Slots that repeat, such as DDDSU; empty for DDDDU",
                             tddPattern);
        commandLine.AddValue("channel-samples",
                             "Number of frequencies at which receivers see the channel; 0 for as "
                             "many as the delay spread calls for",
                             channelSamples,
                             0,
                             RIS_MOST_RESOURCE_BLOCKS);
        commandLine.AddChoice("coordination",
                              "Whether one design serves all cells, or each makes its own",
                              coordination,
                              RisListControllerChoices("Coordination"));
        commandLine.AddValue("weak-path-threshold",
                             "SNR, not in dB, below which cells that design for themselves leave "
                             "out a path between them; 0 keeps all",
                             weakPathThreshold,
                             0);
        commandLine.AddValue("threads",
                             "Number of threads for the cells' designs, or else for the starts",
                             threads,
                             1,
                             MOST_THREADS);
    });
}

void
RisNetworkOptions::Apply(RisHelper& helper, const RisOptimizerOptions& given) const
{
    const auto set =
        [&](const char* option, auto member, const char* name, const AttributeValue& value) {
            if (RisOverrides(given, option, *this, member))
            {
                helper.SetNetworkAttribute(name, value);
            }
        };
    set("cancellation",
        &RisNetworkOptions::cancellation,
        "Cancellation",
        BooleanValue(cancellation));
    set("numerology", &RisNetworkOptions::numerology, "Numerology", UintegerValue(numerology));
    set("tdd-pattern", &RisNetworkOptions::tddPattern, "TddPattern", StringValue(tddPattern));
    if (channelSamples > 0)
    {
        helper.SetNetworkAttribute("ChannelSamples", UintegerValue(channelSamples));
    }
}

void
RisNetworkOptions::Apply(RisOptimizerHelper& helper, const RisOptimizerOptions& given) const
{
    const auto set =
        [&](const char* option, auto member, const char* name, const AttributeValue& value) {
            if (RisOverrides(given, option, *this, member))
            {
                helper.SetAttribute(name, value);
            }
        };
    using Options = RisNetworkOptions;
    set("traffic", &Options::traffic, "ExpectedTraffic", StringValue(traffic));
    set("uplink-access", &Options::uplinkAccess, "UplinkAccess", StringValue(uplinkAccess));
    set("duplex-phases", &Options::duplexPhases, "DuplexPhases", StringValue(duplexPhases));
    set("coordination", &Options::coordination, "Coordination", StringValue(coordination));
    set("weak-path-threshold",
        &Options::weakPathThreshold,
        "WeakPathThreshold",
        DoubleValue(weakPathThreshold));
    set("threads", &Options::threads, "Threads", UintegerValue(threads));
}

} // namespace ns3
