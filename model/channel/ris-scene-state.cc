// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scene-state.h"

#include "../common/ris-random.h"
#include "antenna/ris-stock-antenna.h"
#include "hop/ris-free-space-hop-model.h"
#include "ris-trajectory.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The ids of antennas without a node start above this value.
constexpr uint32_t FIRST_NODELESS_ID = 1U << 31;

/// A radio map has thousands of antennas without a node. Hops are cached only for this many of
/// them, the most recently used.
constexpr size_t NODELESS_ANTENNAS_KEPT = 64;

/// How long the hops of a fixed copy of an array outlast its last use.
constexpr int64_t COPIES_KEPT_MS = 100;

bool
IsSurface(const RisArray& array)
{
    return array.GetId() % 2 == 1;
}

void
MakeVariant(RisHopRequest& request, const RisHopModel& model, uint64_t number, double secondsAhead)
{
    request.variant = number;
    if (!model.DrawsVariants())
    {
        request.seed = RisDeriveSeed(request.seed, number);
        request.interval = number;
    }
    for (RisAperture* end : {&request.from, &request.to})
    {
        end->centre += RisToEigen(end->mobility->GetVelocity()) * secondsAhead;
    }
}

} // namespace

Ptr<RisArray>
RisSceneState::MakeSingleAntenna()
{
    const auto antenna = CreateObject<RisArray>();
    antenna->m_rows = 1;
    antenna->m_columns = 1;
    antenna->m_antenna = nullptr;
    antenna->m_phasedArray = nullptr;
    return antenna;
}

RisSceneState::RisSceneState(RisScene& scene)
    : paths(
          scene.m_surfaces,
          false,
          [this](const auto& from, const auto& to) -> RisHopCache& { return UpdateHop(from, to); }),
      horizontalPaths(scene.m_surfaces,
                      true,
                      [this](const auto& from, const auto& to) -> RisHopCache& {
                          return UpdateHop(from, to, true);
                      }),
      amplification(scene),
      stream(RisUniformVariable(RisDefaultStream(RisStreamOwner::SCENE))),
      m_scene(scene),
      m_blocked(CreateObject<RisBlockedHopModel>())
{
}

RisSceneState&
RisSceneState::Of(const RisScene& scene)
{
    return *scene.m_state;
}

uint32_t
RisSceneState::GetId(const Node& node, bool surface)
{
    return 2 * node.GetId() + surface;
}

uint32_t
RisSceneState::GetNodeId(uint32_t arrayId)
{
    return arrayId / 2;
}

RisSceneState::Role&
RisSceneState::GetRole(const Node& node)
{
    m_roles.resize(std::max<size_t>(m_roles.size(), node.GetId() + 1));
    return m_roles[node.GetId()];
}

void
RisSceneState::Forget(uint32_t key)
{
    RisErasePairsWith(m_hops, key);
    RisErasePairsWith(m_lastSignalLoss, key);
    RisErasePairsWith(m_horizontalHops, key);
    paths.Forget(key);
    horizontalPaths.Forget(key);
}

Ptr<RisArray>
RisSceneState::GetNodelessAntenna(Ptr<const MobilityModel> mobility)
{
    auto& antenna = m_nodelessAntennas[mobility];
    if (!antenna)
    {
        antenna = MakeSingleAntenna();
        antenna->m_mobility = ConstCast<MobilityModel>(mobility);
        antenna->m_key = antenna->m_id = FIRST_NODELESS_ID + 2 * m_nodelessAntennas.size();
    }
    m_recentNodeless.remove(antenna->GetId());
    m_recentNodeless.push_front(antenna->GetId());
    if (m_recentNodeless.size() > NODELESS_ANTENNAS_KEPT)
    {
        Forget(m_recentNodeless.back());
        m_recentNodeless.pop_back();
    }
    return antenna;
}

uint32_t
RisSceneState::GetKey(const RisArray& array)
{
    return array.m_key;
}

Ptr<RisArray>
RisSceneState::GetView(const Ptr<RisArray>& own,
                       const Ptr<const Object>& antenna,
                       double frequency,
                       const Channel* channel)
{
    Ptr<RisArray> view = m_views.Get(own, antenna, frequency / m_scene.m_frequency);
    if (const auto hop = channelHops.find(channel); hop != channelHops.end() && view != own)
    {
        m_channelHopOf[view->m_key] = &hop->second;
    }
    return view;
}

