// SPDX-License-Identifier: GPL-2.0-only

#include "ris-controller.h"

#include "../bmm/method/bmm-methods.h"
#include "../channel/hop/ris-stock-models.h"
#include "../channel/loss/ris-joined-channel.h"
#include "../channel/ris-scene-state.h"
#include "../common/ris-random.h"
#include "estimator/ris-pilot-estimator.h"
#include "ris-design-check.h"
#include "ris-problem-builder.h"
#include "ris-remote.h"
#include "sharing/ris-sharing.h"
#include "sharing/ris-turns.h"

#include "ns3/bmm-names.h"
#include "ns3/log.h"
#include "ns3/queue.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisController");

namespace
{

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

size_t
CountLinks(const bmm::Problem& problem)
{
    size_t count = 0;
    for (const bmm::Resource& resource : problem.resources)
    {
        count += resource.links.size();
    }
    return count;
}

/// False if a surface or a transmitter has changed its size while the design was under way.
bool
StillFits(const RisDesignReport& report, const RisScene& scene)
{
    const auto& surfaces = report.problem.surfaces;
    return std::equal(surfaces.begin(),
                      surfaces.end(),
                      scene.GetSurfaces().begin(),
                      [](const bmm::Surface& designed, const Ptr<RisSurface>& present) {
                          return designed.elements == present->GetNElements();
                      }) &&
           std::all_of(report.grants.begin(), report.grants.end(), [](const RisGrant& grant) {
               return grant.precoder.rows() ==
                      grant.link->GetTransmitter()->GetPhy()->GetAntennas()->GetNElements();
           });
}

std::vector<RisTurnPlan::User>
ListTurnUsers(const RisStockResources& stock)
{
    const RisStockGroups& groups = stock.GetGroups();
    std::vector<RisTurnPlan::User> users(groups.turnOfUser.size());
    for (size_t i = 0; i < groups.userOfLink.size(); ++i)
    {
        const RisStockLink& link = stock.GetLinks()[i];
        const size_t user = groups.userOfLink[i];
        users[user] = {{link.transmitter, link.receiver},
                       {link.from.device, link.to.device},
                       groups.turnOfUser[user]};
    }
    return users;
}

std::shared_ptr<const RisTurnPlan>
MakeTurnPlan(const RisProblemBuilder& builder, const RisDesignReport& report)
{
    const auto plan = std::make_shared<RisTurnPlan>();
    plan->surfaces = report.problem.surfaces;
    plan->patterns = report.turns;
    plan->benefits = RisMeasureBenefits(report.problem, builder.ListUsers());
    plan->users = ListTurnUsers(builder.GetStock());
    return plan;
}

} // namespace

RisController::RisController()
    : m_optimizer(bmm::Solve),
      m_stream(RisUniformVariable(RisDefaultStream(RisStreamOwner::CONTROLLER)))
{
}

RisController::~RisController() = default;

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
    if (RisRemote::IsAskedFor(RisRemote::OPTIMIZER) &&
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
    return m_latest &&
           m_latest->report.result.design.theta.size() == bmm::CountElements(problem.surfaces);
}

bool
RisController::DecideToHoldPhases(const bmm::Problem& problem, bool asked)
{
    const bool hold =
        CanContinue(problem) && (asked || Simulator::Now() < Max(m_phasesDue, m_loaded));
    m_phasesDue = hold ? m_phasesDue : Simulator::Now() + m_phasePeriod;
    return hold;
}

