// SPDX-License-Identifier: GPL-2.0-only

#include "ris-controller.h"

#include "../bmm/method/bmm-methods.h"
#include "../bmm/numeric/bmm-parallel.h"
#include "../channel/loss/ris-joined-channel.h"
#include "../channel/ris-amplifiers.h"
#include "../common/ris-random.h"
#include "../device/ris-medium.h"
#include "cell/ris-cells.h"
#include "ris-designer.h"
#include "ris-remote.h"

#include "ns3/bmm-names.h"
#include "ns3/log.h"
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

} // namespace

RisController::RisController()
    : m_stream(RisUniformVariable(RisDefaultStream(RisStreamOwner::CONTROLLER)))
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
}

void
RisController::SetUplinkOptimizer(Optimizer optimizer)
{
    m_uplinkOptimizer = std::move(optimizer);
}

void
RisController::SetInitialPhases(std::function<bmm::Vector()> getPhases)
{
    m_getInitialPhases = std::move(getPhases);
}

void
RisController::SetOwner(Ptr<RisSurface> surface, Ptr<Node> baseStation)
{
    m_givenOwners[surface] = baseStation;
    m_owned = {};
}

int64_t
RisController::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

std::vector<double>
RisController::Schedule(const std::vector<Ptr<RisLink>>& links, RisDirection direction)
{
    if (links.empty())
    {
        return {};
    }
    if (!m_scheduler)
    {
        m_scheduler = CreateObject<RisFixedScheduler>();
    }
    const bool forward = direction == RisDirection::FORWARD;
    const std::vector<double> weights =
        forward ? m_scheduler->GetWeights(links) : m_scheduler->GetUplinkWeights(links);
    if (weights.size() != links.size())
    {
        RisFail("the scheduler gave " + std::to_string(weights.size()) + " weights for " +
                std::to_string(links.size()) + " links");
    }
    for (size_t i = 0; forward && i < links.size(); ++i)
    {
        m_weights[links[i]->GetIndex()] = weights[i];
    }
    return weights;
}

bmm::Problem
RisController::MakeProblem(const RisProblemBuilder& builder) const
{
    bmm::Problem problem;
    for (const auto& surface : builder.GetSurfaces())
    {
        bmm::PhaseSet& phases = problem.surfaces.emplace_back(surface->GetDescription()).phases;
        phases = phases.values.empty() ? phases.Quantized(m_bits) : phases;
    }
    problem.resources = builder.MeasureHops();
    problem.objective = bmm::Named<bmm::Objective>(m_objective);
    problem.power = bmm::Named<bmm::PowerSet>(m_power);
    problem.targetSinr = std::pow(10.0, m_targetSinrDb / 10);
    problem.consumption = {m_efficiency, m_staticPower, m_elementPower};
    return problem;
}

