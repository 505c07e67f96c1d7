// SPDX-License-Identifier: GPL-2.0-only

#include "ris-designer.h"

#include "../bmm/method/bmm-methods.h"
#include "../bmm/system/bmm-active-surfaces.h"
#include "../bmm/system/bmm-evaluate.h"
#include "../channel/hop/ris-stock-frequency.h"
#include "../channel/ris-amplifiers.h"
#include "../channel/ris-scene-state.h"
#include "../common/ris-random.h"
#include "ris-design-check.h"
#include "ris-same-problem.h"
#include "ris-seed-labels.h"

#include "ns3/bmm-names.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <iomanip>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisDesigner");

namespace
{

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

/// Soundings, patches and turns are made for passive diagonal surfaces.
void
RequirePassiveDiagonal(const RisScene& scene, const std::string& what, const std::string& remedy)
{
    for (const auto& surface : scene.GetSurfaces())
    {
        if (!RisSceneState::GetResponse(*surface).IsPassiveDiagonal())
        {
            RisFail(what + " is made for passive diagonal surfaces, not for the model " +
                    surface->GetDescription().model + "; " + remedy);
        }
    }
}

/// Whether a design may rely on less than a transmitter's full power. It then has to be told of
/// those that have no power control.
bool
GainsFromLessPower(const RisScene& scene, bmm::Objective objective)
{
    return RisHasAmplifiers(scene) || bmm::GetUtility(objective).GetBaseObjective();
}

void
FixStockPowers(size_t firstStockResource, bmm::Problem& problem)
{
    for (size_t r = firstStockResource; r < problem.resources.size(); ++r)
    {
        for (bmm::Transmitter& transmitter : problem.resources[r].transmitters)
        {
            transmitter.fixedPower = true;
        }
    }
}

/// ModelParameters take the amplifiers' noise in W/Hz, where files and options take watts.
void
WarnOfNoiseInWatts(const bmm::Problem& problem)
{
    constexpr double MOST_OVER_RECEIVERS = 1e5;
    const bmm::Resource& first = problem.resources.front();
    for (const bmm::ActiveElements& active : bmm::ListActiveElements(problem.surfaces))
    {
        if (active.amplifier.noise * first.bandwidth >
            MOST_OVER_RECEIVERS * first.links.front().noise)
        {
            RisWarn("a surface's amplifiers are more than 50 dB noisier than the receivers; "
                    "amplifier_noise is in W/Hz in ModelParameters, and in watts elsewhere");
        }
    }
}

void
WarnOfMissedTarget(const bmm::Result& result)
{
    if (result.stop == bmm::StopReason::TARGET_MISSED)
    {
        std::ostringstream text;
        text << "the target SINR cannot be met in every design: the one at "
             << Simulator::Now().GetSeconds() << " s can give all links " << std::fixed
             << std::setprecision(2) << 10 * std::log10(result.leastSinr)
             << " dB; lower the target or raise the power";
        RisWarn(text.str(), "missed target");
    }
}

std::shared_ptr<const RisTurnPlan>
MakeTurnPlan(const RisProblemBuilder& builder, const RisDesignReport& report)
{
    const auto plan = std::make_shared<RisTurnPlan>();
    plan->surfaces = report.problem.surfaces;
    plan->patterns = report.turns;
    plan->benefits = RisMeasureBenefits(report.problem, builder.ListUsers());
    plan->users = RisListTurnUsers(builder.GetStock());
    return plan;
}

} // namespace

std::vector<RisTurnPlan::User>
RisListTurnUsers(const RisStockResources& stock)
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

RisDesigner::RisDesigner(RisController& controller, Ptr<RisNetDevice> station, uint32_t cell)
    : m_controller(controller),
      m_scene(PeekPointer(controller.GetObject<RisScene>())),
      m_station(station),
      m_cell(cell)
{
}

Ptr<RisNetwork>
RisDesigner::GetNetwork() const
{
    return m_scene->GetObject<RisNetwork>();
}

const std::vector<Ptr<RisLink>>&
RisDesigner::GetLinks() const
{
    static const std::vector<Ptr<RisLink>> none;
    return m_station ? m_station->GetLinks() : GetNetwork() ? GetNetwork()->GetLinks() : none;
}

RisLinkSelector::Rules
RisDesigner::GetRules() const
{
    return {m_controller.m_skipIdleLinks,
            IsOfCell(),
            GetNetwork() && GetNetwork()->GetShareOfTime(RisDirection::REVERSE) > 0,
            m_controller.m_expectedTraffic != "up",
            m_controller.m_expectedTraffic != "down"};
}

void
RisDesigner::SelectLinks(bool keep)
{
    m_selection = m_selector.Select(GetLinks(),
                                    GetRules(),
                                    keep && m_latest ? m_latest->links : RisLinkSelection());
}

