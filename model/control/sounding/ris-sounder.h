// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SOUNDER_H
#define RIS_SOUNDER_H

#include "../../bmm/system/bmm-groups.h"
#include "../ris-problem-builder.h"
#include "ris-cascades.h"

#include "ns3/bmm-solve.h"

namespace ns3
{

class RisPilotCode;

/// The part of a sounding that is the same for all kinds of devices, and what the module's own
/// estimators need of one beyond its public interface.
class RisSounder : public RisSounding, public std::enable_shared_from_this<RisSounder>
{
  public:
    struct Outcome
    {
        bmm::Problem estimate;
        std::vector<RisEstimateError> errors;
        std::optional<bmm::Vector> theta{}; ///< of all elements, if the estimator has chosen them
    };

    struct Setup
    {
        Ptr<RisScene> scene;
        std::shared_ptr<const RisProblemBuilder> builder;
        bmm::Problem layout; ///< its hops are set to zero
        bmm::Options options;
        bmm::Index groupSize;
        Time period;
        double pilotPower; ///< of each user, in watts
        /// Is called at the end. There is no outcome if an array has changed its size meanwhile.
        std::function<void(std::optional<Outcome>)> done;
    };

    explicit RisSounder(Setup setup);

    static RisSounder& Of(RisSounding& sounding);

    /// Runs a step of the estimator, which must start a measurement or end the sounding.
    void Run(const std::function<void()>& step);

    const Setup& GetSetup() const
    {
        return m_setup;
    }

    const bmm::Groups& GetGroups() const
    {
        return m_groups;
    }

    /// Whether users can send pilots. Stock devices cannot.
    virtual bool HasPilots() const = 0;

    /// SendPilots() for the patterns of a code. Its work grows as N log N, and not as N^2.
    virtual void SendCode(std::shared_ptr<const RisPilotCode> code, OnPilots then) = 0;

    const bmm::Problem& GetLayout() const override;
    const std::vector<Grid>& GetGrids() const override;
    const bmm::Vector& GetPattern() const override;
    uint64_t GetSeed() const override;
    bmm::Matrix Realize(bmm::Matrix patterns) const override;
    bmm::Problem DrawStatistics(uint32_t count, Time horizon) const override;
    void Finish(const std::vector<RisChannelEstimate>& estimates) override;
    void FinishWithPattern(const bmm::Vector& pattern,
                           const std::vector<RisChannelEstimate>& estimates) override;

  protected:
    /// Notes that a measurement begins. It lasts until the next Run().
    void BeginMeasurement();
    /// Has the surfaces show a realizable pattern, which is computed only if it is needed.
    void Show(const std::function<bmm::Vector()>& getPattern);
    /// Whether the arrays still have the layout's sizes.
    bool FitsLayout(const std::vector<bmm::Resource>& resources) const;
    /// Gives the surfaces their former coefficients back, and tells the controller.
    virtual void End(std::optional<Outcome> outcome);

  private:
    enum class State
    {
        DECIDING,
        MEASURING,
        OVER,
    };

    Outcome MakeOutcome(const std::vector<RisChannelEstimate>& estimates, bmm::Index columns) const;

    Setup m_setup;
    bmm::Groups m_groups;
    std::vector<Grid> m_grids;
    std::vector<RisSurface::Pattern> m_before;
    bmm::Vector m_pattern;
    State m_state{State::DECIDING};
    bool m_hasShown{false};
};

} // namespace ns3

#endif // RIS_SOUNDER_H
