// SPDX-License-Identifier: GPL-2.0-only

#include "ris-helper.h"

#include "../model/channel/loss/ris-phased-channel.h"
#include "../model/channel/ris-scene-state.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisHelper");

namespace
{

/// Whether the user has set the default value of the attribute RisArray::Columns.
bool
HasDefaultColumns()
{
    const TypeId type = RisArray::GetTypeId();
    bool all = true;
    bool columns = false;
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(i);
        const bool set = attribute.initialValue != attribute.originalInitialValue;
        all &= set || DynamicCast<const PointerValue>(attribute.initialValue);
        columns |= set && attribute.name == "Columns";
    }
    // ConfigStore sets every default but those of pointers, even to its original value. So if all
    // of them have been set, only a value other than the original 1 counts as the user's choice.
    return (columns && !all) || CreateObject<RisArray>()->GetColumns() != 1;
}

} // namespace

RisHelper::RisHelper() = default;

void
RisHelper::SetSceneAttribute(const std::string& name, const AttributeValue& value)
{
    GetScene()->SetAttribute(name, value);
}

void
RisHelper::SetSurfaceAttribute(const std::string& name, const AttributeValue& value)
{
    m_surfaceFactory.Set(name, value);
}

void
RisHelper::SetTransmitterArrayAttribute(const std::string& name, const AttributeValue& value)
{
    m_transmitterArrayFactory.Set(name, value);
    m_columnsGiven |= name == "Columns";
}

void
RisHelper::SetReceiverArrayAttribute(const std::string& name, const AttributeValue& value)
{
    m_receiverArrayFactory.Set(name, value);
}

void
RisHelper::SetNetworkAttribute(const std::string& name, const AttributeValue& value)
{
    if (m_scene && !RisSceneState::Of(*m_scene).destroyed && m_scene->GetObject<RisNetwork>())
    {
        RisFail("the network's " + name + " is set after its first device was installed");
    }
    m_networkFactory.Set(name, value);
}

void
RisHelper::SetPhyAttribute(const std::string& name, const AttributeValue& value)
{
    m_phyFactory.Set(name, value);
}

void
RisHelper::SetLinkAttribute(const std::string& name, const AttributeValue& value)
{
    m_linkFactory.Set(name, value);
}

void
RisHelper::SetAntennas(uint32_t transmitter, uint32_t receiver)
{
    m_transmitterArrayFactory.Set("Rows", UintegerValue(1), "Columns", UintegerValue(transmitter));
    m_columnsGiven = true;
    m_receiverArrayFactory.Set("Rows", UintegerValue(1), "Columns", UintegerValue(receiver));
}

void
RisHelper::SetHopModel(Ptr<RisHopModel> model)
{
    for (const auto kind : ALL_KINDS)
    {
        GetScene()->SetHopModel(kind, model);
    }
}

void
RisHelper::MakeHopModel(const std::vector<RisHopKind>& kinds, const ObjectFactory& factory)
{
    const auto model = factory.Create<RisHopModel>();
    for (const auto kind : kinds)
    {
        GetScene()->SetHopModel(kind, model);
    }
    m_hopFactories[model] = factory;
}

Ptr<RisScene>
RisHelper::GetScene()
{
    if (!m_scene || RisSceneState::Of(*m_scene).destroyed)
    {
        if (const auto earlier = std::exchange(m_scene, CreateObject<RisScene>()))
        {
            m_scene->CopySettingsFrom(*earlier);
            for (const auto& [model, factory] : std::exchange(m_hopFactories, {}))
            {
                std::vector<RisHopKind> kinds;
                std::copy_if(ALL_KINDS.begin(),
                             ALL_KINDS.end(),
                             std::back_inserter(kinds),
                             [this, made = model](RisHopKind kind) {
                                 return m_scene->GetModel(kind) == made;
                             });
                if (!kinds.empty())
                {
                    MakeHopModel(kinds, factory);
                }
            }
        }
    }
    return m_scene;
}

Ptr<RisNetwork>
RisHelper::GetNetwork()
{
    if (!GetScene()->GetObject<RisNetwork>())
    {
        m_networkFactory.Create<RisNetwork>()->Install(m_scene);
    }
    return m_scene->GetObject<RisNetwork>();
}

std::vector<Ptr<RisSurface>>
RisHelper::InstallSurfaces(const NodeContainer& nodes)
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    const auto scene = GetScene();
    std::vector<Ptr<RisSurface>> surfaces;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        scene->AddSurface(*node, surfaces.emplace_back(m_surfaceFactory.Create<RisSurface>()));
    }
    return surfaces;
}

