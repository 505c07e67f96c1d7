// SPDX-License-Identifier: GPL-2.0-only

// Sends packets over the paths that a ray tracer has found, or prints each user's channel gain. The
// manual's page on ray tracing describes the two tables.

#include "ns3/core-module.h"
#include "ns3/node-list.h"
#include "ns3/ris-module.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

struct Tables
{
    std::string nodes;
    std::string rays;
    std::optional<double> frequency;
    uint32_t side{32};
};

/// The elements are half a wavelength apart, have 0 dBi in front, and take no ray from behind.
RisRayNodes
Install(RisHelper& ris, const Tables& tables, const RisOptimizerOptions& options)
{
    const auto set = [&](const std::string& name, const AttributeValue& value) {
        if (!options.WasGiven("ns3::RisSurface::" + name))
        {
            ris.SetSurfaceAttribute(name, value);
        }
    };
    set("Rows", UintegerValue(tables.side));
    set("Columns", UintegerValue(tables.side));
    set("RowSpacing", DoubleValue(0.5));
    set("ColumnSpacing", DoubleValue(0.5));
    set("ElementArea", DoubleValue(1 / (4 * M_PI)));
    set("PatternExponent", DoubleValue(0));
    ris.SetSceneAttribute("Frequency", DoubleValue(*tables.frequency));
    RisRayNodes nodes = ris.InstallRayTables(tables.nodes, tables.rays);
    if (nodes.transmitters.GetN() == 0 || nodes.receivers.GetN() == 0)
    {
        RisFail(tables.nodes + " needs a transmitter and a receiver");
    }
    // All cells share one slot clock, so two nodes of one kind never listen to each other.
    nodes.model->AllowNoRaysAmong(nodes.transmitters);
    nodes.model->AllowNoRaysAmong(nodes.receivers);
    return nodes;
}

/// The problem of one link between single antennas.
bmm::Problem
DescribeLink(RisScene& scene, Ptr<Node> from, Ptr<Node> to)
{
    bmm::Problem problem;
    for (const auto& surface : scene.GetSurfaces())
    {
        problem.surfaces.push_back(surface->GetDescription());
    }
    bmm::Resource& link = problem.resources.emplace_back(
        scene.GetHops({scene.GetAntennas(from)}, {scene.GetAntennas(to)}, scene.GetFrequency()));
    link.transmitters.emplace_back();
    link.links.emplace_back();
    return problem;
}

/// The link's gain in dB with the phases that the optimizer finds for it.
double
DesignGain(bmm::Problem problem, const RisOptimizerOptions& options)
{
    for (bmm::Surface& surface : problem.surfaces)
    {
        surface.phases =
            surface.phases.values.empty() ? surface.phases.Quantized(options.bits) : surface.phases;
    }
    // With one link, every objective and every noise power, in watts, has the same best phases.
    constexpr double NOISE = 1e-12;
    problem.objective = options.objective;
    problem.resources[0].links[0].noise = NOISE;
    const bmm::Vector theta = bmm::Solve(problem, options.solver).design.theta;
    return 10 * std::log10(bmm::Channel(problem, 0, theta).squaredNorm());
}

/// The transmitter whose paths to the user can carry the most power, and its link.
std::pair<uint32_t, bmm::Problem>
ChooseTransmitter(RisScene& scene, const NodeContainer& transmitters, Ptr<Node> user)
{
    std::pair<uint32_t, bmm::Problem> best;
    double strongest = -1;
    for (uint32_t i = 0; i < transmitters.GetN(); ++i)
    {
        const bmm::Problem link = DescribeLink(scene, transmitters.Get(i), user);
        const bmm::Resource& hops = link.resources[0];
        const double amplitude =
            hops.direct.norm() +
            hops.fromSurfaces.transpose().cwiseProduct(hops.toSurfaces).cwiseAbs().sum();
        if (amplitude > strongest)
        {
            strongest = amplitude;
            best = {i, link};
        }
    }
    return best;
}

