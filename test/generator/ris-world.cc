// SPDX-License-Identifier: GPL-2.0-only

#include "ris-world.h"

#include "../ris-test-stock.h"

#include "ns3/building.h"
#include "ns3/buildings-helper.h"
#include "ns3/gauss-markov-mobility-model.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-spectrum-phy.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/waypoint-mobility-model.h"

namespace ns3
{

namespace
{

using Device = RisRecipe::Device;
using Motion = RisRecipe::Motion;
using Traffic = RisRecipe::Traffic;

ObjectFactory
Factory(const std::string& text)
{
    ObjectFactory factory;
    std::istringstream(text) >> factory;
    return factory;
}

Ptr<PropagationLossModel>
MakeLoss(const RisRecipe::Loss& loss)
{
    if (loss.model.empty())
    {
        return nullptr;
    }
    const auto model = Factory(loss.model).Create<PropagationLossModel>();
    if (!loss.next.empty())
    {
        model->SetNext(Factory(loss.next).Create<PropagationLossModel>());
    }
    return model;
}

Ptr<MobilityModel>
MakeMobility(const RisRecipe::Site& site)
{
    const auto& [position, motion, velocity, antenna] = site;
    const std::string speed =
        "ns3::ConstantRandomVariable[Constant=" + std::to_string(velocity.GetLength()) + "]";
    Ptr<MobilityModel> model;
    if (motion == Motion::WAYPOINTS)
    {
        // It drives, rests, and drives on at a right angle.
        const auto waypoints = CreateObject<WaypointMobilityModel>();
        const Vector stop(position.x + 0.023 * velocity.x,
                          position.y + 0.023 * velocity.y,
                          position.z);
        waypoints->AddWaypoint({Seconds(0), position});
        waypoints->AddWaypoint({Seconds(0.023), stop});
        waypoints->AddWaypoint({Seconds(0.047), stop});
        waypoints->AddWaypoint({Seconds(1.047), stop + Vector(velocity.y, -velocity.x, 0)});
        return waypoints;
    }
    if (motion == Motion::RANDOM_WALK)
    {
        model =
            CreateObjectWithAttributes<RandomWalk2dMobilityModel>("Mode",
                                                                  StringValue("Time"),
                                                                  "Time",
                                                                  StringValue("17ms"),
                                                                  "Speed",
                                                                  StringValue(speed),
                                                                  "Bounds",
                                                                  StringValue("-1e4|1e4|-1e4|1e4"));
    }
    else if (motion == Motion::GAUSS_MARKOV)
    {
        model = CreateObjectWithAttributes<GaussMarkovMobilityModel>(
            "TimeStep",
            StringValue("13ms"),
            "Alpha",
            DoubleValue(0.7),
            "MeanVelocity",
            StringValue(speed),
            "Bounds",
            StringValue("-1e4|1e4|-1e4|1e4|0.5|100"),
            "NormalPitch",
            StringValue("ns3::NormalRandomVariable[Mean=0|Variance=0.0001|Bound=0.02]"));
    }
    else
    {
        model = CreateObject<ConstantVelocityMobilityModel>();
    }
    model->SetPosition(position);
    if (motion == Motion::STRAIGHT)
    {
        DynamicCast<ConstantVelocityMobilityModel>(model)->SetVelocity(velocity);
    }
    return model;
}

/// `turned` is false for the element of a phased array, which has the bearing itself.
Ptr<AntennaModel>
MakePattern(const RisRecipe::Antenna& antenna, bool turned = true)
{
    if (antenna.pattern.empty())
    {
        return CreateObject<IsotropicAntennaModel>();
    }
    ObjectFactory factory(antenna.pattern);
    factory.Set("Orientation", DoubleValue(turned ? antenna.bearing * 180 / M_PI : 0));
    return factory.Create<AntennaModel>();
}

Ptr<PhasedArrayModel>
MakeArray(const RisRecipe::Antenna& antenna)
{
    const auto array =
        RisTestArray(antenna.rows, antenna.columns, antenna.bearing, antenna.tilt, antenna.slant);
    array->SetAntennaElement(MakePattern(antenna, false));
    return array;
}

void
Send(Ptr<NetDevice> from, Address to, uint32_t frames, Time interval)
{
    for (uint32_t i = 0; i < frames; ++i)
    {
        from->Send(Create<Packet>(RisWorld::FRAME_BYTES - 14), to, 1);
    }
    Simulator::Schedule(interval, &Send, from, to, frames, interval);
}

} // namespace

RisWorld::RisWorld(const RisRecipe& recipe, const Variant& variant)
    : m_recipe(recipe),
      m_variant(variant)
{
    RngSeedManager::SetRun(recipe.seed);
    MakeNodes();
    // These take automatic streams, so they are made with and without the module.
    m_directLoss = MakeLoss(recipe.directLoss);
    m_surfaceLoss = MakeLoss(recipe.surfaceLoss);
    if (!recipe.condition.empty())
    {
        m_condition = Factory(recipe.condition).Create<ChannelConditionModel>();
    }
    if (!variant.module)
    {
        MakeDevices();
    }
    else if (variant.reversed)
    {
        // RisNetDevices need their band first.
        m_ris.SetSceneAttribute("Frequency", DoubleValue(recipe.frequency));
        MakeDevices();
        MakeOptimizer();
        MakeSurfaces();
        MakeScene();
    }
    else
    {
        MakeScene();
        MakeSurfaces();
        MakeDevices();
        MakeOptimizer();
    }
    StartTraffic();
}

RisWorld::~RisWorld()
{
    Simulator::Destroy();
}

void
RisWorld::MakeNodes()
{
    const auto place = [this](const RisRecipe::Site& site) {
        m_antennas.push_back(site.antenna);
        const auto node = CreateObject<Node>();
        const auto mobility = MakeMobility(site);
        mobility->AssignStreams(1000 + 10 * node->GetId());
        node->AggregateObject(mobility);
        return node;
    };
    for (const auto& cell : m_recipe.cells)
    {
        radios.Add(place(cell));
        for (const auto& user : cell.users)
        {
            radios.Add(place(user));
        }
    }
    for (const auto& surface : m_recipe.surfaces)
    {
        m_surfaceNodes.Add(place(surface));
    }
    if (m_recipe.building)
    {
        const double size = m_recipe.size;
        CreateObject<Building>()->SetBoundaries(
            Box(0.2 * size, 0.6 * size, -0.3 * size, 0.3 * size, 0, 9));
    }
    BuildingsHelper::Install(radios); // a stock script has no surfaces to think of
}

void
RisWorld::MakeScene()
{
    m_ris.SetSceneAttribute("Frequency", DoubleValue(m_recipe.frequency));
    scene = m_ris.GetScene();
    const auto reflected = Factory(m_recipe.hopModel).Create<RisHopModel>();
    if (m_surfaceLoss)
    {
        reflected->SetAttribute("PathLoss", PointerValue(m_surfaceLoss));
    }
    if (m_condition)
    {
        reflected->SetAttribute("ChannelConditionModel", PointerValue(m_condition));
    }
    for (const auto kind :
         {RisHopKind::TO_SURFACE, RisHopKind::BETWEEN_SURFACES, RisHopKind::FROM_SURFACE})
    {
        scene->SetHopModel(kind, reflected);
    }
    if (m_recipe.device == Device::PHASED && m_variant.stockDirect)
    {
        return;
    }
    const auto direct =
        Factory(m_variant.stockDirect ? "ns3::RisFreeSpaceHopModel" : m_recipe.hopModel)
            .Create<RisHopModel>();
    if (m_directLoss)
    {
        direct->SetAttribute("PathLoss", PointerValue(m_directLoss));
    }
    scene->SetHopModel(RisHopKind::DIRECT, direct);
}

void
RisWorld::MakeSurfaces()
{
    for (size_t i = 0; i < m_recipe.surfaces.size(); ++i)
    {
        const RisRecipe::Surface& surface = m_recipe.surfaces[i];
        m_ris.SetSurfaceAttribute("Rows", UintegerValue(surface.side));
        m_ris.SetSurfaceAttribute("Columns", UintegerValue(surface.side));
        m_ris.SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
        m_ris.SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
        m_ris.SetSurfaceAttribute("Normal", VectorValue(surface.normal));
        m_ris.SetSurfaceAttribute("Bits", UintegerValue(surface.bits));
        m_ris.SetSurfaceAttribute("Model", StringValue(surface.model));
        m_ris.SetSurfaceAttribute("ModelParameters", StringValue(surface.parameters));
        m_ris.SetSurfaceAttribute("Polarization", StringValue(surface.polarization));
        m_ris.SetSurfaceAttribute("TurnWithNode",
                                  BooleanValue(surface.motion == Motion::WAYPOINTS));
        m_ris.InstallSurfaces(m_surfaceNodes.Get(i));
    }
    if (m_recipe.connected && m_recipe.surfaces.size() > 1)
    {
        m_ris.Connect(m_surfaceNodes.Get(0), m_surfaceNodes.Get(1));
    }
}

void
RisWorld::ForCells(
    const std::function<NetDeviceContainer(size_t, Ptr<Node>, const NodeContainer&)>& install)
{
    auto node = radios.Begin();
    for (size_t i = 0; i < m_recipe.cells.size(); ++i)
    {
        const Ptr<Node> station = *node++;
        NodeContainer users;
        while (users.GetN() < m_recipe.cells[i].users.size())
        {
            users.Add(*node++);
        }
        const NetDeviceContainer devices = install(i, station, users);
        for (uint32_t k = 0; k < users.GetN(); ++k)
        {
            links.push_back({devices.Get(0), devices.Get(k + 1), m_recipe.cells[i].users[k]});
        }
        m_devices.Add(devices);
    }
}

void
RisWorld::MakeDevices()
{
    if (m_recipe.device == Device::OWN)
    {
        return MakeOwnDevices();
    }
    if (m_recipe.device == Device::PHASED)
    {
        return MakePhasedRadios();
    }
    m_recipe.device == Device::LTE ? MakeLteDevices() : MakeWifiDevices();
    for (size_t i = 0; m_variant.module && i < links.size(); ++i)
    {
        for (const auto& [device, count] : {std::pair{links[i].station, m_recipe.antennas},
                                            {links[i].user, m_recipe.userAntennas}})
        {
            m_ris.GetScene()
                ->GetAntennas(device->GetNode())
                ->SetAttribute("Columns", UintegerValue(count));
        }
    }
}

void
RisWorld::MakeOwnDevices()
{
    m_ris.SetAntennas(m_recipe.antennas, m_recipe.userAntennas);
    m_ris.SetPhyAttribute("TxPower", DoubleValue(m_recipe.txPowerDbm));
    m_ris.SetNetworkAttribute("Subbands", UintegerValue(m_recipe.subbands));
    if (!m_variant.outerLoop)
    {
        m_ris.SetNetworkAttribute("AdaptationStep", DoubleValue(0));
    }
    ForCells([this](size_t, Ptr<Node> station, const NodeContainer& users) {
        return m_ris.InstallCell(station, users);
    });
    for (auto node = radios.Begin(); node != radios.End(); ++node)
    {
        const RisRecipe::Antenna& antenna = m_antennas[(*node)->GetId()];
        const auto array = m_ris.GetScene()->GetAntennas(*node);
        if (m_recipe.phasedStations && m_ris.GetScene()->IsTransmitter(*array))
        {
            array->SetAttribute("PhasedArray", PointerValue(MakeArray(antenna)));
        }
        else if (!antenna.pattern.empty())
        {
            array->SetAttribute("Antenna", PointerValue(MakePattern(antenna)));
        }
    }
}

void
RisWorld::MakePhasedRadios()
{
    const RisTestThreeGpp stock(m_recipe.frequency);
    stock.matrices->SetAttribute("UpdatePeriod", TimeValue(Seconds(m_recipe.periodMs / 1e3)));
    downlinkChannel = stock.channel;
    const auto bands = RisTestBands(m_recipe.frequency, 11, 1e6);
    const auto install = [&](Ptr<Node> node) {
        const auto radio =
            CreateObject<RisTestRadio>(node, bands, MakeArray(m_antennas[node->GetId()]));
        downlinkChannel->AddRx(radio);
        return radio;
    };
    auto node = radios.Begin();
    for (const auto& cell : m_recipe.cells)
    {
        const auto station = install(*node++);
        for (size_t k = 0; k < cell.users.size(); ++k)
        {
            phasedLinks.push_back({station, install(*node++)});
        }
    }
    if (m_variant.module)
    {
        m_ris.InstallOnChannel(downlinkChannel);
    }
}

void
RisWorld::AddPhasedLinks() const
{
    for (const auto& [station, user] : phasedLinks)
    {
        RisStockLink link{station->GetNode(), user->GetNode(), m_recipe.frequency, 1, PHASED_NOISE};
        link.from.antenna = station->GetArray();
        link.to.antenna = user->GetArray();
        link.channel = downlinkChannel;
        if (m_variant.designedBeams)
        {
            link.setBeams = [from = station->GetArray(),
                             to = user->GetArray()](const auto& sending, const auto& receiving) {
                from->SetBeamformingVector(sending);
                to->SetBeamformingVector(receiving);
            };
        }
        controller->AddStockLink(link);
    }
}

void
RisWorld::MakeWifiDevices()
{
    RisTestWifi wifi(m_recipe.device == Device::SPECTRUM_WIFI,
                     m_variant.module ? nullptr : m_directLoss);
    downlinkChannel = wifi.spectrumChannel;
    ForCells([&wifi](size_t cell, Ptr<Node> station, const NodeContainer& users) {
        const std::string ssid = "cell" + std::to_string(cell);
        NetDeviceContainer devices = wifi.AccessPoints(station, ssid);
        devices.Add(wifi.Stations(users, ssid));
        return devices;
    });
    for (auto device = m_devices.Begin(); downlinkChannel && device != m_devices.End(); ++device)
    {
        RisTestWifi::SetAntenna(*device, MakePattern(m_antennas[(*device)->GetNode()->GetId()]));
    }
}

void
RisWorld::MakeLteDevices()
{
    m_lte = CreateObject<LteHelper>();
    if (m_variant.module)
    {
        m_lte->SetPathlossModelType(RisSpectrumPropagationLossModel::GetTypeId());
    }
    else
    {
        // The type, and then each attribute of "type[name=value|name=value]".
        std::istringstream text(m_recipe.directLoss.model);
        std::string word;
        std::getline(text, word, '[');
        m_lte->SetPathlossModelType(TypeId::LookupByName(word));
        for (std::string value; std::getline(text, word, '=') && std::getline(text, value, '|');)
        {
            m_lte->SetPathlossModelAttribute(word, StringValue(value.substr(0, value.find(']'))));
        }
    }
    if (m_recipe.seed % 2)
    {
        m_lte->SetFadingModel("ns3::ConstantSpectrumPropagationLossModel");
    }
    ForCells([this](size_t, Ptr<Node> station, const NodeContainer& users) {
        NetDeviceContainer devices = m_lte->InstallEnbDevice(station);
        const NetDeviceContainer ues = m_lte->InstallUeDevice(users);
        m_lte->Attach(ues, devices.Get(0));
        // Without a core network, a bearer is saturated in both directions.
        m_lte->ActivateDataRadioBearer(ues, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
        devices.Add(ues);
        return devices;
    });
    for (auto device = m_devices.Begin(); device != m_devices.End(); ++device)
    {
        const auto enb = DynamicCast<LteEnbNetDevice>(*device);
        const Ptr<LtePhy> phy = enb ? Ptr<LtePhy>(enb->GetPhy())
                                    : Ptr<LtePhy>(DynamicCast<LteUeNetDevice>(*device)->GetPhy());
        const auto pattern = MakePattern(m_antennas[(*device)->GetNode()->GetId()]);
        phy->GetDownlinkSpectrumPhy()->SetAntenna(pattern);
        phy->GetUplinkSpectrumPhy()->SetAntenna(pattern);
    }
    m_lte->AssignStreams(m_devices, 2000); // its own loss models have taken automatic ones
    downlinkChannel = m_lte->GetDownlinkSpectrumChannel();
}

void
RisWorld::MakeOptimizer()
{
    if (!m_variant.optimizer)
    {
        return;
    }
    if (m_recipe.device == Device::PHASED)
    {
        controller = CreateObject<RisController>();
        controller->Install(m_ris.GetScene());
        return AddPhasedLinks();
    }
    RisOptimizerHelper optimizer;
    optimizer.SetAttribute("Objective", StringValue(m_recipe.objective));
    optimizer.SetScheduler("ns3::Ris" + m_recipe.scheduler + "Scheduler");
    optimizer.SetAttribute("Period", TimeValue(Seconds(m_recipe.periodMs / 1e3)));
    optimizer.SetAttribute("Delay", TimeValue(Seconds(m_recipe.delayMs / 1e3)));
    optimizer.SetAttribute("EstimationError", DoubleValue(m_recipe.estimationError));
    optimizer.SetAttribute("SkipIdleLinks", BooleanValue(m_variant.skipIdleLinks));
    optimizer.SetAttribute("WarmStart", BooleanValue(m_variant.warmStart));
    controller = optimizer.Install(m_devices);
}

void
RisWorld::StartTraffic() const
{
    const bool own = m_recipe.device == Device::OWN;
    const auto start = [own](Ptr<NetDevice> from, Ptr<NetDevice> to, Traffic traffic) {
        if (traffic != Traffic::NONE)
        {
            const bool full = own && traffic != Traffic::LIGHT;
            Simulator::Schedule(MicroSeconds(traffic == Traffic::LATE ? 61300 : 0),
                                &Send,
                                from,
                                to->GetAddress(),
                                full ? 10 : 1,
                                MicroSeconds(full ? 1000 : 7300));
        }
    };
    for (size_t i = 0; m_recipe.device != Device::LTE && i < links.size(); ++i)
    {
        start(links[i].station, links[i].user, links[i].recipe.down);
        start(links[i].user, links[i].station, links[i].recipe.up);
    }
}

} // namespace ns3
