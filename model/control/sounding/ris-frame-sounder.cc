// SPDX-License-Identifier: GPL-2.0-only

#include "ris-frame-sounder.h"

#include "../../common/ris-random.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// A receiver averages a power over this many known samples, as many as Wi-Fi's L-LTF has.
constexpr double SAMPLES_PER_REPORT = 128;

constexpr int64_t REFERENCE_PERIOD_MS = 1;

/// Newer ns-3 releases take a signal's channel when it arrives. In this time it goes 1.5 km.
constexpr int64_t SIGNAL_ARRIVAL_US = 5;

RisSignalWatch::Devices
DevicesOf(const RisStockLink& link)
{
    return {PeekPointer(link.from.device), PeekPointer(link.to.device)};
}

[[noreturn]] void
RefusePilots()
{
    RisFail("stock devices send no pilots to a surface, and report only powers; set the "
            "controller's Csi to blind or given");
}

} // namespace

RisFrameSounder::RisFrameSounder(Setup setup, std::shared_ptr<RisSignalWatch> watch)
    : RisSounder(std::move(setup)),
      m_watch(std::move(watch))
{
    const int64_t period = GetSetup().period.GetTimeStep();
    m_end = TimeStep((Simulator::Now().GetTimeStep() / period + 1) * period - 1);
    const std::vector<RisStockLink>& links = GetSetup().builder->GetStock().GetLinks();
    for (size_t link = 0; link < links.size(); ++link)
    {
        if (!m_watch->Watch(links[link].from.device, links[link].to.device))
        {
            m_unwatched.push_back(link);
        }
    }
}

bool
RisFrameSounder::HasPilots() const
{
    return false;
}

// That depends on the traffic. Patterns that get no frame before the period ends are left out.
bmm::Index
RisFrameSounder::CountPatternsLeft() const
{
    return Simulator::Now() < m_end ? std::numeric_limits<int32_t>::max() : 0;
}

const Eigen::VectorXd&
RisFrameSounder::GetPilotNoise(size_t) const
{
    RefusePilots();
}

void
RisFrameSounder::SendPilots(const bmm::Matrix&, OnPilots)
{
    RefusePilots();
}

void
RisFrameSounder::SendCode(std::shared_ptr<const RisPilotCode>, OnPilots)
{
    RefusePilots();
}

void
RisFrameSounder::ScheduleForMeasurement(Time delay, void (RisFrameSounder::*action)())
{
    Simulator::Schedule(delay, [weak = weak_from_this(), action, number = m_measurements] {
        const auto self = std::static_pointer_cast<RisFrameSounder>(weak.lock());
        if (self && self->m_measurements == number)
        {
            ((*self).*action)();
        }
    });
}

void
RisFrameSounder::MeasurePowers(const bmm::Matrix& patterns, OnPowers then)
{
    BeginMeasurement();
    m_patterns = Realize(patterns);
    m_powers.setConstant(bmm::Index(GetLayout().resources.size()), patterns.cols(), NAN);
    m_then = std::move(then);
    m_shown = 0;
    m_lastSignal.reset();
    m_watch->listener = [weak = weak_from_this()](const RisSignalWatch::Devices& devices,
                                                  const auto&) {
        const auto self = std::static_pointer_cast<RisFrameSounder>(weak.lock());
        for (size_t link = 0; self && link < self->GetLayout().resources.size(); ++link)
        {
            if (DevicesOf(self->GetSetup().builder->GetStock().GetLinks()[link]) == devices)
            {
                self->OnSignal(link);
            }
        }
    };
    ScheduleForMeasurement(patterns.cols() > 0 ? Max(m_end - Simulator::Now(), Time()) : Time(),
                           &RisFrameSounder::Report);
    if (!m_unwatched.empty())
    {
        // A subframe that begins on the full millisecond has to find its pattern in place.
        const int64_t period = MilliSeconds(REFERENCE_PERIOD_MS).GetTimeStep();
        ScheduleForMeasurement(TimeStep(period - 1 - Simulator::Now().GetTimeStep() % period),
                               &RisFrameSounder::OnReferenceSignal);
    }
}

void
RisFrameSounder::OnReferenceSignal()
{
    for (const size_t link : m_unwatched)
    {
        OnSignal(link);
    }
    ScheduleForMeasurement(MilliSeconds(REFERENCE_PERIOD_MS), &RisFrameSounder::OnReferenceSignal);
}

void
RisFrameSounder::OnSignal(size_t link)
{
    if (m_lastSignal != Simulator::Now())
    {
        if (m_shown == m_patterns.cols())
        {
            return;
        }
        m_lastSignal = Simulator::Now();
        Show([pattern = bmm::Vector(m_patterns.col(m_shown++))] { return pattern; });
        if (m_shown == m_patterns.cols())
        {
            // The last pattern stays until its signal has met the channel.
            ScheduleForMeasurement(MicroSeconds(SIGNAL_ARRIVAL_US), &RisFrameSounder::Report);
        }
    }
    const RisStockResources& stock = GetSetup().builder->GetStock();
    const bmm::Problem channel{GetLayout().surfaces, {stock.Measure(link)}};
    const bmm::Vector theta = GetGroups().Expand(m_patterns.col(m_shown - 1));
    if (channel.resources[0].toSurfaces.rows() != theta.size())
    {
        return; // a surface has changed its size
    }
    const bmm::Matrix gains = bmm::Channel(channel, 0, theta);
    const RisStockLink& own = stock.GetLinks()[link];
    const double snr = gains.squaredNorm() / double(gains.size()) * own.power / own.noise;
    const uint64_t seed =
        RisDeriveSeed(RisDeriveSeed(GetSetup().options.seed, Simulator::Now().GetTimeStep()), link);
    const bmm::Complex noise = RisGaussianMatrix(1, 1, seed)(0) / std::sqrt(SAMPLES_PER_REPORT);
    // A signal below the noise is not detected, and all that is known of it is that.
    m_powers(bmm::Index(link), m_shown - 1) = std::max(1.0, std::norm(std::sqrt(snr) + noise));
}

void
RisFrameSounder::Report()
{
    ++m_measurements;
    m_watch->listener = nullptr;
    Run([then = std::move(m_then), powers = m_powers] { then(powers); });
}

} // namespace ns3
