// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CONTROLLER_H
#define RIS_CONTROLLER_H

#include "ris-scheduler.h"

#include "ns3/bmm-solve.h"
#include "ns3/data-rate.h"
#include "ns3/ris-channel-estimator.h"
#include "ns3/ris-network.h"
#include "ns3/ris-stock-link.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class RisFrameWatch;
class RisPilotEstimator;
class RisProblemBuilder;
class RisSounder;
class RisStockResources;
class RisTurns;
struct RisTurnPlan;

/**
 * @ingroup ris-control
 * What the controller's Design trace source reports when a design takes effect.
 */
struct RisDesignReport
{
    /// When the channel was measured, or its sounding began.
    Time measured;
    /// The problem that was solved. It has the estimated CSI, and only the links that
    /// were scheduled. Each stock link has a resource of its own, so the interference between those
    /// shows only in the rates and in `stockSinrs`.
    bmm::Problem problem;
    /// The optimizer's result. Its rates are predicted from the estimated CSI, and are means over
    /// the error if the estimator gives its variance.
    bmm::Result result;
    /// True if the surfaces kept their phases, so that only the precoders are new.
    bool phasesHeld{false};
    /// One grant for each downlink in each subband, in the order of the problem's links.
    std::vector<RisGrant> grants;
    /// The predicted SNR and SINR of each stock link (not in dB), in the order of
    /// RisController::GetStockLinks(). With phased arrays, they are those between one pair of
    /// ports. They are NaN if the estimator has had only powers.
    std::vector<double> stockSnrs{};
    std::vector<double> stockSinrs{};
    /// If users take turns, the coefficients of each turn, to which the rates belong. The result's
    /// own are then those for a broadcast to all.
    std::vector<bmm::Vector> turns{};
};

/**
 * @ingroup ris-control
 * Periodically estimates a scene's channels, optimizes the precoders and the surfaces' phases, and
 * applies the result. It serves the links of the scene's RisNetwork, and any stock links that are
 * added to it.
 *
 * The controller is aggregated to the scene, and has the Config path `/$ns3::RisController`.
 */
class RisController : public Object
{
  public:
    /// A function that solves a problem. It must fill in `Result::design`. If it leaves the rates
    /// empty, the controller computes them and the objective.
    using Optimizer = std::function<bmm::Result(const bmm::Problem&, const bmm::Options&)>;
    /// The signature of the Design trace source.
    using DesignCallback = void (*)(const RisDesignReport& report);

    static TypeId GetTypeId();
    RisController();
    ~RisController() override;

    /// Aggregates the controller to the scene, and schedules the first design for the current time.
    /// A scene can have only one controller.
    void Install(Ptr<RisScene> scene);

    /// Includes a link between stock devices in all later designs. Call it after Install().
    void AddStockLink(const RisStockLink& link);

    /// Includes stock links that may change, for example by a handover. The controller calls
    /// `source` at each design to get the current links. Call it after Install().
    void AddStockLinks(std::function<std::vector<RisStockLink>()> source);

    /// Returns the current stock links of all sources.
    std::vector<RisStockLink> GetStockLinks() const;

    /**
     * Replaces bmm::Solve() with your own optimizer. Its problems have one resource for each
     * subband in use, followed by one for each stock link. Unlike those of the default optimizer,
     * they have no resources for the uplinks of RisNetDevices, and no interference between stock
     * links. With turns or patches, it is called for each of them.
     */
    void SetOptimizer(Optimizer optimizer);

    /// Returns the problem with perfect CSI at the current time, for these links of the network and
    /// all stock links. Each link has the weight that the scheduler last gave it. Each
    /// stock link is a resource of its own, behind the beams that its devices have. The surfaces
    /// have no groups.
    bmm::Problem GetTrueProblem(const std::vector<Ptr<RisLink>>& links) const;

    /// The same with the hops and the noise that the design in force has taken from its sounding,
    /// and zeros for the links that it has left out. Empty if that design has had no sounding.
    std::optional<bmm::Problem> GetEstimatedProblem(const std::vector<Ptr<RisLink>>& links) const;

