// SPDX-License-Identifier: GPL-2.0-only

#include "ris-medium.h"

#include "../bmm/numeric/bmm-kernels.h"
#include "../channel/loss/ris-joined-channel.h"
#include "../common/ris-compat.h"
#include "ris-cell-channel.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"

#include <numeric>

namespace ns3
{

namespace
{

/// Cells are independent if neither reaches the other with more than this share of the noise,
/// which would cost 0.04 dB.
constexpr double LEAST_COUPLING = 0.01;

/// Keeps a signal from overlapping that of the next slot.
constexpr int64_t GUARD_TIME_NS = 100;

/// What the PHY with the index `own` hears, where `addressees` has that index for each block.
RisArrival
Listen(const RisTransmission& transmission,
       const std::vector<size_t>& addressees,
       size_t own,
       const RisPhy& phy,
       const RisArrival::Propagate& propagate,
       const RisArrival::GetAmplifiedNoise& getNoise)
{
    RisArrival arrival(
        transmission,
        [&](size_t block) { return addressees[block] == own; },
        phy.GetAntennas()->GetNElements(),
        propagate);
    if (getNoise)
    {
        arrival.AddNoise(getNoise);
    }
    return arrival;
}

/// The channel of a table to its end `own`.
RisArrival::Propagate
Through(RisChannelTable& table, RisDirection direction, size_t own)
{
    return [&table,
            direction,
            own](const auto& sample, const auto& emission, auto& streams, double& diffuse) {
        diffuse += RisPropagate(table,
                                table.Get(sample.frequency),
                                direction,
                                emission.end,
                                own,
                                emission.precoder,
                                streams);
        return true;
    };
}

} // namespace

double
RisPropagate(RisChannelTable& table,
             const Eigen::MatrixXcd& channel,
             RisDirection direction,
             size_t sender,
             size_t receiver,
             const Eigen::MatrixXcd& precoder,
             Eigen::MatrixXcd& streams)
{
    const bool forward = direction == RisDirection::FORWARD;
    const size_t user = forward ? receiver : sender;
    const size_t station = forward ? sender : receiver;
    const auto downlink = bmm::BlockOf(channel, table.GetRows(user), table.GetColumns(station));
    if (forward)
    {
        streams.resize(downlink.rows(), precoder.cols());
        bmm::Multiply(streams, downlink, precoder);
    }
    else
    {
        streams = downlink.transpose().lazyProduct(precoder);
    }
    const double gain = table.GetLeftOutGain(user, station);
    return gain > 0 ? gain * precoder.squaredNorm() : 0;
}

RisMedium::RisMedium(RisNetwork& network)
    : m_network(network)
{
}

void
RisMedium::SetCells(double threshold, std::vector<Ptr<RisNetDevice>> owners)
{
    if (std::exchange(m_threshold, threshold) != threshold)
    {
        m_tables.clear();
    }
    m_owners = std::move(owners);
    m_byCell = true;
}

bool
RisMedium::IsDisturbed() const
{
    return (m_byCell && m_stations.size() > 1) || RisHasAmplifiers(*m_network.GetScene());
}

double
RisMedium::GetBandwidth() const
{
    return m_network.m_spectrumModel->GetNumBands() * m_network.GetResourceBlockWidth();
}

RisArrival::GetAmplifiedNoise
RisMedium::MeasureNoise(RisChannelTable& table,
                        const RisTransmission& transmission,
                        size_t addressee) const
{
    if (table.GetAmplifiers().empty())
    {
        return nullptr;
    }
    const size_t end =
        transmission.direction == RisDirection::FORWARD ? table.GetEndOfUser(addressee) : addressee;
    std::map<double, Eigen::MatrixXcd> noises;
    for (const RisTransmission::Sample& sample : transmission.samples)
    {
        noises[sample.frequency] =
            table.GetNoise(end, sample.frequency, false) * m_network.GetResourceBlockWidth();
    }
    return [noises = std::move(noises)](double frequency) { return noises.at(frequency); };
}

void
RisMedium::NoteRadiation(RisChannelTable& table,
                         const RisTransmission& transmission,
                         Time duration) const
{
    for (const RisTransmission::Sample& sample : transmission.samples)
    {
        for (const RisEmission& emission : sample.emissions)
        {
            emission.sender->m_radiatedJoules +=
                emission.precoder.squaredNorm() * duration.GetSeconds();
        }
    }
    const double band = GetBandwidth();
    for (const RisAmplifiers& amplifiers : table.GetAmplifiers())
    {
        Eigen::VectorXd incident = Eigen::VectorXd::Zero(amplifiers.surface->GetNElements());
        for (const RisTransmission::Sample& sample : transmission.samples)
        {
            for (size_t i = 0; i < sample.emissions.size() && amplifiers.surface->Reflects(false);
                 ++i)
            {
                const RisEmission& emission = sample.emissions[i];
                const size_t end = transmission.direction == RisDirection::FORWARD
                                       ? emission.end
                                       : table.GetEndOfUser(emission.end);
                table.AddIncident(end,
                                  amplifiers.index,
                                  sample.frequency,
                                  emission.precoder,
                                  incident);
            }
        }
        RisSceneState::NoteOutput(*amplifiers.surface,
                                  amplifiers.GetOutput(incident, band),
                                  duration);
    }
}

RisChannelTable&
RisMedium::GetTable(double threshold)
{
    const auto& links = m_network.GetLinks();
    for (size_t k = m_stationOfLink.size(); k < links.size(); ++k)
    {
        const Ptr<RisPhy> station = links[k]->GetTransmitter()->GetPhy();
        if (m_ends.emplace(PeekPointer(station), m_stations.size()).second)
        {
            m_stations.push_back(station);
        }
        m_stationOfLink.push_back(m_ends[PeekPointer(station)]);
        m_ends[PeekPointer(links[k]->GetReceiver()->GetPhy())] = k;
    }
    const double band = GetBandwidth();
    const auto describe = [band](const RisPhy& phy, size_t cell) {
        return RisNetworkEnds::End{phy.GetAntennas(),
                                   phy.GetTxPower(),
                                   phy.GetNoiseDensity() * band,
                                   cell};
    };
    RisNetworkEnds ends;
    for (const auto& station : m_stations)
    {
        ends.stations.push_back(describe(*station, ends.stations.size()));
    }
    for (const auto& link : links)
    {
        ends.users.push_back(describe(*link->GetReceiver()->GetPhy(), GetStation(*link)));
    }
    const Ptr<RisScene> scene = m_network.GetScene();
    // A surface that was added after the last design belongs to no cell yet.
    ends.surfaceCells.resize(scene->GetSurfaces().size(), m_stations.size());
    for (size_t s = 0; s < m_owners.size(); ++s)
    {
        ends.surfaceCells[s] = m_ends.at(PeekPointer(m_owners[s]->GetPhy()));
    }
    ends.threshold = threshold;
    RisChannelTable& table = m_tables.try_emplace(threshold, *scene).first->second;
    table.Update(std::move(ends));
    return table;
}

std::vector<std::vector<Ptr<RisLink>>>
RisMedium::GroupLinks(RisDirection direction)
{
    RisChannelTable& table = GetTable(m_threshold);
    const RisNetworkEnds& ends = table.GetEnds();
    std::vector<size_t> groupOf(ends.stations.size());
    std::iota(groupOf.begin(), groupOf.end(), 0);
    const std::vector<RisSubband> subbands = m_network.GetSubbands();
    for (size_t u = 0; u < ends.users.size() && !m_byCell; ++u)
    {
        const RisNetworkEnds::End& user = ends.users[u];
        const uint32_t subband =
            std::clamp<uint32_t>(m_network.GetLinks()[u]->GetSubband(), 1, subbands.size()) - 1;
        for (size_t t = 0; t < groupOf.size(); ++t)
        {
            const size_t own = groupOf[user.cell];
            const size_t other = groupOf[t];
            const RisNetworkEnds::End& station = ends.stations[t];
            const double snrPerGain = direction == RisDirection::FORWARD
                                          ? station.power / user.noise
                                          : user.power / station.noise;
            if (own != other && snrPerGain * bmm::BlockOf(table.Get(subbands[subband].frequency),
                                                          table.GetRows(u),
                                                          table.GetColumns(t))
                                                 .squaredNorm() >
                                    LEAST_COUPLING)
            {
                std::replace(groupOf.begin(), groupOf.end(), other, own);
            }
        }
    }
    std::vector<std::vector<Ptr<RisLink>>> groups(groupOf.size());
    for (const auto& link : m_network.GetLinks())
    {
        groups[groupOf[GetStation(*link)]].push_back(link);
    }
    return groups;
}

Eigen::MatrixXcd
RisMedium::GetChannel(const RisLink& link, RisDirection direction, double frequency)
{
    RisChannelTable& table = m_tables.at(m_threshold);
    Eigen::MatrixXcd channel = bmm::BlockOf(table.Get(frequency),
                                            table.GetRows(link.GetIndex()),
                                            table.GetColumns(GetStation(link)));
    if (direction == RisDirection::REVERSE)
    {
        channel.transposeInPlace();
    }
    return channel;
}

bool
RisMedium::HasListeners() const
{
    size_t ownSinks = RIS_OWN_TRACE_SINKS;
    for (const auto& device : m_network.GetDevices())
    {
        if (const auto& view = device->m_cellChannel)
        {
            if (RisCountTraceSinks(*view) > 0)
            {
                return true;
            }
            ownSinks += RisCellChannel::RELAYED_TRACES;
        }
    }
    return m_network.m_channel->GetNDevices() > m_network.GetDevices().size() ||
           RisCountTraceSinks(*m_network.m_channel) != ownSinks;
}

void
RisMedium::StartSignals(const std::shared_ptr<const RisTransmission>& transmission,
                        Time duration,
                        const std::shared_ptr<Delivered>& delivered)
{
    struct Sent
    {
        std::vector<const RisEmission*> emissions;
        std::vector<RisPrecodedBand> bands;
    };

    std::map<size_t, Sent> bySender;
    const auto bins = m_network.m_spectrumModel->Begin();
    for (const RisTransmission::Sample& sample : transmission->samples)
    {
        for (const RisEmission& emission : sample.emissions)
        {
            Sent& sent = bySender[emission.end];
            sent.emissions.push_back(&emission);
            sent.bands.push_back({bins[emission.firstBlock].fl,
                                  bins[emission.firstBlock + emission.blocks - 1].fh,
                                  sample.frequency,
                                  emission.precoder});
        }
    }
    for (auto& [end, sent] : bySender)
    {
        const auto signal = Create<RisSignal>();
        signal->txPhy = sent.emissions[0]->sender;
        signal->duration = duration;
        signal->psd = Create<SpectrumValue>(m_network.m_spectrumModel);
        for (const RisEmission* emission : sent.emissions)
        {
            std::fill_n(signal->psd->ValuesBegin() + emission->firstBlock,
                        emission->blocks,
                        emission->precoder.squaredNorm() /
                            (emission->blocks * m_network.GetResourceBlockWidth()));
        }
        signal->bands = std::make_shared<decltype(sent.bands)>(std::move(sent.bands));
        if (delivered)
        {
            signal->onArrival = [delivered, emissions = std::move(sent.emissions)](
                                    const RisPhy& phy,
                                    std::vector<Eigen::MatrixXcd> channels) {
                for (size_t i = 0; i < emissions.size(); ++i)
                {
                    (*delivered)[{&phy, emissions[i]}] = std::move(channels[i]);
                }
            };
        }
        m_network.m_channel->StartTx(signal);
        // ns-3's spectrum channels deliver no signal to receivers on the sender's own node.
        const Ptr<Node> node = signal->txPhy->GetDevice()->GetNode();
        for (uint32_t i = 0; delivered && i < node->GetNDevices(); ++i)
        {
            if (const auto device = DynamicCast<RisNetDevice>(node->GetDevice(i));
                device && device->GetPhy() != signal->txPhy &&
                PeekPointer(device->GetNetwork()) == &m_network)
            {
                device->GetPhy()->StartRx(signal->Copy());
            }
        }
    }
}

std::vector<size_t>
RisMedium::FindEnds(RisTransmission& transmission) const
{
    for (RisTransmission::Sample& sample : transmission.samples)
    {
        for (RisEmission& emission : sample.emissions)
        {
            emission.end = m_ends.at(emission.sender);
        }
    }
    std::vector<size_t> addressees;
    for (const RisTransportBlock& block : transmission.blocks)
    {
        addressees.push_back(
            m_ends.at(PeekPointer(block.link->GetAddressee(transmission.direction)->GetPhy())));
    }
    return addressees;
}

std::map<size_t, RisArrival::Sinrs>
RisMedium::Predict(RisTransmission transmission)
{
    RisChannelTable& table = GetTable(m_threshold);
    const std::vector<size_t> addressees = FindEnds(transmission);
    std::map<size_t, RisArrival::Sinrs> sinrs;
    for (size_t block = 0; block < addressees.size(); ++block)
    {
        const RisPhy& phy =
            *transmission.blocks[block].link->GetAddressee(transmission.direction)->GetPhy();
        const auto getNoise = [&](uint32_t, uint32_t blocks) {
            return phy.GetNoiseDensity() * blocks * m_network.GetResourceBlockWidth();
        };
        if (!sinrs.count(block))
        {
            const size_t own = addressees[block];
            sinrs.merge(Listen(transmission,
                               addressees,
                               own,
                               phy,
                               Through(table, transmission.direction, own),
                               MeasureNoise(table, transmission, own))
                            .GetSinrs(transmission, m_network.m_cancellation, getNoise));
        }
    }
    return sinrs;
}

void
RisMedium::Transmit(RisTransmission sent)
{
    RisChannelTable& table = GetTable(m_threshold);
    const auto addresseeOf = std::make_shared<const std::vector<size_t>>(FindEnds(sent));
    const auto transmission = std::make_shared<const RisTransmission>(std::move(sent));
    const RisDirection direction = transmission->direction;
    const Time duration = m_network.m_slotEnd - Simulator::Now() - NanoSeconds(GUARD_TIME_NS);
    SpectrumChannel& channel = *m_network.m_channel;
    const bool plain = RisAppliesOnly(channel, *m_network.GetScene()) &&
                       channel.GetNDevices() >= m_network.GetDevices().size();
    const auto delivered = plain ? nullptr : std::make_shared<Delivered>();
    if (!plain || HasListeners())
    {
        StartSignals(transmission, duration, delivered);
    }

    // Each addressee, by its index in the table, with the delay of its last signal.
    std::map<size_t, std::pair<Ptr<RisPhy>, Time>> addressees;
    for (size_t index = 0; index < addresseeOf->size(); ++index)
    {
        const RisTransportBlock& block = transmission->blocks[index];
        const Ptr<RisPhy> to = block.link->GetAddressee(direction)->GetPhy();
        auto& [phy, delay] = addressees[(*addresseeOf)[index]];
        phy = to;
        delay = Max(delay,
                    RisGetDelayModel(channel)->GetDelay(
                        block.link->GetSender(direction)->GetPhy()->GetMobility(),
                        to->GetMobility()));
    }
    for (const auto& [end, addressee] : addressees)
    {
        const Ptr<RisPhy> phy = addressee.first;
        const size_t own = end;
        // A signal keeps the channel that it has at its start.
        const RisArrival::GetAmplifiedNoise getNoise = MeasureNoise(table, *transmission, own);
        std::shared_ptr<RisArrival> arrival;
        if (plain)
        {
            arrival = std::make_shared<RisArrival>(Listen(*transmission,
                                                          *addresseeOf,
                                                          own,
                                                          *phy,
                                                          Through(table, direction, own),
                                                          getNoise));
        }
        Simulator::ScheduleWithContext(
            phy->GetDevice()->GetNode()->GetId(),
            addressee.second + duration,
            [=]() {
                const auto fromChannel =
                    [&](const auto&, const auto& emission, auto& streams, double&) {
                        const auto found = delivered->find({PeekPointer(phy), &emission});
                        return found != delivered->end() && (streams = found->second).size() > 0;
                    };
                phy->Decode(
                    *transmission,
                    arrival ? std::move(*arrival)
                            : Listen(*transmission, *addresseeOf, own, *phy, fromChannel, getNoise),
                    duration);
            });
    }
    // A battery may run out by this, and so change the table.
    NoteRadiation(table, *transmission, duration);
}

} // namespace ns3
