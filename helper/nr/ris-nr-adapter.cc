// SPDX-License-Identifier: GPL-2.0-only

#include "ris-nr-beams.h"

#include "ns3/beam-manager.h"
#include "ns3/nr-gnb-net-device.h"
#include "ns3/nr-gnb-phy.h"
#include "ns3/nr-spectrum-signal-parameters.h"
#include "ns3/nr-ue-net-device.h"
#include "ns3/nr-ue-phy.h"
#include "ns3/nr-ue-rrc.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

/// The adapter for 5G-LENA's devices. Each bandwidth part that a gNB and a UE share is a link.
class RisNrAdapter : public RisDeviceAdapter
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::RisNrAdapter")
                                .SetParent<RisDeviceAdapter>()
                                .SetGroupName("Ris")
                                .AddConstructor<RisNrAdapter>();
        return tid;
    }

    bool Handles(const Ptr<NetDevice>& device) const override
    {
        return bool(DynamicCast<NrNetDevice>(device));
    }

    bool IsBaseStation(const Ptr<NetDevice>& device) const override
    {
        return bool(DynamicCast<NrGnbNetDevice>(device));
    }

    std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const override
    {
        const auto gnb = DynamicCast<NrGnbNetDevice>(device);
        return gnb ? std::optional(gnb->GetPhy(0)->GetCentralFrequency()) : std::nullopt;
    }

    std::vector<RisStockLink> GetLinks(const Ptr<NetDevice>& transmitter,
                                       const Ptr<NetDevice>& receiver) const override
    {
        const bool down = IsBaseStation(transmitter);
        std::vector<RisStockLink> links;
        for (const auto& [gnb, ue] : PairPhys(transmitter, receiver))
        {
            if (Carries(*gnb, down))
            {
                links.push_back(Describe(gnb, ue, down));
            }
        }
        return links;
    }

    bool WatchTransmissions(const Ptr<NetDevice>& sender,
                            const Ptr<NetDevice>& peer,
                            std::function<void(const Transmission&)> notify) const override
    {
        const bool down = IsBaseStation(sender);
        for (const auto& [gnb, ue] : PairPhys(sender, peer))
        {
            // The channel keeps this function, which therefore must not keep the PHYs.
            const SpectrumPhy* own =
                PeekPointer(down ? gnb->GetSpectrumPhy() : ue->GetSpectrumPhy());
            const auto onSignal = [own, down, notify, user = PeekPointer(ue)](
                                      Ptr<SpectrumSignalParameters> signal) {
                if (PeekPointer(signal->txPhy) != own)
                {
                    return;
                }
                const auto data = DynamicCast<NrSpectrumSignalParametersDataFrame>(signal);
                const auto reference = DynamicCast<NrSpectrumSignalParametersCsiRs>(signal);
                const bool broadcast = down && !data && !reference;
                if (!down || broadcast || (data ? data->rnti : reference->rnti) == user->GetRnti())
                {
                    notify({reference ? Time() : signal->duration, broadcast});
                }
            };
            gnb->GetSpectrumPhy()->GetSpectrumChannel()->TraceConnectWithoutContext(
                "TxSigParams",
                Callback<void, Ptr<SpectrumSignalParameters>>(onSignal));
        }
        return true;
    }

    bool NeedsAttachment(const Ptr<NetDevice>& device) const override
    {
        return !IsBaseStation(device);
    }

    bool IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const override
    {
        const auto ue = DynamicCast<NrUeNetDevice>(device);
        const auto gnb = DynamicCast<NrGnbNetDevice>(baseStation);
        if (!ue || !gnb)
        {
            return false;
        }
        const std::vector<uint16_t> cells = gnb->GetCellIds();
        const uint16_t cell = ue->GetRrc()->GetCellId();
        return cell == 0 ? ue->GetTargetGnb() == gnb
                         : std::count(cells.begin(), cells.end(), cell) > 0;
    }

    bool MayAttach(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const override
    {
        return !PairPhys(baseStation, device).empty();
    }

    bool SetsPathLossFrequency() const override
    {
        return true;
    }

  private:
    using Phys = std::pair<Ptr<NrGnbPhy>, Ptr<NrUePhy>>;

    /// The PHYs of a gNB and a UE, given in either order, that are on the same channel.
    static std::vector<Phys> PairPhys(const Ptr<NetDevice>& a, const Ptr<NetDevice>& b)
    {
        const bool gnbFirst = bool(DynamicCast<NrGnbNetDevice>(a));
        const auto gnb = DynamicCast<NrGnbNetDevice>(gnbFirst ? a : b);
        const auto ue = DynamicCast<NrUeNetDevice>(gnbFirst ? b : a);
        std::vector<Phys> pairs;
        for (uint32_t i = 0; gnb && ue && i < gnb->GetCcMapSize(); ++i)
        {
            for (uint32_t j = 0; j < ue->GetCcMapSize(); ++j)
            {
                if (gnb->GetPhy(i)->GetSpectrumPhy()->GetSpectrumChannel() ==
                    ue->GetPhy(j)->GetSpectrumPhy()->GetSpectrumChannel())
                {
                    pairs.emplace_back(gnb->GetPhy(i), ue->GetPhy(j));
                }
            }
        }
        return pairs;
    }

    /// Whether the pattern of slots has data in this direction. Those of FDD have only one.
    static bool Carries(const NrGnbPhy& gnb, bool down)
    {
        return gnb.GetPattern().find_first_of(down ? "DSF" : "UF") != std::string::npos;
    }

    static RisStockLink::End DescribeEnd(const NrPhy& own, const NrPhy& other)
    {
        const Ptr<NrSpectrumPhy> phy = own.GetSpectrumPhy();
        RisStockLink::End end{phy->GetAntenna()};
        if (const auto beams = phy->GetBeamManager())
        {
            end.beam = beams->GetBeamformingVector(other.GetSpectrumPhy()->GetDevice());
        }
        return end;
    }

    static bool HasBeamsForAnother(const NrSpectrumPhy& ue)
    {
        const RisNrBeams& all = RisNrBeams::Get();
        return std::any_of(all.begin(), all.end(), [&ue](const auto& entry) {
            return entry.first.second == &ue;
        });
    }

    static RisStockLink Describe(const Ptr<NrGnbPhy>& gnb, const Ptr<NrUePhy>& ue, bool down)
    {
        constexpr double SUBCARRIERS_PER_BLOCK = 12;
        const NrPhy& sender = down ? static_cast<const NrPhy&>(*gnb) : *ue;
        const NrPhy& listener = down ? static_cast<const NrPhy&>(*ue) : *gnb;
        // A gNB has no resource blocks until its cell is configured.
        const double bandwidth =
            std::max(gnb->GetRbNum(), 1U) * SUBCARRIERS_PER_BLOCK * gnb->GetSubcarrierSpacing();
        RisStockLink link = MakeLink(gnb->GetCentralFrequency(),
                                     DbmToWatts(sender.GetTxPower()),
                                     GetThermalNoise(bandwidth, listener.GetNoiseFigure()));
        link.from = DescribeEnd(sender, listener);
        link.to = DescribeEnd(listener, sender);
        const Ptr<NrSpectrumPhy> gnbPhy = gnb->GetSpectrumPhy();
        const Ptr<NrSpectrumPhy> uePhy = ue->GetSpectrumPhy();
        link.channel = gnbPhy->GetSpectrumChannel();
        if (RisNrBeams::Get().count({PeekPointer(gnbPhy), PeekPointer(uePhy)}))
        {
            link.setBeams = [gnbPhy, uePhy, down](const auto& from, const auto& to) {
                SetBeams(gnbPhy, uePhy, down ? from : to, down ? to : from);
            };
        }
        else if (HasBeamsForAnother(*uePhy))
        {
            RisWarn("5G-LENA forms no beams for the gNB that a UE is handed over to, so "
                    "RisBeamforming no longer serves that UE; keep each UE at one gNB");
        }
        return link;
    }

    /// Stores the beams as a beamforming helper does.
    static void SetBeams(const Ptr<NrSpectrumPhy>& gnb,
                         const Ptr<NrSpectrumPhy>& ue,
                         const RisStockLink::Beam& gnbBeam,
                         const RisStockLink::Beam& ueBeam)
    {
        BeamformingVectorPair& beams = RisNrBeams::Get().at({PeekPointer(gnb), PeekPointer(ue)});
        RisNrBeams::Get().designed.emplace(PeekPointer(gnb), PeekPointer(ue));
        beams.first.first = gnbBeam;
        beams.second.first = ueBeam;
        gnb->GetBeamManager()->SaveBeamformingVector(beams.first, ue->GetDevice());
        ue->GetBeamManager()->SaveBeamformingVector(beams.second, gnb->GetDevice());
        ue->GetBeamManager()->ChangeBeamformingVector(gnb->GetDevice());
    }
};

NS_OBJECT_ENSURE_REGISTERED(RisNrAdapter);

} // namespace ns3
