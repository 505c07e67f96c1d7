// SPDX-License-Identifier: GPL-2.0-only

#include "ris-phy.h"

#include "../channel/loss/ris-stock-amplification.h"
#include "../common/ris-random.h"
#include "ris-arrival.h"
#include "ris-network.h"
#include "ris-numerology.h"
#include "ris-signal.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/net-device.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisPhy");
NS_OBJECT_ENSURE_REGISTERED(RisPhy);

TypeId
RisPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPhy")
            .SetParent<SpectrumPhy>()
            .SetGroupName("Ris")
            .AddConstructor<RisPhy>()
            .AddAttribute("TxPower",
                          "The total transmit power over the whole band, in dBm. With 25 "
                          "resource blocks, the default has the power spectral density of the "
                          "paper's 0 dBm in 240 kHz.",
                          DoubleValue(10 * std::log10(RIS_DEFAULT_RESOURCE_BLOCKS *
                                                      RisNetwork::RESOURCE_BLOCK_HZ /
                                                      RIS_PAPERS_BANDWIDTH_HZ)),
                          MakeDoubleAccessor(&RisPhy::m_txPowerDbm),
                          MakeDoubleChecker<double>())
            .AddAttribute("NoiseDensity",
                          "The noise power spectral density at each antenna, including the noise "
                          "figure, in dBm/Hz.",
                          DoubleValue(-169),
                          MakeDoubleAccessor(&RisPhy::m_noiseDensityDbmPerHz),
                          MakeDoubleChecker<double>())
            .AddAttribute("Antennas",
                          "The antenna array of the PHY's node.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&RisPhy::GetAntennas),
                          MakePointerChecker<RisArray>())
            .AddTraceSource("RxBlock",
                            "This PHY has received a transport block. The report gives its SINR "
                            "and whether it was decoded.",
                            MakeTraceSourceAccessor(&RisPhy::m_blockTrace),
                            "ns3::RisPhy::BlockCallback");
    return tid;
}

RisPhy::RisPhy()
    : m_errors(RisUniformVariable(RisDefaultStream(RisStreamOwner::PHY, UINT64_MAX)))
{
}

RisPhy::~RisPhy() = default;

void
RisPhy::UseDefaultStream(int64_t stream)
{
    if (m_errors->GetStream() == RisDefaultStream(RisStreamOwner::PHY, UINT64_MAX))
    {
        m_errors->SetStream(stream);
    }
}

std::vector<Eigen::MatrixXcd>
RisPhy::GetEffectiveChannels(const RisSignal& signal) const
{
    std::vector<Eigen::MatrixXcd> effectiveChannels = std::move(signal.effectiveChannels);
    if (effectiveChannels.empty())
    {
        const auto from = m_scene->GetAntennas(signal.txPhy->GetDevice()->GetNode());
        for (const auto& band : *signal.bands)
        {
            effectiveChannels.emplace_back(m_scene->GetChannel(from, GetAntennas(), band.frequency)
                                               .lazyProduct(band.precoder));
        }
        return effectiveChannels;
    }
    // If the spectrum channel has loss models besides the scene's, their effect shows only in the
    // received power spectral density. Each band is rescaled to match that density.
    constexpr double ROUNDING = 1e-6;
    constexpr double LEAST_WATTS = 1e-100;
    for (size_t i = 0; i < effectiveChannels.size(); ++i)
    {
        const RisPrecodedBand& band = (*signal.bands)[i];
        double arriving = 0;
        auto density = signal.psd->ConstValuesBegin();
        for (auto bin = signal.psd->ConstBandsBegin(); bin != signal.psd->ConstBandsEnd(); ++bin)
        {
            arriving += band.Overlap(bin->fl, bin->fh) * *density++;
        }
        const double fromScene = effectiveChannels[i].squaredNorm() / effectiveChannels[i].rows();
        if (fromScene > LEAST_WATTS && std::abs(arriving / fromScene - 1) > ROUNDING)
        {
            effectiveChannels[i] *= std::sqrt(arriving / fromScene);
            RisWarn(
                "senders and designs know only the scene, and not the further loss model in the "
                "chain of the RisNetDevices' channel; make that model the PathLoss of the hops");
        }
    }
    return effectiveChannels;
}

void
RisPhy::StartRx(Ptr<SpectrumSignalParameters> params)
{
    if (const auto signal = DynamicCast<RisSignal>(params);
        signal && StaticCast<RisPhy>(signal->txPhy)->m_scene == m_scene)
    {
        if (signal->onArrival)
        {
            signal->onArrival(*this, GetEffectiveChannels(*signal));
        }
        return;
    }
    if (DynamicCast<RisAmplifiedNoise>(params))
    {
        return; // the medium gives it with its correlation between the antennas
    }
    const Time now = Simulator::Now();
    m_foreignSignals.remove_if([horizon = now - RisNetwork::GetSlotDuration()](const auto& old) {
        return old.end < horizon;
    });
    m_foreignSignals.push_back({now, now + params->duration, params->psd});
}

