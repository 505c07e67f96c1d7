// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scene.h"

#include "ris-error.h"
#include "ris-paths.h"
#include "ris-random.h"
#include "ris-rician-hop-model.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <set>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisScene);

namespace
{

using IdPair = std::pair<uint32_t, uint32_t>;

// A node's antennas have the id 2 * node, and its surface the next. Others count from here.
constexpr uint32_t FIRST_ID_WITHOUT_NODE = 1U << 31;

bool
IsSurface(const RisArray& array)
{
    return array.GetId() % 2 == 1;
}

/// One antenna, whatever defaults the user has set for arrays.
Ptr<RisArray>
SingleAntenna()
{
    return CreateObjectWithAttributes<RisArray>("Rows",
                                                UintegerValue(1),
                                                "Columns",
                                                UintegerValue(1));
}

} // namespace

struct RisScene::State
{
    explicit State(RisScene& scene)
        : paths(scene.m_surfaces, [&scene](const auto& from, const auto& to) -> RisHopCache& {
              return scene.UpdateHop(from, to);
          })
    {
    }

    /// The one direction in which a hop is drawn: toward a surface, and along an edge of the graph.
    bool IsDrawnAs(const RisArray& from, const RisArray& to) const
    {
        if (IsSurface(from) != IsSurface(to))
        {
            return IsSurface(to);
        }
        return edges.count({from.GetId(), to.GetId()}) ||
               (!edges.count({to.GetId(), from.GetId()}) && from.GetId() <= to.GetId());
    }

    RisPaths paths;
    std::set<IdPair> edges;
    std::map<uint32_t, Ptr<RisArray>> antennas; ///< by node
    std::map<Ptr<const MobilityModel>, Ptr<RisArray>> antennasWithoutNode;
    std::set<uint32_t> transmitters;               ///< nodes
    std::map<IdPair, Ptr<RisHopModel>> pairModels; ///< by the nodes, the lower first
    Ptr<RisHopModel> blocked{CreateObject<RisBlockedHopModel>()};
    std::map<IdPair, RisHopCache> hops;
    Ptr<UniformRandomVariable> stream{CreateObject<UniformRandomVariable>()};
    std::optional<uint64_t> seed;
};

TypeId
RisScene::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisScene")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisScene>()
            .AddAttribute("Frequency",
                          "The carrier, in Hz. Arrays' spacings count in its wavelengths.",
                          DoubleValue(3.5e9),
                          MakeDoubleAccessor(&RisScene::SetFrequency, &RisScene::GetFrequency),
                          MakeDoubleChecker<double>(1))
            .AddAttribute("CoherenceTime",
                          "How long a draw of the fading holds.",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&RisScene::m_coherenceTime),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("DirectHop",
                          "The model of hops between nodes' antennas.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_direct),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("ToSurfaceHop",
                          "The model of hops between transmitters and surfaces.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_toSurface),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("BetweenSurfacesHop",
                          "The model of hops between connected surfaces.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_betweenSurfaces),
                          MakePointerChecker<RisHopModel>())
            .AddAttribute("FromSurfaceHop",
                          "The model of hops between surfaces and all other nodes.",
                          PointerValue(),
                          MakePointerAccessor(&RisScene::m_fromSurface),
                          MakePointerChecker<RisHopModel>());
    return tid;
}

RisScene::RisScene()
    : m_state(std::make_unique<State>(*this))
{
}

RisScene::~RisScene() = default;

void
RisScene::NotifyConstructionCompleted()
{
    for (auto* model : {&m_direct, &m_toSurface, &m_betweenSurfaces, &m_fromSurface})
    {
        if (!*model)
        {
            *model = CreateObject<RisRicianHopModel>();
        }
    }
    Config::RegisterRootNamespaceObject(this);
    Simulator::ScheduleDestroy(&RisScene::Retire, Ptr<RisScene>(this));
}

void
RisScene::Retire()
{
    Config::UnregisterRootNamespaceObject(this);
    Dispose();
}

