// SPDX-License-Identifier: GPL-2.0-only

// RisHelper::InstallReplay, which builds a network that replays the channels of a problem file.

#include "../model/bmm/surface/bmm-surface-model.h"
#include "../model/bmm/system/bmm-active-surfaces.h"
#include "../model/device/ris-numerology.h"
#include "../model/io/bmm-text.h"
#include "program/ris-option-attributes.h"
#include "ris-helper.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/ris-error.h"
#include "ns3/ris-replay-hop-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

namespace
{

using Role = RisReplayHopModel::Role;

Ptr<Node>
CreateNodeAtOrigin()
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    return node;
}

DoubleValue
Dbm(double watts)
{
    return 10 * std::log10(watts) + 30;
}

/// The noise density, in dBm/Hz, of a link in this subband.
DoubleValue
NoiseDensityOf(const bmm::Link& link, const RisNetwork& network, const RisSubband& subband)
{
    return Dbm(link.noise / subband.blocks / network.GetResourceBlockWidth());
}

/// Applies the transmit powers, noise powers and weights of the snapshot for this coherence
/// interval, and schedules itself for the next interval.
void
ApplySnapshot(Ptr<RisNetwork> network, const bmm::ProblemFile& file, uint64_t interval)
{
    const bmm::Problem problem = file.Snapshot(interval % file.Snapshots());
    const std::vector<RisSubband> subbands = network->GetSubbands();
    auto link = network->GetLinks().begin();
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        for (const auto& given : problem.resources[r].links)
        {
            (*link)->SetAttribute("Weight", DoubleValue(given.weight));
            (*link)->GetTransmitter()->GetPhy()->SetAttribute(
                "TxPower",
                Dbm(problem.resources[r].transmitters[given.transmitter].power));
            (*link)->GetReceiver()->GetPhy()->SetAttribute(
                "NoiseDensity",
                NoiseDensityOf(given, *network, subbands[r]));
            ++link;
        }
    }
    // Switch one time step before the interval ends: after its last transport block, and before the
    // next design.
    const Time next =
        TimeStep((interval + 1) * network->GetScene()->GetCoherenceTime().GetTimeStep() - 1);
    Simulator::Schedule(next - Simulator::Now(), &ApplySnapshot, network, file, interval + 1);
}

/// The carrier at which the problem's elements have to be replayed, if they change with frequency.
std::optional<double>
FindReplayedCarrier(const bmm::Problem& problem)
{
    for (const bmm::Surface& surface : problem.surfaces)
    {
        if (const std::string& name = bmm::GetSurfaceKind(surface.model).carrierParameter;
            !name.empty())
        {
            const bool isAlone =
                problem.resources.size() == 1 && problem.resources[0].frequency > 0;
            return isAlone ? problem.resources[0].frequency : bmm::GetParameters(surface).at(name);
        }
    }
    return std::nullopt;
}

/// Fails unless the subbands are what the problem's surfaces take its resources for.
void
CheckSubbands(const bmm::Problem& problem, const std::vector<RisSubband>& subbands)
{
    constexpr double ROUNDING = 1e-9;
    const bool amplifies = !bmm::ListActiveElements(problem.surfaces).empty();
    const bmm::Resource& first = problem.resources[0];
    for (size_t r = 0; r < subbands.size(); ++r)
    {
        const bmm::Resource& resource = problem.resources[r];
        if (amplifies && resource.turn != first.turn)
        {
            RisFail("a file with an active surface and several values of resource_turn cannot be "
                    "replayed, since subbands are on the air at once");
        }
        if (amplifies && std::abs(resource.bandwidth / first.bandwidth * subbands[0].blocks /
                                      subbands[r].blocks -
                                  1) > ROUNDING)
        {
            RisFail("the subbands' widths are not in the ratio of the file's resource_bandwidth, "
                    "which an active surface's noise needs; choose other --resource-blocks, such "
                    "as a multiple of " +
                    std::to_string(subbands.size()));
        }
        if (FindReplayedCarrier(problem) && resource.frequency > 0 &&
            std::abs(resource.frequency / subbands[r].frequency - 1) > ROUNDING)
        {
            RisFail("resource_frequency has " + bmm::io::NumberText(resource.frequency) +
                    " Hz where subband " + std::to_string(r + 1) + " is at " +
                    bmm::io::NumberText(subbands[r].frequency) +
                    "; choose --resource-blocks and --numerology that fit");
        }
    }
}

} // namespace

