// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scene.h"

#include "ris-amplifiers.h"
#include "ris-scene-state.h"
#include "ris-stacked-hops.h"
#include "ris-stock-device.h"
#include "ris-trajectory.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/ris-rician-hop-model.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisScene");
NS_OBJECT_ENSURE_REGISTERED(RisScene);

static constexpr double DEFAULT_FREQUENCY = 3.5e9;

TypeId
RisScene::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisScene")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisScene>()
            .AddAttribute("Frequency",
                          "The carrier frequency, in Hz. Element spacings are given in its "
                          "wavelengths. A scene that is created with this default, and is not "
                          "given another value, adopts the carrier of its stock devices.",
                          DoubleValue(DEFAULT_FREQUENCY),
                          MakeDoubleAccessor(&RisScene::SetFrequency, &RisScene::GetFrequency),
                          MakeDoubleChecker<double>(1))
            .AddAttribute(
                "CoherenceTime",
                "The length of a coherence interval. The fading is constant within an "
                "interval, and is updated at the start of the next.",
                TimeValue(MilliSeconds(10)),
                MakeTimeAccessor(&RisScene::SetCoherenceTime, &RisScene::GetCoherenceTime),
                MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("DirectHop",
                          "The channel model of the direct hops between nodes' antennas. The "
                          "default is a RisRicianHopModel.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_direct),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("ToSurfaceHop",
                          "The channel model of the hops between transmitters and surfaces. The "
                          "default is a RisRicianHopModel.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_toSurface),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("BetweenSurfacesHop",
                          "The channel model of the hops between surfaces. The default "
                          "is a RisRicianHopModel.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_betweenSurfaces),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("FromSurfaceHop",
                          "The channel model of the hops between surfaces and nodes that are not "
                          "transmitters. The default is a RisRicianHopModel.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_fromSurface),
                          MakePointerChecker<RisHopModel>());
    return tid;
}

RisScene::RisScene()
    : m_state(std::make_unique<RisSceneState>(*this))
{
}

RisScene::~RisScene() = default;

void
RisScene::NotifyConstructionCompleted()
{
    m_initialModels = {m_direct, m_toSurface, m_betweenSurfaces, m_fromSurface};
    for (size_t i = 0; i < m_initialModels.size(); ++i)
    {
        if (!m_initialModels[i])
        {
            SetDefaultModel(RisHopKind(i), CreateObject<RisRicianHopModel>());
        }
    }
    m_frequencyGiven = false;
    m_coherenceTimeGiven = false;
    m_frequencyIsDefault = m_frequency == DEFAULT_FREQUENCY;
    Simulator::ScheduleNow(&RisScene::Start, Ptr<RisScene>(this));
    Config::RegisterRootNamespaceObject(this);
    Simulator::ScheduleDestroy(&RisScene::OnSimulatorDestroy, Ptr<RisScene>(this));
}

void
RisScene::NotifyNewAggregate()
{
    for (const auto& listener : m_state->onAggregate)
    {
        listener();
    }
    Object::NotifyNewAggregate();
}

void
RisScene::CopySettingsFrom(RisScene& earlier)
{
    if (earlier.m_frequencyGiven)
    {
        SetFrequency(earlier.m_frequency);
    }
    if (earlier.m_coherenceTimeGiven)
    {
        SetCoherenceTime(earlier.m_coherenceTime);
    }
    for (size_t i = 0; i < m_initialModels.size(); ++i)
    {
        if (const auto kind = RisHopKind(i); earlier.IsModelGiven(kind))
        {
            GetModel(kind) = earlier.GetModel(kind);
        }
    }
}

bool
RisScene::IsModelGiven(RisHopKind kind)
{
    return GetModel(kind) != m_initialModels.at(size_t(kind));
}

bool
RisScene::HasDefaultModel(RisHopKind kind)
{
    return !IsModelGiven(kind) && m_initialModelIsOwn.at(size_t(kind));
}

void
RisScene::SetDefaultModel(RisHopKind kind, Ptr<RisHopModel> model)
{
    GetModel(kind) = m_initialModels.at(size_t(kind)) = model;
    m_initialModelIsOwn.at(size_t(kind)) = true;
}

void
RisScene::SetCoherenceTime(Time time)
{
    m_coherenceTime = time;
    m_coherenceTimeGiven = true;
}

