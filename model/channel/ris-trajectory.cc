// SPDX-License-Identifier: GPL-2.0-only

#include "ris-trajectory.h"

#include "ns3/boolean.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/ris-error.h"
#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <map>

namespace ns3
{

namespace
{

/// A position that differs from the extrapolated one by more than this, in metres, is a jump.
constexpr double LEAST_JUMP = 1e-6;

/// A horizontal speed below this fraction of the total speed is rounding error, and
/// sets no heading.
constexpr double LEAST_LEVEL_SHARE = 1e-6;

struct Trajectories : std::map<Ptr<MobilityModel>, std::shared_ptr<RisTrajectory>>
{
};

} // namespace

const RisTrajectory&
RisTrajectory::Of(Ptr<MobilityModel> mobility)
{
    auto& trajectory = (*SimulationSingleton<Trajectories>::Get())[mobility];
    if (!trajectory)
    {
        trajectory = std::make_shared<RisTrajectory>();
        trajectory->Append(*mobility);
        Leg& first = trajectory->m_legs[0];
        first.position -= first.velocity * first.start.GetSeconds();
        first.start = Time();
        if (BooleanValue lazy; mobility->GetAttributeFailSafe("LazyNotify", lazy) && lazy.Get())
        {
            trajectory->m_typeWithoutCourseChange = mobility->GetInstanceTypeId().GetName();
        }
        mobility->TraceConnectWithoutContext("CourseChange",
                                             MakeBoundCallback(&OnCourseChange, trajectory));
    }
    else if (RisToEigen(mobility->GetVelocity()) != trajectory->m_legs.back().velocity)
    {
        trajectory->Append(*mobility);
        trajectory->m_typeWithoutCourseChange = mobility->GetInstanceTypeId().GetName();
    }
    return *trajectory;
}

bool
RisTrajectory::IsComplete() const
{
    return m_typeWithoutCourseChange.empty();
}

void
RisTrajectory::WarnIfIncomplete() const
{
    if (!IsComplete())
    {
        RisWarn("a " + m_typeWithoutCourseChange +
                " does not announce each change of its velocity, so the phases of "
                "the Doppler fading depend on when the channel is asked for; use waypoints without "
                "LazyNotify");
    }
}

void
RisTrajectory::RecordAllNodes()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto mobility = (*node)->GetObject<MobilityModel>())
        {
            Of(mobility);
        }
    }
}

void
RisTrajectory::OnCourseChange(std::shared_ptr<RisTrajectory> self,
                              Ptr<const MobilityModel> mobility)
{
    const Time now = Simulator::Now();
    if ((RisToEigen(mobility->GetPosition()) - self->GetPosition(now)).norm() > LEAST_JUMP)
    {
        self->m_lastJump = now;
    }
    else if (RisToEigen(mobility->GetVelocity()) == self->m_legs.back().velocity)
    {
        return;
    }
    self->Append(*mobility);
}

void
RisTrajectory::Append(const MobilityModel& mobility)
{
    const Leg leg{Simulator::Now(),
                  RisToEigen(mobility.GetPosition()),
                  RisToEigen(mobility.GetVelocity())};
    while (!m_legs.empty() && m_legs.back().start >= leg.start)
    {
        m_legs.pop_back();
    }
    m_legs.push_back(leg);
    if (const Eigen::Vector3d level(leg.velocity.x(), leg.velocity.y(), 0);
        level.norm() > LEAST_LEVEL_SHARE * leg.velocity.norm())
    {
        m_heading = level.normalized();
    }
}

std::vector<RisTrajectory::Leg>::const_iterator
RisTrajectory::FindLeg(Time time) const
{
    return std::partition_point(m_legs.begin() + 1,
                                m_legs.end(),
                                [&time](const Leg& leg) { return leg.start <= time; }) -
           1;
}

Eigen::Vector3d
RisTrajectory::GetPosition(Time time) const
{
    const auto leg = FindLeg(time);
    return leg->position + leg->velocity * (time - leg->start).GetSeconds();
}

Time
RisTrajectory::GetLastChange() const
{
    return m_legs.back().start;
}

Time
RisTrajectory::GetLastJump() const
{
    return m_lastJump;
}

Eigen::Vector3d
RisTrajectory::GetHeading() const
{
    return m_heading;
}

double
RisTrajectory::GetRelativeTravel(const RisTrajectory& other, Time from, Time to) const
{
    double travel = 0;
    while (from < to)
    {
        const auto own = FindLeg(from);
        const auto theirs = other.FindLeg(from);
        Time until = to;
        until = own + 1 == m_legs.end() ? until : Min(until, own[1].start);
        until = theirs + 1 == other.m_legs.end() ? until : Min(until, theirs[1].start);
        travel += (own->velocity - theirs->velocity).norm() * (until - from).GetSeconds();
        from = until;
    }
    return travel;
}

RisAperture
RisHeldSince(const RisAperture& present, Time start)
{
    RisAperture held = present;
    if (RisMoves(*present.mobility))
    {
        const RisTrajectory& trajectory = RisTrajectory::Of(present.mobility);
        held.centre = trajectory.GetPosition(Max(start, trajectory.GetLastChange()));
    }
    return held;
}

} // namespace ns3
