// SPDX-License-Identifier: GPL-2.0-only

#include "ris-beamforming.h"

#include "ris-nr-beams.h"

#include "ns3/nr-gnb-net-device.h"
#include "ns3/nr-mac-scheduler-ofdma.h"
#include "ns3/nr-phy.h"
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

/**
 * An OFDMA scheduler puts UEs with one beam id into the same symbols, so each needs an id of its
 * own. A TDMA scheduler does not, and gets one id for all, because 5G-LENA v4.1.1 writes out of
 * bounds when it has retransmissions for several (NrMacSchedulerHarqRr::GetBeamOrderRR).
 */
BeamId
ChooseBeamId(const NrSpectrumPhy& gnb, const RisNrBeams& all)
{
    const auto device = DynamicCast<NrGnbNetDevice>(gnb.GetDevice());
    const auto ofdma =
        DynamicCast<NrMacSchedulerOfdma>(device->GetScheduler(gnb.GetPhy()->GetBwpId()));
    if (!ofdma)
    {
        return {0, NO_ELEVATION};
    }
    const auto users = std::count_if(all.begin(), all.end(), [&gnb](const auto& entry) {
        return entry.first.first == &gnb;
    });
    if (users > 1 && ofdma->IsHarqReTxEnable())
    {
        RisWarn("5G-LENA v4.1.1 can crash when it retransmits on several beams; use a TDMA "
                "scheduler, or set the scheduler's EnableHarqReTx to false");
    }
    return {static_cast<uint16_t>(users), NO_ELEVATION};
}

/// Has the controller design for the UE, unless the script has seen to that.
void
EnsureDesign(Ptr<NrSpectrumPhy> gnb, Ptr<NrSpectrumPhy> ue)
{
    const auto listChannels = [&ue] {
        const auto controller = RisScene::GetOnly()->GetObject<RisController>();
        std::set<Ptr<Channel>> channels;
        for (const auto& link :
             controller ? controller->GetStockLinks() : std::vector<RisStockLink>())
        {
            if (link.from.device == ue->GetDevice() || link.to.device == ue->GetDevice())
            {
                channels.insert(link.channel);
            }
        }
        return channels;
    };
    std::set<Ptr<Channel>> designedFor = listChannels();
    if (designedFor.empty())
    {
        RisOptimizerHelper().Install(NetDeviceContainer(gnb->GetDevice(), ue->GetDevice()));
        designedFor = listChannels();
    }
    if (!designedFor.count(ue->GetSpectrumChannel()))
    {
        RisWarn("a bandwidth part carries no link that is designed for, so its beams follow the "
                "direct path; set the controller's StockDirection to both");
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
    if (!all.designed.count(entry->first))
    {
        const BeamId id = isNew ? ChooseBeamId(*gnb, all) : beams.first.second;
        beams = CreateObject<DirectPathBeamforming>()->GetBeamformingVectors(gnb, ue);
        beams.first.second = beams.second.second = id;
    }
    if (isNew)
    {
        Simulator::ScheduleNow(&EnsureDesign, gnb, ue);
    }
    return beams;
}

} // namespace ns3