    /// Returns the phases and precoders now in use, with the dimensions of `GetTrueProblem(links)`.
    bmm::Design GetDesignInForce(const std::vector<Ptr<RisLink>>& links) const;

    /// Fixes the random stream that seeds the optimizer and the estimator, and returns the number
    /// of streams used, which is 1.
    int64_t AssignStreams(int64_t stream);

  private:
    /// The links that a design is for.
    struct Selection
    {
        /// Links that get a downlink precoder.
        std::vector<Ptr<RisLink>> forward;
        /// Links that have only uplink data. Their uplink channel affects the choice of phases.
        std::vector<Ptr<RisLink>> reverseOnly;

        bool Has(const Ptr<RisLink>& link) const;
    };

    /// A design, and what it takes to apply it.
    struct Plan
    {
        Selection links;
        std::shared_ptr<const RisProblemBuilder> builder;
        bmm::Options options;
        bool sounded{false}; ///< whether its problem is from a sounding
        /// If so, it corrects the result's rates for the error of that problem.
        std::function<void(const bmm::Problem&, bmm::Result&)> predict;
        RisDesignReport report;
        /// The report with one resource per stock link, if `report` has them otherwise.
        std::optional<RisDesignReport> traced;
        std::vector<std::function<void()>> beamSetters;
        std::shared_ptr<const RisTurnPlan> turns; ///< null unless users take turns
        /// Method, Sharing and Tolerance, which shape a design but are no part of its problem.
        std::tuple<std::string, std::string, double> settings;
    };

    /**
     * Selects the links that have had data to send since the last design. If none has, or if
     * SkipIdleLinks is off, it selects all active links.
     * @param keep whether the active links of the last design stay selected even if they are idle
     */
    Selection SelectLinks(bool keep);
    /// Gets the links' weights from the scheduler, and remembers them for GetTrueProblem().
    std::vector<double> Schedule(const std::vector<Ptr<RisLink>>& links);
    /// Builds a problem from these resources, the scene's surfaces, and the attributes Objective,
    /// Power and Bits.
    bmm::Problem MakeProblem(std::vector<bmm::Resource> resources) const;
    bmm::Options MakeOptions() const;
    void Begin();
    Time GetPeriod() const;
    void DesignPeriodically();
    /// Makes an extra design before the next periodic one if data is waiting on a link that the
    /// last design left out.
    void LookForWaitingLinks();
    /// Starts a design, unless the sounding of the last one is still under way.
    void Design(const Selection& links, bool holdPhases);
    /// Finishes a design whose problem is known. With `theta`, it designs only the precoders.
    void Complete(const std::shared_ptr<Plan>& plan, const std::optional<bmm::Vector>& theta);
    /**
     * Returns whether this design keeps the previous phases. It does if there are previous
     * phases, and `asked` is true, PhasePeriod has not yet passed, or the control link is busy.
     * Otherwise a new PhasePeriod starts.
     */
    bool DecideToHoldPhases(const bmm::Problem& problem, bool asked);
    /// Replaces the true hops with the estimator's CSI, and reserves air time for the pilots.
    void Estimate(bmm::Problem& problem, const bmm::Options& options);
    /// The estimator that Estimator or Csi asks for, if it needs a sounding; otherwise null.
    Ptr<RisPilotEstimator> GetPilotEstimator();
    /// Has the estimator sound the channel, and then calls Complete().
    void Sound(RisPilotEstimator& estimator,
               const std::shared_ptr<Plan>& plan,
               std::optional<bmm::Vector> theta);
    void OnSounded(const std::shared_ptr<Plan>& plan, const std::optional<bmm::Vector>& theta);
    /// How long the control link takes to give the surfaces the coefficients of a design.
    Time GetLoadingTime(const RisDesignReport& report) const;
    /// Whether the last design has coefficients for the problem's surfaces.
    bool CanContinue(const bmm::Problem& problem) const;
    /// Sets the warm start in `options` from the last design.
    void ContinueFromLatest(const RisProblemBuilder& builder,
                            const bmm::Problem& problem,
                            const Selection& links,
                            bmm::Options& options) const;
    /// The stock links, with the beams and the interference that the optimizer can design for.
    /// With `byPowers`, nothing but their powers will be known, which shows neither.
    RisStockResources DescribeStockLinks(bool byPowers) const;
    /// Whether the last design was for this very problem, and another search could add nothing.
    bool CanRepeatLatest(const Plan& plan, const bmm::Options& options) const;
    /// Fills in the plan's result, in the way that the attribute Sharing asks for.
    void Share(const RisProblemBuilder& builder, bmm::Options options, Plan& plan) const;
    /// Runs the optimizer, and checks its design.
    bmm::Result Solve(const bmm::Problem& problem, const bmm::Options& options) const;
    /// Derives grants, beams and turns from the plan's result.
    static void Conclude(const RisProblemBuilder& builder, Plan& plan);
    /// Calls Apply() once the Delay has passed and the control link has done its part.
    void Deliver(const std::shared_ptr<const Plan>& plan);
    /**
     * Keeps the network's precoders fresh while the control link sends a design's phases. If those
     * arrive within the present slot, data waits for them. Otherwise precoders are designed for the
     * phases in force, and again for the new ones if they arrive in a later period.
     */
    void BridgeLoading(const std::shared_ptr<const Plan>& plan);
    /// Whether the newest phases are there, or so near that a design does better to wait for them.
    bool ArrivesSoon() const;
    void Apply(std::shared_ptr<const Plan> plan);
    void DoDispose() override;

