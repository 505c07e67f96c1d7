// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_OPTIONS_H
#define RIS_STOCK_OPTIONS_H

#include "ns3/core-module.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/position-allocator.h"
#include "ns3/ris-module.h"

#include <optional>

namespace ns3
{

/// The options and the output that ris-wifi, ris-lte and ris-nr share.
struct RisStockOptions
{
    RisOptimizerOptions optimizer;
    RisKnowledgeOptions knowledge;
    RisSurfaceOptions surface;
    uint32_t side{48};
    bool blocked{false};
    uint32_t users{1};
    std::string traffic{"down"};
    std::string sharing{"joint"};
    double switchingTime{0}; ///< microseconds
    double duration{1};
    std::string out;

    void AddTo(RisCommandLine& commandLine)
    {
        optimizer.AddTo(commandLine);
        knowledge.AddTo(commandLine);
        surface.AddTo(commandLine);
        commandLine.AddValue("side",
                             "Number of rows, and of columns, of the surface",
                             side,
                             1U,
                             256U);
        commandLine.AddValue("blocked", "Block the direct path altogether", blocked);
        commandLine.AddValue("users", "Number of users", users, 1U, 64U);
        commandLine.AddChoice("traffic",
                              "Direction of the flows, and of the links that are designed for",
                              traffic,
                              {"down", "up", "both"});
        commandLine.AddChoice("sharing",
                              "How the users share the surface",
                              sharing,
                              {"joint", "patches", "turns", "schedule"});
        commandLine.AddValue("switching-time",
                             "Time that the surface takes to switch between turns, in microseconds",
                             switchingTime,
                             0.0,
                             1e6);
        commandLine.AddValue("duration",
                             "Simulated duration of the traffic, in s",
                             duration,
                             1e-3,
                             1e6);
        commandLine.AddValue("out", "Output folder for flows.csv and more", out);
    }

    /**
     * Sets the surface's kind, size and half-wavelength spacing, and blocks the direct path if
     * asked to. A RisSurface attribute on the command line overrides these values, but not an
     * explicit `--side`. `bandwidth` is that of the devices, in Hz.
     */
    void Apply(RisHelper& ris, double bandwidth) const
    {
        surface.Apply(ris, optimizer, bandwidth);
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

    /// An optimizer with these options. A RisController attribute on the command line overrides a
    /// default of theirs.
    RisOptimizerHelper MakeOptimizer() const
    {
        RisOptimizerHelper helper;
        helper.SetOptions(optimizer);
        knowledge.Apply(helper, optimizer);
        const auto set = [&](const char* option,
                             const std::string& name,
                             const AttributeValue& value) {
            if (optimizer.WasGiven(option) || !optimizer.WasGiven("ns3::RisController::" + name))
            {
                helper.SetAttribute(name, value);
            }
        };
        set("traffic", "StockDirection", StringValue(traffic));
        set("sharing", "Sharing", StringValue(sharing));
        set("switching-time", "SwitchingTime", TimeValue(Seconds(switchingTime * 1e-6)));
        return helper;
    }

    /// Places the users on an arc around `centre`. The first stands at `first`, and the others
    /// follow at its height, each further along, up to `arc` radians counterclockwise.
    void PlaceUsers(ListPositionAllocator& positions,
                    const Vector& first,
                    const Vector& centre,
                    double arc) const
    {
        for (uint32_t k = 0; k < users; ++k)
        {
            const std::complex<double> way = std::complex(first.x - centre.x, first.y - centre.y) *
                                             std::polar(1.0, arc * k / users);
            positions.Add(Vector(centre.x + way.real(), centre.y + way.imag(), first.z));
        }
    }

    /// Adds the flows between a host and the users that `traffic` asks for, the downlink's first.
    /// Each has this `load`.
    RisFlowHelper AddFlows(Ptr<Node> host,
                           Ipv4Address address,
                           const Ipv4InterfaceContainer& interfaces,
                           DataRate load,
                           Time start) const
    {
        RisFlowHelper flows;
        const auto user = [&](uint32_t k) { return interfaces.Get(k).first->GetObject<Node>(); };
        for (uint32_t k = 0; k < interfaces.GetN() && traffic != "up"; ++k)
        {
            flows.Add(host, user(k), interfaces.GetAddress(k), load, start);
        }
        for (uint32_t k = 0; k < interfaces.GetN() && traffic != "down"; ++k)
        {
            flows.Add(user(k), host, address, load, start);
        }
        return flows;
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
