// SPDX-License-Identifier: GPL-2.0-only

#include "ris-device-adapter.h"

#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/simulation-singleton.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisDeviceAdapter");
NS_OBJECT_ENSURE_REGISTERED(RisDeviceAdapter);

namespace
{

/// Each simulation has its own, so that no state or outdated default passes from one to the next.
struct Adapters
{
    std::vector<Ptr<const RisDeviceAdapter>> list;
    uint16_t typesSeen{0};
};

} // namespace

TypeId
RisDeviceAdapter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisDeviceAdapter").SetParent<Object>().SetGroupName("Ris");
    return tid;
}

Ptr<const RisDeviceAdapter>
RisDeviceAdapter::Find(const Ptr<NetDevice>& device)
{
    auto& [adapters, typesSeen] = *SimulationSingleton<Adapters>::Get();
    // Types may be registered at any time, so each call looks at those that are new.
    while (typesSeen < TypeId::GetRegisteredN())
    {
        const TypeId type = TypeId::GetRegistered(typesSeen++);
        if (type.HasConstructor() && type.IsChildOf(GetTypeId()))
        {
            NS_LOG_INFO("found " << type.GetName());
            adapters.insert(adapters.begin(),
                            ObjectFactory(type.GetName()).Create<RisDeviceAdapter>());
        }
    }
    for (const auto& adapter : adapters)
    {
        if (device && adapter->Handles(device))
        {
            return adapter;
        }
    }
    return nullptr;
}

bool
RisDeviceAdapter::WatchTransmissions(const Ptr<NetDevice>&,
                                     const Ptr<NetDevice>&,
                                     std::function<void(const Transmission&)>) const
{
    return false;
}

RisStockLink
RisDeviceAdapter::MakeLink(double carrier, double power, double noise, double bandwidth)
{
    RisStockLink link{nullptr, nullptr, carrier, power, noise};
    link.bandwidth = bandwidth;
    return link;
}

bool
RisDeviceAdapter::SetAddedNoise(const Ptr<NetDevice>&, const NoiseDensity&) const
{
    return false;
}

bool
RisDeviceAdapter::NeedsAttachment(const Ptr<NetDevice>&) const
{
    return false;
}

bool
RisDeviceAdapter::IsAttached(const Ptr<NetDevice>&, const Ptr<NetDevice>&) const
{
    return false;
}

bool
RisDeviceAdapter::MayAttach(const Ptr<NetDevice>&, const Ptr<NetDevice>&) const
{
    return true;
}

std::vector<RisDeviceAdapter::Radio>
RisDeviceAdapter::GetRadios(const Ptr<NetDevice>& device) const
{
    const std::optional<double> carrier = GetCarrier(device);
    return carrier ? std::vector{Radio{device->GetChannel(), *carrier}} : std::vector<Radio>();
}

bool
RisDeviceAdapter::SetsPathLossFrequency() const
{
    return false;
}

double
RisDeviceAdapter::DbmToWatts(double dbm)
{
    return std::pow(10.0, dbm / 10 - 3);
}

double
RisDeviceAdapter::GetThermalNoise(double bandwidth, double noiseFigureDb)
{
    constexpr double THERMAL_DBM_PER_HZ = -174;
    return DbmToWatts(THERMAL_DBM_PER_HZ + noiseFigureDb) * bandwidth;
}

} // namespace ns3
