// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisSceneState that deal with the other scenes of a simulation.

#include "ris-scene-state.h"

#include "ns3/channel-list.h"
#include "ns3/config.h"
#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Whether anything, such as a RisNetwork or a controller, is aggregated to the scene.
bool
HasNetworkOrController(const RisScene& scene)
{
    auto aggregates = scene.GetAggregateIterator();
    aggregates.Next();
    return aggregates.HasNext();
}

bool
IsSceneUsed(const Ptr<RisScene>& scene)
{
    return RisSceneState::Of(*scene).inUse || HasNetworkOrController(*scene);
}

} // namespace

std::vector<Ptr<RisScene>>
RisSceneState::GetAll()
{
    std::vector<Ptr<RisScene>> scenes;
    for (size_t i = 0; i < Config::GetRootNamespaceObjectN(); ++i)
    {
        if (const auto scene = DynamicCast<RisScene>(Config::GetRootNamespaceObject(i)))
        {
            scenes.push_back(scene);
        }
    }
    return scenes;
}

void
RisSceneState::ShareSurfaces()
{
    for (const auto& scene : GetAll())
    {
        if (IsSceneUsed(scene))
        {
            Of(*scene).GatherSurfaces();
        }
    }
}

void
RisSceneState::WarnIfUnused() const
{
    const auto isPhased = [](const Ptr<Channel>& channel) {
        const auto spectrum = DynamicCast<SpectrumChannel>(channel);
        return spectrum && spectrum->GetPhasedArraySpectrumPropagationLossModel();
    };
    const std::vector<Ptr<RisScene>> scenes = GetAll();
    if (!m_scene.GetSurfaces().empty() && std::none_of(scenes.begin(), scenes.end(), IsSceneUsed) &&
        std::any_of(ChannelList::Begin(), ChannelList::End(), isPhased))
    {
        RisWarn("no channel passes through the surfaces, so they and the hop models do nothing; "
                "choose RisBeamforming before the UEs are attached, or use a RisOptimizerHelper or "
                "RisHelper::InstallOnChannel");
    }
}

void
RisSceneState::GatherSurfaces()
{
    for (const auto& other : GetAll())
    {
        const RisSceneState& theirs = Of(*other);
        if (&theirs == this || (other->GetSurfaces().empty() && !HasNetworkOrController(*other)))
        {
            continue;
        }
        if (IsSceneUsed(other) ||
            (other->m_frequencyGiven && other->GetFrequency() != m_scene.GetFrequency()))
        {
            RisWarn(
                "each RisHelper has a scene of its own, and the signals of one scene meet none of "
                "another's surfaces or devices; use one RisHelper for all that should meet");
            continue;
        }
        for (const auto& surface : other->GetSurfaces())
        {
            m_scene.Include(surface);
        }
        for (const auto& [from, to] : theirs.paths.GetEdges())
        {
            m_scene.Connect(other->GetSurfaces()[from], other->GetSurfaces()[to]);
        }
        pairModels.insert(theirs.pairModels.begin(), theirs.pairModels.end());
        ++pairModelChanges;
        if (other->IsModelGiven(RisHopKind::TO_SURFACE) ||
            other->IsModelGiven(RisHopKind::FROM_SURFACE))
        {
            RisWarn(
                "the surfaces of a second RisHelper have joined the scene that has the devices, "
                "under that scene's hop models; set hop models on its RisHelper");
        }
    }
}

} // namespace ns3