void
RisScene::DoDispose()
{
    for (const auto& [node, antennas] : m_state->antennas)
    {
        antennas->Dispose();
    }
    m_surfaces.clear();
    m_state = std::make_unique<State>(*this);
}

Ptr<RisScene>
RisScene::GetOnly()
{
    std::vector<Ptr<RisScene>> scenes;
    for (size_t i = 0; i < Config::GetRootNamespaceObjectN(); ++i)
    {
        if (const auto scene = DynamicCast<RisScene>(Config::GetRootNamespaceObject(i)))
        {
            scenes.push_back(scene);
        }
    }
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
    m_frequency = frequency;
    for (const auto& surface : m_surfaces)
    {
        surface->m_carrier = frequency;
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
    if (node->GetObject<RisSurface>())
    {
        RisFail("node " + std::to_string(node->GetId()) + " has a surface already");
    }
    surface->m_node = node;
    surface->m_id = 2 * node->GetId() + 1;
    surface->m_carrier = m_frequency;
    node->AggregateObject(surface);
    m_surfaces.push_back(surface);
}

const std::vector<Ptr<RisSurface>>&
RisScene::GetSurfaces() const
{
    return m_surfaces;
}

void
RisScene::Connect(Ptr<RisSurface> from, Ptr<RisSurface> to)
{
    const auto indexOf = [this](const Ptr<RisSurface>& surface) -> size_t {
        const auto found = std::find(m_surfaces.begin(), m_surfaces.end(), surface);
        if (found == m_surfaces.end())
        {
            RisFail("only surfaces of this scene can be connected");
        }
        return found - m_surfaces.begin();
    };
    m_state->paths.Connect(indexOf(from), indexOf(to));
    m_state->edges.emplace(from->GetId(), to->GetId());
}

void
RisScene::SetAntennas(Ptr<Node> node, Ptr<RisArray> antennas)
{
    antennas->m_node = node;
    antennas->m_id = 2 * node->GetId();
    m_state->antennas[node->GetId()] = antennas;
}

Ptr<RisArray>
RisScene::GetAntennas(Ptr<Node> node)
{
    if (!m_state->antennas.count(node->GetId()))
    {
        SetAntennas(node, SingleAntenna());
    }
    return m_state->antennas[node->GetId()];
}

Ptr<RisArray>
RisScene::GetAntennas(Ptr<const MobilityModel> mobility)
{
    // The node comes first, since a channel may hand out a stand-in for a node's own model.
    if (const auto node = mobility->GetObject<Node>())
    {
        return GetAntennas(node);
    }
    auto& antenna = m_state->antennasWithoutNode[mobility];
    if (!antenna)
    {
        antenna = SingleAntenna();
        antenna->m_mobility = ConstCast<MobilityModel>(mobility);
        antenna->m_id = FIRST_ID_WITHOUT_NODE + 2 * m_state->antennasWithoutNode.size();
    }
    return antenna;
}

void
RisScene::MarkTransmitter(Ptr<Node> node)
{
    m_state->transmitters.insert(node->GetId());
}

bool
RisScene::IsTransmitter(const RisArray& array) const
{
    return m_state->transmitters.count(array.GetId() / 2) > 0;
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
}

RisHopKind
RisScene::GetKind(const RisArray& from, const RisArray& to) const
{
    if (IsSurface(from) == IsSurface(to))
    {
        return IsSurface(to) ? RisHopKind::BETWEEN_SURFACES : RisHopKind::DIRECT;
    }
    return IsTransmitter(from) ? RisHopKind::TO_SURFACE : RisHopKind::FROM_SURFACE;
}

Ptr<RisHopModel>
RisScene::ChooseModel(const RisHopRequest& request)
{
    // ns-3's channels never let a node hear itself.
    if (request.from.id == request.to.id)
    {
        return m_state->blocked;
    }
    const auto own =
        m_state->pairModels.find(std::minmax({request.from.id / 2, request.to.id / 2}));
    return own != m_state->pairModels.end() ? own->second : GetModel(request.kind);
}

RisHopCache&
RisScene::UpdateHop(const Ptr<RisArray>& from, const Ptr<RisArray>& to)
{
    // Each hop's draws depend on its ends and the interval alone, not on which hops were needed
    // before. Runs that differ in method or traffic so see the same channels.
    if (!m_state->seed)
    {
        m_state->seed = RisDrawSeed(*m_state->stream);
    }
    RisHopRequest request;
    request.from = from->GetAperture(m_frequency);
    request.to = to->GetAperture(m_frequency);
    request.carrier = m_frequency;
    request.interval = Simulator::Now().GetTimeStep() / m_coherenceTime.GetTimeStep();
    request.start = TimeStep(request.interval * m_coherenceTime.GetTimeStep());
    request.seed = RisDeriveSeed(RisDeriveSeed(*m_state->seed, from->GetId()), to->GetId());
    request.kind = GetKind(*from, *to);
    const auto model = ChooseModel(request);
    if (!model)
    {
        RisFail("a hop model is null; RisBlockedHopModel stands for no path");
    }
    RisHopCache& hop = m_state->hops[{from->GetId(), to->GetId()}];
    hop.Update(model, request);
    return hop;
}

Eigen::MatrixXcd
RisScene::GetHop(Ptr<RisArray> from, Ptr<RisArray> to, double frequency)
{
    if (m_state->IsDrawnAs(*from, *to))
    {
        return UpdateHop(from, to).GetGain(frequency);
    }
    return UpdateHop(to, from).GetGain(frequency).transpose();
}

bool
RisScene::IsUpstream(const RisArray& from, const RisArray& to) const
{
    if (IsTransmitter(from) != IsTransmitter(to))
    {
        return IsTransmitter(from);
    }
    const double detour = m_state->paths.GetDetour(from, to, m_frequency);
    return detour == 0 ? from.GetId() < to.GetId() : detour < 0;
}

Eigen::MatrixXcd
RisScene::GetChannel(Ptr<RisArray> from, Ptr<RisArray> to, double frequency)
{
    if (IsUpstream(*from, *to))
    {
        return GetHop(from, to, frequency) + m_state->paths.Sum(from, to, frequency);
    }
    return GetHop(from, to, frequency) + m_state->paths.Sum(to, from, frequency).transpose();
}

uint64_t
RisScene::GetRevision(Ptr<RisArray> from, Ptr<RisArray> to)
{
    const auto& direct = m_state->IsDrawnAs(*from, *to) ? UpdateHop(from, to) : UpdateHop(to, from);
    return direct.GetRevision() + m_state->paths.GetRevision(from, to) +
           m_state->transmitters.size();
}

bmm::Resource
RisScene::GetHops(const std::vector<Ptr<RisArray>>& transmitters,
                  const std::vector<Ptr<RisArray>>& receivers,
                  double frequency)
{
    const auto count = [](const auto& arrays) {
        Eigen::Index sum = 0;
        for (const auto& array : arrays)
        {
            sum += array->GetNElements();
        }
        return sum;
    };
    const auto tile = [&](const auto& sources, const auto& sinks) {
        Eigen::MatrixXcd all(count(sinks), count(sources));
        Eigen::Index column = 0;
        for (const auto& from : sources)
        {
            Eigen::Index row = 0;
            for (const auto& to : sinks)
            {
                all.block(row, column, to->GetNElements(), from->GetNElements()) =
                    GetHop(from, to, frequency);
                row += to->GetNElements();
            }
            column += from->GetNElements();
        }
        return all;
    };
    bmm::Resource resource;
    resource.direct = tile(transmitters, receivers);
    resource.toSurfaces = tile(transmitters, m_surfaces);
    resource.fromSurfaces = tile(m_surfaces, receivers);
    for (const auto& [from, to] : m_state->paths.GetEdges())
    {
        resource.between.push_back({bmm::Index(from),
                                    bmm::Index(to),
                                    GetHop(m_surfaces[from], m_surfaces[to], frequency)});
    }
    return resource;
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