void
RisScene::Start()
{
    RisTrajectory::RecordAllNodes();
    RisSceneState::ShareSurfaces();
    // A script may still join the channel in an event at the start.
    Simulator::ScheduleNow([self = Ptr<RisScene>(this)] { self->m_state->WarnIfUnused(); });
}

void
RisScene::OnSimulatorDestroy()
{
    Config::UnregisterRootNamespaceObject(this);
    Dispose();
}

void
RisScene::DoDispose()
{
    NS_LOG_FUNCTION(this);
    for (const auto& [node, antennas] : m_state->antennas)
    {
        antennas->Dispose();
    }
    m_surfaces.clear();
    m_state = std::make_unique<RisSceneState>(*this);
    m_state->destroyed = true;
}

Ptr<RisScene>
RisScene::GetOnly()
{
    const std::vector<Ptr<RisScene>> scenes = RisSceneState::GetAll();
    if (scenes.size() != 1)
    {
        RisFail(scenes.empty() ? "there is no RisScene yet; set one up with a RisHelper"
                               : "there are several RisScenes; name the one that is meant");
    }
    return scenes[0];
}

void
RisScene::SetFrequency(double frequency)
{
    NS_LOG_FUNCTION(this << frequency);
    m_frequency = frequency;
    m_frequencyGiven = true;
    const bool first = std::exchange(m_frequencyIsDefault, false);
    for (const auto& surface : m_surfaces)
    {
        surface->SetCarrier(frequency, first);
    }
}

double
RisScene::GetFrequency() const
{
    return m_frequency;
}

Time
RisScene::GetCoherenceTime() const
{
    return m_coherenceTime;
}

void
RisScene::AddSurface(Ptr<Node> node, Ptr<RisSurface> surface)
{
    NS_LOG_FUNCTION(this << node->GetId());
    if (node->GetObject<RisSurface>())
    {
        RisFail("node " + std::to_string(node->GetId()) + " has a surface already");
    }
    surface->m_node = node;
    surface->m_key = surface->m_id = RisSceneState::GetId(*node, true);
    node->AggregateObject(surface);
    Include(surface);
    Simulator::ScheduleNow(&RisSceneState::ShareSurfaces);
}

void
RisScene::Include(Ptr<RisSurface> surface)
{
    if (std::find(m_surfaces.begin(), m_surfaces.end(), surface) == m_surfaces.end())
    {
        surface->SetCarrier(m_frequency, true);
        m_surfaces.push_back(surface);
    }
}

const std::vector<Ptr<RisSurface>>&
RisScene::GetSurfaces() const
{
    return m_surfaces;
}

void
RisScene::Connect(Ptr<RisSurface> from, Ptr<RisSurface> to)
{
    NS_LOG_FUNCTION(this << from << to);
    const auto indexOf = [this](const Ptr<RisSurface>& surface) -> size_t {
        const auto found = std::find(m_surfaces.begin(), m_surfaces.end(), surface);
        if (found == m_surfaces.end())
        {
            RisFail("only surfaces of this scene can be connected");
        }
        return found - m_surfaces.begin();
    };
    m_state->paths.Connect(indexOf(from), indexOf(to));
    m_state->horizontalPaths.Connect(indexOf(from), indexOf(to));
    m_state->edges.emplace(from->GetId(), to->GetId());
}

void
RisScene::SetAntennas(Ptr<Node> node, Ptr<RisArray> antennas)
{
    NS_LOG_FUNCTION(this << node->GetId() << antennas->GetNElements());
    antennas->m_node = node;
    antennas->m_key = antennas->m_id = RisSceneState::GetId(*node, false);
    m_state->antennas[node->GetId()] = antennas;
}

Ptr<RisArray>
RisScene::GetAntennas(Ptr<Node> node)
{
    if (!m_state->antennas.count(node->GetId()))
    {
        SetAntennas(node, RisSceneState::MakeSingleAntenna());
    }
    return m_state->antennas[node->GetId()];
}

Ptr<RisArray>
RisScene::GetAntennas(Ptr<const MobilityModel> mobility)
{
    // Look for the node first, since a channel may pass a proxy in place of the node's
    // own mobility model.
    if (const auto node = mobility->GetObject<Node>())
    {
        return GetAntennas(node);
    }
    return m_state->GetNodelessAntenna(mobility);
}

