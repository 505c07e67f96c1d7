// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisDesigner that call the optimizer.

#include "../bmm/method/bmm-methods.h"
#include "../bmm/system/bmm-feasibility.h"
#include "ris-design-check.h"
#include "ris-designer.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

RisUsers
ListUplinkUsers(const RisPlan& plan)
{
    RisUsers users;
    for (const RisResourceLinks& resource : plan.uplinkBuilder->GetLinks())
    {
        users.emplace_back();
        for (const auto& link : resource.links)
        {
            users.back().push_back(plan.builder->GetUser(*link));
        }
    }
    return users;
}

} // namespace

bmm::Result
RisDesigner::Solve(const bmm::Problem& problem, const bmm::Options& options, bool hasUplinks) const
{
    const RisController::Optimizer& optimizer =
        hasUplinks ? m_controller.m_uplinkOptimizer : m_controller.m_optimizer;
    const bool own = bool(optimizer);
    bmm::Result result = own ? optimizer(problem, options) : bmm::Solve(problem, options);
    RisCheckDesign(problem, result.design);
    // The predicted rates must match the coefficients that the surfaces will really have. A
    // user-supplied optimizer may ignore holdPhases or return coefficients that are not allowed, so
    // correct them and recompute the rates.
    if (options.holdPhases && own)
    {
        if (m_sounds && result.design.theta != options.warmStart->theta)
        {
            RisWarn("a sounding has settled the phases, so your own optimizer designs only the "
                    "precoders; to have its phases count, set the controller's Csi to given, ls or "
                    "lmmse, with no PhasePeriod");
        }
        result.design.theta = options.warmStart->theta;
    }
    if (own && (RisProjectPhases(problem, result.design.theta) || options.holdPhases))
    {
        result.rates.resize(0);
    }
    if (own && !options.holdPhases)
    {
        bmm::CheckBudgets("the optimizer's design", problem, result.design);
    }
    if (size_t(result.rates.size()) != RisCountLinks(problem))
    {
        result.rates = bmm::Rates(problem, result.design);
        result.objective = bmm::ObjectiveValue(problem, result.design);
    }
    return result;
}

bmm::Result
RisDesigner::SolveAtOnce(const RisPlan& plan,
                         const bmm::Problem& problem,
                         const RisUsers& users,
                         bmm::Options options,
                         bool hasUplinks) const
{
    bool unfinished = false;
    const RisSolver solve = [&](const auto& part, const auto& partOptions) {
        bmm::Result result = Solve(part, partOptions, hasUplinks);
        unfinished = unfinished || result.stop == bmm::StopReason::ITERATION_LIMIT;
        return result;
    };
    if (m_controller.m_sharing == "patches" && !problem.surfaces.empty() && !options.holdPhases &&
        bmm::GetMethodInfo(options.method).DesignsPhases())
    {
        std::vector<bmm::Index> columns;
        for (const auto& surface : plan.builder->GetSurfaces())
        {
            columns.push_back(surface->GetColumns());
        }
        RisHoldPhases(options, RisDesignPatches(problem, users, columns, options, solve));
    }
    bmm::Result result = solve(problem, options);
    if (unfinished && result.stop != bmm::StopReason::TARGET_MISSED)
    {
        result.stop = bmm::StopReason::ITERATION_LIMIT;
    }
    return result;
}

void
RisDesigner::SolveDownlink(RisPlan& plan) const
{
    const RisProblemBuilder& builder = *plan.builder;
    const std::string& sharing = m_controller.m_sharing;
    RisDesignReport& report = plan.report;
    const bmm::Problem& problem = report.problem;
    if (problem.surfaces.empty() || !bmm::GetMethodInfo(plan.options.method).DesignsPhases() ||
        (sharing != "turns" && sharing != "schedule"))
    {
        report.result = SolveAtOnce(plan, problem, builder.ListUsers(), plan.options, false);
        return;
    }
    std::vector<size_t> turns;
    for (const auto& group : builder.GetStock().GetGroups().groups)
    {
        turns.push_back(group.turn);
    }
    if (turns.size() < problem.resources.size())
    {
        throw bmm::Error("Sharing is " + sharing +
                         ", but RisNetDevices serve their users at once; use joint or patches");
    }
    const bool sameUsers = plan.options.warmStart && m_latest->turns &&
                           m_latest->turns->users == RisListTurnUsers(builder.GetStock());
    report.turns = sameUsers ? m_latest->report.turns : report.turns;
    report.phasesHeld = report.phasesHeld && sameUsers;
    const auto solve = [this](const auto& part, const auto& options) {
        return Solve(part, options);
    };
    report.result = RisDesignTurns(problem, turns, plan.options, solve, report.turns);
}

