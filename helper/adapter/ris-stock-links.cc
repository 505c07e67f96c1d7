// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-links.h"

#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// While a device is not attached, the phases serve each candidate base station for this many ms.
/// That is long enough for two Wi-Fi beacons and the association.
constexpr int64_t TURN_MS = 250;

Vector
GetPosition(const Ptr<NetDevice>& device)
{
    const auto mobility = device->GetNode()->GetObject<MobilityModel>();
    if (!mobility)
    {
        RisFail("node " + std::to_string(device->GetNode()->GetId()) + " has no MobilityModel");
    }
    return mobility->GetPosition();
}

/// The sort key of a candidate base station, lowest first. Candidates of the device's own
/// technology come first, then those that it may attach to, and then the nearest.
std::tuple<bool, bool, double>
Rank(const RisDeviceAdapter& adapter, const Ptr<NetDevice>& device, const Ptr<NetDevice>& candidate)
{
    const bool sameFamily = adapter.Handles(candidate);
    return {!sameFamily,
            sameFamily && !adapter.MayAttach(device, candidate),
            CalculateDistance(GetPosition(device), GetPosition(candidate))};
}

/// Returns the base station that the device is attached to, or null. It searches `candidates`
/// first, and then all devices in the simulation.
Ptr<NetDevice>
FindAttachment(const RisDeviceAdapter& adapter,
               const Ptr<NetDevice>& device,
               const std::vector<Ptr<NetDevice>>& candidates)
{
    const auto serves = [&](const Ptr<NetDevice>& other) {
        return adapter.Handles(other) && adapter.IsAttached(device, other);
    };
    if (const auto found = std::find_if(candidates.begin(), candidates.end(), serves);
        found != candidates.end())
    {
        return *found;
    }
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (serves((*node)->GetDevice(i)))
            {
                return (*node)->GetDevice(i);
            }
        }
    }
    return nullptr;
}

} // namespace

std::vector<RisStockLink>
RisDescribeLinks(const Ptr<NetDevice>& transmitter, const Ptr<NetDevice>& receiver, double weight)
{
    const auto adapter = RisDeviceAdapter::Find(transmitter);
    std::vector<RisStockLink> links;
    if (adapter && adapter->Handles(receiver))
    {
        links = adapter->GetLinks(transmitter, receiver);
    }
    if (links.empty())
    {
        RisFail("the optimizer knows no link from a " + transmitter->GetInstanceTypeId().GetName() +
                " to a " + receiver->GetInstanceTypeId().GetName() +
                "; describe it to RisController::AddStockLink, or write a RisDeviceAdapter");
    }
    for (RisStockLink& link : links)
    {
        link.transmitter = transmitter->GetNode();
        link.receiver = receiver->GetNode();
        link.from.device = transmitter;
        link.to.device = receiver;
        link.weight = weight;
        link.uplink = adapter->IsBaseStation(receiver) && !adapter->IsBaseStation(transmitter);
    }
    return links;
}

Ptr<NetDevice>
RisFindServingDevice(const Ptr<NetDevice>& device, const std::vector<Ptr<NetDevice>>& candidates)
{
    const auto adapter = RisDeviceAdapter::Find(device);
    if (!adapter)
    {
        return candidates.front(); // RisDescribeLinks will report the unsupported device
    }
    if (const auto attachment = FindAttachment(*adapter, device, candidates))
    {
        return attachment;
    }
    std::vector<Ptr<NetDevice>> ranked = candidates;
    std::stable_sort(ranked.begin(), ranked.end(), [&](const auto& a, const auto& b) {
        return Rank(*adapter, device, a) < Rank(*adapter, device, b);
    });
    if (!adapter->NeedsAttachment(device))
    {
        return ranked.front();
    }
    // The device may be reachable only through the surface, and the nearest base station may be
    // switched off or out of the surface's range. So the eligible base stations take turns.
    const auto eligible = std::count_if(ranked.begin(), ranked.end(), [&](const auto& candidate) {
        return adapter->Handles(candidate) && adapter->IsBaseStation(candidate) &&
               adapter->MayAttach(device, candidate);
    });
    return ranked[Simulator::Now().GetMilliSeconds() / TURN_MS % std::max<int64_t>(eligible, 1)];
}

} // namespace ns3
