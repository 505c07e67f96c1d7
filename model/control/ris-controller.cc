// SPDX-License-Identifier: GPL-2.0-only

#include "ris-controller.h"

#include "../bmm/method/bmm-methods.h"
#include "../channel/hop/ris-stock-models.h"
#include "../channel/loss/ris-joined-channel.h"
#include "../channel/ris-scene-state.h"
#include "../common/ris-choice.h"
#include "../common/ris-random.h"
#include "estimator/ris-given-channel-estimator.h"
#include "ris-design-check.h"
#include "ris-problem-builder.h"
#include "ris-remote-optimizer.h"

#include "ns3/bmm-names.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisController");
NS_OBJECT_ENSURE_REGISTERED(RisController);

namespace
{

/// Makes a checker that accepts the registered names of `Choice`. It looks them up at each check,
/// because a program may register more names after this TypeId has been created.
template <class Choice>
Ptr<const AttributeChecker>
MakeNameChecker()
{
    return MakeRisChoiceChecker([] {
        std::vector<std::string> words;
        for (const auto& [choice, word] : bmm::Names<Choice>())
        {
            words.push_back(word);
        }
        return words;
    });
}

/// How often, in ms, the controller checks between periodic designs for data on a link that has no
/// grant. It equals the default time between designs.
constexpr int64_t LONGEST_WAIT_MS = 10;

void
WarnOfAnotherBand(const RisScene& scene, const std::vector<RisStockLink>& links)
{
    for (const auto& link : links)
    {
        if (!RisIsSameBand(link.frequency, scene.GetFrequency()) && !scene.GetSurfaces().empty())
        {
            RisWarnOfAnotherBand(link.frequency, scene.GetFrequency());
        }
    }
}

} // namespace

TypeId
RisController::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisController")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisController>()
            .AddAttribute("Objective",
                          "The objective to maximize: the weighted sum or the minimum of the "
                          "links' rates or SINRs.",
                          StringValue("wsr"),
                          MakeStringAccessor(&RisController::m_objective),
                          MakeNameChecker<bmm::Objective>())
            .AddAttribute("Method",
                          "The algorithm that optimizes the precoders and phases. With random, "
                          "the phases are random, and with none, the surfaces reflect nothing; "
                          "both optimize only the precoders.",
                          StringValue("fast"),
                          MakeStringAccessor(&RisController::m_method),
                          MakeNameChecker<bmm::Method>())
            .AddAttribute("Power",
                          "Whether a PHY's TxPower limits the total power of its antennas, or "
                          "gives each antenna an equal share as its limit.",
                          StringValue("total"),
                          MakeStringAccessor(&RisController::m_power),
                          MakeNameChecker<bmm::PowerSet>())
            .AddAttribute("PrecoderStep",
                          "How the paper's methods update the precoders in each iteration: by "
                          "solving the subproblem exactly, or by a closed-form step.",
                          StringValue("exact"),
                          MakeStringAccessor(&RisController::m_precoderStep),
                          MakeNameChecker<bmm::PrecoderStep>())
            .AddAttribute("Bits",
                          "The phase resolution in bits of the designs for surfaces with "
                          "continuous phases: b allows 2^b evenly spaced phases, and 0 allows "
                          "any.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisController::m_bits),
                          MakeUintegerChecker<uint32_t>(0, bmm::MOST_PHASE_BITS))
            .AddAttribute("Starts",
                          "The number of starting points from which the optimizer runs for each "
                          "design. The best result is kept.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisController::m_starts),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Iterations",
                          "The largest number of iterations from each starting point. 0 selects "
                          "the Method's default.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisController::m_iterations),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Tolerance",
                          "The optimizer stops when the relative improvement of the objective "
                          "falls below this value. A negative value selects the Method's "
                          "default.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisController::m_tolerance),
                          MakeDoubleChecker<double>())
            .AddAttribute("Period",
                          "The time between successive designs of the precoders and phases. 0 "
                          "means the scene's CoherenceTime.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_period),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Delay",
                          "The time from measuring the channel until the resulting design takes "
                          "effect, as for computation and signalling.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_delay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("PhasePeriod",
                          "The minimum time between changes of the surfaces' phases. Designs in "
                          "between change only the precoders.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_phasePeriod),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("EstimationError",
                          "The fraction of the power of each hop's channel estimate that is "
                          "noise: 0 is perfect CSI, and 1 is no CSI.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisController::m_estimationError),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("PilotSymbols",
                          "The pilot overhead of estimating one path, in OFDM symbols. Each "
                          "design uses this many for the direct path and, if it changes the "
                          "phases, as many again for each surface element.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisController::m_pilotSymbols),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("WarmStart",
                          "Whether the optimizer starts each design from the previous one.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisController::m_warmStart),
                          MakeBooleanChecker())
            .AddAttribute("SkipIdleLinks",
                          "Whether a design leaves out the links that have had no data in either "
                          "direction since the previous design.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisController::m_skipIdleLinks),
                          MakeBooleanChecker())
            .AddAttribute("Scheduler",
                          "The scheduler that sets the links' weights before each design. The "
                          "default is a RisFixedScheduler.",
                          PointerValue(),
                          MakePointerAccessor(&RisController::m_scheduler),
                          MakePointerChecker<RisScheduler>())
            .AddAttribute("Estimator",
                          "The estimator that provides the channel state information (CSI). By "
                          "default, the CSI is the true channel with EstimationError added, at "
                          "the overhead of PilotSymbols.",
                          PointerValue(),
                          MakePointerAccessor(&RisController::m_estimator),
                          MakePointerChecker<RisChannelEstimator>())
            .AddTraceSource("Design",
                            "A design has taken effect.",
                            MakeTraceSourceAccessor(&RisController::m_designTrace),
                            "ns3::RisController::DesignCallback");
    return tid;
}

