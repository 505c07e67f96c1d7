// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scenario-checks.h"

#include "../../model/bmm/objective/bmm-utility.h"
#include "../../model/io/array/bmm-variables.h"
#include "../../model/io/bmm-text.h"
#include "../ris-sizes.h"
#include "ris-option-attributes.h"

#include "ns3/ris-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>
#include <unistd.h>

namespace ns3
{

namespace
{

/// About the bytes that the hops of a network take at the least, in their caches and its problems.
double
EstimateMemory(const RisNetwork& network, bool joint)
{
    constexpr double BYTES_PER_ENTRY = sizeof(bmm::Complex);
    // A problem is held as it was measured, as the optimizer scales it, and as the last design's.
    constexpr double COPIES_OF_PROBLEM = 3;
    std::array<double, 2> antennas{}; // of the users, and of the base stations
    for (const auto& device : network.GetDevices())
    {
        antennas[device->GetLinks().empty() || device->GetLinks()[0]->GetTransmitter() == device] +=
            device->GetPhy()->GetAntennas()->GetNElements();
    }
    const auto elements = double(RisCountSurfaceElements(*network.GetScene()));
    UintegerValue samples;
    network.GetAttribute("ChannelSamples", samples);
    const auto subbands = double(network.GetSubbands().size());
    const double frequencies = std::max(subbands, double(samples.Get()));
    // The users of a cell that designs for itself reach only the surfaces near them.
    const double entries =
        antennas[0] * antennas[1] + elements * (antennas[1] + (joint ? antennas[0] : 0));
    return BYTES_PER_ENTRY * entries *
           (1 + frequencies + (joint ? COPIES_OF_PROBLEM * subbands : 0));
}

/// Refuses an input file that a run would replace in its output folder.
void
CheckNotOverwritten(const std::string& input, const std::string& folder)
{
    for (const char* name :
         {"/channels.mat", "/design.mat", "/estimates.mat", "/design-uplink.mat"})
    {
        if (std::error_code absent; std::filesystem::equivalent(input, folder + name, absent))
        {
            RisFail(input + " would be overwritten; choose another folder for --out");
        }
    }
}

} // namespace

void
RisCheckOptions(const RisScenarioOptions& options)
{
    const RisScenarioOptions defaults;
    const bmm::ReadOptions& read = options.read;
    if (options.channels.empty() && (read.powerDbm || read.noiseDbm))
    {
        RisFail("--power-dbm and --noise-dbm are for --channels; without it, use --tx-power and "
                "--ns3::RisPhy::NoiseDensity");
    }
    if (options.channels.empty() &&
        read.variables.size() + read.transposed.size() + read.conjugated.size() > 0)
    {
        RisFail("--variables, --transpose and --conjugate need --channels");
    }
    if (options.channels.empty() &&
        read.axes.size() + read.rxAntennas.size() + read.txAntennas.size() + read.streams.size() >
            0)
    {
        RisFail("--axes, --rx-antennas, --tx-antennas and --streams need --channels");
    }
    if (options.draw.empty() && options.draws != defaults.draws)
    {
        RisFail("--draws needs --draw, the file to write");
    }
    const auto geometry = [](const RisScenarioOptions& o) {
        return std::tie(o.users,
                        o.antennas,
                        o.elements,
                        o.distance,
                        o.txPower,
                        o.subbands,
                        o.fading,
                        o.delaySpread,
                        o.speed);
    };
    if (!options.channels.empty() && geometry(options) != geometry(defaults))
    {
        RisWarn(
            "--channels sets the sizes, the power and the fading; their options have no effect");
    }
    const RisNetworkOptions& network = options.network;
    if ((!network.cancellation || network.duplexPhases != defaults.network.duplexPhases ||
         network.uplinkAccess != defaults.network.uplinkAccess) &&
        network.traffic == "down")
    {
        RisWarn("--cancellation, --duplex-phases and --uplink-access have no effect without uplink "
                "flows; set --traffic");
    }
    else if (!network.cancellation && network.uplinkAccess == "orthogonal")
    {
        RisWarn("--cancellation has no effect, since orthogonal users do not hear each other");
    }
    if (options.optimizer.targetSinrDb != defaults.optimizer.targetSinrDb &&
        options.optimizer.objective != bmm::Objective::MIN_POWER)
    {
        RisWarn("--target-sinr has no effect without --objective=minpower");
    }
    if (options.scheduler != defaults.scheduler &&
        !bmm::GetUtility(options.optimizer.objective).UsesWeights())
    {
        RisWarn("a minimum ignores weights, so --scheduler has no effect");
    }
}

void
RisCheckRun(const RisScenarioOptions& options)
{
    if (options.pcap && options.out.empty())
    {
        RisFail("--pcap needs --out, the folder for its files");
    }
    for (const std::string& path : bmm::io::SplitPaths(options.channels))
    {
        if (!options.out.empty())
        {
            CheckNotOverwritten(path, options.out);
        }
    }
}

void
RisCheckTimes(const RisScenarioOptions& options, const RisNetwork& network)
{
    const double slotMs = double(network.GetSlotTime().GetNanoSeconds()) / 1e6;
    if ((options.duration > 0 && options.duration * 1e3 < slotMs) ||
        (options.period > 0 && options.period < slotMs))
    {
        RisFail("--duration and --period are at least one slot of " + bmm::io::NumberText(slotMs) +
                " ms");
    }
}

void
RisCheckNetwork(const RisScenarioOptions& options,
                const RisNetwork& network,
                const RisController& controller)
{
    const std::string& traffic = options.network.traffic;
    if ((traffic != "down" && network.GetShareOfTime(RisDirection::REVERSE) == 0) ||
        (traffic != "up" && !options.network.tddPattern.empty() &&
         network.GetShareOfTime(RisDirection::FORWARD) == 0))
    {
        RisFail("--traffic=" + traffic +
                " has flows in a direction that has no slots; change --tdd-pattern");
    }
    StringValue coordination;
    controller.GetAttribute("Coordination", coordination);
    const bool joint = coordination.Get() == "joint";
    if (joint && options.network.weakPathThreshold != RisNetworkOptions().weakPathThreshold)
    {
        RisWarn("--weak-path-threshold has no effect, since a joint design uses every path");
    }
    const double needed = options.channels.empty() ? EstimateMemory(network, joint) : 0;
    const double memory = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    if (memory > 0 && needed > memory)
    {
        RisFail("the hops would take more than " + std::to_string(std::lround(needed / 1e9)) +
                " GB, and the machine has " + std::to_string(std::lround(memory / 1e9)) +
                "; use fewer cells, elements or subbands");
    }
}

void
RisCheckSurfaces(const RisScenarioOptions& options, const RisNetwork& network)
{
    const Ptr<RisScene> scene = network.GetScene();
    const auto& surfaces = scene->GetSurfaces();
    const auto isAskedFor = [&](const Ptr<RisSurface>& surface) {
        return surface->GetDescription().model == options.surface.model;
    };
    const bool differs =
        RisOverrides(options.optimizer, "surface", options.surface, &RisSurfaceOptions::model) &&
        !std::all_of(surfaces.begin(), surfaces.end(), isAskedFor);
    if (!options.channels.empty() && (differs || !options.surface.parameters.empty()))
    {
        RisFail("--channels sets the kind of surface and its numbers; put them into the file, as "
                "variables such as amplifier_power, two_sided or group_size");
    }
}

} // namespace ns3
