// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FRAME_SOUNDER_H
#define RIS_FRAME_SOUNDER_H

#include "../stock/ris-signal-watch.h"
#include "ris-sounder.h"

namespace ns3
{

/**
 * A sounding of stock links, whose devices report only the powers of the frames that they receive
 * anyway. Each frame gets the next pattern. Links whose adapter does not tell of frames, as LTE's
 * does not, measure a reference signal every millisecond.
 */
class RisFrameSounder : public RisSounder
{
  public:
    RisFrameSounder(Setup setup, std::shared_ptr<RisSignalWatch> watch);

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

    std::shared_ptr<RisSignalWatch> m_watch;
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