RisController::RisController()
    : m_optimizer(bmm::Solve),
      m_stream(RisUniformVariable(RisDefaultStream(RisStreamOwner::CONTROLLER)))
{
}

void
RisController::Install(Ptr<RisScene> scene)
{
    NS_LOG_FUNCTION(this << scene);
    if (scene->GetObject<RisController>())
    {
        RisFail("the scene has a RisController already; its surfaces can serve only one");
    }
    scene->AggregateObject(this);
    Simulator::ScheduleNow(&RisController::Begin, this);
}

void
RisController::AddStockLink(const RisStockLink& link)
{
    AddStockLinks([link] { return std::vector{link}; });
}

void
RisController::AddStockLinks(std::function<std::vector<RisStockLink>()> source)
{
    if (!GetObject<RisScene>())
    {
        RisFail("a RisController is given a link before its Install");
    }
    m_stockLinks.push_back(std::move(source));
}

std::vector<RisStockLink>
RisController::GetStockLinks() const
{
    std::vector<RisStockLink> links;
    for (const auto& source : m_stockLinks)
    {
        const std::vector<RisStockLink> some = source();
        links.insert(links.end(), some.begin(), some.end());
    }
    return links;
}

void
RisController::SetOptimizer(Optimizer optimizer)
{
    m_optimizer = std::move(optimizer);
    m_ownOptimizer = true;
}

int64_t
RisController::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

bool
RisController::Selection::Has(const Ptr<RisLink>& link) const
{
    return std::count(forward.begin(), forward.end(), link) +
               std::count(reverseOnly.begin(), reverseOnly.end(), link) >
           0;
}

