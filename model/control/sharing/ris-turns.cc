// SPDX-License-Identifier: GPL-2.0-only

#include "ris-turns.h"

#include "../../bmm/system/bmm-surface-order.h"
#include "../../channel/ris-scene-state.h"
#include "ris-sharing.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <numeric>

namespace ns3
{

std::vector<size_t>
RisTurnPlan::ListUsers() const
{
    std::vector<size_t> all(users.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

std::vector<size_t>
RisTurnPlan::ListTurns(size_t surface, const std::vector<size_t>& among) const
{
    std::set<size_t> all;
    std::set<size_t> benefiting;
    for (const size_t user : among)
    {
        all.insert(users[user].turn);
        if (benefits(user, surface) >= RIS_LEAST_BENEFIT)
        {
            benefiting.insert(users[user].turn);
        }
    }
    const std::set<size_t>& chosen = benefiting.empty() ? all : benefiting;
    return {chosen.begin(), chosen.end()};
}

bmm::Vector
RisTurnPlan::Merge(size_t surface, const std::vector<size_t>& among) const
{
    std::vector<bmm::Vector> own;
    for (const size_t turn : ListTurns(surface, among))
    {
        own.emplace_back(bmm::RowsOf(patterns[turn], bmm::ElementRanges(surfaces)[surface]));
    }
    return RisMergePatterns(surfaces[surface], own);
}

bmm::Vector
RisTurnPlan::MergeAll() const
{
    bmm::Vector theta(bmm::CountElements(surfaces));
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        bmm::RowsOf(theta, bmm::ElementRanges(surfaces)[s]) = Merge(s, ListUsers());
    }
    return theta;
}

RisTurns::RisTurns(RisScene& scene)
    : m_scene(scene),
      m_watch(std::make_shared<RisSignalWatch>())
{
    m_watch->listener = [this](const auto& devices, const auto& signal) {
        OnTransmission(devices, signal);
    };
}

void
RisTurns::Follow(std::shared_ptr<const RisTurnPlan> plan, const Settings& settings)
{
    const bool same = m_plan && m_plan->users == plan->users &&
                      m_plan->surfaces.size() == plan->surfaces.size() &&
                      m_plan->patterns.size() == plan->patterns.size() &&
                      m_plan->patterns[0].size() == plan->patterns[0].size() &&
                      m_plan->patterns == plan->patterns;
    m_plan = std::move(plan);
    m_settings = settings;
    if (settings.bySignal && !WatchUsers())
    {
        RisWarn("Sharing is turns, but not all of the devices tell whom a signal is for, so the "
                "surfaces follow a fixed schedule; set Sharing to schedule, as LTE needs");
        m_settings.bySignal = false;
    }
    if (!m_settings.bySignal && m_plan->patterns.size() > 1 &&
        m_settings.switchingTime >= m_settings.turnDuration)
    {
        RisWarn("SwitchingTime is not shorter than TurnDuration, so turns are over before their "
                "patterns are shown; make the turns longer");
    }
    if (!same)
    {
        Prepare();
    }
    if (!m_settings.bySignal)
    {
        ShowScheduled();
        ScheduleNextTurn();
        return;
    }
    for (size_t s = 0; s < m_plan->surfaces.size() && !same; ++s)
    {
        if (!m_switches[s]->IsHeld())
        {
            m_switches[s]->Switch(
                std::make_shared<bmm::Vector>(m_plan->Merge(s, m_plan->ListUsers())),
                m_settings.switchingTime);
        }
    }
}

bool
RisTurns::WatchUsers()
{
    bool all = true;
    for (const RisTurnPlan::User& user : m_plan->users)
    {
        const auto& [a, b] = user.devices;
        all = m_watch->Watch(a, b) && all;
        all = m_watch->Watch(b, a) && all;
    }
    return all;
}

void
RisTurns::Prepare()
{
    const std::vector<bmm::Range> ranges = bmm::ElementRanges(m_plan->surfaces);
    while (m_switches.size() < ranges.size())
    {
        m_switches.push_back(std::make_unique<RisSwitch>(m_scene.GetSurfaces()[m_switches.size()]));
    }
    for (const auto& one : m_switches)
    {
        one->ForgetMeans();
    }
    m_patterns.clear();
    for (const bmm::Vector& theta : m_plan->patterns)
    {
        auto& bySurface = m_patterns.emplace_back();
        for (const bmm::Range range : ranges)
        {
            bySurface.push_back(std::make_shared<bmm::Vector>(bmm::RowsOf(theta, range)));
        }
    }
    m_requests.clear();
    m_userOf.clear();
    m_broadcasts.clear();
    for (size_t user = 0; user < m_plan->users.size(); ++user)
    {
        const auto& [a, b] = m_plan->users[user].devices;
        m_userOf[{PeekPointer(a), PeekPointer(b)}] = user;
        m_userOf[{PeekPointer(b), PeekPointer(a)}] = user;
        m_requests.push_back(MakeRequest({user}));
    }
    RisSceneState::Of(m_scene).showPatternsFor = [weak = weak_from_this()](const auto& a,
                                                                           const auto& b) {
        const auto self = weak.lock();
        return self ? self->Peek(a, b) : nullptr;
    };
}

RisTurns::Request
RisTurns::MakeRequest(const std::vector<size_t>& users) const
{
    Request request;
    for (size_t s = 0; s < m_plan->surfaces.size(); ++s)
    {
        const std::vector<size_t> turns = m_plan->ListTurns(s, users);
        request.patterns.push_back(turns.size() == 1
                                       ? m_patterns[turns[0]][s]
                                       : std::make_shared<bmm::Vector>(m_plan->Merge(s, users)));
        double& benefit = request.benefits.emplace_back();
        for (const size_t user : users)
        {
            benefit = std::max(benefit, m_plan->benefits(user, s));
        }
    }
    return request;
}

void
RisTurns::OnTransmission(const Devices& devices, const RisDeviceAdapter::Transmission& signal)
{
    const auto user = m_userOf.find(devices);
    if (!m_settings.bySignal || user == m_userOf.end())
    {
        return; // the two are no longer attached
    }
    if (signal.broadcast && !m_broadcasts.count(devices.first))
    {
        std::vector<size_t> users;
        for (const auto& [ends, number] : m_userOf)
        {
            if (ends.first == devices.first)
            {
                users.push_back(number);
            }
        }
        m_broadcasts[devices.first] = MakeRequest(users);
    }
    if (!signal.broadcast && !signal.duration.IsZero())
    {
        WarnIfSentTogether(devices, m_plan->users[user->second].turn);
    }
    const Request& request =
        signal.broadcast ? m_broadcasts[devices.first] : m_requests[user->second];
    for (size_t s = 0; s < request.patterns.size(); ++s)
    {
        // Switching for a signal that needs no surface would cost the next one its time.
        if (!m_settings.switchingTime.IsZero() && request.benefits[s] < RIS_LEAST_BENEFIT &&
            m_plan->benefits.col(s).maxCoeff() >= RIS_LEAST_BENEFIT)
        {
            continue;
        }
        m_switches[s]->Serve(request.patterns[s],
                             m_settings.switchingTime,
                             signal.duration,
                             request.benefits[s]);
    }
}

void
RisTurns::WarnIfSentTogether(const Devices& devices, size_t turn)
{
    const std::pair now(Simulator::Now(), turn);
    const auto [last, isFirst] = m_lastSent.try_emplace(devices.first, now);
    if (!isFirst && last->second.first == now.first && last->second.second != turn)
    {
        RisWarn("Sharing is turns, but a device sends to several users at once, and a surface has "
                "the pattern of only one; use a TDMA scheduler, or set Sharing to joint");
    }
    last->second = now;
}

void
RisTurns::ShowScheduled()
{
    const int64_t count = Simulator::Now().GetTimeStep() / m_settings.turnDuration.GetTimeStep();
    for (size_t s = 0; s < m_plan->surfaces.size(); ++s)
    {
        const std::vector<size_t> turns = m_plan->ListTurns(s, m_plan->ListUsers());
        m_switches[s]->Switch(m_patterns[turns[count % turns.size()]][s], m_settings.switchingTime);
    }
}

void
RisTurns::ScheduleNextTurn()
{
    if (std::exchange(m_turnIsScheduled, true))
    {
        return;
    }
    const int64_t length = m_settings.turnDuration.GetTimeStep();
    Simulator::Schedule(TimeStep(length - Simulator::Now().GetTimeStep() % length),
                        [weak = weak_from_this()] {
                            if (const auto self = weak.lock())
                            {
                                self->m_turnIsScheduled = false;
                                if (!self->m_settings.bySignal)
                                {
                                    self->ShowScheduled();
                                    self->ScheduleNextTurn();
                                }
                            }
                        });
}

std::shared_ptr<void>
RisTurns::Peek(const Ptr<Node>& a, const Ptr<Node>& b)
{
    const auto& users = m_plan->users;
    const auto user = std::find_if(users.begin(), users.end(), [&](const RisTurnPlan::User& one) {
        return one.nodes == std::array{a, b} || one.nodes == std::array{b, a};
    });
    const auto shown = std::make_shared<std::vector<std::shared_ptr<void>>>();
    for (size_t s = 0; user != users.end() && s < m_plan->surfaces.size(); ++s)
    {
        shown->push_back(m_switches[s]->Peek(m_patterns[user->turn][s]));
    }
    return shown;
}

} // namespace ns3