    std::string m_objective;
    std::string m_method;
    std::string m_power;
    std::string m_precoderStep;
    uint32_t m_bits{0};
    uint32_t m_starts{0};
    uint32_t m_iterations{0};
    double m_tolerance{0};
    Time m_period;
    Time m_delay;
    Time m_phasePeriod;
    double m_estimationError{0};
    double m_pilotSymbols{0};
    std::string m_csi;
    uint32_t m_group{0};
    double m_pilotPowerDbm{0};
    DataRate m_controlRate;
    bool m_warmStart{false};
    bool m_skipIdleLinks{false};
    std::string m_stockDirection;
    std::string m_sharing;
    Time m_switchingTime;
    Time m_turnDuration;
    Ptr<RisScheduler> m_scheduler;
    Ptr<RisChannelEstimator> m_estimator;

    Optimizer m_optimizer;
    Ptr<UniformRandomVariable> m_stream;
    bool m_ownOptimizer{false};
    std::vector<std::function<std::vector<RisStockLink>()>> m_stockLinks;
    /// For each link index and direction, the count of offered frames at the last design.
    std::map<std::pair<uint32_t, RisDirection>, uint64_t> m_packetsSeen;
    /// The last weight from the scheduler, by link index.
    std::map<uint32_t, double> m_weights;
    /// The last design that was computed. With a Delay, it may not have taken effect yet.
    std::shared_ptr<const Plan> m_latest;
    std::shared_ptr<const Plan> m_applied; ///< the last design that has taken effect
    bmm::Vector m_newestPhases;            ///< of the last design that has not held them
    Time m_loaded;                         ///< when the control link will have delivered those
    Ptr<RisPilotEstimator> m_csiEstimator; ///< the one that Csi has named
    std::shared_ptr<RisSounder> m_sounder; ///< null unless a sounding is under way
    std::shared_ptr<RisFrameWatch> m_frameWatch;
    /// The designs that were due during the present sounding, and take effect at its end.
    std::vector<std::shared_ptr<const Plan>> m_waiting;
    std::shared_ptr<RisTurns> m_turns; ///< null unless users take turns
    Selection m_latestLinks;
    bool m_sounds{false};         ///< whether the last design that was started has a sounding
    bool m_pilotsCostTime{false}; ///< whether the last design's pilots took any air time
    Time m_nextDesign;
    Time m_phasesDue;
    TracedCallback<const RisDesignReport&> m_designTrace;
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisDesignReport,
                 &S::measured,
                 &S::problem,
                 &S::result,
                 &S::phasesHeld,
                 &S::grants);

#endif // RIS_CONTROLLER_H