void
RisController::ContinueFromLatest(const RisProblemBuilder& builder,
                                  const bmm::Problem& problem,
                                  const Selection& links,
                                  bmm::Options& options) const
{
    const bmm::Design& latest = m_latest->report.result.design;
    options.warmStart = {m_warmStart ? builder.ToPrecoders(m_latest->report.grants)
                                     : std::vector<bmm::Matrix>(),
                         latest.theta};
    // Stock links have no grants to keep their beams in.
    std::vector<bmm::Matrix>& precoders = options.warmStart->precoders;
    const size_t first = builder.GetFirstStockResource();
    const size_t end = first + builder.GetStock().GetGroups().groups.size();
    for (size_t r = first; r < end && precoders.size() == latest.precoders.size(); ++r)
    {
        const bmm::Matrix& before = latest.precoders[r];
        if (before.size() > 1 && before.rows() == precoders[r].rows() &&
            before.cols() == precoders[r].cols())
        {
            precoders[r] = before;
        }
    }
    if (links.forward == m_latestLinks.forward && links.reverseOnly == m_latestLinks.reverseOnly &&
        latest.weights.size() == CountLinks(problem))
    {
        options.warmStart->weights = latest.weights;
    }
}

RisStockResources
RisController::DescribeStockLinks(bool byPowers) const
{
    const auto scene = GetObject<RisScene>();
    std::vector<RisStockLink> links = GetStockLinks();
    const bmm::MethodInfo& method = bmm::GetMethodInfo(bmm::Named<bmm::Method>(m_method));
    const bool interference = !byPowers && !m_ownOptimizer && method.TakesFixedPower();
    RisStockResources stock(scene, std::move(links), {interference, !byPowers});
    WarnOfAnotherBand(*scene, stock.GetLinks());
    if (!interference && !byPowers && !scene->GetSurfaces().empty() && stock.HasInterference())
    {
        RisWarn(std::string(m_ownOptimizer ? "your own optimizer" : "the method " + m_method) +
                " designs for stock links without the interference between their cells; the "
                "method fast designs against it");
    }
    return stock;
}

bmm::Result
RisController::Solve(const bmm::Problem& problem, const bmm::Options& options) const
{
    bmm::Result result = m_optimizer(problem, options);
    RisCheckDesign(problem, result.design);
    // The predicted rates must match the coefficients that the surfaces will really have. A
    // user-supplied optimizer may ignore holdPhases or return coefficients that are not allowed, so
    // correct them and recompute the rates.
    if (options.holdPhases && m_ownOptimizer)
    {
        if (m_sounds && result.design.theta != options.warmStart->theta)
        {
            RisWarn("a sounding has settled the phases, so your own optimizer designs only the "
                    "precoders; to have its phases count, set the controller's Csi to given, ls or "
                    "lmmse, with no PhasePeriod");
        }
        result.design.theta = options.warmStart->theta;
    }
    if (m_ownOptimizer && (RisProjectPhases(problem, result.design.theta) || options.holdPhases))
    {
        result.rates.resize(0);
    }
    if (size_t(result.rates.size()) != CountLinks(problem))
    {
        result.rates = bmm::Rates(problem, result.design);
        result.objective = bmm::ObjectiveValue(problem, result.design);
    }
    return result;
}

bool
RisController::CanRepeatLatest(const Plan& plan, const bmm::Options& options) const
{
    // The network's links depend on their queues and their scheduler too, so they are designed
    // anew.
    return m_latest && !plan.sounded && !GetObject<RisNetwork>() && !m_ownOptimizer &&
           m_warmStart && m_starts == 1 && options.method != bmm::Method::RANDOM &&
           plan.settings == m_latest->settings &&
           (options.holdPhases || !m_latest->report.phasesHeld) &&
           m_latest->report.result.stop != bmm::StopReason::ITERATION_LIMIT &&
           RisIsSameProblem(plan.report.problem, m_latest->report.problem);
}

