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
 * Where a mobility model has been, from its course changes. A mobility model tells only the
 * present, and a channel that depended on when it was asked for would not be a function of time.
 */
class RisTrajectory
{
  public:
    /// The model's trajectory in this simulation. Before the first call, the model is taken to have
    /// kept the course that it has then.
    static const RisTrajectory& Of(Ptr<MobilityModel> mobility);

    /// Starts the trajectories of all nodes that have a mobility model.
    static void FollowAllNodes();

    Eigen::Vector3d GetPosition(Time time) const;

    /// When the course or the speed last changed.
    Time GetLastChange() const;

    /// When the model was last put at another position; 0 if never.
    Time GetLastJump() const;

    /// The last direction of travel over the ground, of unit length; +x if there is none yet.
    Eigen::Vector3d GetHeading() const;

    /// The integral, in metres, of the speed relative to `other` between two times.
    double GetRelativeTravel(const RisTrajectory& other, Time from, Time to) const;

    /// Warns if the model has changed its course without saying so. Its past is then known only
    /// from the times at which it was asked.
    void WarnIfIncomplete() const;

  private:
    /// A stretch of constant velocity, until the next one starts.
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
    std::string m_silentType; ///< of the model, once it has kept a change to itself
    Time m_lastJump;
    Eigen::Vector3d m_heading{1, 0, 0};
};

/// The array as it stood at `start`, or at its last change of course if that is later.
RisAperture RisHeldSince(const RisAperture& present, Time start);

} // namespace ns3

#endif // RIS_TRAJECTORY_H
