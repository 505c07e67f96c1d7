// SPDX-License-Identifier: GPL-2.0-only

#include "ris-switch.h"

#include "ris-sharing.h"

#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// Frames of ever different lengths would each add a mean.
constexpr size_t MOST_MEANS = 1000;

} // namespace

RisSwitch::RisSwitch(Ptr<RisSurface> surface)
    : m_surface(surface)
{
}

RisSwitch::~RisSwitch()
{
    // EventId::Cancel() would create a new simulator if this one has been destroyed.
    if (EventImpl* event = m_settling.PeekEventImpl())
    {
        event->Cancel();
    }
}

void
RisSwitch::Aim(const Pattern& pattern, Time switchingTime)
{
    const Time now = Simulator::Now();
    if (pattern != m_target)
    {
        m_old = now >= m_ready ? m_target : m_old;
        m_target = pattern;
        const bool changes = m_old && m_old != pattern && m_old->size() == pattern->size();
        m_ready = changes ? now + switchingTime : now;
    }
}

void
RisSwitch::Show(const Pattern& pattern)
{
    // A surface that has changed its size waits for the next design.
    if (pattern != m_surface->GetPattern() && pattern->size() == m_surface->GetNElements())
    {
        m_surface->Show(pattern);
        m_surface->m_reflectionsTrace(*pattern);
    }
}

void
RisSwitch::ShowTargetAt(Time time)
{
    m_settling.Cancel();
    m_waiting = {};
    if (time <= Simulator::Now())
    {
        return Show(m_target);
    }
    m_settling = Simulator::Schedule(time - Simulator::Now(), [this] {
        Show(m_target);
        if (const auto [pattern, switchingTime] = std::exchange(m_waiting, {}); pattern)
        {
            Switch(pattern, switchingTime);
        }
    });
}

void
RisSwitch::Switch(const Pattern& pattern, Time switchingTime)
{
    if (!m_settling.IsExpired() && m_ready >= Simulator::Now())
    {
        m_waiting = {pattern, switchingTime};
        return;
    }
    Aim(pattern, switchingTime);
    ShowTargetAt(m_ready);
}

void
RisSwitch::Serve(const Pattern& pattern, Time switchingTime, Time duration, double benefit)
{
    const Time now = Simulator::Now();
    const bool shared = IsHeld() && pattern == m_target;
    if (IsHeld() && !shared && !(now == m_heldSince && benefit > m_benefit))
    {
        // The holder's channel has been taken already, so a signal of no duration can have its own.
        if (duration.IsZero() && now > m_heldSince && benefit >= RIS_LEAST_BENEFIT)
        {
            Show(pattern);
            ShowTargetAt(std::max(m_ready, now + TimeStep(1)));
        }
        return;
    }
    Aim(pattern, switchingTime);
    m_ready = duration.IsZero() ? now : m_ready;
    if (benefit >= RIS_LEAST_BENEFIT)
    {
        m_heldSince = shared ? m_heldSince : now;
        m_heldUntil = std::max(now + duration, shared ? m_heldUntil : now);
        m_benefit = std::max(benefit, shared ? m_benefit : 0);
    }
    if (m_ready <= now)
    {
        return ShowTargetAt(now);
    }
    const double share = std::max(0.0, 1 - (m_ready - now).GetDouble() / duration.GetDouble());
    if (m_means.size() > MOST_MEANS)
    {
        ForgetMeans();
    }
    Pattern& mean = m_means[{m_old, m_target, share}];
    if (!mean)
    {
        mean = std::make_shared<Eigen::VectorXcd>((1 - share) * *m_old + share * *m_target);
    }
    Show(mean);
    ShowTargetAt(std::max(m_ready, now + duration));
}

bool
RisSwitch::IsHeld() const
{
    return Simulator::Now() < m_heldUntil;
}

std::shared_ptr<void>
RisSwitch::Peek(const Pattern& pattern)
{
    const Pattern before = m_surface->GetPattern();
    if (pattern == before || pattern->size() != before->size())
    {
        return nullptr;
    }
    m_surface->Show(pattern);
    return {nullptr, [surface = m_surface, before](void*) { surface->Show(before); }};
}

void
RisSwitch::ForgetMeans()
{
    m_means.clear();
}

} // namespace ns3