void
RisController::Share(const RisProblemBuilder& builder, bmm::Options options, Plan& plan) const
{
    RisDesignReport& report = plan.report;
    const bmm::Problem& problem = report.problem;
    bool unfinished = false;
    const RisSolver solve = [&](const auto& part, const auto& partOptions) {
        bmm::Result result = Solve(part, partOptions);
        unfinished = unfinished || result.stop == bmm::StopReason::ITERATION_LIMIT;
        return result;
    };
    const bool shares =
        !problem.surfaces.empty() && bmm::GetMethodInfo(options.method).DesignsPhases();
    if (shares && (m_sharing == "turns" || m_sharing == "schedule"))
    {
        std::vector<size_t> turns;
        for (const auto& group : builder.GetStock().GetGroups().groups)
        {
            turns.push_back(group.turn);
        }
        if (turns.size() < problem.resources.size())
        {
            RisFail("Sharing is " + m_sharing +
                    ", but RisNetDevices serve their users at once; "
                    "use joint or patches");
        }
        const bool sameUsers = options.warmStart && m_latest->turns &&
                               m_latest->turns->users == ListTurnUsers(builder.GetStock());
        report.turns = sameUsers ? m_latest->report.turns : report.turns;
        report.phasesHeld = report.phasesHeld && sameUsers;
        report.result = RisDesignTurns(problem, turns, options, solve, report.turns);
        return;
    }
    if (shares && m_sharing == "patches" && !options.holdPhases)
    {
        std::vector<bmm::Index> columns;
        for (const auto& surface : GetObject<RisScene>()->GetSurfaces())
        {
            columns.push_back(surface->GetColumns());
        }
        const bmm::Vector theta =
            RisDesignPatches(problem, builder.ListUsers(), columns, options, solve);
        options.warmStart = options.warmStart.value_or(bmm::Design());
        options.warmStart->theta = theta;
        options.holdPhases = true;
    }
    report.result = solve(problem, options);
    report.result.stop = unfinished ? bmm::StopReason::ITERATION_LIMIT : report.result.stop;
}

void
RisController::Design(const Selection& links, bool holdPhases)
{
    NS_LOG_FUNCTION(this << links.forward.size() << links.reverseOnly.size() << holdPhases);
    // Turns have no coefficients in force that a design could hold while new ones are loaded.
    if (m_sounder || (Simulator::Now() < m_loaded && m_latest->turns))
    {
        return;
    }
    const auto scene = GetObject<RisScene>();
    const Ptr<RisPilotEstimator> estimator = GetPilotEstimator();
    m_sounds = bool(estimator);
    const auto builder = std::make_shared<RisProblemBuilder>(
        scene,
        links.forward,
        links.forward.empty() ? std::vector<double>() : Schedule(links.forward),
        DescribeStockLinks(bool(estimator)));
    for (const auto& link : links.reverseOnly)
    {
        if (!m_ownOptimizer && !scene->GetSurfaces().empty())
        {
            builder->AddUplink(link, link->GetWeight());
        }
    }
    // Measuring between phased arrays calls the script's own random models, and would shift their
    // draws although there is nothing to design.
    if (builder->IsEmpty() || (links.forward.empty() && scene->GetSurfaces().empty() &&
                               builder->GetStock().HoldsAllBeams()))
    {
        return;
    }
    const auto plan = std::make_shared<Plan>();
    plan->links = links;
    plan->builder = builder;
    plan->options = MakeOptions();
    plan->settings = {m_method, m_sharing, m_tolerance};
    plan->report.measured = Simulator::Now();
    bmm::Problem& problem = plan->report.problem = MakeProblem(builder->MeasureHops());
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const RisSurface& surface = *scene->GetSurfaces()[s];
        problem.surfaces[s].groups = RisChecked(
            [&] { return bmm::TileGroups(surface.GetRows(), surface.GetColumns(), m_group); });
    }
    std::optional<bmm::Vector> held;
    if (DecideToHoldPhases(problem, holdPhases))
    {
        plan->report.phasesHeld = plan->options.holdPhases = true;
        held = ArrivesSoon() ? m_newestPhases : RisGetAllReflections(*scene);
    }
    if (!estimator)
    {
        Estimate(problem, plan->options);
    }
    builder->RemoveStockBeams(problem.resources);
    estimator ? Sound(*estimator, plan, held) : Complete(plan, held);
}

