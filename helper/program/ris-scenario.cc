// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scenario.h"

#include "../../model/device/ris-numerology.h"
#include "../../model/io/bmm-warning.h"
#include "../output/ris-energy-meter.h"
#include "../output/ris-link-meter.h"
#include "../output/ris-pcap-files.h"
#include "../ris-sizes.h"
#include "ris-option-attributes.h"
#include "ris-progress.h"
#include "ris-scenario-checks.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/ris-recorder.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <sstream>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisScenario");

namespace
{

const RisScenarioOptions DEFAULTS;

TimeValue
Milliseconds(double count)
{
    return NanoSeconds(std::llround(count * 1e6));
}

/// RisOverrides() for a member of the scenario's own options.
template <class Value>
bool
IsSet(const RisScenarioOptions& options, const char* name, Value RisScenarioOptions::*member)
{
    return RisOverrides(options.optimizer, name, options, member);
}

void
SetFading(Ptr<RisScene> scene, const RisScenarioOptions& options)
{
    bool taken = false;
    for (const char* kind : {"DirectHop", "ToSurfaceHop", "BetweenSurfacesHop", "FromSurfaceHop"})
    {
        PointerValue model;
        scene->GetAttribute(kind, model);
        if (IsSet(options, "fading", &RisScenarioOptions::fading))
        {
            taken |= model.GetObject()->SetAttributeFailSafe("Fading", StringValue(options.fading));
        }
        if (IsSet(options, "delay-spread", &RisScenarioOptions::delaySpread))
        {
            taken |=
                model.GetObject()->SetAttributeFailSafe("DelaySpread",
                                                        Milliseconds(options.delaySpread / 1e6));
        }
    }
    if (!taken && options.channels.empty() &&
        (options.fading != DEFAULTS.fading || options.delaySpread != DEFAULTS.delaySpread))
    {
        RisWarn("--fading and --delay-spread have no effect on these hop models; they are for "
                "RisRicianHopModel");
    }
}

/// Whether the user has left the default of an attribute alone.
bool
HasOwnDefault(TypeId type, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    type.LookupAttributeByName(name, &attribute);
    return attribute.initialValue == attribute.originalInitialValue;
}

/// Sets the band, and what has to grow with it.
void
ConfigureBand(RisHelper& ris, const RisScenarioOptions& options)
{
    const auto band = CreateObject<RisNetwork>();
    UintegerValue blocks(options.resourceBlocks);
    if (IsSet(options, "resource-blocks", &RisScenarioOptions::resourceBlocks))
    {
        ris.SetNetworkAttribute("ResourceBlocks", blocks);
    }
    else
    {
        band->GetAttribute("ResourceBlocks", blocks);
    }
    if (RisOverrides(options.optimizer,
                     "numerology",
                     options.network,
                     &RisNetworkOptions::numerology))
    {
        band->SetAttribute("Numerology", UintegerValue(options.network.numerology));
    }
    const double width = double(blocks.Get()) * band->GetResourceBlockWidth();

    // --tx-power is a power spectral density, so the total power scales with the bandwidth. If only
    // the bandwidth is changed, a default that the user has set for TxPower takes precedence.
    if (IsSet(options, "tx-power", &RisScenarioOptions::txPower) ||
        ((options.resourceBlocks != DEFAULTS.resourceBlocks || options.network.numerology > 0) &&
         HasOwnDefault(RisPhy::GetTypeId(), "TxPower")))
    {
        ris.SetPhyAttribute(
            "TxPower",
            DoubleValue(options.txPower + 10 * std::log10(width / RIS_PAPERS_BANDWIDTH_HZ)));
    }

    // Fading at frequencies this many to the inverse of the delay spread is correlated by 0.85.
    constexpr double SAMPLES_PER_INVERSE_SPREAD = 10;
    if (options.delaySpread > 0 && options.channels.empty() &&
        HasOwnDefault(RisNetwork::GetTypeId(), "ChannelSamples"))
    {
        const double samples =
            std::ceil(SAMPLES_PER_INVERSE_SPREAD * width * options.delaySpread * 1e-9);
        ris.SetNetworkAttribute("ChannelSamples",
                                UintegerValue(std::min<double>(samples, blocks.Get())));
    }
    options.network.Apply(ris, options.optimizer);
    if (options.channels.empty())
    {
        options.surface.Apply(ris, options.optimizer, width);
    }

    // Beyond LTE's widest band, a slot can carry more than a stock queue holds.
    constexpr uint32_t BLOCKS_FOR_STOCK_QUEUE = 110;
    const TypeId queue = DropTailQueue<Packet>::GetTypeId();
    if (blocks.Get() > BLOCKS_FOR_STOCK_QUEUE && HasOwnDefault(queue, "MaxSize") &&
        HasOwnDefault(RisLink::GetTypeId(), "QueueType"))
    {
        ris.SetLinkAttribute(
            "QueueType",
            ObjectFactoryValue(ObjectFactory(queue.GetName(),
                                             "MaxSize",
                                             QueueSizeValue(QueueSize(PACKETS, blocks.Get())))));
    }
}

NetDeviceContainer
InstallPapersCell(RisScenario& scenario, RisHelper& ris, const Vector& origin)
{
    if (scenario.options.usersBehind > scenario.options.users)
    {
        RisFail("--users-behind is more than --users");
    }
    const double d = scenario.options.distance;
    const auto baseStation = scenario.Place(origin + Vector(0, 0, 10));
    const auto surface = ris.InstallSurfaces(scenario.Place(origin + Vector(d, 0, 10))).front();
    const NodeContainer users =
        scenario.Scatter(scenario.options.users, origin + Vector(d, 30, 0), 10);
    for (uint32_t k = 0; k < scenario.options.usersBehind; ++k)
    {
        const Ptr<Node> user = users.Get(users.GetN() - 1 - k);
        const auto mobility = user->GetObject<ConstantVelocityMobilityModel>();
        const Vector velocity = mobility->GetVelocity();
        Vector mirrored = mobility->GetPosition();
        mirrored.y = 2 * origin.y - mirrored.y;
        mobility->SetPosition(mirrored);
        mobility->SetVelocity(velocity);
        // The paper's elements are isotropic, so any surface would otherwise reflect to its back.
        if (!surface->GetAperture(ris.GetScene()->GetFrequency()).twoSided)
        {
            ris.GetScene()->SetHopModel(user,
                                        surface->GetNode(),
                                        CreateObject<RisBlockedHopModel>());
        }
    }
    return ris.InstallCell(baseStation, users);
}

std::string
Count(size_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string
Summarize(Ptr<RisNetwork> network, Time duration, const std::string& traffic)
{
    std::ostringstream text;
    text << Count(network->GetLinks().size(), "link") << ", "
         << Count(network->GetScene()->GetSurfaces().size(), "surface") << ", "
         << Count(RisCountSurfaceElements(*network->GetScene()), "element") << "; "
         << duration.GetSeconds() << " s in "
         << RisCountResourceBlocks(*network) * network->GetResourceBlockWidth() / 1e6 << " MHz, "
         << 100 * network->GetShareOfTime(RisDirection::FORWARD) << "% of slots forward";
    const size_t links = network->GetLinks().size();
    if (traffic == "both")
    {
        text << "\nThe rows from " << links + 1
             << " on are the uplinks of the same users. Designed rates are those within a "
                "direction's slots.";
    }
    text << (traffic == "up" ? "\nThe rows are uplinks." : "");
    return text.str();
}

} // namespace

RisScenario::RisScenario(Layout layout)
    : m_layout(std::move(layout))
{
}

NetDeviceContainer
RisScenario::Downlink(RisScenario& scenario, RisHelper& ris)
{
    scenario.m_hasPapersCells = true;
    return InstallPapersCell(scenario, ris, Vector());
}

RisScenario::Layout
RisScenario::Grid(uint32_t cells, double spacing)
{
    return [cells, spacing](RisScenario& scenario, RisHelper& ris) {
        const auto columns = static_cast<uint32_t>(std::ceil(std::sqrt(cells)));
        NetDeviceContainer devices;
        scenario.m_hasPapersCells = true;
        for (uint32_t cell = 0; cell < cells; ++cell)
        {
            const uint32_t row = cell / columns;
            devices.Add(InstallPapersCell(scenario,
                                          ris,
                                          Vector(spacing * (cell % columns), spacing * row, 0)));
        }
        return devices;
    };
}

Ptr<Node>
RisScenario::Place(const Vector& position)
{
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    node->AggregateObject(mobility);
    return node;
}

NodeContainer
RisScenario::Scatter(uint32_t count, const Vector& centre, double radius, bool moving)
{
    if (!m_positions)
    {
        RestartPositions();
    }
    const auto around = [this](double length) {
        const double angle = m_positions->GetValue(0, 2 * M_PI);
        return Vector(length * std::cos(angle), length * std::sin(angle), 0);
    };
    NodeContainer nodes;
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto node = Place(centre + around(radius * std::sqrt(m_positions->GetValue(0, 1))));
        node->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(
            around(moving ? options.speed : 0));
        nodes.Add(node);
    }
    return nodes;
}

