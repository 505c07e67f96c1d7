// SPDX-License-Identifier: GPL-2.0-only

#include "ris-outer-loop.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisOuterLoop");

namespace
{

/**
 * The time constant with which m_delivered forgets the past. It spans many updates of the
 * precoders, so that it averages over both fresh and outdated CSI.
 */
constexpr double MEMORY_SECONDS = 0.5;

/**
 * The back-off that meets the error target is used as long as its goodput is at least this fraction
 * of the best candidate's, and at least the goodput with no back-off. With channel estimation
 * errors, meeting a target of 10% costs up to about a fifth of the goodput.
 */
constexpr double LEAST_SHARE_OF_BEST = 0.75;

/// Once a candidate's error probability is below this, that of all larger back-offs is taken as 0.
constexpr double NEGLIGIBLE_ERROR = 1e-3;

double
Factor(double backoffDb)
{
    return std::pow(10.0, -backoffDb / 10);
}

} // namespace

double
RisOuterLoop::GetBackoff() const
{
    return Factor(m_chosenDb);
}

void
RisOuterLoop::Update(const Attempt& attempt,
                     double sinr,
                     bool decoded,
                     RisLinkModel& model,
                     double stepDb)
{
    NS_LOG_FUNCTION(this << sinr << decoded);
    if (stepDb == 0)
    {
        *this = {};
        return;
    }
    const double decay = std::exp(-(Simulator::Now() - m_updated).GetSeconds() / MEMORY_SECONDS);
    m_updated = Simulator::Now();
    static const auto factors = [] {
        auto all = CANDIDATES_DB;
        std::transform(all.begin(), all.end(), all.begin(), Factor);
        return all;
    }();
    double error = 1;
    for (size_t i = 0; i < CANDIDATES_DB.size(); ++i)
    {
        const RisBlockFormat format =
            model.Select(attempt.expectedSinr * factors[i], attempt.resourceBlocks, attempt.share);
        error = error > NEGLIGIBLE_ERROR && format.bytes > 0
                    ? model.GetErrorProbability(format, sinr)
                    : 0;
        m_delivered[i] = decay * m_delivered[i] +
                         (1 - error) * std::min<uint64_t>(format.bytes, attempt.waiting);
    }

    // The step sizes are such that increases and decreases balance at the target error rate. While
    // the back-off is capped, the measured SINR tells whether the uncapped one would have sufficed.
    const bool met = m_chosenDb == m_forTargetDb
                         ? decoded
                         : sinr >= attempt.expectedSinr * Factor(m_forTargetDb);
    const double target = model.GetTargetErrorRate();
    m_forTargetDb = std::clamp(m_forTargetDb + (met ? -stepDb * target / (1 - target) : stepDb),
                               0.0,
                               CANDIDATES_DB.back());
    Choose();
}

void
RisOuterLoop::Choose()
{
    const size_t above =
        std::lower_bound(CANDIDATES_DB.begin() + 1, CANDIDATES_DB.end(), m_forTargetDb) -
        CANDIDATES_DB.begin();
    const double part =
        (CANDIDATES_DB[above] - m_forTargetDb) / (CANDIDATES_DB[above] - CANDIDATES_DB[above - 1]);
    const double forTarget = part * m_delivered[above - 1] + (1 - part) * m_delivered[above];
    const auto best = std::max_element(m_delivered.begin(), m_delivered.end());
    const bool affordable =
        *best > 0 && forTarget >= std::max(m_delivered[0], LEAST_SHARE_OF_BEST * *best);
    m_chosenDb = affordable ? m_forTargetDb
                            : std::min(m_forTargetDb, CANDIDATES_DB[best - m_delivered.begin()]);
}

} // namespace ns3
