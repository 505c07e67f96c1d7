// SPDX-License-Identifier: GPL-2.0-only

// How the designs of a RisDesigner reach the surfaces, and take effect.

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-active-surfaces.h"
#include "../bmm/system/bmm-surface-order.h"
#include "../channel/ris-scene-state.h"
#include "ris-designer.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisDesignerDelivery");

namespace
{

/// The control link carries a continuous setting in this many bits.
constexpr double CONTINUOUS_BITS = 8;

/// False if a surface or a sender has changed its size since the design was started.
bool
StillFits(const RisPlan& plan)
{
    const auto fits = [](const RisGrant& grant) {
        return grant.precoder.rows() ==
               grant.link->GetSender(grant.direction)->GetPhy()->GetAntennas()->GetNElements();
    };
    const auto& surfaces = plan.report.problem.surfaces;
    const std::vector<RisGrant>& uplinks = plan.GetGrants(RisDirection::REVERSE);
    return std::equal(surfaces.begin(),
                      surfaces.end(),
                      plan.builder->GetSurfaces().begin(),
                      [](const bmm::Surface& designed, const Ptr<RisSurface>& present) {
                          return designed.elements == present->GetNElements() &&
                                 bmm::CountCoefficients(designed) ==
                                     present->GetNElements() * RisSceneState::GetResponse(*present)
                                                                   .CountCoefficientsPerElement();
                      }) &&
           std::all_of(plan.report.grants.begin(), plan.report.grants.end(), fits) &&
           std::all_of(uplinks.begin(), uplinks.end(), fits);
}

/// Gives the surfaces of a plan these coefficients.
void
SetReflections(const RisPlan& plan, const bmm::Vector& theta)
{
    const auto elements = bmm::CoefficientRanges(plan.report.problem.surfaces);
    for (size_t s = 0; s < elements.size(); ++s)
    {
        plan.builder->GetSurfaces()[s]->SetReflections(bmm::RowsOf(theta, elements[s]));
    }
}

} // namespace

Time
RisDesigner::GetLoadingTime(const RisPlan& plan) const
{
    const RisDesignReport& report = plan.report;
    const bmm::Vector& theta = report.result.design.theta;
    if (m_controller.m_controlRate.GetBitRate() == 0 || report.phasesHeld ||
        (theta.size() == m_newestPhases.size() && theta == m_newestPhases &&
         !plan.HasUplinkPhases()))
    {
        return {};
    }
    // Each surface has a link of its own.
    double bits = 0;
    for (const bmm::Surface& surface : report.problem.surfaces)
    {
        const auto model = bmm::MakeSurfaceModel(surface);
        const auto states = double(model->GetDiscreteValues().size());
        const bmm::Index settings = model->IsPassiveDiagonal()
                                        ? bmm::Groups({surface}).Count()
                                        : model->CountSettings(bmm::CountCoefficients(surface));
        bits = std::max(bits,
                        double(settings) *
                            (states > 0 ? std::ceil(std::log2(states)) : CONTINUOUS_BITS));
    }
    return Seconds(bits *
                   double(std::max<size_t>(report.turns.size(), plan.HasUplinkPhases() ? 2 : 1)) /
                   double(m_controller.m_controlRate.GetBitRate()));
}

void
RisDesigner::Deliver(const std::shared_ptr<RisPlan>& plan)
{
    const RisDesignReport& report = plan->report;
    const Time now = Simulator::Now();
    const Time loading = GetLoadingTime(*plan);
    Time due = now + m_controller.m_delay + loading;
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
    if (due == now && !followsLoad)
    {
        return Apply(plan);
    }
    Simulator::Schedule(due - now, &RisDesigner::Apply, this, m_latest);
    if (!loading.IsZero() && GetNetwork())
    {
        BridgeLoading(plan);
    }
}