void
RisScenario::Configure(RisHelper& ris) const
{
    using Options = RisScenarioOptions;
    if (IsSet(options, "elements", &Options::elements))
    {
        auto rows = static_cast<uint32_t>(std::sqrt(options.elements));
        while (rows > 1 && options.elements % rows != 0)
        {
            --rows;
        }
        ris.SetSurfaceAttribute("Rows", UintegerValue(rows));
        ris.SetSurfaceAttribute("Columns", UintegerValue(options.elements / rows));
    }

    if (IsSet(options, "antennas", &Options::antennas))
    {
        ris.SetTransmitterArrayAttribute("Rows", UintegerValue(1));
        ris.SetTransmitterArrayAttribute("Columns", UintegerValue(options.antennas));
    }
    ConfigureBand(ris, options);
    if (IsSet(options, "subbands", &Options::subbands))
    {
        ris.SetNetworkAttribute("Subbands", UintegerValue(options.subbands));
    }
    if (IsSet(options, "link-model", &Options::linkModel))
    {
        ris.SetLinkModel(options.linkModel == "finite-blocklength"
                             ? "ns3::RisFiniteBlocklengthLinkModel"
                         : options.linkModel == "nr" ? "ns3::RisNrLinkModel"
                                                     : "ns3::RisLteLinkModel");
    }
    if (IsSet(options, "coherence", &Options::coherence))
    {
        ris.SetSceneAttribute("CoherenceTime", Milliseconds(options.coherence));
    }
}

