// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DESIGNER_H
#define RIS_DESIGNER_H

#include "cell/ris-interference.h"
#include "estimator/ris-pilot-estimator.h"
#include "ris-controller.h"
#include "ris-link-selector.h"
#include "ris-uplink-builder.h"
#include "sharing/ris-sharing.h"
#include "sharing/ris-turns.h"

namespace ns3
{

class RisSounder;

/// A design, from its problem to what it takes to apply it.
struct RisPlan
{
    RisLinkSelection links;
    std::shared_ptr<const RisProblemBuilder> builder; ///< of the downlinks and the stock links
    /// The same with the links that have only an uplink. Its hops are measured or sounded.
    std::shared_ptr<const RisProblemBuilder> measurer;
    std::vector<double> uplinkWeights;
    std::optional<RisUplinkBuilder> uplinkBuilder;
    bmm::Options options;
    bmm::Options uplinkOptions;
    std::array<double, 2> sharesOfTime{}; ///< by direction
    bool sounded{false};                  ///< whether its problem is from a sounding
    std::vector<RisEstimateError> errors; ///< of that problem
    bool repeats{false};                  ///< whether it has the result of the last design
    std::shared_ptr<const RisInterference> interference; ///< null unless it is one cell's
    /// Of such a plan: what is known of the measurer's resources, without the other cells' signals
    /// and surfaces.
    std::vector<bmm::Resource> isolated;
    bool keepsUplinkPhases{false}; ///< whether it holds a pattern of the uplink's own
    RisDesignReport report;
    /// The report with one resource per stock link, if `report` has them otherwise.
    std::optional<RisDesignReport> traced;
    std::vector<std::function<void()>> beamSetters;
    std::shared_ptr<const RisTurnPlan> turns; ///< null unless users take turns
    /// Method, Sharing and Tolerance, which shape a design but are no part of its problem.
    std::tuple<std::string, std::string, double> settings;

    const std::vector<RisGrant>& GetGrants(RisDirection direction) const
    {
        static const std::vector<RisGrant> none;
        return direction == RisDirection::FORWARD ? report.grants
               : report.uplink                    ? report.uplink->grants
                                                  : none;
    }

    /// Whether the surfaces show other coefficients in uplink slots.
    bool HasUplinkPhases() const
    {
        return report.uplink && report.uplink->result.design.theta != report.result.design.theta;
    }
};

/**
 * Makes the designs of a RisController, for all of its links or for one cell. A design is started,
 * searched for and finished; it takes effect when its delays have passed.
 */
class RisDesigner
{
  public:
    /// It designs for the cell of `station`, which has the number `cell`, or for all if that is
    /// null.
    RisDesigner(RisController& controller, Ptr<RisNetDevice> station, uint32_t cell);

    bool IsOfCell() const
    {
        return bool(m_station);
    }

    uint32_t GetCell() const
    {
        return m_cell;
    }

    /// Selects the links of the next design. With `keep`, those of the last one stay.
    void SelectLinks(bool keep);

    const RisLinkSelection& GetSelection() const
    {
        return m_selection;
    }

    /// Whether data waits on a link that the last design has left out.
    bool HasWaitingLinks() const;

    /// Whether the last design's pilots took any air time.
    bool PaysForPilots() const
    {
        return m_pilotsCostTime;
    }

    /**
     * Starts a design for the selected links. It returns the plan if that is ready for Search(). It
     * returns null if there is nothing to design now, or if a sounding has begun, at whose end the
     * designer goes on by itself.
     * @param holdPhases whether to design only the precoders
     * @param surfaces of a cell; empty for all
     * @param interference from the other cells; or null
     */
    std::shared_ptr<RisPlan> Start(bool holdPhases,
                                   const std::optional<RisSurfaceChoice>& surfaces,
                                   std::shared_ptr<const RisInterference> interference);

    /// Runs the optimizer. It changes no object that cells share, so they may call it at once.
    void Search(RisPlan& plan) const;

    /// Derives the grants, and sends the design on its way.
    void Finish(const std::shared_ptr<RisPlan>& plan);

    /// The design in force; null if there is none, or if its arrays have changed their sizes.
    const RisPlan* GetApplied() const;

    /// That design, if it has taken effect since the last call.
    std::shared_ptr<const RisPlan> TakeUnpublished();

    /// Lowers the gains in force, if the other cells' signals take a surface past its budget in
    /// this direction.
    void KeepBudgets(const RisInterference& interference, RisDirection direction);

    /// Renews the SINRs and the rates that the design in force expects in one direction, for which
    /// all surfaces show their coefficients.
    void AdaptTo(const RisInterference& interference, RisDirection direction);

    /// Gives the surfaces the uplink's own coefficients, if it has any, until just before `end`.
    void ShowUplinkPhases(Time end);

    /// The same for as long as the result lives, and without the surfaces' trace.
    std::shared_ptr<void> PreviewUplinkPhases() const;

  private:
    /// Gives the problem in force the present interference. Returns false if it lacks that
    /// direction.
    bool RenewResources(const RisInterference& interference, RisDirection direction);