NetDeviceContainer
RisHelper::InstallReplay(const bmm::ProblemFile& file)
{
    if (!GetScene()->GetSurfaces().empty() || m_scene->GetObject<RisNetwork>())
    {
        RisFail("a file can only be replayed in an empty scene");
    }
    const bmm::Problem problem = file.Snapshot(0);
    if (problem.resources.size() > RIS_MOST_RESOURCE_BLOCKS)
    {
        RisFail("a file of " + std::to_string(problem.resources.size()) +
                " resources cannot be replayed; a network has at most " +
                std::to_string(RIS_MOST_RESOURCE_BLOCKS) + " subbands");
    }
    SetNetworkAttribute("Subbands", UintegerValue(problem.resources.size()));
    if (const auto carrier = FindReplayedCarrier(problem))
    {
        m_scene->SetAttribute("Frequency", DoubleValue(*carrier));
    }
    const auto network = GetNetwork();
    CheckSubbands(problem, network->GetSubbands());
    std::vector<double> frequencies;
    for (const auto& subband : network->GetSubbands())
    {
        frequencies.push_back(subband.frequency);
    }
    const auto replay = CreateObject<RisReplayHopModel>();
    replay->SetFile(std::make_shared<bmm::ProblemFile>(file), frequencies);
    SetHopModel(replay);

    for (size_t i = 0; i < problem.surfaces.size(); ++i)
    {
        const auto surface =
            CreateObjectWithAttributes<RisSurface>("Rows",
                                                   UintegerValue(1),
                                                   "Columns",
                                                   UintegerValue(problem.surfaces[i].elements));
        surface->SetPhaseSet(problem.surfaces[i].phases);
        if (const bmm::Surface& given = problem.surfaces[i]; given.model != bmm::Surface().model)
        {
            const double bandwidth =
                network->GetSubbands()[0].blocks * network->GetResourceBlockWidth();
            surface->SetAttribute("Model", StringValue(given.model));
            surface->SetAttribute(
                "ModelParameters",
                StringValue(RisFormatModelParameters(given.parameters,
                                                     bandwidth / problem.resources[0].bandwidth)));
        }
        m_scene->AddSurface(CreateNodeAtOrigin(), surface);
        replay->Bind(surface, Role::SURFACE, i);
    }
    for (size_t snapshot = 0; snapshot < file.Snapshots() && problem.surfaces.size() > 1;
         ++snapshot)
    {
        for (const auto& resource : file.Snapshot(snapshot).resources)
        {
            for (const auto& hop : resource.between)
            {
                m_scene->Connect(m_scene->GetSurfaces()[hop.from], m_scene->GetSurfaces()[hop.to]);
            }
        }
    }

    NetDeviceContainer devices;
    const auto install =
        [&](bmm::Index antennas, uint32_t links, Role role, size_t index, size_t resource) {
            const auto device = InstallDevice(CreateNodeAtOrigin(),
                                              ObjectFactory("ns3::RisArray",
                                                            "Rows",
                                                            UintegerValue(1),
                                                            "Columns",
                                                            UintegerValue(antennas)),
                                              links);
            replay->Bind(device->GetPhy()->GetAntennas(), role, index, resource);
            devices.Add(device);
            return device;
        };
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const bmm::Resource& resource = problem.resources[r];
        std::vector<Ptr<RisNetDevice>> transmitters;
        for (size_t t = 0; t < resource.transmitters.size(); ++t)
        {
            const auto links =
                std::count_if(resource.links.begin(), resource.links.end(), [t](const auto& link) {
                    return size_t(link.transmitter) == t;
                });
            transmitters.push_back(
                install(resource.transmitters[t].antennas, links, Role::TRANSMITTER, t, r));
            transmitters[t]->GetPhy()->SetPowerConstraints(resource.transmitters[t].constraints);
        }
        for (size_t k = 0; k < resource.links.size(); ++k)
        {
            const bmm::Link& given = resource.links[k];
            const auto link = m_linkFactory.Create<RisLink>();
            link->SetAttribute("Streams", UintegerValue(given.streams));
            link->SetAttribute("Subband", UintegerValue(r + 1));
            network->AddLink(link,
                             transmitters[given.transmitter],
                             install(given.antennas, 0, Role::RECEIVER, k, r));
            // The file describes only the downlink, so the uplink gets the same transmit power and
            // noise density.
            link->GetReceiver()->GetPhy()->SetAttribute(
                "TxPower",
                Dbm(resource.transmitters[given.transmitter].power));
            link->GetTransmitter()->GetPhy()->SetAttribute(
                "NoiseDensity",
                NoiseDensityOf(given, *network, network->GetSubbands()[r]));
        }
    }
    ApplySnapshot(network,
                  file,
                  Simulator::Now().GetTimeStep() / m_scene->GetCoherenceTime().GetTimeStep());
    return devices;
}

} // namespace ns3
