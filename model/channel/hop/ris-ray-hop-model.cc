// SPDX-License-Identifier: GPL-2.0-only

#include "ris-ray-hop-model.h"

#include "../../common/ris-constants.h"
#include "../../io/bmm-text.h"
#include "../ris-scene-state.h"
#include "ris-ray-table.h"

#include "ns3/log.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisRayHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisRayHopModel);

namespace
{

/// A table for other nodes than the script's lacks very many hops. This many are named.
constexpr size_t MOST_WARNINGS = 20;

/// A ray is the line of sight if its length is the distance within this share of it.
constexpr double SIGHT_LENGTH_TOLERANCE = 1e-3;
/// The cosine of the 5 degrees by which that ray's directions may miss the other node.
constexpr double SIGHT_COSINE = 0.996;

/// Whether the rays that are as long as the line of sight all point elsewhere.
bool
MissesSight(const std::vector<RisRay>& rays,
            const std::vector<double>& delays,
            const Eigen::Vector3d& way)
{
    bool found = false;
    for (size_t i = 0; i < rays.size(); ++i)
    {
        if (std::abs(delays[i] * RIS_SPEED_OF_LIGHT / way.norm() - 1) <= SIGHT_LENGTH_TOLERANCE)
        {
            if (rays[i].departure.dot(way.normalized()) > SIGHT_COSINE &&
                rays[i].arrival.dot(-way.normalized()) > SIGHT_COSINE)
            {
                return false;
            }
            found = true;
        }
    }
    return found;
}

/// Whether every ray meets a surface from a side on which its elements have no gain.
bool
AreAllBehind(const std::vector<RisRay>& rays, const RisHopRequest& hop)
{
    return std::all_of(rays.begin(), rays.end(), [&hop](const RisRay& ray) {
        return hop.from.ElementGain(ray.departure, hop.carrier) *
                   hop.to.ElementGain(ray.arrival, hop.carrier) ==
               0;
    });
}

std::optional<uint32_t>
FindNode(const std::string& name)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (Names::FindName(*node) == name)
        {
            return (*node)->GetId();
        }
    }
    const std::optional<double> id = bmm::io::ParseNumber(name);
    const bool exists = id && *id >= 0 && *id < NodeList::GetNNodes() && *id == std::floor(*id);
    return exists ? std::optional(static_cast<uint32_t>(*id)) : std::nullopt;
}

/// The id of the node, from that of its array.
uint32_t
NodeOf(const RisAperture& end)
{
    return RisSceneState::GetNodeId(end.id);
}

} // namespace

TypeId
RisRayHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisRayHopModel")
            .SetParent<RisHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisRayHopModel>()
            .AddAttribute("Rays",
                          "The path of a CSV file with one ray per row. Its gains and phases are "
                          "those at the scene's Frequency.",
                          StringValue(""),
                          MakeStringAccessor(&RisRayHopModel::SetPath, &RisRayHopModel::GetPath),
                          MakeStringChecker());
    return tid;
}

void
RisRayHopModel::SetPath(std::string path)
{
    m_table =
        path.empty() ? nullptr : RisChecked([&] { return std::make_shared<RisRayTable>(path); });
    m_names.clear();
}

std::string
RisRayHopModel::GetPath() const
{
    return m_table ? m_table->path : "";
}

void
RisRayHopModel::SetName(Ptr<Node> node, const std::string& name)
{
    m_givenIds[name] = node->GetId();
    m_names.clear();
}

void
RisRayHopModel::AllowNoRaysAmong(const NodeContainer& nodes)
{
    std::set<uint32_t>& group = m_silentGroups.emplace_back();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        group.insert((*node)->GetId());
    }
}

void
RisRayHopModel::FindNodes()
{
    if (!m_table)
    {
        RisFail("a RisRayHopModel has no Rays");
    }
    if (!m_names.empty())
    {
        return;
    }
    std::map<uint32_t, std::string> names;
    for (const auto& [ends, hop] : m_table->hops)
    {
        for (const std::string& name : {ends.first, ends.second})
        {
            const auto given = m_givenIds.find(name);
            // Once names are given, an unknown one is a mistake even if it is a number.
            const auto id = given != m_givenIds.end() ? given->second
                            : m_givenIds.empty()      ? FindNode(name)
                                                      : std::nullopt;
            const std::string ray = hop.where + ": the ray from " + bmm::io::Quoted(ends.first) +
                                    " to " + bmm::io::Quoted(ends.second);
            if (!id)
            {
                RisFail(ray + " names the unknown node " + bmm::io::Quoted(name));
            }
            if (const std::string& known = names.emplace(*id, name).first->second; known != name)
            {
                RisFail(ray + " has a second name for the node " + bmm::io::Quoted(known));
            }
        }
    }
    m_names = std::move(names);
}

