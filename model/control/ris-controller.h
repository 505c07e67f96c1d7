// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CONTROLLER_H
#define RIS_CONTROLLER_H

#include "ris-scheduler.h"
#include "ris-stock-link.h"

#include "ns3/bmm-solve.h"
#include "ns3/ris-channel-estimator.h"
#include "ns3/ris-network.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class RisProblemBuilder;

/// A design at the moment that it takes effect.
struct RisDesignReport
{
    Time measured;        ///< when the channel that it was made for was measured
    bmm::Problem problem; ///< as the controller believed it, with the links that were not idle
    bmm::Result result;
    bool phasesHeld{false};       ///< only the precoders are new
    std::vector<RisGrant> grants; ///< in the order of the problem's links
};

/**
 * Measures a scene's hops, designs for its network and stock links, and applies the result. It is
 * aggregated to the scene, and has the Config path /$ns3::RisController.
 */
class RisController : public Object
{
  public:
    /// Has to fill in the design of its result, at least.
    using Optimizer = std::function<bmm::Result(const bmm::Problem&, const bmm::Options&)>;
    using DesignCallback = void (*)(const RisDesignReport& report);

    static TypeId GetTypeId();
    RisController();

    /// Joins the scene and starts now. It designs for every link of the scene's RisNetwork.
    void Install(Ptr<RisScene> scene);

    void AddStockLink(const RisStockLink& link);

    /// Adds links that may change, as with a handover. `source` is asked for them at each design.
    void AddStockLinks(std::function<std::vector<RisStockLink>()> source);

    /// The stock links as they are now.
    std::vector<RisStockLink> GetStockLinks() const;

    /// Takes the place of bmm::Solve. Its problems have a resource for each subband and each stock
    /// link, and none for links that only have data for the uplink.
    void SetOptimizer(Optimizer optimizer);

    /// The true channel now, for these links of the network, with their last weights.
    bmm::Problem GetTrueProblem(const std::vector<Ptr<RisLink>>& links) const;

    /// The phases and precoders in force, in the shape of GetTrueProblem(links).
    bmm::Design GetDesignInForce(const std::vector<Ptr<RisLink>>& links) const;

    int64_t AssignStreams(int64_t stream);

  private:
    /// The links that a design is for.
    struct Selection
    {
        std::vector<Ptr<RisLink>> forward;
        std::vector<Ptr<RisLink>> reverseOnly; ///< their uplink affects the phases

        bool Has(const Ptr<RisLink>& link) const;
    };

    /// The links that have had something to send since the last design; all active ones if none
    /// has. @param keep whether those of the last design stay in any case
    Selection SelectLinks(bool keep);
    std::vector<double> Schedule(const std::vector<Ptr<RisLink>>& links);
    /// A problem with its surfaces and choices, and these resources.
    bmm::Problem MakeProblem(std::vector<bmm::Resource> resources) const;
    bmm::Options MakeOptions() const;
    void Begin();
    Time GetPeriod() const;
    void DesignPeriodically();
    /// Designs out of turn if data waits on a link that the last design left out.
    void LookForWaitingLinks();
    void Design(const Selection& links, bool holdPhases);
    /// Whether the design for this problem keeps the phases, as it does if `asked` and there are
    /// any.
    bool DecideToHoldPhases(const bmm::Problem& problem, bool asked);
    /// Replaces the true hops by what the estimator knows, and takes the air time for its pilots.
    void Estimate(bmm::Problem& problem, const bmm::Options& options);
    /// Whether the last design has coefficients for the problem's surfaces.
    bool CanContinue(const bmm::Problem& problem) const;
    /// Sets the warm start.
    void ContinueFromLatest(const RisProblemBuilder& builder,
                            const Selection& links,
                            bmm::Options& options) const;
    void Solve(const RisProblemBuilder& builder,
               const bmm::Options& options,
               RisDesignReport& report) const;
    void Apply(std::shared_ptr<const RisDesignReport> report);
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
    bool m_warmStart{false};
    bool m_skipIdleLinks{false};
    Ptr<RisScheduler> m_scheduler;
    Ptr<RisChannelEstimator> m_estimator;

    Optimizer m_optimizer;
    Ptr<UniformRandomVariable> m_stream;
    bool m_ownOptimizer{false};
    std::vector<std::function<std::vector<RisStockLink>()>> m_stockLinks;
    /// By link and direction: the frames that it had been offered at the last design.
    std::map<std::pair<uint32_t, RisDirection>, uint64_t> m_packetsSeen;
    std::map<uint32_t, double> m_weights;            ///< by link: the last that it was given
    std::shared_ptr<const RisDesignReport> m_latest; ///< made, though perhaps not yet applied
    Selection m_latestLinks;
    bool m_pilotsCostTime{false}; ///< as for the last design
    Time m_nextDesign;
    Time m_phasesDue;
    TracedCallback<const RisDesignReport&> m_designTrace;
};

} // namespace ns3

#endif // RIS_CONTROLLER_H