    Ptr<RisNetwork> GetNetwork() const;
    const std::vector<Ptr<RisLink>>& GetLinks() const;
    RisLinkSelector::Rules GetRules() const;
    /// The stock links, with the beams and the interference that the optimizer can design for.
    /// With `byPowers`, nothing but their powers will be known, which shows neither.
    RisStockResources DescribeStockLinks(bool byPowers) const;
    /**
     * Returns whether this design keeps the previous phases. It does if there are previous
     * phases, and `asked` is true, PhasePeriod has not yet passed, or the control link is busy.
     * Otherwise a new PhasePeriod starts.
     */
    bool DecideToHoldPhases(const bmm::Problem& problem, bool asked);
    /// Makes the problems of both directions from the measured one, and sets their warm starts.
    /// With `theta`, they are for the precoders alone.
    void Prepare(RisPlan& plan, const std::optional<bmm::Vector>& theta) const;
    void PrepareUplink(RisPlan& plan) const;
    /// Sets the resources of one direction from those of the measurer, and from any interference.
    static void SetResources(RisPlan& plan,
                             RisDirection direction,
                             std::vector<bmm::Resource> known,
                             const RisInterference* interference);
    /// Whether the last design has coefficients for the problem's surfaces.
    bool CanContinue(const bmm::Problem& problem) const;
    /// Sets the plan's warm start from the last design.
    void ContinueFromLatest(RisPlan& plan) const;
    /// Whether the last design was for this very problem, and another search could add nothing.
    bool CanRepeatLatest(const RisPlan& plan) const;
    /// Derives grants, beams and turns from the plan's result.
    static void Conclude(RisPlan& plan);

    // In ris-designer-knowledge.cc:
    /// Replaces the true hops with the estimator's CSI, and reserves air time for the pilots.
    void Estimate(bmm::Problem& problem, const bmm::Options& options);
    /// The estimator that Estimator or Csi asks for, if it needs a sounding; otherwise null.
    Ptr<RisPilotEstimator> GetPilotEstimator();
    /// Has the estimator sound the channel, and then completes the design.
    void Sound(RisPilotEstimator& estimator,
               const std::shared_ptr<RisPlan>& plan,
               std::optional<bmm::Vector> theta);
    void OnSounded(const std::shared_ptr<RisPlan>& plan, const std::optional<bmm::Vector>& theta);

    // In ris-designer-search.cc:
    /// Runs the optimizer for downlinks, or that for problems with uplinks, and checks its design.
    bmm::Result Solve(const bmm::Problem& problem,
                      const bmm::Options& options,
                      bool hasUplinks = false) const;
    /// Solves a problem with one pattern for all users, or with a patch for each.
    bmm::Result SolveAtOnce(const RisPlan& plan,
                            const bmm::Problem& problem,
                            const RisUsers& users,
                            bmm::Options options,
                            bool hasUplinks) const;
    /// Fills in the downlink's result, in the way that the attribute Sharing asks for.
    void SolveDownlink(RisPlan& plan) const;
    /// Designs one pattern for both directions, and has the plan's options hold it.
    bmm::Result SolveBothDirections(RisPlan& plan) const;

    // In ris-designer-delivery.cc:
    /// How long the control link takes to give the surfaces the coefficients of a design.
    Time GetLoadingTime(const RisPlan& plan) const;
    /// Calls Apply() once the Delay has passed and the control link has done its part.
    void Deliver(const std::shared_ptr<RisPlan>& plan);
    /**
     * Keeps the network's precoders fresh while the control link sends a design's phases. If those
     * arrive within the present slot, data waits for them. Otherwise precoders are designed for the
     * phases in force, and again for the new ones if they arrive in a later period.
     */
    void BridgeLoading(const std::shared_ptr<RisPlan>& plan);
    /// Whether the newest phases are there, or so near that a design does better to wait for them.
    bool ArrivesSoon() const;
    void Apply(std::shared_ptr<RisPlan> plan);
    /// Ends what ShowUplinkPhases() has begun, if anything.
    void ShowDownlinkPhases();

    RisController& m_controller;
    RisScene* m_scene; ///< not a Ptr, since the scene owns the controller
    Ptr<RisNetDevice> m_station;
    uint32_t m_cell;
    RisLinkSelector m_selector;
    RisLinkSelection m_selection; ///< for the next design
    /// The last design that was computed. With a Delay, it may not have taken effect yet.
    std::shared_ptr<RisPlan> m_latest;
    std::shared_ptr<RisPlan> m_applied; ///< the last design that has taken effect
    bool m_published{true};             ///< whether the network and the trace have had that
    bmm::Vector m_newestPhases;         ///< of the last design that has not held them
    Time m_loaded;                      ///< when the control link will have delivered those
    /// While the surfaces show the uplink's coefficients, gives them the others back.
    std::function<void()> m_restorePhases;
    Ptr<RisPilotEstimator> m_csiEstimator;        ///< the one that Csi has named
    std::shared_ptr<RisSounder> m_sounder;        ///< null unless a sounding is under way
    std::shared_ptr<RisSignalWatch> m_frameWatch; ///< serves all soundings of stock links
    /// The designs that were due during the present sounding, and take effect at its end.
    std::vector<std::shared_ptr<RisPlan>> m_waiting;
    std::shared_ptr<RisTurns> m_turns; ///< null unless users take turns
    bool m_sounds{false};              ///< whether the last design that was started has a sounding
    bool m_pilotsCostTime{false};
    Time m_phasesDue; ///< when the present PhasePeriod ends
};

/// Has the options design only the precoders, for these coefficients.
inline void
RisHoldPhases(bmm::Options& options, const bmm::Vector& theta)
{
    options.warmStart = options.warmStart.value_or(bmm::Design());
    options.warmStart->theta = theta;
    options.holdPhases = true;
}

/// The users of stock links, as a plan for turns has them.
std::vector<RisTurnPlan::User> RisListTurnUsers(const RisStockResources& stock);

} // namespace ns3

#endif // RIS_DESIGNER_H
