// SPDX-License-Identifier: GPL-2.0-only

#include "ris-beamforming.h"

#include "ris-nr-beams.h"

#include "ns3/ris-error.h"
#include "ns3/ris-optimizer-helper.h"
#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisBeamforming);

namespace
{

/// A beam id is a sector and an elevation in degrees. No beam search has this elevation.
constexpr double NO_ELEVATION = 360;

/// Has the controller design for the UE, unless the script has seen to that.
void
EnsureDesign(Ptr<NetDevice> gnb, Ptr<NetDevice> ue)
{
    const auto controller = RisScene::GetOnly()->GetObject<RisController>();
    const auto links = controller ? controller->GetStockLinks() : std::vector<RisStockLink>();
    if (std::none_of(links.begin(), links.end(), [&ue](const RisStockLink& link) {
            return link.from.device == ue || link.to.device == ue;
        }))
    {
        RisOptimizerHelper().Install(NetDeviceContainer(gnb, ue));
    }
}

} // namespace

RisNrBeams&
RisNrBeams::Get()
{
    return *SimulationSingleton<RisNrBeams>::Get();
}

TypeId
RisBeamforming::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisBeamforming")
                            .SetParent<IdealBeamformingAlgorithm>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisBeamforming>();
    return tid;
}

BeamformingVectorPair
RisBeamforming::GetBeamformingVectors(const Ptr<NrSpectrumPhy>& gnb,
                                      const Ptr<NrSpectrumPhy>& ue) const
{
    RisNrBeams& all = RisNrBeams::Get();
    const auto [entry, isNew] = all.try_emplace({PeekPointer(gnb), PeekPointer(ue)});
    BeamformingVectorPair& beams = entry->second;
    if (isNew)
    {
        beams = CreateObject<DirectPathBeamforming>()->GetBeamformingVectors(gnb, ue);
        beams.first.second = beams.second.second = BeamId(all.size(), NO_ELEVATION);
        Simulator::ScheduleNow(&EnsureDesign, gnb->GetDevice(), ue->GetDevice());
    }
    return beams;
}

} // namespace ns3