void
RisScenario::CheckUsersBehind() const
{
    if (options.usersBehind > 0 && !m_hasPapersCells)
    {
        RisFail("--users-behind needs the cells of ris-downlink or ris-city; place the users "
                "behind the surface in your layout, or give link_side in a file");
    }
}

RisOptimizerHelper
RisScenario::MakeOptimizer() const
{
    RisOptimizerHelper optimizer;
    optimizer.SetOptions(options.optimizer);
    options.knowledge.Apply(optimizer, options.optimizer);
    options.network.Apply(optimizer, options.optimizer);
    using Options = RisScenarioOptions;
    for (const auto& [option, name, member] :
         {std::tuple{"period", "Period", &Options::period},
          {"phase-period", "PhasePeriod", &Options::phasePeriod},
          {"delay", "Delay", &Options::delay}})
    {
        if (IsSet(options, option, member))
        {
            optimizer.SetAttribute(name, Milliseconds(options.*member));
        }
    }
    for (const auto& [option, name, member] :
         {std::tuple{"error", "EstimationError", &Options::error},
          {"pilots", "PilotSymbols", &Options::pilots}})
    {
        if (IsSet(options, option, member))
        {
            optimizer.SetAttribute(name, DoubleValue(options.*member));
        }
    }
    if (IsSet(options, "scheduler", &Options::scheduler))
    {
        optimizer.SetScheduler(options.scheduler == "fixed" ? "ns3::RisFixedScheduler"
                               : options.scheduler == "queue"
                                   ? "ns3::RisQueueScheduler"
                                   : "ns3::RisProportionalFairScheduler");
    }
    return optimizer;
}