Ptr<RisArray>
RisSceneState::GetFixedCopy(const Ptr<RisArray>& array,
                            uint32_t number,
                            const Eigen::Vector3d& position)
{
    const Time now = Simulator::Now();
    Ptr<RisArray> copy = m_views.GetFixedCopy(array, number, position);
    m_copiesInUse[copy->m_key] = now;
    if (now >= m_nextCleanUp)
    {
        m_nextCleanUp = now + MilliSeconds(COPIES_KEPT_MS);
        for (auto entry = m_copiesInUse.begin(); entry != m_copiesInUse.end();)
        {
            const bool idle = entry->second + MilliSeconds(COPIES_KEPT_MS) < now;
            if (idle)
            {
                Forget(entry->first);
            }
            entry = idle ? m_copiesInUse.erase(entry) : std::next(entry);
        }
    }
    return copy;
}

const RisSceneState::ChannelHop*
RisSceneState::FindChannelHop(const RisArray& a, const RisArray& b) const
{
    auto found = m_channelHopOf.find(a.m_key);
    found = found != m_channelHopOf.end() ? found : m_channelHopOf.find(b.m_key);
    const bool applies = found != m_channelHopOf.end() && !IsSurface(a) && !IsSurface(b) &&
                         a.m_id != b.m_id && m_scene.HasDefaultModel(RisHopKind::DIRECT) &&
                         !pairModels.count(std::minmax({GetNodeId(a.m_id), GetNodeId(b.m_id)}));
    return applies ? found->second : nullptr;
}

const Ptr<RisHopModel>&
RisSceneState::GetDirectModel(const RisArray& a, const RisArray& b) const
{
    return ChooseModel(a, b, RisHopKind::DIRECT);
}

void
RisSceneState::DefaultToFreeSpace()
{
    for (const auto kind :
         {RisHopKind::TO_SURFACE, RisHopKind::BETWEEN_SURFACES, RisHopKind::FROM_SURFACE})
    {
        if (m_scene.HasDefaultModel(kind) &&
            !DynamicCast<RisFreeSpaceHopModel>(m_scene.GetModel(kind)))
        {
            m_scene.SetDefaultModel(kind, CreateObject<RisFreeSpaceHopModel>());
        }
    }
}

bool
RisSceneState::CoversAllPoints(const RisArray& array) const
{
    const bool ownedByChannel =
        m_channelHopOf.count(array.m_key) && m_scene.HasDefaultModel(RisHopKind::DIRECT);
    const auto covers = [this](RisHopKind kind) {
        return !m_scene.GetModel(kind) || m_scene.GetModel(kind)->CoversAllPoints();
    };
    return !ownedByChannel && covers(RisHopKind::DIRECT) && covers(RisHopKind::FROM_SURFACE);
}

bool
RisSceneState::HasGeometricHops(const RisArray& array) const
{
    const auto& surfaces = m_scene.m_surfaces;
    return array.m_node && std::all_of(surfaces.begin(), surfaces.end(), [&](const auto& surface) {
               const RisHopModel* model =
                   PeekPointer(ChooseModel(array, *surface, GetKind(array, *surface)));
               if (model && typeid(*model) == typeid(RisFreeSpaceHopModel))
               {
                   const auto* free = static_cast<const RisFreeSpaceHopModel*>(model);
                   return !free->m_pathLoss && !free->m_conditionModel;
               }
               return model && typeid(*model) == typeid(RisBlockedHopModel);
           });
}

uint64_t
RisSceneState::GetLabel(const RisArray& array)
{
    if (array.GetId() < FIRST_NODELESS_ID)
    {
        return array.GetId();
    }
    // The id of an antenna without a node depends on the order of the queries, so the position at
    // which it was last placed identifies it instead.
    const RisTrajectory& trajectory = RisTrajectory::Of(array.m_mobility);
    return RisSeedAt(0, trajectory.GetPosition(trajectory.GetLastJump())) | uint64_t{1} << 63;
}

