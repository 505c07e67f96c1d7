// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-spectrum-phy.h"
#include "ns3/lte-spectrum-value-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/lte-ue-power-control.h"
#include "ns3/lte-ue-rrc.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/ris-error.h"

namespace ns3
{

/// The adapter for ns-3's LTE devices. A subframe can serve several UEs, so it cannot tell turns.
class RisLteAdapter : public RisDeviceAdapter
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::RisLteAdapter")
                                .SetParent<RisDeviceAdapter>()
                                .SetGroupName("Ris")
                                .AddConstructor<RisLteAdapter>();
        return tid;
    }

    bool Handles(const Ptr<NetDevice>& device) const override
    {
        return bool(DynamicCast<LteNetDevice>(device));
    }

    bool IsBaseStation(const Ptr<NetDevice>& device) const override
    {
        return bool(DynamicCast<LteEnbNetDevice>(device));
    }

    std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const override
    {
        if (const auto enb = DynamicCast<LteEnbNetDevice>(device))
        {
            return LteSpectrumValueHelper::GetCarrierFrequency(enb->GetDlEarfcn());
        }
        return {};
    }

    std::vector<RisStockLink> GetLinks(const Ptr<NetDevice>& transmitter,
                                       const Ptr<NetDevice>& receiver) const override
    {
        constexpr double RESOURCE_BLOCK_HZ = 180e3;
        const bool down = IsBaseStation(transmitter);
        const auto enb = DynamicCast<LteEnbNetDevice>(down ? transmitter : receiver);
        const auto ue = DynamicCast<LteUeNetDevice>(down ? receiver : transmitter);
        if (!enb || !ue)
        {
            return {};
        }
        const auto enbPhy = enb->GetPhy();
        const auto uePhy = ue->GetPhy();
        const double bandwidth =
            (down ? enb->GetDlBandwidth() : enb->GetUlBandwidth()) * RESOURCE_BLOCK_HZ;
        RisStockLink link = MakeLink(
            LteSpectrumValueHelper::GetCarrierFrequency(down ? enb->GetDlEarfcn()
                                                             : enb->GetUlEarfcn()),
            DbmToWatts(down ? enbPhy->GetTxPower() : uePhy->GetTxPower()),
            GetThermalNoise(bandwidth, down ? uePhy->GetNoiseFigure() : enbPhy->GetNoiseFigure()),
            bandwidth);
        const auto sending =
            down ? enbPhy->GetDownlinkSpectrumPhy() : uePhy->GetUplinkSpectrumPhy();
        const auto receiving =
            down ? uePhy->GetDownlinkSpectrumPhy() : enbPhy->GetUplinkSpectrumPhy();
        link.from.antenna = sending->GetAntenna();
        link.to.antenna = receiving->GetAntenna();
        link.channel = sending->GetChannel();
        link.simultaneous = !down;
        BooleanValue controlsPower;
        uePhy->GetAttribute("EnableUplinkPowerControl", controlsPower);
        if (!down && controlsPower)
        {
            link.mostPower = DbmToWatts(uePhy->GetUplinkPowerControl()->GetPcmax());
        }
        return {link};
    }

    bool NeedsAttachment(const Ptr<NetDevice>& device) const override
    {
        return !IsBaseStation(device);
    }

    bool IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const override
    {
        const auto ue = DynamicCast<LteUeNetDevice>(device);
        const auto enb = DynamicCast<LteEnbNetDevice>(baseStation);
        return ue && enb && enb->HasCellId(ue->GetRrc()->GetCellId());
    }

    // LTE gets the noise as a signal. By default, though, a UE's CQI counts other signals only in
    // subframes in which it has data.
    bool SetAddedNoise(const Ptr<NetDevice>& device, const NoiseDensity& density) const override
    {
        constexpr double NOTICEABLE_SHARE = 0.26; // 1 dB
        const auto ue = DynamicCast<LteUeNetDevice>(device);
        if (ue && m_mayWarn &&
            density(LteSpectrumValueHelper::GetCarrierFrequency(ue->GetDlEarfcn()),
                    ue->GetPhy()->GetDownlinkSpectrumPhy()->GetAntenna()) >
                NOTICEABLE_SHARE * GetThermalNoise(1, ue->GetPhy()->GetNoiseFigure()))
        {
            m_mayWarn = false;
            TypeId::AttributeInformation usesData;
            LteHelper::GetTypeId().LookupAttributeByName("UsePdschForCqiGeneration", &usesData);
            if (usesData.initialValue->SerializeToString(usesData.checker) != "false")
            {
                RisWarn("an LTE UE's CQI and reported SINR lack an active surface's noise while it "
                        "has no data; set ns3::LteHelper::UsePdschForCqiGeneration to false");
            }
        }
        return false;
    }

    bool SetsPathLossFrequency() const override
    {
        return true;
    }

  private:
    mutable bool m_mayWarn{true};
};

NS_OBJECT_ENSURE_REGISTERED(RisLteAdapter);

} // namespace ns3
