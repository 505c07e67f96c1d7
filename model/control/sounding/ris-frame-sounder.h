// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FRAME_SOUNDER_H
#define RIS_FRAME_SOUNDER_H

#include "ris-sounder.h"

#include <map>

namespace ns3
{

/// Passes the frames of stock links on to whoever listens at the time. An adapter's watch cannot be
/// ended, so one of these serves all soundings.
class RisFrameWatch : public std::enable_shared_from_this<RisFrameWatch>
{
  public:
    using Devices = std::pair<const NetDevice*, const NetDevice*>; ///< sender and peer

    /// Returns whether the link's adapter tells of its frames.
    bool Watch(const RisStockLink& link);

    std::function<void(const Devices&)> listener;

  private:
    std::map<Devices, bool> m_watched;
};

/**
 * A sounding of stock links, whose devices report only the powers of the frames that they receive
 * anyway. Each frame gets the next pattern. Links whose adapter does not tell of frames, as LTE's
 * does not, measure a reference signal every millisecond.
 */
class RisFrameSounder : public RisSounder
{
  public:
    RisFrameSounder(Setup setup, std::shared_ptr<RisFrameWatch> watch);

    bool HasPilots() const override;
    bmm::Index CountPatternsLeft() const override;
    const Eigen::VectorXd& GetPilotNoise(size_t resource) const override;
    void SendPilots(const bmm::Matrix& patterns, OnPilots then) override;
    void SendCode(std::shared_ptr<const RisPilotCode> code, OnPilots then) override;
    void MeasurePowers(const bmm::Matrix& patterns, OnPowers then) override;

  private:
    void ScheduleForMeasurement(Time delay, void (RisFrameSounder::*action)());
    void OnReferenceSignal();
    /// Measures a link's signal. All signals of one instant have the same pattern.
    void OnSignal(size_t link);
    void Report();

    std::shared_ptr<RisFrameWatch> m_watch;
    Time m_end;
    std::vector<size_t> m_unwatched; ///< the links that measure reference signals
    uint64_t m_measurements{0};      ///< that have ended
    bmm::Matrix m_patterns;
    Eigen::MatrixXd m_powers;
    OnPowers m_then;
    bmm::Index m_shown{0}; ///< how many of the patterns
    std::optional<Time> m_lastSignal;
};

} // namespace ns3

#endif // RIS_FRAME_SOUNDER_H
