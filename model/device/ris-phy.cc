// SPDX-License-Identifier: GPL-2.0-only

#include "ris-phy.h"

#include "../common/ris-random.h"
#include "ris-mmse.h"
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

struct RisPhy::Arrival
{
    Time start;
    Time end;
    Ptr<const SpectrumValue> psd;
    Ptr<const RisSignal> signal; ///< null unless a RisPhy sent the signal
    std::vector<Eigen::MatrixXcd>
        effectiveChannels; ///< for each of its bands, the channel times the precoder
};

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

double
RisPhy::GetOverlap(const Arrival& wanted, const Arrival& other)
{
    const Time length = wanted.end - wanted.start;
    const Time together = Min(wanted.end, other.end) - Max(wanted.start, other.start);
    // Between RisPhy signals, the normal cyclic prefix of LTE (4.7 us) absorbs timing offsets,
    // which corresponds to path differences of up to 1.4 km.
    constexpr int64_t CYCLIC_PREFIX_NS = 4700;
    const Time tolerance = NanoSeconds(other.signal ? CYCLIC_PREFIX_NS : 0);
    return together <= tolerance            ? 0
           : together >= length - tolerance ? 1
                                            : together.GetDouble() / length.GetDouble();
}

void
RisPhy::StartRx(Ptr<SpectrumSignalParameters> params)
{
    const Time now = Simulator::Now();
    m_arrivals.remove_if([horizon = now - RisNetwork::GetSlotDuration()](const auto& old) {
        return old->end < horizon;
    });

    auto arrival = std::make_shared<Arrival>(
        Arrival{now, now + params->duration, params->psd, DynamicCast<RisSignal>(params), {}});
    m_arrivals.push_back(arrival);
    if (!arrival->signal)
    {
        return;
    }
    arrival->effectiveChannels = GetEffectiveChannels(*arrival->signal);
    Simulator::Schedule(params->duration,
                        &RisPhy::EndRx,
                        this,
                        std::shared_ptr<const Arrival>(arrival));
}

Eigen::MatrixXcd
RisPhy::GetCovariance(const Arrival& wanted, size_t band, const Eigen::MatrixXcd& unwanted) const
{
    const RisPrecodedBand& own = (*wanted.signal->bands)[band];
    Eigen::MatrixXcd covariance = unwanted.lazyProduct(unwanted.adjoint());
    double white = GetNoiseDensity() * (own.high - own.low);
    for (const auto& other : m_arrivals)
    {
        const double timeShare = other.get() == &wanted ? 0 : GetOverlap(wanted, *other);
        if (timeShare == 0)
        {
            continue;
        }
        for (size_t i = 0; i < other->effectiveChannels.size(); ++i)
        {
            const RisPrecodedBand& theirs = (*other->signal->bands)[i];
            if (const double width = own.Overlap(theirs.low, theirs.high); width > 0)
            {
                covariance +=
                    timeShare * width / (theirs.high - theirs.low) *
                    other->effectiveChannels[i].lazyProduct(other->effectiveChannels[i].adjoint());
            }
        }
        auto density = other->psd->ConstValuesBegin();
        for (auto bin = other->psd->ConstBandsBegin();
             !other->signal && bin != other->psd->ConstBandsEnd();
             ++bin, ++density)
        {
            white += timeShare * own.Overlap(bin->fl, bin->fh) * *density;
        }
    }
    covariance.diagonal().array() += white;
    return covariance;
}

void
RisPhy::EndRx(std::shared_ptr<const Arrival> arrival)
{
    for (size_t band = 0; band < arrival->effectiveChannels.size(); ++band)
    {
        const std::vector<RisTransportBlock>& blocks = (*arrival->signal->blocks)[band];
        std::vector<size_t> mine;
        std::vector<size_t> others;
        for (size_t i = 0; i < blocks.size(); ++i)
        {
            (blocks[i].addressee == this ? mine : others).push_back(i);
        }
        if (mine.empty())
        {
            continue;
        }
        const Eigen::MatrixXcd& streams = arrival->effectiveChannels[band];
        const Eigen::VectorXd sinrs =
            RisStreamSinrs(streams(Eigen::all, mine),
                           GetCovariance(*arrival, band, streams(Eigen::all, others)));
        for (size_t i = 0; i < mine.size(); ++i)
        {
            const RisTransportBlock& block = blocks[mine[i]];
            RisBlockReport report = block.report;
            report.sinr = sinrs[i];
            report.decoded = m_errors->GetValue() >=
                             block.linkModel->GetErrorProbability(block.format, report.sinr);
            NS_LOG_DEBUG("link " << report.link << ", stream " << report.stream << ": "
                                 << report.bits << " bits at " << 10 * std::log10(report.sinr)
                                 << " dB" << (report.decoded ? "" : ", lost"));
            m_blockTrace(report);
            m_scene->GetObject<RisNetwork>()->m_blockTrace(report);
            block.acknowledge(report.decoded, report.sinr);
        }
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
    m_arrivals.clear();
    m_device = nullptr;
    m_scene = nullptr;
}

} // namespace ns3
