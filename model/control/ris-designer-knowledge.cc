// SPDX-License-Identifier: GPL-2.0-only

// How a RisDesigner comes by its channel state information.

#include "../bmm/method/bmm-methods.h"
#include "../common/ris-random.h"
#include "estimator/ris-csi-schemes.h"
#include "estimator/ris-given-channel-estimator.h"
#include "ris-design-check.h"
#include "ris-designer.h"
#include "ris-remote.h"
#include "ris-seed-labels.h"
#include "sounding/ris-frame-sounder.h"
#include "sounding/ris-pilot-sounder.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

const std::map<std::string, std::string> ESTIMATORS(std::begin(RIS_SOUNDING_SCHEMES),
                                                    std::end(RIS_SOUNDING_SCHEMES));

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
RisDesigner::GetPilotEstimator()
{
    if (!m_controller.m_estimator && RisRemote::IsAskedFor(RisRemote::ESTIMATOR))
    {
        if (m_controller.m_designers.size() > 1)
        {
            RisFail(
                "an estimator in Python sounds one cell at a time; set the Coordination to joint");
        }
        m_controller.m_estimator = RisMakeRemoteEstimator();
    }
    if ((m_controller.m_estimator || m_controller.m_csi != "given") &&
        (m_controller.m_estimationError > 0 || m_controller.m_pilotSymbols > 0))
    {
        RisWarn("EstimationError and PilotSymbols have no effect, since the controller has " +
                (m_controller.m_estimator ? "an Estimator" : "the Csi " + m_controller.m_csi) +
                "; leave them at 0");
    }
    if (m_controller.m_estimator || m_controller.m_csi == "given")
    {
        return DynamicCast<RisPilotEstimator>(m_controller.m_estimator);
    }
    const std::string& type = ESTIMATORS.at(m_controller.m_csi);
    if (!m_csiEstimator || m_csiEstimator->GetInstanceTypeId().GetName() != type)
    {
        m_csiEstimator = ObjectFactory(type).Create<RisPilotEstimator>();
    }
    return m_csiEstimator;
}

void
RisDesigner::Estimate(bmm::Problem& problem, const bmm::Options& options)
{
    Ptr<RisChannelEstimator> estimator = m_controller.m_estimator;
    if (!estimator)
    {
        estimator = CreateObject<RisGivenChannelEstimator>(m_controller.m_estimationError,
                                                           m_controller.m_pilotSymbols);
    }
    RisChannelEstimator::Request request;
    request.designsPhases =
        !options.holdPhases && bmm::GetMethodInfo(options.method).DesignsPhases();
    request.seed = RisDeriveSeed(options.seed, RIS_ESTIMATOR_SEED_LABEL);
    const std::vector<bmm::Index> sizes = RisListSizes(problem);
    const double symbols = estimator->Estimate(problem, request);
    if (m_controller.m_estimator)
    {
        RisCheckEstimate(problem, sizes, symbols);
    }
    m_pilotsCostTime = symbols > 0;
    m_controller.ReservePilots(symbols);
}

void
RisDesigner::Sound(RisPilotEstimator& estimator,
                   const std::shared_ptr<RisPlan>& plan,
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
            plan->errors = std::move(outcome->errors);
            if (plan->interference)
            {
                plan->interference->AddAsNoise(plan->report.problem.resources,
                                               plan->measurer->ListLinks(),
                                               -1);
            }
            // An estimator of the user's may have ended otherwise than it was asked to.
            plan->report.phasesHeld = plan->report.phasesHeld && outcome->theta &&
                                      outcome->theta->isApprox(held, SAME_COEFFICIENTS);
            plan->options.holdPhases = plan->report.phasesHeld;
            OnSounded(plan, outcome->theta);
        }
    };
    // An estimator that chooses the phases does so against the other cells too.
    if (plan->interference)
    {
        plan->interference->AddAsNoise(plan->report.problem.resources,
                                       plan->measurer->ListLinks(),
                                       1);
    }
    RisSounder::Setup setup{m_scene,
                            plan->measurer,
                            std::move(plan->report.problem),
                            plan->options,
                            m_controller.m_group,
                            m_controller.GetPeriod(),
                            std::pow(10.0, m_controller.m_pilotPowerDbm / 10 - 3),
                            done};
    const std::vector<RisStockLink>& stock = plan->builder->GetStock().GetLinks();
    if (stock.empty())
    {
        m_sounder = std::make_shared<RisPilotSounder>(std::move(setup));
    }
    else
    {
        CheckStockLinks(stock,
                        !plan->builder->ListArrays().empty(),
                        m_controller.m_estimator ? "" : m_controller.m_csi);
        m_frameWatch = m_frameWatch ? m_frameWatch : std::make_shared<RisSignalWatch>();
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
RisDesigner::OnSounded(const std::shared_ptr<RisPlan>& plan,
                       const std::optional<bmm::Vector>& theta)
{
    plan->sounded = true;
    RisDesignReport& report = plan->report;
    if (theta && theta->size() > 0 && m_controller.m_sharing != "joint" && !report.phasesHeld &&
        bmm::GetMethodInfo(plan->options.method).DesignsPhases())
    {
        RisFail("Sharing is " + m_controller.m_sharing +
                ", but the estimator chooses one pattern for all users; use joint, or another Csi");
    }
    if (theta && theta->size() > 0 && m_controller.m_duplexPhases == "separate" &&
        !plan->links.reverse.empty() && bmm::GetMethodInfo(plan->options.method).DesignsPhases())
    {
        RisWarn("DuplexPhases is separate, but a sounding that settles or holds the phases has one "
                "pattern for both directions; set the controller's Csi to given, or to ls or lmmse "
                "with no PhasePeriod");
    }
    Prepare(*plan, theta);
    RisChecked([&] { Search(*plan); });
    Finish(plan);
}

} // namespace ns3