RisController::Selection
RisController::SelectLinks(bool keep)
{
    const auto network = GetObject<RisNetwork>();
    if (!network)
    {
        return {};
    }
    const auto isBusy = [this](const RisLink& link, RisDirection direction) {
        const uint64_t offered = link.GetOfferedPackets(direction);
        return std::exchange(m_packetsSeen[{link.GetIndex(), direction}], offered) != offered ||
               link.GetBacklogPackets(direction) > 0;
    };
    Selection active;
    Selection busy;
    for (const auto& link : network->GetLinks())
    {
        const auto& before = m_latestLinks.forward;
        const bool forward = isBusy(*link, RisDirection::FORWARD) ||
                             (keep && std::count(before.begin(), before.end(), link) > 0);
        const bool reverse =
            isBusy(*link, RisDirection::REVERSE) || (keep && m_latestLinks.Has(link));
        if (link->IsActive())
        {
            active.forward.push_back(link);
        }
        if (link->IsActive() && (forward || reverse))
        {
            (forward ? busy.forward : busy.reverseOnly).push_back(link);
        }
    }
    if (!m_skipIdleLinks || (busy.forward.empty() && busy.reverseOnly.empty()))
    {
        return active;
    }
    // If there is only uplink data, design the downlinks of those links as well: uplink traffic
    // often causes a reply, and a user-supplied optimizer is given only downlinks.
    if (busy.forward.empty())
    {
        busy.forward = busy.reverseOnly;
    }
    return busy;
}

std::vector<double>
RisController::Schedule(const std::vector<Ptr<RisLink>>& links)
{
    if (!m_scheduler)
    {
        m_scheduler = CreateObject<RisFixedScheduler>();
    }
    const std::vector<double> weights = m_scheduler->GetWeights(links);
    if (weights.size() != links.size())
    {
        RisFail("the scheduler gave " + std::to_string(weights.size()) + " weights for " +
                std::to_string(links.size()) + " links");
    }
    for (size_t i = 0; i < links.size(); ++i)
    {
        m_weights[links[i]->GetIndex()] = weights[i];
    }
    return weights;
}

bmm::Problem
RisController::MakeProblem(std::vector<bmm::Resource> resources) const
{
    bmm::Problem problem;
    for (const auto& surface : GetObject<RisScene>()->GetSurfaces())
    {
        bmm::PhaseSet& phases = problem.surfaces.emplace_back(surface->GetDescription()).phases;
        phases = phases.values.empty() ? phases.Quantized(m_bits) : phases;
    }
    problem.resources = std::move(resources);
    problem.objective = bmm::Named<bmm::Objective>(m_objective);
    problem.power = bmm::Named<bmm::PowerSet>(m_power);
    return problem;
}

bmm::Options
RisController::MakeOptions() const
{
    bmm::Options options;
    options.method = bmm::Named<bmm::Method>(m_method);
    options.precoderStep = bmm::Named<bmm::PrecoderStep>(m_precoderStep);
    options.starts = m_starts;
    options.iterations = m_iterations;
    if (m_tolerance >= 0)
    {
        options.tolerance = m_tolerance;
    }
    options.seed = RisDrawSeed(*m_stream);
    return options;
}

void
RisController::Begin()
{
    // The first design needs the scene's carrier and all of its surfaces.
    RisJoinChannels();
    RisSceneState::ShareSurfaces();
    // A program may compare with a baseline, random or none, which stays the module's.
    if (RisHasRemoteOptimizer() &&
        bmm::GetMethodInfo(bmm::Named<bmm::Method>(m_method)).DesignsPhases())
    {
        SetOptimizer([](const bmm::Problem& problem, const bmm::Options&) {
            return RisAskRemoteOptimizer(problem);
        });
    }
    if (const auto network = GetObject<RisNetwork>())
    {
        network->SetGrants({});
    }
    DesignPeriodically();
}

Time
RisController::GetPeriod() const
{
    return m_period.IsZero() ? GetObject<RisScene>()->GetCoherenceTime() : m_period;
}

void
RisController::DesignPeriodically()
{
    const int64_t period = GetPeriod().GetTimeStep();
    const Time wait = TimeStep(period - Simulator::Now().GetTimeStep() % period);
    m_nextDesign = Simulator::Now() + wait;
    Simulator::Schedule(wait, &RisController::DesignPeriodically, this);
    Design(SelectLinks(false), false);
    if (wait > MilliSeconds(LONGEST_WAIT_MS) && GetObject<RisNetwork>())
    {
        Simulator::Schedule(MilliSeconds(LONGEST_WAIT_MS),
                            &RisController::LookForWaitingLinks,
                            this);
    }
}

