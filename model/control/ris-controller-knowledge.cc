// SPDX-License-Identifier: GPL-2.0-only

// How a RisController comes by its channel state information, and what it takes to set the
// surfaces.

#include "../bmm/method/bmm-methods.h"
#include "../common/ris-random.h"
#include "estimator/ris-given-channel-estimator.h"
#include "estimator/ris-pilot-estimator.h"
#include "ris-controller.h"
#include "ris-design-check.h"
#include "ris-remote.h"
#include "sounding/ris-cascades.h"
#include "sounding/ris-frame-sounder.h"
#include "sounding/ris-pilot-sounder.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// The control link carries a continuous coefficient in this many bits.
constexpr double CONTINUOUS_BITS = 8;

const std::map<std::string, std::string> ESTIMATORS{{"ls", "ns3::RisLeastSquaresEstimator"},
                                                    {"lmmse", "ns3::RisLmmseEstimator"},
                                                    {"sweep", "ns3::RisSweepEstimator"},
                                                    {"statistical", "ns3::RisStatisticalEstimator"},
                                                    {"blind", "ns3::RisBlindEstimator"}};

/// Coefficients that differ by less than this share are the same.
constexpr double SAME_COEFFICIENTS = 1e-9;

/// Refuses what a sounding cannot do for stock links. `csi` is empty for an estimator of the
/// user's.
void
CheckStockLinks(const std::vector<RisStockLink>& links,
                bool besideOwnDevices,
                const std::string& csi)
{
    if (!csi.empty() && csi != "blind")
    {
        RisFail("the Csi " + csi +
                " needs pilots, which stock devices do not send to a surface; use blind or given");
    }
    if (besideOwnDevices)
    {
        RisFail("one sounding cannot serve both RisNetDevices and stock devices; set the "
                "controller's Csi to given");
    }
    if (std::any_of(links.begin(), links.end(), [](const auto& link) {
            return bool(link.setBeams);
        }))
    {
        RisFail("beams cannot be designed from powers alone; use the devices' own beam search, or "
                "set the controller's Csi to given");
    }
}

} // namespace

Ptr<RisPilotEstimator>
RisController::GetPilotEstimator()
{
    if (!m_estimator && RisRemote::IsAskedFor(RisRemote::ESTIMATOR))
    {
        m_estimator = RisMakeRemoteEstimator();
    }
    if ((m_estimator || m_csi != "given") && (m_estimationError > 0 || m_pilotSymbols > 0))
    {
        RisWarn("EstimationError and PilotSymbols have no effect, since the controller has " +
                (m_estimator ? "an Estimator" : "the Csi " + m_csi) + "; leave them at 0");
    }
    if (m_estimator || m_csi == "given")
    {
        return DynamicCast<RisPilotEstimator>(m_estimator);
    }
    const std::string& type = ESTIMATORS.at(m_csi);
    if (!m_csiEstimator || m_csiEstimator->GetInstanceTypeId().GetName() != type)
    {
        m_csiEstimator = ObjectFactory(type).Create<RisPilotEstimator>();
    }
    return m_csiEstimator;
}