std::vector<std::pair<Ptr<Node>, Ptr<Node>>>
RisRayHopModel::GetPairs()
{
    FindNodes();
    std::map<std::string, Ptr<Node>> nodes;
    for (const auto& [id, name] : m_names)
    {
        nodes[name] = NodeList::GetNode(id);
    }
    std::vector<std::pair<Ptr<Node>, Ptr<Node>>> pairs;
    for (const auto& [ends, hop] : m_table->hops)
    {
        pairs.emplace_back(nodes[ends.first], nodes[ends.second]);
    }
    return pairs;
}

std::string
RisRayHopModel::GetName(const RisAperture& end) const
{
    if (const auto known = m_names.find(NodeOf(end)); known != m_names.end())
    {
        return bmm::io::Quoted(known->second);
    }
    for (const auto& [name, id] : m_givenIds)
    {
        if (id == NodeOf(end))
        {
            return bmm::io::Quoted(name);
        }
    }
    const auto node = end.mobility->GetObject<Node>();
    const std::string name = node ? Names::FindName(node) : "";
    return !node          ? "a point without a node"
           : name.empty() ? "node " + std::to_string(node->GetId())
                          : bmm::io::Quoted(name);
}

void
RisRayHopModel::WarnOfNoRays(const RisHopRequest& request)
{
    const std::pair ends(NodeOf(request.from), NodeOf(request.to));
    const auto hasBoth = [&ends](const std::set<uint32_t>& group) {
        return group.count(ends.first) && group.count(ends.second);
    };
    if (ends.first == ends.second ||
        (request.kind == RisHopKind::DIRECT &&
         std::any_of(m_silentGroups.begin(), m_silentGroups.end(), hasBoth)))
    {
        return;
    }
    if (m_warned.size() < MOST_WARNINGS || m_warned.count(ends))
    {
        m_warned.insert(ends);
        RisWarn(m_table->path + " has no rays between " + GetName(request.from) + " and " +
                GetName(request.to) + ", so that hop is blocked; add its rays if it is not");
    }
    else
    {
        RisWarn(m_table->path + " has no rays for further hops; check its nodes' names");
    }
}

RisHop
RisRayHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id);
    FindNodes();
    const auto from = m_names.find(NodeOf(request.from));
    const auto to = m_names.find(NodeOf(request.to));
    const auto& hops = m_table->hops;
    const bool named = from != m_names.end() && to != m_names.end();
    const auto forward = named ? hops.find({from->second, to->second}) : hops.end();
    const auto found =
        named && forward == hops.end() ? hops.find({to->second, from->second}) : forward;
    if (found == hops.end())
    {
        WarnOfNoRays(request);
        return CreateObject<RisBlockedHopModel>()->Draw(request, memory);
    }
    const std::array centres{request.from.centre, request.to.centre};
    if (const auto* before = std::any_cast<decltype(centres)>(&memory);
        before && *before != centres)
    {
        RisWarn("the rays between " + GetName(request.from) + " and " + GetName(request.to) +
                    " stay as they are, although a node has moved; keep such nodes at rest",
                "rays do not move");
    }
    memory = centres;

    std::vector<RisRay> rays = found->second.rays;
    if (found != forward)
    {
        std::transform(rays.begin(), rays.end(), rays.begin(), RisReverse);
    }
    const std::string between =
        found->second.where + ": between " + GetName(request.from) + " and " + GetName(request.to);
    if (MissesSight(rays, found->second.delays, request.to.centre - request.from.centre))
    {
        RisWarn(between +
                    ", the line of sight does not point at the other node; both directions point "
                    "from their node out along the ray, with azimuths from +x toward +y",
                m_table->path + " misses the line of sight");
    }
    else if (AreAllBehind(rays, request))
    {
        RisWarn(
            between +
                ", all rays meet the surface from behind, so that hop is blocked; check its normal",
            m_table->path + " has rays from behind");
    }
    Eigen::ArrayXd delays =
        Eigen::Map<const Eigen::ArrayXd>(found->second.delays.data(), rays.size());
    RisHop hop;
    hop.excessDelay = RisCountDelaysFromSending(delays, request.from, request.to);
    hop.hasFields = true;
    hop.holds = [self = Ptr<RisRayHopModel>(this), table = m_table] {
        return self->m_table == table;
    };
    hop.gain = [request, rays, delays](double frequency) {
        Eigen::MatrixXcd gain = Eigen::MatrixXcd::Zero(request.to.Size(), request.from.Size());
        for (size_t i = 0; i < rays.size(); ++i)
        {
            const double turns = (frequency - request.carrier) * delays[i];
            RisAddRay(rays[i],
                      std::polar(1.0, -2 * M_PI * turns),
                      request.from,
                      request.to,
                      frequency,
                      gain.data());
        }
        return gain;
    };
    return hop;
}

bool
RisRayHopModel::CoversAllPoints() const
{
    return false;
}

} // namespace ns3
