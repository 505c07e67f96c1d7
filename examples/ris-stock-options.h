// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_OPTIONS_H
#define RIS_STOCK_OPTIONS_H

#include "ns3/core-module.h"
#include "ns3/ris-module.h"

#include <optional>

namespace ns3
{

/// The options and the output that ris-wifi and ris-lte share.
struct RisStockOptions
{
    RisOptimizerOptions optimizer;
    uint32_t side{48};
    bool blocked{false};
    double duration{1};
    std::string out;

    void AddTo(RisCommandLine& commandLine)
    {
        optimizer.AddTo(commandLine);
        commandLine.AddValue("side",
                             "Number of rows, and of columns, of the surface",
                             side,
                             1U,
                             256U);
        commandLine.AddValue("blocked", "Block the direct path altogether", blocked);
        commandLine.AddValue("duration",
                             "Simulated duration of the traffic, in s",
                             duration,
                             1e-3,
                             1e6);
        commandLine.AddValue("out", "Output folder for flows.csv and more", out);
    }

    /**
     * Sets the surface's size and half-wavelength spacing, and blocks the direct path if
     * asked to. A RisSurface attribute on the command line overrides these values, but not an
     * explicit `--side`.
     */
    void Apply(RisHelper& ris) const
    {
        const auto set = [&](const std::string& name, const AttributeValue& value, bool always) {
            if (always || !optimizer.WasGiven("ns3::RisSurface::" + name))
            {
                ris.SetSurfaceAttribute(name, value);
            }
        };
        set("Rows", UintegerValue(side), optimizer.WasGiven("side"));
        set("Columns", UintegerValue(side), optimizer.WasGiven("side"));
        set("RowSpacing", DoubleValue(0.5), false);
        set("ColumnSpacing", DoubleValue(0.5), false);
        if (blocked)
        {
            ris.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        }
    }

    /// Runs the simulation, whose traffic begins at `start`, and reports the flows.
    void Run(RisHelper& ris, const RisFlowHelper& flows, Time start) const
    {
        std::optional<RisRecorder> recorder;
        if (!out.empty())
        {
            recorder.emplace(out, ris.GetScene());
        }
        RisRunFor(start + Seconds(duration));
        if (recorder)
        {
            recorder->Commit(flows);
        }
        flows.Print(std::cout);
        Simulator::Destroy();
    }
};

} // namespace ns3

#endif // RIS_STOCK_OPTIONS_H
