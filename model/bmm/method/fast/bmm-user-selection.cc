// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-user-selection.h"

#include "../bmm-zero-forcing.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{

UserSelection::UserSelection(State& state, uint64_t seed)
    : m_state(state),
      m_random(~seed),
      m_tried(state.values.size())
{
}

void
UserSelection::Adopt()
{
    m_earnings = m_state.problem.weights.cwiseProduct(m_state.values);
}

void
UserSelection::EstimatePromise()
{
    if (m_promise.size() > 0)
    {
        return;
    }
    const NormalizedProblem& problem = m_state.problem;
    m_promise = problem.weights;
    for (size_t b = 0; b < problem.resources.size(); ++b)
    {
        const NormalizedResource& resource = problem.resources[b];
        for (const auto& link : resource.links)
        {
            const Range antennas = resource.transmitters[link.transmitter].antennas;
            double amplitude = BlockOf(resource.direct, link.rows, antennas).norm();
            for (const Range elements : problem.surfaces)
            {
                // Phases align with one beam of the transmitter's, which gets a part of its
                // antennas' gain.
                amplitude += BlockOf(resource.outgoing, elements, link.rows).norm() *
                             BlockOf(m_state.channels[b].Forward(), elements, antennas).norm() *
                             0.8 / std::pow(antennas.size, 0.25);
            }
            const double snr = amplitude * amplitude;
            m_trace = std::min(m_trace, 0.01 / snr);
            m_promise[link.index] *= UsesSinr(problem.objective) ? snr : std::log1p(snr);
        }
    }
    // One transmitter's best sum of SINRs serves one link, so no other has to come back. Their
    // traces would only make the climb stiff at a high SNR.
    if (problem.objective == Objective::SUM_SINR && problem.resources.size() == 1 &&
        problem.resources[0].transmitters.size() == 1)
    {
        m_trace = 0;
    }
}

int
UserSelection::Trials() const
{
    const NormalizedProblem& problem = m_state.problem;
    const Index served = (m_earnings.array() >= OFF * m_earnings.mean()).count();
    // Under nulls, a sum of SINRs is linear in the powers: its best serves few links. At a high
    // SNR no climb finds out which, so each has to be tried.
    const bool favoursFew = problem.objective == Objective::SUM_SINR && m_earnings.size() > 1;
    if (favoursFew)
    {
        return 8;
    }
    if (served > 16)
    {
        return 0; // another choice changes a few links, and so little of the sum
    }
    // Local optima abound where nulls cannot spare every stream, or surfaces feed each other. One
    // transmitter's max-min serves every link, so it has no choice to make.
    for (const auto& resource : problem.resources)
    {
        const bool chooses = resource.transmitters.size() > 1 || !IsMinimum(problem.objective);
        for (const auto& transmitter : resource.transmitters)
        {
            if (!resource.hops.empty() || (chooses && resource.streams > transmitter.antennas.size))
            {
                return 8;
            }
        }
    }
    const bool uneven =
        m_earnings.minCoeff() < 0.4 * m_earnings.mean() && !IsMinimum(problem.objective);
    return uneven ? 4 : 0;
}

bool
UserSelection::IsInOrder()
{
    const NormalizedProblem& problem = m_state.problem;
    for (const auto& resource : problem.resources)
    {
        for (const auto& off : resource.links)
        {
            if (!IsOff(m_earnings, off.index))
            {
                continue;
            }
            EstimatePromise();
            Index streams = off.streams.size;
            for (const auto& on : resource.links)
            {
                if (!IsOff(m_earnings, on.index))
                {
                    streams += on.streams.size;
                    if (m_promise[off.index] > 1.2 * m_promise[on.index])
                    {
                        return false;
                    }
                }
            }
            // At a high SNR, a sum rate is short of its best while antennas are to spare.
            if (problem.objective == Objective::WSR &&
                streams <= resource.transmitters[off.transmitter].antennas.size &&
                m_promise[off.index] > std::log(100.0))
            {
                return false;
            }
        }
    }
    return true;
}

Eigen::VectorXd
UserSelection::Everyone() const
{
    return m_state.problem.weights.cwiseMax(1e-4);
}

Eigen::VectorXd
UserSelection::Drawn()
{
    const NormalizedProblem& problem = m_state.problem;
    Eigen::VectorXd shares = problem.weights;
    if (IsMinimum(problem.objective))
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
    for (const auto& resource : problem.resources)
    {
        std::vector<std::pair<double, const NormalizedLink*>> ranking;
        for (const auto& link : resource.links)
        {
            ranking.emplace_back(-m_promise[link.index] * (0.3 + m_random.Uniform()), &link);
        }
        std::sort(ranking.begin(), ranking.end());
        const Index spared = m_random.Uniform() < 0.3 ? 1 : 0;
        Index streams = 0;
        for (const auto& [rank, link] : ranking)
        {
            // A sum of SINRs gains nothing from sharing one transmitter's power.
            const Index room =
                UsesSinr(problem.objective) && resource.transmitters.size() == 1
                    ? 1
                    : resource.transmitters[link->transmitter].antennas.size - spared;
            const bool fits = streams == 0 || streams < room;
            shares[link->index] = fits ? std::max(problem.weights[link->index], m_trace) : m_trace;
            streams += fits ? link->streams.size : 0;
        }
    }
    return shares;
}

std::optional<Eigen::VectorXd>
UserSelection::Exchanged()
{
    Eigen::VectorXd shares = Everyone();
    const NormalizedResource* home = nullptr;
    Index in = 0;
    for (const auto& resource : m_state.problem.resources)
    {
        for (const auto& link : resource.links)
        {
            const Index k = link.index;
            if (IsOff(m_earnings, k))
            {
                EstimatePromise();
                shares[k] = m_trace;
                if (!m_tried[k] && (!home || m_promise[k] > m_promise[in]))
                {
                    home = &resource;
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
    for (const auto& link : home->links)
    {
        const Index k = link.index;
        if (!IsOff(m_earnings, k))
        {
            const double share = std::exchange(shares[k], m_trace);
            ZeroForce(m_state, shares);
            out = m_state.UpdateLinks() > best ? k : out;
            best = std::max(best, m_state.objective);
            shares[k] = share;
        }
    }
    shares[out] *= out == in ? 1 : std::min(0.1, 1e3 * m_trace);
    return shares;
}

} // namespace ns3::bmm
