// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-selection.h"

#include "bmm-zero-forcing.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{

Selection::Selection(State& state, uint64_t seed)
    : m_state(state),
      m_random(~seed),
      m_tried(state.values.size())
{
}

void
Selection::Adopt()
{
    m_earnings = m_state.network.weights.cwiseProduct(m_state.values);
}

void
Selection::EstimatePromise()
{
    if (m_promise.size() > 0)
    {
        return;
    }
    const Network& network = m_state.network;
    m_promise = network.weights;
    for (size_t b = 0; b < network.bands.size(); ++b)
    {
        const Band& band = network.bands[b];
        for (const auto& receiver : band.receivers)
        {
            const Range antennas = band.senders[receiver.sender].antennas;
            double amplitude = BlockOf(band.direct, receiver.rows, antennas).norm();
            for (const Range elements : network.surfaces)
            {
                // Phases align with one beam of the sender's, which gets a part of its antennas'
                // gain.
                amplitude += BlockOf(band.outgoing, elements, receiver.rows).norm() *
                             BlockOf(m_state.propagations[b].Forward(), elements, antennas).norm() *
                             0.8 / std::pow(antennas.size, 0.25);
            }
            const double snr = amplitude * amplitude;
            m_trace = std::min(m_trace, 0.01 / snr);
            m_promise[receiver.link] *= UsesSinr(network.objective) ? snr : std::log1p(snr);
        }
    }
    // One sender's best sum of SINRs serves one link, so no other has to come back. Their traces
    // would only make the climb stiff at a high SNR.
    if (network.objective == Objective::SUM_SINR && network.bands.size() == 1 &&
        network.bands[0].senders.size() == 1)
    {
        m_trace = 0;
    }
}

int
Selection::Trials() const
{
    const Network& network = m_state.network;
    const Index served = (m_earnings.array() >= OFF * m_earnings.mean()).count();
    // Under nulls, a sum of SINRs is linear in the powers: its best serves few links. At a high
    // SNR no climb finds out which, so each has to be tried.
    const bool favoursFew = network.objective == Objective::SUM_SINR && m_earnings.size() > 1;
    if (favoursFew)
    {
        return 8;
    }
    if (served > 16)
    {
        return 0; // another choice changes a few links, and so little of the sum
    }
    // Local optima abound where nulls cannot spare every stream, or surfaces feed each other. One
    // sender's max-min serves every link, so it has no choice to make.
    for (const auto& band : network.bands)
    {
        const bool chooses = band.senders.size() > 1 || !IsMinimum(network.objective);
        for (const auto& sender : band.senders)
        {
            if (!band.hops.empty() || (chooses && band.streams > sender.antennas.size))
            {
                return 8;
            }
        }
    }
    const bool uneven =
        m_earnings.minCoeff() < 0.4 * m_earnings.mean() && !IsMinimum(network.objective);
    return uneven ? 4 : 0;
}

bool
Selection::IsInOrder()
{
    const Network& network = m_state.network;
    for (const auto& band : network.bands)
    {
        for (const auto& off : band.receivers)
        {
            if (!IsOff(m_earnings, off.link))
            {
                continue;
            }
            EstimatePromise();
            Index streams = off.streams.size;
            for (const auto& on : band.receivers)
            {
                if (!IsOff(m_earnings, on.link))
                {
                    streams += on.streams.size;
                    if (m_promise[off.link] > 1.2 * m_promise[on.link])
                    {
                        return false;
                    }
                }
            }
            // At a high SNR, a sum rate is short of its best while antennas are to spare.
            if (network.objective == Objective::WSR &&
                streams <= band.senders[off.sender].antennas.size &&
                m_promise[off.link] > std::log(100.0))
            {
                return false;
            }
        }
    }
    return true;
}

Eigen::VectorXd
Selection::Everyone() const
{
    return m_state.network.weights.cwiseMax(1e-4);
}

Eigen::VectorXd
Selection::Drawn()
{
    const Network& network = m_state.network;
    Eigen::VectorXd shares = network.weights;
    if (IsMinimum(network.objective))
    {
        return shares;
    }
    EstimatePromise();
    const double contrast = 4 * m_random.Uniform();
    for (Index k = 0; k < shares.size(); ++k)
    {
        shares[k] *= std::pow(m_random.Uniform(), contrast);
    }
    shares = (shares / shares.maxCoeff()).cwiseMax(m_trace);
    if (++m_draws % 2 == 0)
    {
        return shares;
    }
    // Every other draw serves only links that nulls can keep apart, the promising ones more often.
    for (const auto& band : network.bands)
    {
        std::vector<std::pair<double, const Receiver*>> ranking;
        for (const auto& receiver : band.receivers)
        {
            ranking.emplace_back(-m_promise[receiver.link] * (0.3 + m_random.Uniform()), &receiver);
        }
        std::sort(ranking.begin(), ranking.end());
        const Index spared = m_random.Uniform() < 0.3 ? 1 : 0;
        Index streams = 0;
        for (const auto& [rank, receiver] : ranking)
        {
            // A sum of SINRs gains nothing from sharing one sender's power.
            const Index room = UsesSinr(network.objective) && band.senders.size() == 1
                                   ? 1
                                   : band.senders[receiver->sender].antennas.size - spared;
            const bool fits = streams == 0 || streams < room;
            shares[receiver->link] =
                fits ? std::max(network.weights[receiver->link], m_trace) : m_trace;
            streams += fits ? receiver->streams.size : 0;
        }
    }
    return shares;
}

std::optional<Eigen::VectorXd>
Selection::Exchanged()
{
    Eigen::VectorXd shares = Everyone();
    const Band* home = nullptr;
    Index in = 0;
    for (const auto& band : m_state.network.bands)
    {
        for (const auto& receiver : band.receivers)
        {
            const Index k = receiver.link;
            if (IsOff(m_earnings, k))
            {
                EstimatePromise();
                shares[k] = m_trace;
                if (!m_tried[k] && (!home || m_promise[k] > m_promise[in]))
                {
                    home = &band;
                    in = k;
                }
            }
        }
    }
    if (!home)
    {
        return std::nullopt;
    }
    m_tried[in] = true;
    // Zero-forcing tells cheaply which link the newcomer is most at odds with.
    shares[in] = 1;
    Index out = in;
    double best = -1;
    for (const auto& receiver : home->receivers)
    {
        const Index k = receiver.link;
        if (!IsOff(m_earnings, k))
        {
            const double share = std::exchange(shares[k], m_trace);
            ZeroForce(m_state, shares);
            out = m_state.Receive() > best ? k : out;
            best = std::max(best, m_state.objective);
            shares[k] = share;
        }
    }
    shares[out] *= out == in ? 1 : std::min(0.1, 1e3 * m_trace);
    return shares;
}

} // namespace ns3::bmm
