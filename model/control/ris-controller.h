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

class RisDesigner;
class RisInterference;
class RisProblemBuilder;

/**
 * @ingroup ris-control
 * The uplink's part of a design.
 */
struct RisUplinkReport
{
    /// Its users are the transmitters, and each cell's links are in the order of decoding.
    bmm::Problem problem;
    /// Its phases differ from the downlink's only if DuplexPhases is separate.
    bmm::Result result;
    /// One grant for each link in each subband; none if UplinkAccess is orthogonal.
    std::vector<RisGrant> grants;
};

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
    /// Empty unless uplinks were designed.
    std::optional<RisUplinkReport> uplink{};
    /// If cells design for themselves, each has a report of its own, with its own links and
    /// surfaces alone. This is its number, from 0. The problem's noise then includes the
    /// interference from the other cells, and the hops to a receiver with several antennas are
    /// whitened against it.
    uint32_t cell{0};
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

    /**
     * Replaces bmm::Solve() for the problems that have uplinks. If only SetOptimizer() has been
     * called, the phases are those for the downlink, and bmm::Solve() designs the uplink's
     * precoders.
     */
    void SetUplinkOptimizer(Optimizer optimizer);

    /// Has the module's optimizer take bmm::Options::initialPhases from this function at each
    /// design. Unless they are empty, every method but `fast` then starts there, and not at the
    /// last design.
    void SetInitialPhases(std::function<bmm::Vector()> getPhases);

    /// Gives a surface to the cell of a base station, for the Coordination cell. By default it
    /// belongs to the link for which the product of the distances to it is least at the start.
    void SetOwner(Ptr<RisSurface> surface, Ptr<Node> baseStation);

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

    /// Returns the coefficients that all surfaces now have in uplink slots.
    bmm::Vector GetUplinkPhases() const;

    /// Fixes the random stream that seeds the optimizer and the estimator, and returns the number
    /// of streams used, which is 1.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class RisDesigner;

    /// Gets the links' weights from the scheduler, and remembers those of the downlink for
    /// GetTrueProblem().
    std::vector<double> Schedule(const std::vector<Ptr<RisLink>>& links, RisDirection direction);
    /// Builds a problem with the builder's true hops, and the attributes that shape a problem.
    bmm::Problem MakeProblem(const RisProblemBuilder& builder) const;
    bmm::Options MakeOptions() const;
    void Begin();
    Time GetPeriod() const;
    /// Makes sure that there is one designer for all, or one for each cell, as Coordination asks.
    void UpdateDesigners();
    void DesignPeriodically();
    /// Makes an extra design before the next periodic one if data is waiting on a link that the
    /// last design left out.
    void LookForWaitingLinks();
    /// Schedules that, unless the next periodic design comes first.
    void ScheduleNextLook();
    /// Has these designers, which have selected their links, make a design each.
    void Design(const std::vector<RisDesigner*>& designers, bool holdPhases);
    /// The SNR of the weakest paths that cells resolve in their designs and measurements.
    double GetWeakestResolvedSnr() const;
    /// Has all surfaces show their coefficients for this direction, as long as the result lives.
    std::vector<std::shared_ptr<void>> PreviewPhases(RisDirection direction) const;
    /// Adds what the addressees of these links get from the other cells' designs in force.
    void AddInterference(const std::vector<Ptr<RisLink>>& links,
                         RisDirection direction,
                         RisInterference& interference) const;
    /// The interference at the links that these cells have selected for their next designs.
    RisInterference MeasureInterference(const std::vector<RisDesigner*>& designers) const;
    using Adaptation = void (RisDesigner::*)(const RisInterference&, RisDirection);
    /// Has these cells adapt their designs in force to the present interference, in each direction.
    void AdaptToInterference(const std::vector<RisDesigner*>& designers, Adaptation adapt);
    /// Reserves air time for pilots. Those of cells that ask at the same time are sent at once.
    void ReservePilots(double symbols);
    /// Gives the network the grants of the designs in force, and fires the trace for the new ones.
    void Publish();
    /// Is called before the network sends data.
    void PrepareSlot(RisDirection direction, Time end);
    void DoDispose() override;

    std::string m_objective;
    double m_targetSinrDb{0};
    double m_efficiency{0};
    double m_staticPower{0};
    double m_elementPower{0};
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
    std::string m_coordination;
    double m_weakPathThreshold{0};
    uint32_t m_threads{0};
    std::string m_uplinkAccess;
    std::string m_duplexPhases;
    std::string m_expectedTraffic;
    Time m_switchingTime;
    Time m_turnDuration;
    Ptr<RisScheduler> m_scheduler;
    Ptr<RisChannelEstimator> m_estimator;

    Optimizer m_optimizer;       ///< empty unless the user has set one
    Optimizer m_uplinkOptimizer; ///< likewise
    std::function<bmm::Vector()> m_getInitialPhases;
    Ptr<UniformRandomVariable> m_stream;
    std::vector<std::function<std::vector<RisStockLink>()>> m_stockLinks;
    /// The last weight from the scheduler, by link index.
    std::map<uint32_t, double> m_weights;
    std::map<Ptr<RisSurface>, Ptr<Node>> m_givenOwners;
    /// The numbers of cells and of surfaces when owners were last found.
    std::pair<size_t, size_t> m_owned{};
    std::vector<Ptr<RisNetDevice>> m_owners; ///< of each surface, if cells design for themselves
    std::vector<std::shared_ptr<RisDesigner>> m_designers;
    std::pair<Time, double> m_reservedPilots{}; ///< the last reservation's time and symbols
    Time m_nextDesign;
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
