// SPDX-License-Identifier: GPL-2.0-only

#include "ris-pilot-sounder.h"

#include "../../common/ris-random.h"
#include "../ris-seed-labels.h"
#include "ris-cascades.h"
#include "ris-pilot-code.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <numeric>

namespace ns3
{

namespace
{

/// Fewer pilots of a code than this, under one channel, are quicker to compute one by one.
constexpr bmm::Index LEAST_ENCODED = 8;

} // namespace

RisPilotSounder::RisPilotSounder(Setup setup)
    : RisSounder(std::move(setup)),
      m_network(GetSetup().scene->GetObject<RisNetwork>()),
      m_pilots(GetSetup().builder->DescribePilots(GetSetup().pilotPower)),
      m_channel{GetLayout().surfaces, {}}
{
}

bool
RisPilotSounder::HasPilots() const
{
    return true;
}

bmm::Index
RisPilotSounder::CountPatternsLeft() const
{
    // A sounding has to end before its period does, even after the longest wait for a slot.
    const int64_t period = GetSetup().period.GetTimeStep();
    const int64_t slot = m_network->GetSlotTime().GetTimeStep();
    const int64_t time = period - (slot - std::gcd(period, slot));
    const int64_t symbols = std::max<int64_t>(time * RisNetwork::SYMBOLS_PER_SLOT - 1, 0) / slot;
    return symbols / m_pilots.symbols - m_patternsSent;
}

const Eigen::VectorXd&
RisPilotSounder::GetPilotNoise(size_t resource) const
{
    return m_pilots.noise.at(resource);
}

void
RisPilotSounder::SendPilots(const bmm::Matrix& patterns, OnPilots then)
{
    const auto shown = std::make_shared<const bmm::Matrix>(Realize(patterns));
    Send({shown->cols(),
          [shown](bmm::Index i) { return bmm::Vector(shown->col(i)); },
          nullptr,
          std::move(then)});
}

void
RisPilotSounder::SendCode(std::shared_ptr<const RisPilotCode> code, OnPilots then)
{
    Send({code->Count(),
          [code](bmm::Index i) { return code->GetPattern(i); },
          code,
          std::move(then)});
}

void
RisPilotSounder::MeasurePowers(const bmm::Matrix& patterns, OnPowers then)
{
    SendPilots(patterns, [this, then = std::move(then)](const std::vector<bmm::Matrix>& received) {
        Eigen::MatrixXd powers(0, received[0].cols());
        for (size_t r = 0; r < received.size(); ++r)
        {
            const bmm::Resource& resource = GetLayout().resources[r];
            const Eigen::MatrixXd gains = received[r].cwiseAbs2();
            for (size_t k = 0; k < resource.links.size(); ++k)
            {
                const bmm::Link& link = resource.links[k];
                powers.conservativeResize(powers.rows() + 1, Eigen::NoChange);
                powers.bottomRows(1) =
                    gains(RisListRows(resource, k, link.transmitter), Eigen::all).colwise().mean() *
                    (resource.transmitters[link.transmitter].power / link.noise);
            }
        }
        then(powers);
    });
}

void
RisPilotSounder::Send(Burst burst)
{
    BeginMeasurement();
    if (burst.count > CountPatternsLeft())
    {
        RisFail("the estimator asks for " + std::to_string(burst.count) +
                " more patterns, but only " + std::to_string(CountPatternsLeft()) +
                " fit into its period; use a larger group or a longer period");
    }
    for (const bmm::Resource& resource : GetLayout().resources)
    {
        burst.received.emplace_back(resource.direct.size(), burst.count);
    }
    m_burst = std::move(burst);
    if (!m_start)
    {
        m_start = m_network->PauseData();
    }
    ScheduleSymbol();
}

void
RisPilotSounder::ScheduleSymbol()
{
    const int64_t offset = m_patternsSent * m_pilots.symbols *
                           m_network->GetSlotTime().GetTimeStep() / RisNetwork::SYMBOLS_PER_SLOT;
    Simulator::Schedule(*m_start + TimeStep(offset) - Simulator::Now(), [weak = weak_from_this()] {
        if (const auto self = weak.lock())
        {
            static_cast<RisPilotSounder&>(*self).OnSymbol();
        }
    });
}

bool
RisPilotSounder::HasChannelChanged()
{
    // Asking the hops costs more than all else in a symbol. If nothing moves, they can have changed
    // only in a new interval or by another event.
    const std::pair now(Simulator::GetEventCount(),
                        Simulator::Now().GetTimeStep() /
                            GetSetup().scene->GetCoherenceTime().GetTimeStep());
    const auto [event, interval] = std::exchange(m_lastSymbol, now);
    if (!m_channel.resources.empty() && !m_moves && now == std::pair(event + 1, interval))
    {
        return false;
    }
    m_moves = GetSetup().builder->HasMovingArrays();
    const uint64_t revision = GetSetup().builder->GetHopRevision();
    return std::exchange(m_revision, revision) != revision || m_channel.resources.empty();
}

void
RisPilotSounder::OnSymbol()
{
    if (m_burst->sent == m_burst->count)
    {
        Propagate();
        Burst burst = *std::exchange(m_burst, std::nullopt);
        AddNoise(burst.received);
        return Run([&burst] { burst.then(burst.received); });
    }
    if (HasChannelChanged())
    {
        Propagate();
        m_channel.resources = GetSetup().builder->MeasureHops();
        if (!FitsLayout(m_channel.resources))
        {
            return End(std::nullopt);
        }
    }
    Show([getPattern = m_burst->getPattern, index = m_burst->sent] { return getPattern(index); });
    for (const Ptr<RisPhy>& sender : m_pilots.senders)
    {
        sender->m_radiatedJoules += m_pilots.joules;
    }
    ++m_burst->sent;
    ++m_patternsSent;
    ScheduleSymbol();
}

void
RisPilotSounder::Propagate()
{
    const bmm::Range fresh{m_burst->computed, m_burst->sent - m_burst->computed};
    m_burst->computed = m_burst->sent;
    const auto& resources = m_channel.resources;
    if (const auto& code = m_burst->code; code && fresh.size >= LEAST_ENCODED)
    {
        for (size_t r = 0; r < resources.size(); ++r)
        {
            const bmm::Matrix all =
                code->Encode(code->ToComponents(RisGetCoefficients(resources[r], GetGroups())));
            bmm::ColumnsOf(m_burst->received[r], fresh) = bmm::ColumnsOf(all, fresh);
        }
        return;
    }
    for (bmm::Index i = fresh.first; i < fresh.first + fresh.size; ++i)
    {
        const bmm::Vector theta = GetGroups().Expand(m_burst->getPattern(i));
        for (size_t r = 0; r < resources.size(); ++r)
        {
            m_burst->received[r].col(i) =
                RisAsColumn(bmm::Channel(m_channel, bmm::Index(r), theta));
        }
    }
}

void
RisPilotSounder::AddNoise(std::vector<bmm::Matrix>& received) const
{
    const uint64_t seed =
        RisDeriveSeed(RisDeriveSeed(GetSetup().options.seed, RIS_PILOT_NOISE_SEED_LABEL),
                      m_patternsSent);
    for (size_t r = 0; r < received.size(); ++r)
    {
        const Eigen::VectorXd amplitudes = m_pilots.noise[r].cwiseSqrt();
        received[r] +=
            amplitudes.asDiagonal() *
            RisGaussianMatrix(received[r].rows(), received[r].cols(), RisDeriveSeed(seed, r));
    }
}

void
RisPilotSounder::End(std::optional<Outcome> outcome)
{
    if (m_start)
    {
        m_network->ResumeData();
    }
    RisSounder::End(std::move(outcome));
}

} // namespace ns3