void
RisDesigner::BridgeLoading(const std::shared_ptr<RisPlan>& plan)
{
    const Time now = Simulator::Now();
    const auto isInSameSpan = [&](Time time, Time span) {
        return time.GetTimeStep() / span.GetTimeStep() ==
               m_loaded.GetTimeStep() / span.GetTimeStep();
    };
    if (isInSameSpan(now, GetNetwork()->GetSlotTime()))
    {
        const auto network = GetNetwork();
        network->PauseData();
        Simulator::Schedule(m_loaded - now, &RisNetwork::ResumeData, network);
        return;
    }
    const auto renewPrecoders = [this] {
        m_selection = m_latest->links;
        m_controller.Design({this}, true);
    };
    if (!ArrivesSoon())
    {
        Simulator::ScheduleNow(renewPrecoders);
    }
    if (!isInSameSpan(plan->report.measured + m_controller.m_delay, m_controller.GetPeriod()))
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
RisDesigner::ArrivesSoon() const
{
    return m_loaded <=
           Simulator::Now() + m_controller.m_delay +
               (GetNetwork() ? GetNetwork()->GetSlotTime() : RisNetwork::GetSlotDuration());
}

void
RisDesigner::Apply(std::shared_ptr<RisPlan> plan)
{
    const RisDesignReport& report = plan->report;
    NS_LOG_FUNCTION(this << report.measured);
    if (m_sounder)
    {
        return m_waiting.push_back(plan);
    }
    if (!StillFits(*plan))
    {
        return;
    }
    ShowDownlinkPhases();
    m_applied = plan;
    if (plan->turns)
    {
        m_turns = m_turns ? m_turns : std::make_shared<RisTurns>(*m_scene);
        const bool bySignal = std::get<1>(plan->settings) == "turns";
        m_turns->Follow(plan->turns,
                        {bySignal, m_controller.m_switchingTime, m_controller.m_turnDuration});
    }
    else if (std::exchange(m_turns, nullptr) || !report.phasesHeld)
    {
        SetReflections(*plan, report.result.design.theta);
    }
    for (const auto& setBeams : plan->beamSetters)
    {
        setBeams();
    }
    m_published = false;
    // A cell waits for the others whose designs take effect at this instant.
    if (IsOfCell())
    {
        Simulator::ScheduleNow(&RisController::Publish, &m_controller);
        return;
    }
    m_controller.Publish();
}

const RisPlan*
RisDesigner::GetApplied() const
{
    return m_applied && StillFits(*m_applied) ? m_applied.get() : nullptr;
}

std::shared_ptr<const RisPlan>
RisDesigner::TakeUnpublished()
{
    return std::exchange(m_published, true) ? nullptr : m_applied;
}

void
RisDesigner::ShowUplinkPhases(Time end)
{
    if (m_restorePhases || !m_applied || !m_applied->HasUplinkPhases() || !StillFits(*m_applied))
    {
        return;
    }
    m_restorePhases = [plan = m_applied, before = m_applied->builder->GetReflections()] {
        if (StillFits(*plan))
        {
            SetReflections(*plan, before);
        }
    };
    SetReflections(*m_applied, m_applied->report.uplink->result.design.theta);
    Simulator::Schedule(end - Simulator::Now() - TimeStep(1),
                        &RisDesigner::ShowDownlinkPhases,
                        this);
}

void
RisDesigner::KeepBudgets(const RisInterference& interference, RisDirection direction)
{
    if (!StillFits(*m_applied) || !RenewResources(interference, direction))
    {
        return;
    }
    RisDesignReport& report = m_applied->report;
    const bool forward = direction == RisDirection::FORWARD;
    const bool separate = m_applied->HasUplinkPhases();
    bmm::Design& design = (forward ? report.result : report.uplink->result).design;
    if (!bmm::LowerGainsToBudgets(forward ? report.problem : report.uplink->problem, design))
    {
        return;
    }
    if (report.uplink && !separate)
    {
        (forward ? report.uplink->result : report.result).design.theta = design.theta;
    }
    if (forward || !separate)
    {
        ShowDownlinkPhases();
        SetReflections(*m_applied, design.theta);
    }
}

void
RisDesigner::ShowDownlinkPhases()
{
    if (const auto restore = std::exchange(m_restorePhases, nullptr))
    {
        restore();
    }
}

std::shared_ptr<void>
RisDesigner::PreviewUplinkPhases() const
{
    if (!m_applied || !m_applied->HasUplinkPhases() || !StillFits(*m_applied))
    {
        return nullptr;
    }
    const auto& surfaces = m_applied->builder->GetSurfaces();
    const auto elements = bmm::CoefficientRanges(m_applied->report.problem.surfaces);
    std::vector<RisSurface::Pattern> before;
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        before.push_back(surfaces[s]->GetPattern());
        surfaces[s]->Show(std::make_shared<bmm::Vector>(
            bmm::RowsOf(m_applied->report.uplink->result.design.theta, elements[s])));
    }
    return {nullptr, [surfaces, before](void*) {
                for (size_t s = 0; s < surfaces.size(); ++s)
                {
                    surfaces[s]->Show(before[s]);
                }
            }};
}

} // namespace ns3