bmm::Result
RisDesigner::SolveBothDirections(RisPlan& plan) const
{
    bmm::Problem both = plan.report.problem;
    const bmm::Problem& uplink = plan.report.uplink->problem;
    const auto downlinks = std::ptrdiff_t(both.resources.size());
    both.resources.insert(both.resources.end(), uplink.resources.begin(), uplink.resources.end());
    // Each direction counts by its share of the time. Stock links have all of it.
    for (std::ptrdiff_t r = 0; r < std::ptrdiff_t(both.resources.size()); ++r)
    {
        const bool stock = r < downlinks && size_t(r) >= plan.builder->GetFirstStockResource();
        for (bmm::Link& link : both.resources[r].links)
        {
            link.weight *= stock ? 1 : plan.sharesOfTime[r >= downlinks];
        }
    }
    RisUsers users = plan.builder->ListUsers();
    const RisUsers senders = ListUplinkUsers(plan);
    users.insert(users.end(), senders.begin(), senders.end());

    bmm::Options options = plan.options;
    if (auto& start = options.warmStart)
    {
        const auto& sent = plan.uplinkOptions.warmStart;
        start->weights.clear();
        start->precoders.resize(sent && !sent->precoders.empty() ? start->precoders.size() : 0);
        if (!start->precoders.empty())
        {
            start->precoders.insert(start->precoders.end(),
                                    sent->precoders.begin(),
                                    sent->precoders.end());
        }
    }
    bmm::Result result = SolveAtOnce(plan, both, users, options, true);

    // Each direction then finishes its precoders, which a minimum leaves open for the better one.
    const auto handOver =
        [&](bmm::Options& own, const bmm::Problem& problem, std::ptrdiff_t first) {
            const auto precoders = result.design.precoders.begin() + first;
            own.warmStart = {{precoders, precoders + std::ptrdiff_t(problem.resources.size())},
                             result.design.theta};
            own.holdPhases = true;
            for (const bmm::Resource& resource : problem.resources)
            {
                for (const bmm::Link& link : resource.links)
                {
                    own.warmStart->weights.push_back(link.weight);
                }
            }
        };
    handOver(plan.options, plan.report.problem, 0);
    handOver(plan.uplinkOptions, uplink, downlinks);
    return result;
}

void
RisDesigner::Search(RisPlan& plan) const
{
    RisDesignReport& report = plan.report;
    if (plan.repeats)
    {
        report.result = m_latest->report.result;
        report.result.iterations = 0;
        report.result.seconds = 0;
        report.turns = m_latest->report.turns;
        return;
    }
    if (!report.uplink)
    {
        return SolveDownlink(plan);
    }
    RisUplinkReport& uplink = *report.uplink;
    const auto solveUplink = [&] {
        uplink.result =
            SolveAtOnce(plan, uplink.problem, ListUplinkUsers(plan), plan.uplinkOptions, true);
    };
    const bool separate = m_controller.m_duplexPhases == "separate";
    const bool shapesPhases = !plan.options.holdPhases && !report.problem.surfaces.empty() &&
                              bmm::GetMethodInfo(plan.options.method).DesignsPhases() &&
                              (!m_controller.m_optimizer || m_controller.m_uplinkOptimizer) &&
                              (separate || plan.links.reverseCounts);
    if (separate && (shapesPhases || plan.keepsUplinkPhases))
    {
        SolveDownlink(plan);
        return solveUplink();
    }
    if (shapesPhases && !plan.links.forwardCounts && plan.builder->GetStock().GetLinks().empty())
    {
        solveUplink();
        RisHoldPhases(plan.options, uplink.result.design.theta);
        return SolveDownlink(plan);
    }
    const bmm::Result both = shapesPhases ? SolveBothDirections(plan) : bmm::Result();
    SolveDownlink(plan);
    report.result.iterations += both.iterations;
    report.result.seconds += both.seconds;
    RisHoldPhases(plan.uplinkOptions, report.result.design.theta);
    solveUplink();
}

} // namespace ns3