std::vector<RisLinkResult>
RisScenario::Run()
{
    NS_LOG_FUNCTION(this);
    RisCheckRun(options);
    std::optional<bmm::ProblemFile> file;
    if (!options.channels.empty())
    {
        RisChecked([&] { file.emplace(options.channels, options.read); });
    }
    RestartPositions();
    RisHelper ris;
    Configure(ris);
    const NetDeviceContainer devices = file ? ris.InstallReplay(*file) : m_layout(*this, ris);
    CheckUsersBehind();
    RisCheckTimes(options, *ris.GetNetwork());
    SetFading(ris.GetScene(), options);
    const Time coherence = ris.GetScene()->GetCoherenceTime();
    const Time duration = options.duration > 0 ? Milliseconds(options.duration * 1e3).Get()
                          : file ? TimeStep(coherence.GetTimeStep() * file->Snapshots())
                                 : Seconds(1);

    const auto controller = MakeOptimizer().Install(devices);
    RisCheckNetwork(options, *ris.GetNetwork(), *controller);
    RisCheckSurfaces(options, *ris.GetNetwork());
    if (file)
    {
        controller->SetInitialPhases([file, coherence] {
            return file->InitialPhases(Simulator::Now().GetTimeStep() / coherence.GetTimeStep() %
                                       file->Snapshots());
        });
    }
    if (prepare && options.optimizer.solver.method != bmm::Method::NONE)
    {
        prepare(controller);
    }
    RisFlowHelper flows;
    const std::string& traffic = options.network.traffic;
    std::vector<RisDirection> directions{RisDirection::FORWARD, RisDirection::REVERSE};
    directions = {directions.begin() + (traffic == "up"), directions.end() - (traffic == "down")};
    flows.InstallFlows(devices,
                       directions,
                       DataRate(static_cast<uint64_t>(std::ceil(options.load * 1e6))));
    ris.AssignStreams(1);
    m_summary = Summarize(ris.GetNetwork(), duration, traffic);
    for (const std::string& line : file ? file->Describe() : std::vector<std::string>())
    {
        m_summary += "\n" + line;
    }

    RisLinkMeter meter(ris.GetNetwork(), controller);
    const RisEnergyMeter energy(ris.GetNetwork(), *controller, options.optimizer);
    std::optional<RisRecorder> recorder;
    std::optional<RisPcapFiles> pcap;
    if (!options.out.empty())
    {
        recorder.emplace(options.out, ris.GetScene());
        if (options.recordAll)
        {
            recorder->RecordAll();
        }
        pcap.emplace(options.out, options.pcap ? devices : NetDeviceContainer());
    }
    RisRunFor(duration);
    const std::vector<RisLinkResult> results = meter.GetResults(flows, directions);
    m_joules = energy.GetJoules();
    m_seconds = duration.GetSeconds();
    StringValue csi;
    controller->GetAttribute("Csi", csi);
    m_csi = csi.Get() == "given" && controller->GetEstimatedProblem(ris.GetNetwork()->GetLinks())
                ? "ls"
                : csi.Get();
    if (recorder)
    {
        recorder->Commit(flows, !file);
        pcap->Commit();
    }
    Simulator::Destroy();
    return results;
}

double
RisScenario::GetEnergy() const
{
    return m_joules;
}

void
RisScenario::RestartPositions()
{
    m_positions = CreateObject<UniformRandomVariable>();
    m_positions->SetStream(0);
}

void
RisScenario::Draw(const std::string& path, uint32_t count)
{
    if (!options.channels.empty())
    {
        RisFail("--draw takes its channels from the geometry, not from --channels");
    }
    RestartPositions();
    RisChecked([&] {
        bmm::ProblemWriter writer(path);
        for (int64_t stream = 1; count > 0; --count)
        {
            RisHelper ris;
            Configure(ris);
            const auto controller = MakeOptimizer().Install(m_layout(*this, ris));
            CheckUsersBehind();
            SetFading(ris.GetScene(), options);
            stream += ris.GetScene()->AssignStreams(stream);
            writer.Append(controller->GetTrueProblem(ris.GetNetwork()->GetLinks()));
            Simulator::Destroy();
        }
        writer.Commit();
    });
}

void
RisScenario::Report(std::ostream& stream)
{
    RisCheckOptions(options);
    if (!options.draw.empty())
    {
        Draw(options.draw, options.draws);
        stream << Count(options.draws, "snapshot") << " drawn\n";
        return;
    }
    const bmm::Method method = options.optimizer.solver.method;
    std::vector<std::pair<std::string, std::vector<RisLinkResult>>> runs;
    runs.emplace_back(method == bmm::Method::NONE ? "no surface" : "with surface", Run());
    std::string energy =
        "Energy: " + RisDescribeEnergy(runs[0].second, m_joules, m_seconds, runs[0].first);
    if (m_csi == "given" && options.knowledge.pilotPower != DEFAULTS.knowledge.pilotPower)
    {
        RisWarn("--pilot-power has no effect, since the channel is given; choose a --csi");
    }
    if (options.compare && method != bmm::Method::NONE)
    {
        RisScenario bare(*this);
        bare.options.optimizer.solver.method = bmm::Method::NONE;
        bare.options.knowledge.csi = m_csi;
        bare.options.out.clear();
        bare.options.pcap = false;
        bmm::io::PrefixWarnings("in the run with no surface, ",
                                [&] { runs.emplace_back("no surface", bare.Run()); });
        energy +=
            "; " + RisDescribeEnergy(runs[1].second, bare.m_joules, bare.m_seconds, runs[1].first);
    }
    stream << m_summary << '\n' << energy << "\n\n";
    RisPrintLinks(stream, runs);
}

} // namespace ns3