Ptr<RisArray>
RisScene::GetAntennas(Ptr<Node> node, Ptr<const Object> antenna)
{
    return m_state->GetView(GetAntennas(node), antenna, m_frequency);
}

void
RisScene::MarkTransmitter(Ptr<Node> node)
{
    NS_LOG_FUNCTION(this << node->GetId());
    m_state->GetRole(*node).transmitter = true;
}

bool
RisScene::IsTransmitter(const RisArray& array) const
{
    const Ptr<Node> node = array.GetNode();
    if (!node)
    {
        return false;
    }
    // This is called for every hop, so each device is checked only once.
    RisSceneState::Role& role = m_state->GetRole(*node);
    for (; role.devicesSeen < node->GetNDevices(); ++role.devicesSeen)
    {
        role.transmitter |= RisIsBaseStation(node->GetDevice(role.devicesSeen));
    }
    return role.transmitter;
}

Ptr<RisHopModel>&
RisScene::GetModel(RisHopKind kind)
{
    const std::array models{&m_direct, &m_toSurface, &m_betweenSurfaces, &m_fromSurface};
    return *models.at(static_cast<size_t>(kind));
}

void
RisScene::SetHopModel(RisHopKind kind, Ptr<RisHopModel> model)
{
    GetModel(kind) = model;
}

void
RisScene::SetHopModel(Ptr<Node> a, Ptr<Node> b, Ptr<RisHopModel> model)
{
    m_state->pairModels[std::minmax({a->GetId(), b->GetId()})] = model;
    ++m_state->pairModelChanges;
}

Eigen::MatrixXcd
RisScene::GetHop(Ptr<RisArray> from, Ptr<RisArray> to, double frequency)
{
    Eigen::MatrixXcd gain = m_state->GetDrawnGain(from, to, frequency);
    if (const double factor = m_state->GetLastDirectFactor(*from, *to); factor != 1)
    {
        gain *= factor;
    }
    return gain;
}

Eigen::MatrixXcd
RisScene::GetChannel(Ptr<RisArray> from, Ptr<RisArray> to, double frequency)
{
    return GetHop(from, to, frequency) + m_state->GetReflected(from, to, frequency);
}

Eigen::MatrixXcd
RisScene::GetAmplifiedNoise(Ptr<RisArray> antennas, double frequency)
{
    Eigen::MatrixXcd covariance =
        Eigen::MatrixXcd::Zero(antennas->GetNElements(), antennas->GetNElements());
    for (const RisAmplifiers& amplifiers : RisListAmplifiers(*this))
    {
        for (const bool horizontal : {false, true})
        {
            if (amplifiers.surface->Reflects(horizontal) &&
                (!horizontal || m_state->HasHorizontalPaths(*antennas)))
            {
                amplifiers.AddNoise(
                    m_state->GetDrawnGain(antennas, amplifiers.surface, frequency, horizontal),
                    covariance);
            }
        }
    }
    return covariance;
}

bool
RisScene::IsBehind(Ptr<RisArray> antennas, Ptr<RisSurface> surface)
{
    return m_state->GetDrawnHop(antennas, surface).IsFromBehind();
}

uint64_t
RisScene::GetRevision(Ptr<RisArray> from, Ptr<RisArray> to)
{
    return m_state->GetReflectedHopRevision(from, to) +
           2 * (m_state->GetDrawnHop(from, to).GetRevision() +
                m_state->paths.GetCoefficientRevision() + m_state->factorChanges);
}

bmm::Resource
RisScene::GetHops(const std::vector<Ptr<RisArray>>& transmitters,
                  const std::vector<Ptr<RisArray>>& receivers,
                  double frequency)
{
    return RisStackHops(*this,
                        {transmitters.begin(), transmitters.end()},
                        {receivers.begin(), receivers.end()},
                        frequency);
}

int64_t
RisScene::AssignStreams(int64_t stream)
{
    m_state->stream->SetStream(stream);
    m_state->seed.reset();
    std::vector<Ptr<RisHopModel>> models{m_direct, m_toSurface, m_betweenSurfaces, m_fromSurface};
    for (const auto& [nodes, model] : m_state->pairModels)
    {
        models.push_back(model);
    }
    int64_t used = 1;
    for (const auto& model : models)
    {
        used += model ? model->AssignStreams(stream + used) : 0;
    }
    return used;
}

} // namespace ns3