void
RisController::LookForWaitingLinks()
{
    const auto& links = GetObject<RisNetwork>()->GetLinks();
    const auto& served = m_latestLinks.forward;
    if (std::any_of(links.begin(), links.end(), [&](const auto& link) {
            return (link->GetBacklogPackets() > 0 &&
                    std::count(served.begin(), served.end(), link) == 0) ||
                   (link->GetBacklogPackets(RisDirection::REVERSE) > 0 && !m_latestLinks.Has(link));
        }))
    {
        // If pilots take air time, keep the phases and design only the precoders. Estimating the
        // channel of every element again would cost more than waiting for the next periodic design.
        Design(SelectLinks(true), m_pilotsCostTime);
    }
    if (Simulator::Now() + MilliSeconds(LONGEST_WAIT_MS) < m_nextDesign)
    {
        Simulator::Schedule(MilliSeconds(LONGEST_WAIT_MS),
                            &RisController::LookForWaitingLinks,
                            this);
    }
}

bool
RisController::CanContinue(const bmm::Problem& problem) const
{
    return m_latest && m_latest->result.design.theta.size() == bmm::CountElements(problem.surfaces);
}

bool
RisController::DecideToHoldPhases(const bmm::Problem& problem, bool asked)
{
    const bool hold = CanContinue(problem) && (asked || Simulator::Now() < m_phasesDue);
    m_phasesDue = hold ? m_phasesDue : Simulator::Now() + m_phasePeriod;
    return hold;
}

void
RisController::Estimate(bmm::Problem& problem, const bmm::Options& options)
{
    Ptr<RisChannelEstimator> estimator = m_estimator;
    if (!estimator)
    {
        estimator = CreateObject<RisGivenChannelEstimator>(m_estimationError, m_pilotSymbols);
    }
    else if (m_estimationError > 0 || m_pilotSymbols > 0)
    {
        RisWarn("EstimationError and PilotSymbols have no effect, since the controller has an "
                "Estimator; leave them at 0");
    }
    RisChannelEstimator::Request request;
    request.designsPhases =
        !options.holdPhases && bmm::GetMethodInfo(options.method).DesignsPhases();
    request.seed = RisDeriveSeed(options.seed, 0);
    const std::vector<bmm::Index> sizes = RisListSizes(problem);
    const double symbols = estimator->Estimate(problem, request);
    if (m_estimator)
    {
        RisCheckEstimate(problem, sizes, symbols);
    }
    m_pilotsCostTime = symbols > 0;
    if (const auto network = GetObject<RisNetwork>())
    {
        network->ReservePilots(symbols);
    }
}

void
RisController::ContinueFromLatest(const RisProblemBuilder& builder,
                                  const Selection& links,
                                  bmm::Options& options) const
{
    const bmm::Design& latest = m_latest->result.design;
    options.warmStart = {m_warmStart ? builder.ToPrecoders(m_latest->grants)
                                     : std::vector<bmm::Matrix>(),
                         latest.theta};
    if (links.forward == m_latestLinks.forward && links.reverseOnly == m_latestLinks.reverseOnly &&
        latest.weights.size() == builder.CountLinks())
    {
        options.warmStart->weights = latest.weights;
    }
}

void
RisController::Solve(const RisProblemBuilder& builder,
                     const bmm::Options& options,
                     RisDesignReport& report) const
{
    bmm::Result& result = report.result = m_optimizer(report.problem, options);
    RisCheckDesign(report.problem, result.design);
    // The predicted rates must match the coefficients that the surfaces will really have. A
    // user-supplied optimizer may ignore holdPhases or return coefficients that are not allowed, so
    // correct them and recompute the rates.
    if (options.holdPhases && m_ownOptimizer)
    {
        result.design.theta = options.warmStart->theta;
    }
    if (m_ownOptimizer &&
        (RisProjectPhases(report.problem, result.design.theta) || options.holdPhases))
    {
        result.rates.resize(0);
    }
    if (size_t(result.rates.size()) != builder.CountLinks())
    {
        result.rates = bmm::Rates(report.problem, result.design);
        result.objective = bmm::ObjectiveValue(report.problem, result.design);
    }
    report.grants = builder.ToGrants(report.problem, result.design);
}