bool
RisSceneState::IsGeneratedDirection(const RisArray& from, const RisArray& to) const
{
    if (IsSurface(from) != IsSurface(to))
    {
        return IsSurface(to);
    }
    return edges.count({from.GetId(), to.GetId()}) ||
           (!edges.count({to.GetId(), from.GetId()}) &&
            std::pair(GetLabel(from), from.m_key) <= std::pair(GetLabel(to), to.m_key));
}

RisHopKind
RisSceneState::GetKind(const RisArray& from, const RisArray& to) const
{
    if (IsSurface(from) == IsSurface(to))
    {
        return IsSurface(to) ? RisHopKind::BETWEEN_SURFACES : RisHopKind::DIRECT;
    }
    return m_scene.IsTransmitter(from) ? RisHopKind::TO_SURFACE : RisHopKind::FROM_SURFACE;
}

const Ptr<RisHopModel>&
RisSceneState::ChooseModel(const RisArray& from, const RisArray& to, RisHopKind kind) const
{
    // Self-interference on the direct path from a node to itself is taken to be fully cancelled.
    if (from.m_id == to.m_id)
    {
        return m_blocked;
    }
    if (const ChannelHop* hop = FindChannelHop(from, to))
    {
        return hop->fading;
    }
    const auto own = pairModels.find(std::minmax({GetNodeId(from.m_id), GetNodeId(to.m_id)}));
    return own != pairModels.end() ? own->second : m_scene.GetModel(kind);
}

uint64_t
RisSceneState::GetSeed()
{
    if (!seed)
    {
        seed = RisDrawSeed(*stream);
    }
    return *seed;
}

const Ptr<RisHopModel>&
RisSceneState::CompleteRequest(const RisArray& from, const RisArray& to, RisHopRequest& request)
{
    // A hop's fading realization depends only on its two arrays and the coherence interval, not on
    // which hops were needed before. Runs that differ in optimization method or traffic therefore
    // see the same channels.
    inUse = true;
    request.kind = GetKind(from, to);
    request.carrier = m_scene.m_frequency;
    request.coherenceTime = m_scene.m_coherenceTime;
    request.seed = RisDeriveSeed(RisDeriveSeed(GetSeed(), GetLabel(from)), GetLabel(to));
    RisSetPresentInterval(request);
    const auto& model = ChooseModel(from, to, request.kind);
    if (!model)
    {
        RisFail("a hop model is null; RisBlockedHopModel stands for no path");
    }
    return model;
}

double
RisSceneState::GetMeanGain(const Placed& a, const Placed& b)
{
    const bool forward = IsGeneratedDirection(*a.array, *b.array);
    const Placed& from = forward ? a : b;
    const Placed& to = forward ? b : a;
    if (!from.aperture.antenna && !to.aperture.antenna)
    {
        RisHopRequest request{from.aperture, to.aperture, {}, 0, 0, {}};
        const auto& model = CompleteRequest(*from.array, *to.array, request);
        if (const auto gain = model->GetMeanGain(RisFaceOtherEnd(std::move(request))))
        {
            return *gain;
        }
    }
    const Eigen::MatrixXcd& drawn = UpdateHop(from.array, to.array).GetGain(m_scene.m_frequency);
    return drawn.squaredNorm() / double(drawn.size());
}

RisSceneState::Setting
RisSceneState::GetSetting()
{
    const int64_t length = m_scene.m_coherenceTime.GetTimeStep();
    return {
        Simulator::Now().GetTimeStep() / length * length,
        m_scene.m_frequency,
        GetSeed(),
        {m_scene.m_direct, m_scene.m_toSurface, m_scene.m_betweenSurfaces, m_scene.m_fromSurface},
        pairModelChanges,
        factorChanges};
}

RisHopCache&
RisSceneState::UpdateHop(const Ptr<RisArray>& from, const Ptr<RisArray>& to, bool horizontal)
{
    // Every packet comes here several times, so the request is built in place and never copied.
    const double carrier = m_scene.m_frequency;
    RisHopRequest request{from->GetAperture(carrier), to->GetAperture(carrier), {}, 0, 0, {}};
    request.from.horizontal = horizontal && IsSurface(*from);
    request.to.horizontal = horizontal && IsSurface(*to);
    const auto& model = CompleteRequest(*from, *to, request);
    const IdPair keys(from->m_key, to->m_key);
    if (m_variant.number > 0)
    {
        MakeVariant(request, *model, m_variant.number, m_variant.secondsAhead);
    }
    RisHopCache& hop = m_variant.number > 0 ? m_variant.hops[{keys, horizontal}]
                                            : (horizontal ? m_horizontalHops : m_hops)[keys];
    hop.Update(model, request);
    return hop;
}

