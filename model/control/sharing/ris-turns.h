// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TURNS_H
#define RIS_TURNS_H

#include "../stock/ris-signal-watch.h"
#include "ris-switch.h"

#include "ns3/ris-scene.h"

namespace ns3
{

/// A design in which users take turns.
struct RisTurnPlan
{
    struct User
    {
        /// Its two ends, whose devices may be null.
        std::array<Ptr<Node>, 2> nodes;
        std::array<Ptr<NetDevice>, 2> devices;
        size_t turn{0};

        bool operator==(const User& other) const
        {
            return nodes == other.nodes && devices == other.devices && turn == other.turn;
        }
    };

    /// The coefficients of one surface that serve all of these users at once.
    bmm::Vector Merge(size_t surface, const std::vector<size_t>& among) const;

    /// The coefficients of all surfaces that serve all users at once.
    bmm::Vector MergeAll() const;

    /// The turns of those users that benefit from the surface, or of all if none does.
    std::vector<size_t> ListTurns(size_t surface, const std::vector<size_t>& among) const;

    std::vector<size_t> ListUsers() const;

    std::vector<bmm::Surface> surfaces;
    std::vector<User> users;
    std::vector<bmm::Vector> patterns; ///< of all surfaces, by turn
    Eigen::MatrixXd benefits;          ///< users x surfaces, from RisMeasureBenefits()
};

/// Has the surfaces of a scene follow a RisTurnPlan: signal by signal, or by a fixed schedule.
class RisTurns : public std::enable_shared_from_this<RisTurns>
{
  public:
    struct Settings
    {
        bool bySignal{false};
        Time switchingTime;
        Time turnDuration; ///< of the schedule
    };

    explicit RisTurns(RisScene& scene);

    /// Replaces the plan. Surfaces go on with the old one for the signals that are on the air.
    void Follow(std::shared_ptr<const RisTurnPlan> plan, const Settings& settings);

  private:
    /// What a signal asks of each surface.
    struct Request
    {
        std::vector<RisSwitch::Pattern> patterns;
        std::vector<double> benefits;
    };

    using Devices = RisSignalWatch::Devices;

    /// Has the adapters report the users' signals, and returns whether all of them can.
    bool WatchUsers();
    void Prepare();
    Request MakeRequest(const std::vector<size_t>& users) const;
    void OnTransmission(const Devices& devices, const RisDeviceAdapter::Transmission& signal);
    void WarnIfSentTogether(const Devices& devices, size_t turn);
    /// Shows the patterns of the schedule's present turn.
    void ShowScheduled();
    void ScheduleNextTurn();
    std::shared_ptr<void> Peek(const Ptr<Node>& a, const Ptr<Node>& b);

    RisScene& m_scene;
    std::shared_ptr<const RisTurnPlan> m_plan;
    Settings m_settings;
    std::shared_ptr<RisSignalWatch> m_watch;
    std::vector<std::unique_ptr<RisSwitch>> m_switches;
    std::vector<std::vector<RisSwitch::Pattern>> m_patterns; ///< by turn and surface
    std::vector<Request> m_requests;                         ///< by user
    std::map<Devices, size_t> m_userOf;                      ///< by sender and peer
    std::map<const NetDevice*, Request> m_broadcasts;        ///< by sender
    /// The time and the turn of each device's last signal to one user.
    std::map<const NetDevice*, std::pair<Time, size_t>> m_lastSent;
    bool m_turnIsScheduled{false};
};

} // namespace ns3

#endif // RIS_TURNS_H