bool
RisDesigner::HasWaitingLinks() const
{
    return RisLinkSelector::IsOutdated(m_latest ? m_latest->links : RisLinkSelection(),
                                       GetLinks(),
                                       GetRules());
}

bool
RisDesigner::CanContinue(const bmm::Problem& problem) const
{
    return m_latest &&
           m_latest->report.result.design.theta.size() == bmm::CountCoefficients(problem.surfaces);
}

bool
RisDesigner::DecideToHoldPhases(const bmm::Problem& problem, bool asked)
{
    const bool hold =
        CanContinue(problem) && (asked || Simulator::Now() < Max(m_phasesDue, m_loaded));
    m_phasesDue = hold ? m_phasesDue : Simulator::Now() + m_controller.m_phasePeriod;
    return hold;
}

void
RisDesigner::ContinueFromLatest(RisPlan& plan) const
{
    const RisProblemBuilder& builder = *plan.builder;
    bmm::Options& options = plan.options;
    const bmm::Design& latest = m_latest->report.result.design;
    options.warmStart = {m_controller.m_warmStart ? builder.ToPrecoders(m_latest->report.grants)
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
    if (plan.links.forward == m_latest->links.forward &&
        latest.weights.size() == RisCountLinks(plan.report.problem))
    {
        options.warmStart->weights = latest.weights;
    }
}

RisStockResources
RisDesigner::DescribeStockLinks(bool byPowers) const
{
    std::vector<RisStockLink> links = m_controller.GetStockLinks();
    const bmm::MethodInfo& method =
        bmm::GetMethodInfo(bmm::Named<bmm::Method>(m_controller.m_method));
    const bool interference = !byPowers && !m_controller.m_optimizer && method.TakesFixedPower();
    RisStockResources stock(m_scene, std::move(links), {interference, !byPowers});
    WarnOfAnotherBand(*m_scene, stock.GetLinks());
    if (!interference && !byPowers && !m_scene->GetSurfaces().empty() && stock.HasInterference())
    {
        RisWarn(std::string(m_controller.m_optimizer ? "your own optimizer"
                                                     : "the method " + m_controller.m_method) +
                " designs for stock links without the interference between their cells; the "
                "method fast designs against it");
    }
    return stock;
}

bool
RisDesigner::CanRepeatLatest(const RisPlan& plan) const
{
    // A network's links depend on their queues and their scheduler too, so are designed anew.
    return m_latest && !plan.sounded && !GetNetwork() && !m_controller.m_optimizer &&
           m_controller.m_warmStart && m_controller.m_starts == 1 &&
           plan.options.method != bmm::Method::RANDOM && plan.settings == m_latest->settings &&
           (plan.options.holdPhases || !m_latest->report.phasesHeld) &&
           m_latest->report.result.stop != bmm::StopReason::ITERATION_LIMIT &&
           RisIsSameProblem(plan.report.problem, m_latest->report.problem);
}

std::shared_ptr<RisPlan>
RisDesigner::Start(bool holdPhases,
                   const std::optional<RisSurfaceChoice>& surfaces,
                   std::shared_ptr<const RisInterference> interference)
{
    const RisLinkSelection& links = m_selection;
    NS_LOG_FUNCTION(this << links.forward.size() << links.reverse.size() << holdPhases);
    // Turns have no coefficients in force that a design could hold while new ones are loaded.
    if (m_sounder || (Simulator::Now() < m_loaded && m_latest->turns))
    {
        return nullptr;
    }
    ShowDownlinkPhases();
    const Ptr<RisPilotEstimator> estimator = GetPilotEstimator();
    m_sounds = bool(estimator);
    if (m_sounds)
    {
        RequirePassiveDiagonal(*m_scene,
                               m_controller.m_estimator ? "an estimator with soundings"
                                                        : "the Csi " + m_controller.m_csi,
                               "set the Csi to given");
    }
    if (m_controller.m_sharing != "joint")
    {
        RequirePassiveDiagonal(*m_scene,
                               "the Sharing " + m_controller.m_sharing,
                               "set it to joint");
    }
    const auto plan = std::make_shared<RisPlan>();
    std::vector<Ptr<RisLink>> measured = links.forward;
    std::vector<double> weights = m_controller.Schedule(links.forward, RisDirection::FORWARD);
    plan->builder = plan->measurer =
        std::make_shared<RisProblemBuilder>(m_scene,
                                            measured,
                                            weights,
                                            DescribeStockLinks(m_sounds),
                                            surfaces);
    // Measuring between phased arrays calls the script's own random models, and would shift their
    // draws although there is nothing to design.
    if (plan->builder->IsEmpty() || (links.forward.empty() && m_scene->GetSurfaces().empty() &&
                                     plan->builder->GetStock().HoldsAllBeams()))
    {
        return nullptr;
    }
    plan->uplinkWeights = m_controller.Schedule(links.reverse, RisDirection::REVERSE);
    for (size_t k = 0; k < links.reverse.size(); ++k)
    {
        if (!links.Has(links.reverse[k], RisDirection::FORWARD))
        {
            measured.push_back(links.reverse[k]);
            weights.push_back(plan->uplinkWeights[k]);
        }
    }
    if (measured.size() > links.forward.size())
    {
        plan->measurer = std::make_shared<RisProblemBuilder>(m_scene,
                                                             measured,
                                                             weights,
                                                             plan->builder->GetStock(),
                                                             surfaces);
    }
    plan->links = links;
    plan->interference = std::move(interference);
    plan->options = m_controller.MakeOptions();
    plan->settings = {m_controller.m_method, m_controller.m_sharing, m_controller.m_tolerance};
    plan->report.measured = Simulator::Now();
    plan->report.cell = m_cell;
    bmm::Problem& problem = plan->report.problem = m_controller.MakeProblem(*plan->measurer);
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const RisSurface& surface = *plan->builder->GetSurfaces()[s];
        problem.surfaces[s].groups = RisChecked([&] {
            return bmm::TileGroups(surface.GetRows(), surface.GetColumns(), m_controller.m_group);
        });
    }
    if (GainsFromLessPower(*m_scene, problem.objective))
    {
        FixStockPowers(plan->measurer->GetFirstStockResource(), problem);
    }
    if (RisHasAmplifiers(*m_scene))
    {
        WarnOfNoiseInWatts(problem);
    }
    problem.consumption.staticPower /= double(m_controller.m_designers.size());
    if (m_controller.m_getInitialPhases && !m_controller.m_optimizer)
    {
        // A cell has only some of the surfaces.
        const bmm::Vector all = m_controller.m_getInitialPhases();
        const bool fits = all.size() == bmm::CountElements(problem.surfaces) ||
                          all.size() == bmm::CountCoefficients(problem.surfaces);
        plan->options.initialPhases = fits ? all : bmm::Vector();
    }
    std::optional<bmm::Vector> held;
    if (DecideToHoldPhases(problem, holdPhases))
    {
        plan->report.phasesHeld = plan->options.holdPhases = true;
        held = ArrivesSoon() ? m_newestPhases : plan->builder->GetReflections();
    }
    if (!estimator)
    {
        Estimate(problem, plan->options);
    }
    plan->measurer->RemoveStockBeams(problem.resources);
    if (estimator)
    {
        Sound(*estimator, plan, held);
        return nullptr;
    }
    Prepare(*plan, held);
    return plan;
}