void
RisController::Design(const Selection& links, bool holdPhases)
{
    NS_LOG_FUNCTION(this << links.forward.size() << links.reverseOnly.size() << holdPhases);
    const auto scene = GetObject<RisScene>();
    const std::vector<RisStockLink> stockLinks = GetStockLinks();
    WarnOfAnotherBand(*scene, stockLinks);
    RisProblemBuilder builder(scene,
                              links.forward,
                              links.forward.empty() ? std::vector<double>()
                                                    : Schedule(links.forward),
                              stockLinks);
    for (const auto& link : links.reverseOnly)
    {
        if (!m_ownOptimizer && !scene->GetSurfaces().empty())
        {
            builder.AddUplink(link, link->GetWeight());
        }
    }
    if (builder.IsEmpty())
    {
        return;
    }
    const auto report = std::make_shared<RisDesignReport>();
    report->measured = Simulator::Now();
    bmm::Options options = MakeOptions();
    bmm::Problem& problem = report->problem = MakeProblem(builder.MeasureHops());
    report->phasesHeld = options.holdPhases = DecideToHoldPhases(problem, holdPhases);
    Estimate(problem, options);
    builder.RemoveStockBeams(problem.resources);
    if (CanContinue(problem) && (m_warmStart || options.holdPhases))
    {
        ContinueFromLatest(builder, links, options);
    }
    RisChecked([&] { Solve(builder, options, *report); });
    NS_LOG_INFO("objective " << report->result.objective << " for " << builder.CountLinks()
                             << " links, after " << report->result.iterations << " iterations");
    m_latest = report;
    m_latestLinks = links;
    if (m_delay.IsZero())
    {
        Apply(report);
    }
    else
    {
        Simulator::Schedule(m_delay, &RisController::Apply, this, m_latest);
    }
}

void
RisController::Apply(std::shared_ptr<const RisDesignReport> report)
{
    NS_LOG_FUNCTION(this << report->measured);
    const auto& surfaces = GetObject<RisScene>()->GetSurfaces();
    bmm::Index first = 0;
    for (size_t i = 0; i < report->problem.surfaces.size() && !report->phasesHeld; ++i)
    {
        const bmm::Index elements = report->problem.surfaces[i].elements;
        surfaces[i]->SetReflections(report->result.design.theta.segment(first, elements));
        first += elements;
    }
    if (const auto network = GetObject<RisNetwork>())
    {
        network->SetGrants(report->grants);
    }
    m_designTrace(*report);
}

bmm::Problem
RisController::GetTrueProblem(const std::vector<Ptr<RisLink>>& links) const
{
    std::vector<double> weights;
    for (const auto& link : links)
    {
        const auto last = m_weights.find(link->GetIndex());
        weights.push_back(last != m_weights.end() ? last->second : link->GetWeight());
    }
    const RisProblemBuilder builder(GetObject<RisScene>(), links, weights, GetStockLinks());
    bmm::Problem problem = MakeProblem(builder.MeasureHops());
    builder.RemoveStockBeams(problem.resources);
    return problem;
}

bmm::Design
RisController::GetDesignInForce(const std::vector<Ptr<RisLink>>& links) const
{
    const auto scene = GetObject<RisScene>();
    const auto network = GetObject<RisNetwork>();
    bmm::Design design;
    design.precoders =
        RisProblemBuilder(scene, links, std::vector<double>(links.size()), GetStockLinks())
            .ToPrecoders(network ? network->GetGrants() : std::vector<RisGrant>());
    for (const auto& surface : scene->GetSurfaces())
    {
        design.theta.conservativeResize(design.theta.size() + surface->GetNElements());
        design.theta.tail(surface->GetNElements()) = surface->GetReflections();
    }
    return design;
}

void
RisController::DoDispose()
{
    m_scheduler = nullptr;
    m_estimator = nullptr;
    m_optimizer = nullptr;
    m_stockLinks.clear();
    m_latest = nullptr;
    m_latestLinks = {};
}

} // namespace ns3