double
RisPhy::GetWhiteNoise(uint32_t firstBlock, uint32_t blocks, Time duration) const
{
    const auto bins = m_spectrumModel->Begin() + firstBlock;
    const RisPrecodedBand own{bins->fl, bins[blocks - 1].fh, 0, {}};
    double watts = GetNoiseDensity() * (own.high - own.low);
    for (const auto& [start, end, psd] : m_foreignSignals)
    {
        const Time now = Simulator::Now();
        const double timeShare =
            (Min(now, end) - Max(now - duration, start)).GetDouble() / duration.GetDouble();
        auto density = psd->ConstValuesBegin();
        for (auto bin = psd->ConstBandsBegin(); timeShare > 0 && bin != psd->ConstBandsEnd(); ++bin)
        {
            watts += timeShare * own.Overlap(bin->fl, bin->fh) * *density++;
        }
    }
    return watts;
}

void
RisPhy::Decode(const RisTransmission& transmission, const RisArrival& arrival, Time duration)
{
    const auto network = m_scene->GetObject<RisNetwork>();
    const auto getNoise = [&](uint32_t firstBlock, uint32_t blocks) {
        return GetWhiteNoise(firstBlock, blocks, duration);
    };
    for (const auto& [index, sinrs] :
         arrival.GetSinrs(transmission, network->m_cancellation, getNoise))
    {
        const RisTransportBlock& block = transmission.blocks[index];
        RisLinkModel& model = *block.linkModel;
        RisBlockReport report = block.report;
        for (size_t first = 0, end = 0; first < sinrs.samples.size(); first = end)
        {
            while (end < sinrs.samples.size() && sinrs.subbands[end] == sinrs.subbands[first])
            {
                ++end;
            }
            report.subbandSinrs[sinrs.subbands[first]] = model.GetEffectiveSinr(
                block.format,
                {sinrs.samples.begin() + first, sinrs.samples.begin() + end});
        }
        report.sinr = model.GetEffectiveSinr(block.format, sinrs.samples);
        report.decoded =
            m_errors->GetValue() >= model.GetErrorProbability(block.format, report.sinr);
        NS_LOG_DEBUG("link " << report.link << ", stream " << report.stream << ": " << report.bits
                             << " bits at " << 10 * std::log10(report.sinr) << " dB"
                             << (report.decoded ? "" : ", lost"));
        m_blockTrace(report);
        network->m_blockTrace(report);
        block.acknowledge(report.decoded, report.sinr);
    }
}

Ptr<RisArray>
RisPhy::GetAntennas() const
{
    return m_scene ? m_scene->GetAntennas(m_device->GetNode()) : nullptr;
}

double
RisPhy::GetTxPower() const
{
    return std::pow(10.0, m_txPowerDbm / 10 - 3);
}

double
RisPhy::GetRadiatedEnergy() const
{
    return m_radiatedJoules;
}

double
RisPhy::GetNoiseDensity() const
{
    return std::pow(10.0, m_noiseDensityDbmPerHz / 10 - 3);
}

void
RisPhy::SetPowerConstraints(std::vector<bmm::PowerConstraint> constraints)
{
    m_constraints = std::move(constraints);
}

const std::vector<bmm::PowerConstraint>&
RisPhy::GetPowerConstraints() const
{
    return m_constraints;
}

int64_t
RisPhy::AssignStreams(int64_t stream)
{
    m_errors->SetStream(stream);
    return 1;
}

void
RisPhy::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

Ptr<NetDevice>
RisPhy::GetDevice() const
{
    return m_device;
}

void
RisPhy::SetMobility(Ptr<MobilityModel>)
{
}

Ptr<MobilityModel>
RisPhy::GetMobility() const
{
    return m_device->GetNode()->GetObject<MobilityModel>();
}

void
RisPhy::SetChannel(Ptr<SpectrumChannel> channel)
{
    channel->AddRx(this);
}

Ptr<const SpectrumModel>
RisPhy::GetRxSpectrumModel() const
{
    return m_spectrumModel;
}

Ptr<Object>
RisPhy::GetAntenna() const
{
    return nullptr;
}

void
RisPhy::DoDispose()
{
    m_foreignSignals.clear();
    m_device = nullptr;
    m_scene = nullptr;
}

} // namespace ns3