void
RisDesigner::SetResources(RisPlan& plan,
                          RisDirection direction,
                          std::vector<bmm::Resource> known,
                          const RisInterference* interference)
{
    const bool forward = direction == RisDirection::FORWARD;
    auto& resources = (forward ? plan.report.problem : plan.report.uplink->problem).resources;
    if (forward)
    {
        resources = plan.measurer == plan.builder ? std::move(known)
                                                  : plan.builder->Select(*plan.measurer, known);
    }
    else
    {
        resources =
            plan.uplinkBuilder->MakeResources({plan.measurer->ListLinks(), known, plan.errors});
    }
    if (interference)
    {
        interference->AddTo(resources,
                            forward ? plan.builder->ListLinks() : plan.uplinkBuilder->GetLinks(),
                            plan.builder->GetSurfaces());
    }
}

void
RisDesigner::PrepareUplink(RisPlan& plan) const
{
    using Access = RisUplinkBuilder::Access;
    const bmm::Problem& measured = plan.report.problem;
    const Ptr<RisNetwork> network = GetNetwork();
    const Access access = m_controller.m_uplinkAccess == "orthogonal" ? Access::ORTHOGONAL
                          : network->m_cancellation                   ? Access::CANCELLATION
                                                                      : Access::LINEAR;
    const RisUplinkBuilder& builder = plan.uplinkBuilder.emplace(
        RisUplinkBuilder::Downlinks{plan.measurer->ListLinks(), measured.resources, plan.errors},
        plan.links.reverse,
        plan.uplinkWeights,
        access,
        bmm::GetUtility(measured.objective).UsesWeights(),
        access == Access::ORTHOGONAL && GainsFromLessPower(*m_scene, measured.objective));
    bmm::Problem& problem = plan.report.uplink.emplace().problem;
    problem = bmm::WithoutResources(measured);
    SetResources(plan, RisDirection::REVERSE, measured.resources, plan.interference.get());
    plan.sharesOfTime = {network->GetShareOfTime(RisDirection::FORWARD),
                         network->GetShareOfTime(RisDirection::REVERSE)};
    plan.uplinkOptions = plan.options;
    plan.uplinkOptions.seed = RisDeriveSeed(plan.options.seed, RIS_UPLINK_SEED_LABEL);

    // Held phases are those in force, unless newer ones are about to arrive. A sounding under held
    // phases shows only the channel that the downlink's give.
    const bool held = plan.report.phasesHeld;
    const RisPlan* before = held && !ArrivesSoon() ? GetApplied()
                            : CanContinue(problem) ? m_latest.get()
                                                   : nullptr;
    if (before && before->report.uplink && (m_controller.m_warmStart || held))
    {
        const RisUplinkReport& last = *before->report.uplink;
        plan.keepsUplinkPhases = held && !plan.sounded && before->HasUplinkPhases();
        bmm::Design& start =
            plan.uplinkOptions.warmStart.emplace(bmm::Design{{}, last.result.design.theta});
        for (size_t r = 0; m_controller.m_warmStart && r < problem.resources.size(); ++r)
        {
            start.precoders.push_back(
                RisAssemblePrecoder(problem.resources[r], builder.GetLinks()[r], last.grants));
        }
    }
}