void
RisController::Estimate(bmm::Problem& problem, const bmm::Options& options)
{
    Ptr<RisChannelEstimator> estimator = m_estimator;
    if (!estimator)
    {
        estimator = CreateObject<RisGivenChannelEstimator>(m_estimationError, m_pilotSymbols);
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
RisController::Sound(RisPilotEstimator& estimator,
                     const std::shared_ptr<Plan>& plan,
                     std::optional<bmm::Vector> theta)
{
    const auto done = [this, plan, held = theta.value_or(bmm::Vector()), kept = Ptr(&estimator)](
                          std::optional<RisSounder::Outcome> outcome) {
        m_sounder = nullptr;
        for (const auto& due : std::exchange(m_waiting, {}))
        {
            Apply(due);
        }
        if (outcome)
        {
            plan->report.problem = std::move(outcome->estimate);
            plan->predict = [errors = std::move(outcome->errors),
                             seed = RisDeriveSeed(plan->options.seed, 2)](const auto& estimate,
                                                                          bmm::Result& result) {
                RisPredictRates(estimate, errors, seed, result);
            };
            // An estimator of the user's may have ended otherwise than it was asked to.
            plan->report.phasesHeld = plan->report.phasesHeld && outcome->theta &&
                                      outcome->theta->isApprox(held, SAME_COEFFICIENTS);
            plan->options.holdPhases = plan->report.phasesHeld;
            OnSounded(plan, outcome->theta);
        }
    };
    RisSounder::Setup setup{GetObject<RisScene>(),
                            plan->builder,
                            std::move(plan->report.problem),
                            plan->options,
                            m_group,
                            GetPeriod(),
                            std::pow(10.0, m_pilotPowerDbm / 10 - 3),
                            done};
    const std::vector<RisStockLink>& stock = plan->builder->GetStock().GetLinks();
    if (stock.empty())
    {
        m_sounder = std::make_shared<RisPilotSounder>(std::move(setup));
    }
    else
    {
        CheckStockLinks(stock, !plan->builder->ListArrays().empty(), m_estimator ? "" : m_csi);
        m_frameWatch = m_frameWatch ? m_frameWatch : std::make_shared<RisFrameWatch>();
        m_sounder = std::make_shared<RisFrameSounder>(std::move(setup), m_frameWatch);
    }
    m_pilotsCostTime = true;
    RisSounder& sounder = *m_sounder;
    const bool designsPhases =
        bmm::GetMethodInfo(plan->options.method).DesignsPhases() && !sounder.GetGrids().empty();
    if (!theta && !designsPhases)
    {
        // The coefficients of a baseline do not depend on the channel.
        theta = sounder.GetGrids().empty() ? bmm::Vector() : RisChecked([&] {
            return Solve(sounder.GetLayout(), plan->options).design.theta;
        });
    }
    sounder.Run([&] {
        theta ? estimator.SoundForPrecoders(sounder, sounder.GetGroups().Average(*theta))
              : estimator.Sound(sounder);
    });
}

void
RisController::OnSounded(const std::shared_ptr<Plan>& plan, const std::optional<bmm::Vector>& theta)
{
    plan->sounded = true;
    RisDesignReport& report = plan->report;
    if (theta && theta->size() > 0 && m_sharing != "joint" && !report.phasesHeld &&
        bmm::GetMethodInfo(plan->options.method).DesignsPhases())
    {
        RisFail("Sharing is " + m_sharing +
                ", but the estimator chooses one pattern for all users; use joint, or another Csi");
    }
    Complete(plan, theta);
}

Time
RisController::GetLoadingTime(const RisDesignReport& report) const
{
    const bmm::Vector& theta = report.result.design.theta;
    if (m_controlRate.GetBitRate() == 0 || report.phasesHeld ||
        (theta.size() == m_newestPhases.size() && theta == m_newestPhases))
    {
        return {};
    }
    // Each surface has a link of its own.
    double bits = 0;
    for (const bmm::Surface& surface : report.problem.surfaces)
    {
        const auto states = double(bmm::MakeSurfaceModel(surface)->GetDiscreteValues().size());
        bits = std::max(bits,
                        double(bmm::Groups({surface}).Count()) *
                            (states > 0 ? std::ceil(std::log2(states)) : CONTINUOUS_BITS));
    }
    return Seconds(bits * double(std::max<size_t>(report.turns.size(), 1)) /
                   double(m_controlRate.GetBitRate()));
}

void
RisController::Deliver(const std::shared_ptr<const Plan>& plan)
{
    const RisDesignReport& report = plan->report;
    const Time now = Simulator::Now();
    const Time loading = GetLoadingTime(report);
    Time due = now + m_delay + loading;
    bool followsLoad = false;
    if (report.phasesHeld && !m_loaded.IsZero())
    {
        if (report.result.design.theta.isApprox(m_newestPhases))
        {
            followsLoad = m_loaded >= now;
            due = Max(due, m_loaded);
        }
        else if (due >= m_loaded)
        {
            return; // the phases that it has held are gone by then
        }
    }
    m_loaded = loading.IsZero() ? m_loaded : due;
    m_newestPhases = report.phasesHeld ? m_newestPhases : report.result.design.theta;
    m_latest = plan;
    m_latestLinks = plan->links;
    if (due == now && !followsLoad)
    {
        return Apply(plan);
    }
    Simulator::Schedule(due - now, &RisController::Apply, this, m_latest);
    if (!loading.IsZero() && GetObject<RisNetwork>())
    {
        BridgeLoading(plan);
    }
}

void
RisController::BridgeLoading(const std::shared_ptr<const Plan>& plan)
{
    const Time now = Simulator::Now();
    const auto isInSameSpan = [&](Time time, Time span) {
        return time.GetTimeStep() / span.GetTimeStep() ==
               m_loaded.GetTimeStep() / span.GetTimeStep();
    };
    if (isInSameSpan(now, RisNetwork::GetSlotDuration()))
    {
        const auto network = GetObject<RisNetwork>();
        network->PauseData();
        Simulator::Schedule(m_loaded - now, &RisNetwork::ResumeData, network);
        return;
    }
    const auto renewPrecoders = [this] { Design(m_latestLinks, true); };
    if (!ArrivesSoon())
    {
        Simulator::ScheduleNow(renewPrecoders);
    }
    if (!isInSameSpan(plan->report.measured + m_delay, GetPeriod()))
    {
        Simulator::Schedule(m_loaded - now, [this, plan, renewPrecoders] {
            if (m_latest == plan || !m_latest->report.result.design.theta.isApprox(m_newestPhases))
            {
                renewPrecoders();
            }
        });
    }
}

bool
RisController::ArrivesSoon() const
{
    return m_loaded <= Simulator::Now() + m_delay + RisNetwork::GetSlotDuration();
}

std::optional<bmm::Problem>
RisController::GetEstimatedProblem(const std::vector<Ptr<RisLink>>& links) const
{
    if (!m_applied || !m_applied->sounded)
    {
        return {};
    }
    bmm::Problem problem = GetTrueProblem(links);
    for (bmm::Resource& resource : problem.resources)
    {
        RisClearHops(resource);
        resource.between.clear();
    }
    const auto scene = GetObject<RisScene>();
    RisProblemBuilder(scene, links, std::vector<double>(links.size()), {scene, {}, {}})
        .CopyDownlinks(*m_applied->builder, m_applied->report.problem.resources, problem.resources);
    return problem;
}

} // namespace ns3