/// A name as a CSV field. Plain words need no quotes.
std::string
Field(const std::string& name)
{
    const auto plain = [](unsigned char c) { return std::isalnum(c) || c == '_'; };
    return std::all_of(name.begin(), name.end(), plain) ? name : RisCsvText(name);
}

void
PrintGains(const Tables& tables, const RisScenarioOptions& all)
{
    const RisOptimizerOptions& options = all.optimizer;
    RisHelper ris;
    all.surface.Apply(ris, options, /*bandwidth=*/1);
    const RisRayNodes nodes = Install(ris, tables, options);
    RisScene& scene = *ris.GetScene();
    for (const auto& surface : scene.GetSurfaces())
    {
        if (surface->GetDescription().model == "active")
        {
            RisFail("an active surface has no gain apart from the powers; leave out --gains");
        }
    }
    std::ostringstream table;
    table << "user,direct_db,surface_only_db,both_db\n" << std::fixed << std::setprecision(3);
    for (auto user = nodes.receivers.Begin(); user != nodes.receivers.End(); ++user)
    {
        const bmm::Problem both = ChooseTransmitter(scene, nodes.transmitters, *user).second;
        bmm::Problem reflected = both;
        reflected.resources[0].direct.setZero();
        table << Field(nodes.names.at((*user)->GetId())) << ','
              << 10 * std::log10(both.resources[0].direct.squaredNorm()) << ','
              << DesignGain(reflected, options) << ',' << DesignGain(both, options) << '\n';
    }
    std::cout << table.str();
    Simulator::Destroy();
}

/// Each user joins its best transmitter. Users are numbered by cell, and then as in the table.
NetDeviceContainer
InstallCells(RisHelper& ris, const RisRayNodes& nodes)
{
    std::vector<NodeContainer> users(nodes.transmitters.GetN());
    for (auto user = nodes.receivers.Begin(); user != nodes.receivers.End(); ++user)
    {
        users[ChooseTransmitter(*ris.GetScene(), nodes.transmitters, *user).first].Add(*user);
    }
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < users.size(); ++i)
    {
        if (users[i].GetN() > 0)
        {
            devices.Add(ris.InstallCell(nodes.transmitters.Get(i), users[i]));
        }
    }
    for (const auto& [id, normal] : nodes.normals)
    {
        ris.GetScene()
            ->GetAntennas(NodeList::GetNode(id))
            ->SetAttribute("Normal", VectorValue(normal));
    }
    return devices;
}

int
Main(int argc, char* argv[])
{
    Tables tables;
    bool gains = false;
    RisScenario scenario([&tables](RisScenario& site, RisHelper& ris) {
        return InstallCells(ris, Install(ris, tables, site.options.optimizer));
    });
    RisCommandLine commandLine(
        __FILE__,
        "Simulates the paths that a ray tracer has found. The tables give the geometry, so the "
        "options users, elements, distance, speed and channels do not apply.");
    commandLine.AddValue("nodes",
                         "CSV file of the transmitters, receivers and surfaces",
                         tables.nodes);
    commandLine.AddValue("rays", "CSV file of the rays between them", tables.rays);
    commandLine.AddValue("frequency",
                         "Frequency of the tracing, in Hz",
                         tables.frequency,
                         1e6,
                         1e13);
    commandLine.AddValue("side",
                         "Number of rows, and of columns, of each surface",
                         tables.side,
                         1U,
                         255U);
    commandLine.AddValue(
        "gains",
        "Print each user's gain in dB between single antennas, instead of simulating",
        gains);
    scenario.options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    if (tables.nodes.empty() || tables.rays.empty() || !tables.frequency)
    {
        RisFail("give the tables with --nodes and --rays, and their --frequency");
    }
    const auto geometry = [](const RisScenarioOptions& o) {
        return std::tuple(o.users, o.elements, o.distance, o.speed, o.channels);
    };
    if (geometry(scenario.options) != geometry({}))
    {
        RisFail("--users, --elements, --distance, --speed and --channels do not apply; the tables "
                "and --side give the geometry");
    }
    gains ? PrintGains(tables, scenario.options) : scenario.Report(std::cout);
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
