// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TRAJECTORY_H
#define RIS_TRAJECTORY_H

#include "ris-aperture.h"

#include "ns3/nstime.h"

#include <memory>
#include <vector>

namespace ns3
{

/**
 * The past positions of a mobility model, recorded from its CourseChange trace. A mobility model
 * reports only its present state. Without this record, the channel would depend on the instants at
 * which it was queried, and not on the time alone.
 */
class RisTrajectory
{
  public:
    /// The model's trajectory in this simulation. Recording starts at the first call; for earlier
    /// times, the model is assumed to have moved with the velocity that it has at that call.
    static const RisTrajectory& Of(Ptr<MobilityModel> mobility);

    /// Starts to record the trajectories of all nodes that have a mobility model.
    static void RecordAllNodes();

    Eigen::Vector3d GetPosition(Time time) const;

    /// The time of the last change of velocity or jump in position.
    Time GetLastChange() const;

    /// The time of the last jump in position, as by SetPosition; 0 if there has been none.
    Time GetLastJump() const;

    /// The unit vector of the last horizontal direction of travel; +x if there is none yet.
    Eigen::Vector3d GetHeading() const;

    /// The integral, in metres, of the speed relative to `other` between two times.
    double GetRelativeTravel(const RisTrajectory& other, Time from, Time to) const;

    /// False if the model can change its velocity without firing CourseChange at that time. Its
    /// past is then known only from the instants at which it was queried.
    bool IsComplete() const;

    void WarnIfIncomplete() const;

  private:
    /// A segment of constant velocity, which lasts until the next one starts.
    struct Leg
    {
        Time start;
        Eigen::Vector3d position;
        Eigen::Vector3d velocity;
    };

    static void OnCourseChange(std::shared_ptr<RisTrajectory> self,
                               Ptr<const MobilityModel> mobility);
    void Append(const MobilityModel& mobility);
    std::vector<Leg>::const_iterator FindLeg(Time time) const;

    std::vector<Leg> m_legs;
    /// The model's type name if it does not report every change of velocity; otherwise empty.
    std::string m_typeWithoutCourseChange;
    Time m_lastJump;
    Eigen::Vector3d m_heading{1, 0, 0};
};

/// Whether the model has a velocity at present.
inline bool
RisMoves(const MobilityModel& mobility)
{
    const Vector velocity = mobility.GetVelocity();
    return velocity.x != 0 || velocity.y != 0 || velocity.z != 0;
}

/// The aperture with its centre moved back to where it was at `start`, or at its last course change
/// if that is later. An array that is at rest is returned unchanged.
RisAperture RisHeldSince(const RisAperture& present, Time start);

} // namespace ns3

#endif // RIS_TRAJECTORY_H