void
RisController::Complete(const std::shared_ptr<Plan>& plan, const std::optional<bmm::Vector>& theta)
{
    const RisProblemBuilder& builder = *plan->builder;
    RisDesignReport& report = plan->report;
    bmm::Options options = plan->options;
    if (CanContinue(report.problem) && (m_warmStart || options.holdPhases))
    {
        ContinueFromLatest(builder, report.problem, plan->links, options);
    }
    if (theta)
    {
        options.warmStart = options.warmStart.value_or(bmm::Design());
        options.warmStart->theta = *theta;
        options.holdPhases = true;
    }
    if (CanRepeatLatest(*plan, options))
    {
        report.result = m_latest->report.result;
        report.result.iterations = 0;
        report.result.seconds = 0;
        report.turns = m_latest->report.turns;
    }
    else
    {
        RisChecked([&] { Share(builder, options, *plan); });
    }
    if (plan->sounded)
    {
        plan->predict(report.problem, report.result);
    }
    Conclude(builder, *plan);
    NS_LOG_INFO("objective " << report.result.objective << " for " << CountLinks(report.problem)
                             << " links, after " << report.result.iterations << " iterations");
    Deliver(plan);
}

void
RisController::Conclude(const RisProblemBuilder& builder, Plan& plan)
{
    RisDesignReport& report = plan.report;
    if (!report.turns.empty())
    {
        plan.turns = MakeTurnPlan(builder, report);
        report.result.design.theta = plan.turns->MergeAll();
    }
    report.grants = builder.ToGrants(report.problem, report.result.design);
    auto stock = builder.GetStock().Evaluate(report.problem,
                                             builder.GetFirstStockResource(),
                                             report.result.design,
                                             report.turns);
    report.stockSnrs = std::move(stock.snrs);
    report.stockSinrs = std::move(stock.sinrs);
    if (plan.sounded)
    {
        report.stockSnrs = report.stockSinrs = std::vector<double>(report.stockSnrs.size(), NAN);
    }
    plan.beamSetters = std::move(stock.beamSetters);
    if (!builder.GetStock().IsByLink())
    {
        plan.traced = report;
        builder.GetStock().SplitByLink(builder.GetFirstStockResource(),
                                       plan.traced->problem,
                                       plan.traced->result);
    }
}

void
RisController::Apply(std::shared_ptr<const Plan> plan)
{
    const RisDesignReport& report = plan->report;
    NS_LOG_FUNCTION(this << report.measured);
    if (m_sounder)
    {
        return m_waiting.push_back(plan);
    }
    const auto scene = GetObject<RisScene>();
    if (!StillFits(report, *scene))
    {
        return;
    }
    m_applied = plan;
    if (plan->turns)
    {
        m_turns = m_turns ? m_turns : std::make_shared<RisTurns>(*scene);
        const bool bySignal = std::get<1>(plan->settings) == "turns";
        m_turns->Follow(plan->turns, {bySignal, m_switchingTime, m_turnDuration});
    }
    else if (std::exchange(m_turns, nullptr) || !report.phasesHeld)
    {
        bmm::Index first = 0;
        for (size_t i = 0; i < report.problem.surfaces.size(); ++i)
        {
            const bmm::Index elements = report.problem.surfaces[i].elements;
            scene->GetSurfaces()[i]->SetReflections(
                report.result.design.theta.segment(first, elements));
            first += elements;
        }
    }
    for (const auto& setBeams : plan->beamSetters)
    {
        setBeams();
    }
    if (const auto network = GetObject<RisNetwork>())
    {
        network->SetGrants(report.grants);
    }
    m_designTrace(plan->traced ? *plan->traced : report);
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
    const auto scene = GetObject<RisScene>();
    const RisProblemBuilder builder(scene, links, weights, {scene, GetStockLinks(), {}});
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
    design.precoders = RisProblemBuilder(scene,
                                         links,
                                         std::vector<double>(links.size()),
                                         {scene, GetStockLinks(), {}})
                           .ToPrecoders(network ? network->GetGrants() : std::vector<RisGrant>());
    design.theta = RisGetAllReflections(*scene);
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
    m_applied = nullptr;
    m_waiting.clear();
    m_sounder = nullptr;
    m_csiEstimator = nullptr;
    m_turns = nullptr;
    m_latestLinks = {};
}

} // namespace ns3