void
RisHelper::InstallOnChannel(Ptr<SpectrumChannel> channel)
{
    NS_LOG_FUNCTION(this << channel);
    if (!DynamicCast<MultiModelSpectrumChannel>(channel))
    {
        RisFail("only a MultiModelSpectrumChannel applies the beams of phased arrays");
    }
    RisPhasedChannel::Join(channel, GetScene());
}

void
RisHelper::Connect(Ptr<Node> from, Ptr<Node> to)
{
    GetScene()->Connect(from->GetObject<RisSurface>(), to->GetObject<RisSurface>());
}

ObjectFactory
RisHelper::GetTransmitterArrayFactory() const
{
    constexpr uint32_t PAPERS_ANTENNAS = 4;
    ObjectFactory factory = m_transmitterArrayFactory;
    if (!m_columnsGiven && !HasDefaultColumns())
    {
        factory.Set("Columns", UintegerValue(PAPERS_ANTENNAS));
    }
    return factory;
}

Ptr<RisNetDevice>
RisHelper::InstallDevice(Ptr<Node> node, const ObjectFactory& array, uint32_t links)
{
    const auto& devices = GetNetwork()->GetDevices();
    const bool equipped = std::any_of(devices.begin(), devices.end(), [&](const auto& device) {
        return device->GetNode() == node;
    });
    const auto antennas = m_scene->GetAntennas(node);
    if (!equipped && antennas->GetNElements() == 1 && !RisAntennaViews::HasStockAntenna(*antennas))
    {
        m_scene->SetAntennas(node, array.Create<RisArray>());
    }
    return GetNetwork()->AddDevice(node, m_phyFactory.Create<RisPhy>(), links);
}

NetDeviceContainer
RisHelper::InstallCell(const NodeContainer& baseStation, const NodeContainer& users)
{
    NS_LOG_FUNCTION(this << users.GetN());
    if (baseStation.GetN() != 1)
    {
        RisFail("a cell has one base station, not " + std::to_string(baseStation.GetN()));
    }
    NetDeviceContainer devices(
        InstallDevice(baseStation.Get(0), GetTransmitterArrayFactory(), users.GetN()));
    for (auto user = users.Begin(); user != users.End(); ++user)
    {
        devices.Add(Join(devices.Get(0), *user));
    }
    return devices;
}

Ptr<RisNetDevice>
RisHelper::Join(Ptr<NetDevice> baseStation, Ptr<Node> user)
{
    const auto transmitter = DynamicCast<RisNetDevice>(baseStation);
    if (!transmitter || transmitter->GetNetwork() != GetNetwork())
    {
        RisFail("a user can only join a RisNetDevice that the same RisHelper installed");
    }
    const auto receiver = InstallDevice(user, m_receiverArrayFactory, 0);
    GetNetwork()->AddLink(m_linkFactory.Create<RisLink>(), transmitter, receiver);
    return receiver;
}

NetDeviceContainer
RisHelper::InstallPairs(const NodeContainer& transmitters, const NodeContainer& receivers)
{
    NS_LOG_FUNCTION(this << transmitters.GetN());
    if (transmitters.GetN() != receivers.GetN())
    {
        RisFail(std::to_string(transmitters.GetN()) + " transmitters cannot pair with " +
                std::to_string(receivers.GetN()) + " receivers");
    }
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < transmitters.GetN(); ++i)
    {
        devices.Add(InstallCell(transmitters.Get(i), receivers.Get(i)));
    }
    return devices;
}

int64_t
RisHelper::AssignStreams(int64_t stream)
{
    int64_t used = GetScene()->AssignStreams(stream);
    if (const auto controller = m_scene->GetObject<RisController>())
    {
        used += controller->AssignStreams(stream + used);
    }
    if (const auto network = m_scene->GetObject<RisNetwork>())
    {
        used += network->AssignStreams(stream + used);
    }
    return used;
}

void
RisHelper::EnablePcapInternal(std::string prefix,
                              Ptr<NetDevice> device,
                              bool,
                              bool explicitFilename)
{
    if (const auto own = DynamicCast<RisNetDevice>(device))
    {
        PcapHelper pcap;
        const std::string path =
            explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, own);
        pcap.HookDefaultSink(own,
                             "Sniffer",
                             pcap.CreateFile(path, std::ios::out, PcapHelper::DLT_EN10MB));
    }
}

} // namespace ns3