void
RisSceneState::ForEachVariant(uint32_t count, Time horizon, const std::function<void()>& visit)
{
    const std::shared_ptr<void> restore(nullptr, [this](void*) { m_variant = {}; });
    for (m_variant.number = 1; m_variant.number <= count; ++m_variant.number)
    {
        m_variant.secondsAhead = horizon.GetSeconds() * RisUniform(m_variant.number);
        visit();
    }
}

RisHopCache&
RisSceneState::GetDrawnHop(const Ptr<RisArray>& a, const Ptr<RisArray>& b)
{
    return IsGeneratedDirection(*a, *b) ? UpdateHop(a, b) : UpdateHop(b, a);
}

Eigen::MatrixXcd
RisSceneState::GetDrawnGain(const Ptr<RisArray>& from,
                            const Ptr<RisArray>& to,
                            double frequency,
                            bool horizontal)
{
    if (IsGeneratedDirection(*from, *to))
    {
        return UpdateHop(from, to, horizontal).GetGain(frequency);
    }
    return UpdateHop(to, from, horizontal).GetGain(frequency).transpose();
}

bool
RisSceneState::HasHorizontalPaths(const RisArray& array) const
{
    const auto& surfaces = m_scene.m_surfaces;
    return array.m_phasedArray &&
           std::any_of(surfaces.begin(),
                       surfaces.end(),
                       [](const auto& surface) { return surface->Reflects(true); }) &&
           array.GetStockAntenna(m_scene.m_frequency)->HasHorizontalField();
}

bool
RisSceneState::UsesBothPolarizations(const RisArray& a, const RisArray& b) const
{
    return HasHorizontalPaths(a) || HasHorizontalPaths(b);
}

bool
RisSceneState::IsUpstream(const RisArray& from, const RisArray& to) const
{
    if (m_scene.IsTransmitter(from) != m_scene.IsTransmitter(to))
    {
        return m_scene.IsTransmitter(from);
    }
    const double difference = paths.GetPathLengthDifference(from, to, m_scene.GetFrequency());
    return difference == 0 ? from.GetId() <= to.GetId() : difference < 0;
}

bool
RisSceneState::IsUpstream(const std::vector<Ptr<RisArray>>& from,
                          const std::vector<Ptr<RisArray>>& to) const
{
    std::array<size_t, 2> pairs{}; // how many run against the connections, and along them
    for (size_t i = 0; i < from.size() * to.size() && !edges.empty(); ++i)
    {
        ++pairs[IsUpstream(*from[i / to.size()], *to[i % to.size()])];
    }
    if (pairs[false] > 0 && pairs[true] > 0)
    {
        RisWarn("signals pass the hops between surfaces in both directions, but one design can "
                "hold only one of them, so it misjudges the others; give each direction a subband "
                "of its own");
    }
    return pairs[true] >= pairs[false];
}

Eigen::MatrixXcd
RisSceneState::GetReflected(const Ptr<RisArray>& from, const Ptr<RisArray>& to, double frequency)
{
    const bool upstream = IsUpstream(*from, *to);
    const Ptr<RisArray>& first = upstream ? from : to;
    const Ptr<RisArray>& last = upstream ? to : from;
    Eigen::MatrixXcd sum = paths.Sum(first, last, frequency);
    if (UsesBothPolarizations(*from, *to))
    {
        sum += horizontalPaths.Sum(first, last, frequency);
    }
    if (!upstream)
    {
        sum.transposeInPlace();
    }
    return sum;
}

uint64_t
RisSceneState::GetReflectedHopRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to)
{
    const uint64_t horizontal =
        UsesBothPolarizations(*from, *to) ? horizontalPaths.GetHopRevision(from, to) : 0;
    return 2 * (paths.GetHopRevision(from, to) + horizontal) + IsUpstream(*from, *to);
}

} // namespace ns3
