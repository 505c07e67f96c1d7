// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PILOT_SOUNDER_H
#define RIS_PILOT_SOUNDER_H

#include "ris-sounder.h"

namespace ns3
{

/**
 * A sounding of the links of a RisNetwork. The users send orthogonal pilots, one symbol under each
 * pattern, and the channel is reciprocal. The network sends no data from the first symbol to the
 * last.
 */
class RisPilotSounder : public RisSounder
{
  public:
    explicit RisPilotSounder(Setup setup);

    bool HasPilots() const override;
    bmm::Index CountPatternsLeft() const override;
    const Eigen::VectorXd& GetPilotNoise(size_t resource) const override;
    void SendPilots(const bmm::Matrix& patterns, OnPilots then) override;
    void SendCode(std::shared_ptr<const RisPilotCode> code, OnPilots then) override;
    void MeasurePowers(const bmm::Matrix& patterns, OnPowers then) override;

  private:
    /// Patterns that follow each other without a decision of the estimator.
    struct Burst
    {
        bmm::Index count;
        std::function<bmm::Vector(bmm::Index)> getPattern;
        std::shared_ptr<const RisPilotCode> code; ///< null for other patterns
        OnPilots then;
        bmm::Index sent{0};
        bmm::Index computed{0}; ///< how many columns of `received` are filled in
        std::vector<bmm::Matrix> received{};
    };

    void Send(Burst burst);
    void ScheduleSymbol();
    void OnSymbol();
    /// Whether a hop has changed since m_channel was taken.
    bool HasChannelChanged();
    /// Passes the pilots that were sent since the last call through m_channel.
    void Propagate();
    void AddNoise(std::vector<bmm::Matrix>& received) const;
    void End(std::optional<Outcome> outcome) override;

    Ptr<RisNetwork> m_network;
    RisProblemBuilder::Pilots m_pilots;
    std::optional<Time> m_start; ///< of the first symbol
    bmm::Index m_patternsSent{0};
    std::optional<Burst> m_burst;
    bmm::Problem m_channel; ///< the truth, which no estimator sees
    uint64_t m_revision{0}; ///< of its hops
    bool m_moves{false};    ///< whether an array moved when that was last checked
    /// The simulator's count of events and the coherence interval at the last symbol.
    std::pair<uint64_t, int64_t> m_lastSymbol{};
};

} // namespace ns3

#endif // RIS_PILOT_SOUNDER_H
