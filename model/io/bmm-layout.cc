// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-layout.h"

#include "array/bmm-list.h"
#include "bmm-file-limits.h"
#include "bmm-text.h"
#include "bmm-warning.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::bmm::io
{
namespace
{

/// The list that the user has given with the option, or else the file's variable.
ValueList
GivenOrOptional(Variables& file, std::string name, const std::vector<Index>& given)
{
    if (given.empty())
    {
        return Optional(file, name);
    }
    std::replace(name.begin(), name.end(), '_', '-');
    return {"--" + name, given};
}

/**
 * The antennas or elements of each link, transmitter or surface, which `axis` names. They come from
 * `list`, or from the channels if those have such an axis, and otherwise the result is empty.
 */
std::vector<Index>
Divide(const ValueList& list,
       const Channels& channels,
       const std::string& axis,
       uint64_t total,
       const std::string& source)
{
    const auto group = channels.Groups().find(axis);
    ValueList parts = list;
    if (group != channels.Groups().end() && list.values.empty())
    {
        parts = ValueList("the axis " + axis, group->second);
    }
    if (parts.values.empty())
    {
        return {};
    }
    // One number of antennas is that of each device. One number of elements may be a side's length.
    if (parts.values.size() == 1 && axis != "surface")
    {
        const uint64_t each = parts.Integers(1, UINT32_MAX)[0];
        parts.values.assign(total % each == 0 ? total / each : 1, each);
    }
    auto sizes = parts.Parts(1, total, source);
    if (group != channels.Groups().end() && sizes != group->second)
    {
        Refuse(list.label + " does not match the channels' axis " + axis);
    }
    return sizes;
}

/// Reads `power` or `noise` in watts for each of `count` items. If given, `dbm` overrides the file.
std::vector<double>
ReadWatts(Variables& file,
          const std::string& name,
          std::optional<double> dbm,
          size_t count,
          const std::string& item)
{
    if (dbm)
    {
        constexpr double LEAST_LIKELY_DBM = 1e-3;
        if (*dbm > 0 && *dbm < LEAST_LIKELY_DBM)
        {
            Warn("--" + name + "-dbm is read in dBm, but its number looks like watts");
        }
        const double watts = std::pow(10.0, (*dbm - 30) / 10);
        return std::vector<double>(count, CheckPowerOrWeight(name, name + " in dBm", watts));
    }
    const NamedVariable named = file.Required(name);
    if (const std::string own =
            Lower(named.variable.name.substr(named.variable.name.rfind('.') + 1));
        own.find("db") != std::string::npos)
    {
        Warn(named.Label() + " is read in watts; if it is in dBm, give its value with --" + name +
             "-dbm");
    }
    ValueList list(file, named, limits::LINKS, "values");
    std::vector<double> watts;
    for (Complex value : list.Expand(count, item, 0).values)
    {
        watts.push_back(CheckPowerOrWeight(name, list.label, value));
    }
    return watts;
}

void
ReadPhaseSets(Variables& file, std::vector<Surface>& surfaces)
{
    // Far beyond any real element's amplitude exponent or offset; it only rejects absurd values.
    constexpr double MOST_PARAMETER = 1e6;
    // How far a coefficient's squared magnitude may exceed 1. It allows for a unit-modulus value
    // that was stored in single precision, and equals the tolerance of Validate().
    constexpr double UNIT_POWER_TOLERANCE = 1e-6;
    const size_t count = surfaces.size();
    const auto each = [&](const std::string& name, double absent) {
        return Optional(file, name).Expand(count, "surface", absent);
    };
    const PhaseSet ideal;
    const auto least = each("amplitude_min", ideal.minAmplitude).Reals(0, 1);
    const auto exponent = each("amplitude_exponent", ideal.exponent).Reals(0, MOST_PARAMETER);
    const auto offset =
        each("amplitude_offset", ideal.offset).Reals(-MOST_PARAMETER, MOST_PARAMETER);
    const auto bits = each("phase_bits", 0).Integers(0, MOST_PHASE_BITS);
    const ValueList list = Optional(file, "phase_values", limits::PHASE_VALUES);
    ValueList counts = Optional(file, "phase_counts");
    const bool shared = counts.values.empty();
    const auto lengths =
        shared ? std::vector<Index>(count, list.values.size())
               : counts.Expand(count, "surface", 0).Parts(0, list.values.size(), "phase_values");
    for (Complex value : list.values)
    {
        if (std::norm(value) > 1 + UNIT_POWER_TOLERANCE)
        {
            Refuse(list.label + " has an amplitude above 1: it looks like angles, where " +
                   "reflection coefficients exp(j angle) are due");
        }
    }
    auto next = list.values.begin();
    uint64_t total = 0;
    for (size_t i = 0; i < count; ++i)
    {
        if (lengths[i] > 0 && bits[i] > 0)
        {
            Refuse("surface " + std::to_string(i + 1) + " has both phase_bits and phase_values");
        }
        const PhaseSet set{{next, next + lengths[i]}, least[i], exponent[i], offset[i]};
        surfaces[i].phases = set.Quantized(bits[i]);
        next += shared ? 0 : lengths[i];
        total += surfaces[i].phases.values.size();
        CheckLimit("phase_bits, phase_values", total, limits::PHASE_VALUES, "allowed values");
    }
}

std::vector<Surface>
ReadSurfaces(Variables& file, const Channels& channels)
{
    const uint64_t elements = channels.Elements();
    if (elements == 0)
    {
        return {};
    }
    const ValueList list(file, file.Optional("elements"), limits::SURFACES, "surfaces");
    const auto counts = Divide(list, channels, "surface", elements, "rows of G");
    CheckLimit("the axis surface", counts.size(), limits::SURFACES, "surfaces");
    std::vector<Surface> surfaces;
    for (Index count : counts.empty() ? std::vector<Index>(1, elements) : counts)
    {
        surfaces.push_back({count, {}});
    }
    ReadPhaseSets(file, surfaces);
    return surfaces;
}

void
ReadConstraints(Variables& file, std::vector<Transmitter>& transmitters)
{
    const auto named = file.Optional("constraint_forms");
    ValueList limit = Optional(file, "constraint_limits");
    if (named.has_value() == limit.values.empty())
    {
        Refuse("constraint_forms and constraint_limits come together, and one is missing");
    }
    if (!named)
    {
        return;
    }
    Stack forms(*named);
    const uint64_t count = forms.Pages();
    CheckLimit(named->Label(), count, limits::LINKS, "constraints");
    forms.CheckPages(count, 1);
    ValueList owners = Optional(file, "constraint_tx");
    if (owners.values.empty() && transmitters.size() > 1)
    {
        Refuse("constraint_tx is missing, and there are several transmitters");
    }
    const auto owner = owners.Expand(count, "constraint", 1).Integers(1, transmitters.size());
    limit.Expand(count, "constraint", 0);
    Index side = 0;
    for (Index t : owner)
    {
        side = std::max(side, transmitters[t - 1].antennas);
    }
    forms.Fit(side, side, "antennas x antennas");
    CheckLimit(named->Label(), Count(named->variable.shape), limits::SNAPSHOT_VALUES, "numbers");
    forms.Load(file);
    for (uint64_t j = 0; j < count; ++j)
    {
        Transmitter& transmitter = transmitters[owner[j] - 1];
        const Index antennas = transmitter.antennas;
        transmitter.constraints.push_back({forms.Block(j, 0, 0, 0, antennas, antennas),
                                           CheckPowerOrWeight("", limit.label, limit.values[j])});
    }
}

std::vector<Transmitter>
ReadTransmitters(Variables& file, const ReadOptions& options, const Channels& channels)
{
    const uint64_t antennas = channels.direct.Columns();
    const ValueList list = GivenOrOptional(file, "tx_antennas", options.txAntennas);
    auto counts = Divide(list, channels, "transmitter", antennas, "columns of Hd");
    if (counts.empty())
    {
        counts.assign(1, antennas);
    }
    const auto power = ReadWatts(file, "power", options.powerDbm, counts.size(), "transmitter");
    std::vector<Transmitter> transmitters;
    for (size_t t = 0; t < counts.size(); ++t)
    {
        transmitters.push_back({counts[t], power[t], {}});
    }
    return transmitters;
}

/**
 * Reads the links. In the result, Link::transmitter is an index into all of the
 * file's transmitters.
 */
std::vector<Link>
ReadLinks(Variables& file,
          const ReadOptions& options,
          const Channels& channels,
          size_t transmitters)
{
    const uint64_t antennas = channels.direct.Rows();
    const ValueList list = GivenOrOptional(file, "rx_antennas", options.rxAntennas);
    auto counts = Divide(list, channels, "link", antennas, "rows of Hd");
    if (counts.empty())
    {
        counts.assign(antennas, 1);
    }
    const size_t count = counts.size();
    const auto noise = ReadWatts(file, "noise", options.noiseDbm, count, "link");
    const auto streams = GivenOrOptional(file, "streams", options.streams)
                             .Expand(count, "link", 1)
                             .Integers(1, limits::LINKS);
    CheckLimit("streams",
               std::accumulate(streams.begin(), streams.end(), Index{0}),
               limits::LINKS,
               "streams");
    const ValueList weights = Optional(file, "weights").Expand(count, "link", 1);

    ValueList owners = Optional(file, "link_tx");
    if (owners.values.empty() && transmitters > 1)
    {
        if (transmitters != count)
        {
            Refuse("link_tx is missing, and tx_antennas has " + std::to_string(transmitters) +
                   " transmitters for " + std::to_string(count) + " links");
        }
        for (size_t k = 1; k <= count; ++k)
        {
            owners.values.emplace_back(k);
        }
    }
    const auto owner = owners.Expand(count, "link", 1).Integers(1, transmitters);
    std::vector<Link> links;
    for (size_t k = 0; k < count; ++k)
    {
        const double weight = CheckPowerOrWeight("weights", weights.label, weights.values[k]);
        links.push_back({owner[k] - 1, counts[k], streams[k], noise[k], weight});
    }
    return links;
}

/**
 * Groups the links and transmitters into resources, and changes each Link::transmitter to an index
 * within the link's resource.
 */
std::vector<Layout::Members>
ReadResources(Variables& file, std::vector<Link>& links, size_t transmitters)
{
    const auto ofLink =
        Optional(file, "link_resource").Expand(links.size(), "link", 1).Integers(1, links.size());
    const auto users =
        Optional(file, "link_user").Expand(links.size(), "link", 0).Integers(0, INT32_MAX);
    std::vector<Layout::Members> resources;
    for (size_t k = 0; k < links.size(); ++k)
    {
        links[k].user = users[k] - 1;
        if (size_t(ofLink[k]) == resources.size() + 1)
        {
            resources.push_back({k, k, {}});
        }
        if (size_t(ofLink[k]) != resources.size())
        {
            Refuse("link_resource must count up from 1 without gaps, as 1 1 2 3; sort the links");
        }
        ++resources.back().endLink;
    }
    const auto ofTransmitter = Optional(file, "tx_resource")
                                   .Expand(transmitters, "transmitter", 0)
                                   .Integers(0, resources.size());
    for (size_t q = 0; q < resources.size(); ++q)
    {
        auto& members = resources[q].transmitters;
        for (size_t t = 0; t < transmitters; ++t)
        {
            if (ofTransmitter[t] == 0 || size_t(ofTransmitter[t]) == q + 1)
            {
                members.push_back(t);
            }
        }
        for (size_t k = resources[q].firstLink; k < resources[q].endLink; ++k)
        {
            const auto at = std::find(members.begin(), members.end(), links[k].transmitter);
            if (at == members.end())
            {
                Refuse("tx_resource puts the transmitter of link " + std::to_string(k + 1) +
                       " in another resource than link_resource puts the link");
            }
            links[k].transmitter = at - members.begin();
        }
    }
    return resources;
}

} // namespace

double
CheckPowerOrWeight(const std::string& quantity, const std::string& label, Complex value)
{
    const double real = value.real();
    if (value.imag() != 0 || !std::isfinite(real))
    {
        Refuse(label + " must be real and finite");
    }
    if (quantity == "weights" && real < 0)
    {
        Refuse(label + " has " + NumberText(real) + ", but a weight must not be negative");
    }
    if (quantity != "weights" && real <= 0)
    {
        Refuse(label + " is " + NumberText(real) + " but must be positive, in watts" +
               (quantity.empty()
                    ? ""
                    : "; if that is dBm, give --" + quantity + "-dbm=" + NumberText(real)));
    }
    return real;
}

Layout::Layout(Variables& file, const ReadOptions& options, const Channels& channels)
{
    // Power and noise are located first, because optional variables are searched for in the structs
    // that hold the required ones.
    for (const auto& [name, dbm] :
         {std::pair{"power", options.powerDbm}, std::pair{"noise", options.noiseDbm}})
    {
        if (!dbm)
        {
            file.Required(name);
        }
    }
    transmitters = ReadTransmitters(file, options, channels);
    links = ReadLinks(file, options, channels, transmitters.size());
    resources = ReadResources(file, links, transmitters.size());
    surfaces = ReadSurfaces(file, channels);
    ReadConstraints(file, transmitters);
}

} // namespace ns3::bmm::io