void
RisDesigner::Prepare(RisPlan& plan, const std::optional<bmm::Vector>& theta) const
{
    RisDesignReport& report = plan.report;
    if (plan.interference)
    {
        plan.isolated = report.problem.resources;
        plan.measurer->AddOtherSurfaces(plan.isolated, -1, false);
    }
    if (!plan.links.reverse.empty())
    {
        PrepareUplink(plan);
    }
    SetResources(plan,
                 RisDirection::FORWARD,
                 std::move(report.problem.resources),
                 plan.interference.get());
    if (CanContinue(report.problem) && (m_controller.m_warmStart || plan.options.holdPhases))
    {
        ContinueFromLatest(plan);
    }
    if (theta)
    {
        RisHoldPhases(plan.options, *theta);
    }
    for (bmm::Options* options : {&plan.options, &plan.uplinkOptions})
    {
        if (options->initialPhases.size() > 0 && !options->holdPhases &&
            options->method != bmm::Method::FAST)
        {
            options->warmStart.reset();
        }
    }
    plan.repeats = CanRepeatLatest(plan);
}

void
RisDesigner::Finish(const std::shared_ptr<RisPlan>& plan)
{
    RisDesignReport& report = plan->report;
    if (plan->sounded && plan->measurer == plan->builder)
    {
        RisPredictRates(report.problem,
                        plan->errors,
                        RisDeriveSeed(plan->options.seed, RIS_PREDICTION_SEED_LABEL),
                        report.result);
    }
    if (plan->links.forwardCounts)
    {
        WarnOfMissedTarget(report.result);
    }
    if (report.uplink && plan->links.reverseCounts)
    {
        WarnOfMissedTarget(report.uplink->result);
    }
    Conclude(*plan);
    NS_LOG_INFO("objective " << report.result.objective << " for " << RisCountLinks(report.problem)
                             << " links, after " << report.result.iterations << " iterations");
    Deliver(plan);
}

void
RisDesigner::Conclude(RisPlan& plan)
{
    const RisProblemBuilder& builder = *plan.builder;
    RisDesignReport& report = plan.report;
    if (!report.turns.empty())
    {
        plan.turns = MakeTurnPlan(builder, report);
        report.result.design.theta = plan.turns->MergeAll();
    }
    report.grants = builder.ToGrants(report.problem, report.result.design);
    if (auto& uplink = report.uplink)
    {
        uplink->grants = plan.uplinkBuilder->ToGrants(uplink->problem, uplink->result.design);
    }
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

bool
RisDesigner::RenewResources(const RisInterference& interference, RisDirection direction)
{
    RisPlan& plan = *m_applied;
    if (direction == RisDirection::REVERSE && !plan.report.uplink)
    {
        return false;
    }
    std::vector<bmm::Resource> known = plan.isolated;
    plan.measurer->AddOtherSurfaces(known, 1, true);
    SetResources(plan, direction, std::move(known), &interference);
    return true;
}

void
RisDesigner::AdaptTo(const RisInterference& interference, RisDirection direction)
{
    RisPlan& plan = *m_applied;
    if (!RenewResources(interference, direction))
    {
        return;
    }
    const auto renew = [](auto& part, const auto& builder) {
        bmm::Evaluation expected = bmm::Evaluate(part.problem, part.result.design);
        part.result.rates = std::move(expected.rates);
        part.result.objective = expected.objective;
        part.grants = builder.ToGrants(part.problem, part.result.design);
    };
    direction == RisDirection::FORWARD ? renew(plan.report, *plan.builder)
                                       : renew(*plan.report.uplink, *plan.uplinkBuilder);
}

} // namespace ns3