bmm::Options
RisController::MakeOptions() const
{
    bmm::Options options;
    options.method = bmm::Named<bmm::Method>(m_method);
    options.precoderStep = bmm::Named<bmm::PrecoderStep>(m_precoderStep);
    options.starts = m_starts;
    options.threads = m_designers.size() > 1 ? 1 : m_threads;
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
RisController::UpdateDesigners()
{
    const auto network = GetObject<RisNetwork>();
    const bool byCell = m_coordination == "cell";
    if (!m_designers.empty() && m_designers[0]->IsOfCell() != byCell)
    {
        RisFail("Coordination was changed after the first design");
    }
    if (network)
    {
        network->m_beforeData = [this](RisDirection direction, Time end) {
            PrepareSlot(direction, end);
        };
    }
    if (!byCell)
    {
        if (m_designers.empty())
        {
            m_designers.push_back(std::make_shared<RisDesigner>(*this, nullptr, 0));
        }
        return;
    }
    if (!GetStockLinks().empty())
    {
        RisFail("only RisNetDevices can design for themselves; with stock devices, set the "
                "controller's Coordination to joint");
    }
    const auto stations = network ? RisListStations(*network) : std::vector<Ptr<RisNetDevice>>();
    for (size_t cell = m_designers.size(); cell < stations.size(); ++cell)
    {
        m_designers.push_back(std::make_shared<RisDesigner>(*this, stations[cell], cell));
    }
    if (const std::pair counts(stations.size(), GetObject<RisScene>()->GetSurfaces().size());
        !stations.empty())
    {
        if (std::exchange(m_owned, counts) != counts)
        {
            m_owners = RisFindOwners(*network, m_givenOwners);
        }
        network->m_medium->SetCells(m_weakPathThreshold, m_owners);
    }
}

void
RisController::DesignPeriodically()
{
    const int64_t period = GetPeriod().GetTimeStep();
    const Time wait = TimeStep(period - Simulator::Now().GetTimeStep() % period);
    m_nextDesign = Simulator::Now() + wait;
    Simulator::Schedule(wait, &RisController::DesignPeriodically, this);
    UpdateDesigners();
    std::vector<RisDesigner*> all;
    for (const auto& designer : m_designers)
    {
        all.emplace_back(designer.get())->SelectLinks(false);
    }
    Design(all, false);
    ScheduleNextLook();
}

void
RisController::ScheduleNextLook()
{
    const Time wait = MilliSeconds(LONGEST_WAIT_MS);
    if (Simulator::Now() + wait < m_nextDesign && GetObject<RisNetwork>())
    {
        Simulator::Schedule(wait, &RisController::LookForWaitingLinks, this);
    }
}

void
RisController::LookForWaitingLinks()
{
    UpdateDesigners();
    std::vector<RisDesigner*> outdated;
    for (const auto& designer : m_designers)
    {
        if (designer->HasWaitingLinks())
        {
            outdated.emplace_back(designer.get())->SelectLinks(true);
        }
    }
    // If pilots take air time, keep the phases and design only the precoders. Estimating the
    // channel of every element again would cost more than waiting for the next periodic design.
    Design(outdated,
           std::any_of(outdated.begin(), outdated.end(), std::mem_fn(&RisDesigner::PaysForPilots)));
    ScheduleNextLook();
}

void
RisController::Design(const std::vector<RisDesigner*>& designers, bool holdPhases)
{
    NS_LOG_FUNCTION(this << designers.size() << holdPhases);
    std::shared_ptr<const RisInterference> interference;
    std::vector<RisSurfaceChoice> surfaces;
    if (!designers.empty() && designers[0]->IsOfCell())
    {
        const RisChannelTable& table =
            GetObject<RisNetwork>()->m_medium->GetTable(GetWeakestResolvedSnr());
        surfaces = RisChooseSurfaces(*GetObject<RisScene>(), table);
        interference = std::make_shared<RisInterference>(MeasureInterference(designers));
    }
    // All cells measure before any of them changes its design, so their order plays no part.
    std::vector<std::pair<RisDesigner*, std::shared_ptr<RisPlan>>> unsolved;
    for (RisDesigner* designer : designers)
    {
        if (auto plan = designer->Start(holdPhases,
                                        interference ? std::optional(surfaces[designer->GetCell()])
                                                     : std::nullopt,
                                        interference))
        {
            unsolved.emplace_back(designer, std::move(plan));
        }
    }
    // A user's optimizer may not be made for threads.
    RisChecked([&] {
        bmm::InParallel(unsolved.size(),
                        m_optimizer || m_uplinkOptimizer ? 1 : m_threads,
                        [&](size_t i) { unsolved[i].first->Search(*unsolved[i].second); });
    });
    for (const auto& [designer, plan] : unsolved)
    {
        designer->Finish(plan);
    }
    Publish();
}

double
RisController::GetWeakestResolvedSnr() const
{
    return std::max(m_weakPathThreshold, RIS_WEAK_PATH_SNR);
}

std::vector<std::shared_ptr<void>>
RisController::PreviewPhases(RisDirection direction) const
{
    std::vector<std::shared_ptr<void>> shown;
    for (size_t i = 0; direction == RisDirection::REVERSE && i < m_designers.size(); ++i)
    {
        shown.push_back(m_designers[i]->PreviewUplinkPhases());
    }
    return shown;
}

void
RisController::AddInterference(const std::vector<Ptr<RisLink>>& links,
                               RisDirection direction,
                               RisInterference& interference) const
{
    // A link without data is silent, unless all are idle, as at the start: then all will send.
    const bool allIdle =
        std::all_of(m_designers.begin(), m_designers.end(), [](const auto& designer) {
            return designer->GetSelection().IsIdle();
        });
    std::vector<const RisGrant*> grants;
    for (const auto& designer : m_designers)
    {
        if (const RisPlan* plan = designer->GetApplied())
        {
            for (const RisGrant& grant : plan->GetGrants(direction))
            {
                if (allIdle || designer->GetSelection().Sends(*grant.link, direction))
                {
                    grants.push_back(&grant);
                }
            }
        }
    }
    interference.Measure(*GetObject<RisNetwork>()->m_medium,
                         GetWeakestResolvedSnr(),
                         grants,
                         links,
                         direction);
}

RisInterference
RisController::MeasureInterference(const std::vector<RisDesigner*>& designers) const
{
    RisInterference interference(RisInterference::Amplified::AS_AMBIENT);
    for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
    {
        std::vector<Ptr<RisLink>> links;
        for (const RisDesigner* designer : designers)
        {
            const auto& own = designer->GetSelection().Of(direction);
            links.insert(links.end(), own.begin(), own.end());
        }
        if (!links.empty())
        {
            const auto shown = PreviewPhases(direction);
            AddInterference(links, direction, interference);
        }
    }
    return interference;
}

void
RisController::AdaptToInterference(const std::vector<RisDesigner*>& designers, Adaptation adapt)
{
    RisInterference interference(RisInterference::Amplified::AS_HEARD);
    for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
    {
        std::vector<Ptr<RisLink>> links;
        for (const RisDesigner* designer : designers)
        {
            const auto& own = designer->GetApplied()->links.Of(direction);
            links.insert(links.end(), own.begin(), own.end());
        }
        if (!links.empty())
        {
            const auto shown = PreviewPhases(direction);
            AddInterference(links, direction, interference);
            for (RisDesigner* designer : designers)
            {
                (designer->*adapt)(interference, direction);
            }
        }
    }
}

void
RisController::ReservePilots(double symbols)
{
    auto& [time, reserved] = m_reservedPilots;
    reserved = std::exchange(time, Simulator::Now()) == Simulator::Now() && m_designers.size() > 1
                   ? reserved
                   : 0;
    if (const auto network = GetObject<RisNetwork>(); network && symbols > reserved)
    {
        network->ReservePilots(symbols - reserved);
        reserved = symbols;
    }
}

void
RisController::Publish()
{
    std::vector<std::shared_ptr<const RisPlan>> fresh;
    for (const auto& designer : m_designers)
    {
        if (auto plan = designer->TakeUnpublished())
        {
            fresh.push_back(std::move(plan));
        }
    }
    if (const auto network = GetObject<RisNetwork>(); network && !fresh.empty())
    {
        std::vector<RisDesigner*> serving;
        for (const auto& designer : m_designers)
        {
            if (designer->GetApplied())
            {
                serving.push_back(designer.get());
            }
        }
        if (m_designers.size() > 1)
        {
            // The other cells' designs have changed too, so receivers report anew what they hear.
            // That depends on all gains, but what reaches an amplifier on none.
            if (RisHasAmplifiers(*GetObject<RisScene>()))
            {
                AdaptToInterference(serving, &RisDesigner::KeepBudgets);
            }
            AdaptToInterference(serving, &RisDesigner::AdaptTo);
        }
        std::vector<RisGrant> grants;
        for (const RisDesigner* designer : serving)
        {
            for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
            {
                const std::vector<RisGrant>& own = designer->GetApplied()->GetGrants(direction);
                grants.insert(grants.end(), own.begin(), own.end());
            }
        }
        network->SetGrants(std::move(grants));
    }
    for (const auto& plan : fresh)
    {
        m_designTrace(plan->traced ? *plan->traced : plan->report);
    }
}

void
RisController::PrepareSlot(RisDirection direction, Time end)
{
    Publish();
    for (size_t i = 0; direction == RisDirection::REVERSE && i < m_designers.size(); ++i)
    {
        m_designers[i]->ShowUplinkPhases(end);
    }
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
    bmm::Problem problem = MakeProblem(builder);
    builder.RemoveStockBeams(problem.resources);
    return problem;
}

std::optional<bmm::Problem>
RisController::GetEstimatedProblem(const std::vector<Ptr<RisLink>>& links) const
{
    std::optional<bmm::Problem> problem;
    std::optional<RisProblemBuilder> builder;
    for (const auto& designer : m_designers)
    {
        const RisPlan* plan = designer->GetApplied();
        if (!plan || !plan->sounded)
        {
            continue;
        }
        if (!problem)
        {
            problem = GetTrueProblem(links);
            for (bmm::Resource& resource : problem->resources)
            {
                RisClearHops(resource);
                resource.between.clear();
            }
            const auto scene = GetObject<RisScene>();
            builder.emplace(scene,
                            links,
                            std::vector<double>(links.size()),
                            RisStockResources(scene, {}, {}));
        }
        builder->CopyDownlinks(*plan->builder, plan->report.problem.resources, problem->resources);
    }
    return problem;
}

bmm::Design
RisController::GetDesignInForce(const std::vector<Ptr<RisLink>>& links) const
{
    const auto scene = GetObject<RisScene>();
    const auto network = GetObject<RisNetwork>();
    const RisProblemBuilder builder(scene,
                                    links,
                                    std::vector<double>(links.size()),
                                    {scene, GetStockLinks(), {}});
    return {builder.ToPrecoders(network ? network->GetGrants() : std::vector<RisGrant>()),
            builder.GetReflections()};
}

bmm::Vector
RisController::GetUplinkPhases() const
{
    const auto shown = PreviewPhases(RisDirection::REVERSE);
    const auto scene = GetObject<RisScene>();
    return RisProblemBuilder(scene, {}, {}, {scene, {}, {}}).GetReflections();
}

void
RisController::DoDispose()
{
    m_scheduler = nullptr;
    m_estimator = nullptr;
    m_optimizer = nullptr;
    m_uplinkOptimizer = nullptr;
    m_getInitialPhases = nullptr;
    m_stockLinks.clear();
    m_designers.clear();
    m_givenOwners.clear();
    m_owners.clear();
}

} // namespace ns3
