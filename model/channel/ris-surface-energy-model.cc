// SPDX-License-Identifier: GPL-2.0-only

#include "ris-surface-energy-model.h"

#include "../bmm/surface/bmm-surface-response.h"

#include "ns3/double.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <numeric>
#include <optional>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisSurfaceEnergyModel);

namespace
{

/// The source is updated whenever the surface has drawn this share of its initial energy,
constexpr double SHARE_BETWEEN_UPDATES = 1e-3;
/// and at least this often, which keeps the trace source up to date.
constexpr double MOST_SECONDS_BETWEEN_UPDATES = 1;

/// The share of its initial energy at which a BasicEnergySource is depleted; none for a battery.
std::optional<double>
FindBasicThreshold(const risenergy::Source& source)
{
    DoubleValue threshold;
    return source.GetAttributeFailSafe("BasicEnergyLowBatteryThreshold", threshold)
               ? std::optional(threshold.Get())
               : std::nullopt;
}

/// Ties a model to its surface. A source initializes and disposes of its models, so a model that
/// was itself aggregated to the source's node would start that over without end.
class EnergyModelHolder : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::EnergyModelHolderOfRis").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

    Ptr<RisSurfaceEnergyModel> model;

  private:
    void DoDispose() override
    {
        model = nullptr;
    }
};

} // namespace

template <double RisSurfaceEnergyModel::*Setting>
void
RisSurfaceEnergyModel::Set(double value)
{
    PrepareForChange();
    this->*Setting = value;
}

template <double RisSurfaceEnergyModel::*Setting>
double
RisSurfaceEnergyModel::Get() const
{
    return this->*Setting;
}

TypeId
RisSurfaceEnergyModel::GetTypeId()
{
    using Self = RisSurfaceEnergyModel;
    static TypeId tid =
        TypeId("ns3::RisSurfaceEnergyModel")
            .SetParent<risenergy::Model>()
            .SetGroupName("Ris")
            .AddConstructor<RisSurfaceEnergyModel>()
            .AddAttribute("ElementPower",
                          "The watts that each element draws.",
                          DoubleValue(bmm::Consumption().elementPower),
                          MakeDoubleAccessor(&Self::Set<&Self::m_elementPower>,
                                             &Self::Get<&Self::m_elementPower>),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("AmplifierIdlePower",
                          "The watts that each amplifier draws besides, whatever it sends out.",
                          DoubleValue(bmm::Consumption().elementPower),
                          MakeDoubleAccessor(&Self::Set<&Self::m_amplifierPower>,
                                             &Self::Get<&Self::m_amplifierPower>),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "AmplifierEfficiency",
                "The share of the further power that an amplifier draws which it sends out.",
                DoubleValue(bmm::Consumption().efficiency),
                MakeDoubleAccessor(&Self::Set<&Self::m_amplifierEfficiency>,
                                   &Self::Get<&Self::m_amplifierEfficiency>),
                MakeDoubleChecker<double>(bmm::Consumption::LEAST_EFFICIENCY, 1))
            .AddTraceSource("TotalEnergyConsumption",
                            "The joules that the surface has drawn.",
                            MakeTraceSourceAccessor(&RisSurfaceEnergyModel::m_tracedJoules),
                            "ns3::TracedValueCallback::Double");
    return tid;
}

Ptr<RisSurfaceEnergyModel>
RisSurfaceEnergyModel::Find(const RisSurface& surface)
{
    const auto holder = surface.GetObject<EnergyModelHolder>();
    return holder ? holder->model : nullptr;
}

void
RisSurfaceEnergyModel::Install(Ptr<RisSurface> surface, Ptr<risenergy::Source> source)
{
    if (!surface || !source || m_surface || Find(*surface))
    {
        RisFail("a RisSurfaceEnergyModel is installed once, on a surface that has none, with an "
                "energy source");
    }
    if (!(source->GetInitialEnergy() > 0))
    {
        RisFail("a surface's energy source needs an initial energy above 0");
    }
    source->UpdateEnergySource();
    m_surface = surface;
    m_settled = Simulator::Now();
    SetEnergySource(source);
    source->AppendDeviceEnergyModel(this);
    const auto holder = CreateObject<EnergyModelHolder>();
    holder->model = this;
    surface->AggregateObject(holder);
    surface->m_beforeDrawChanges.ConnectWithoutContext(
        MakeCallback(&RisSurfaceEnergyModel::PrepareForChange, this));
    surface->TraceConnectWithoutContext("AmplifierOutput",
                                        MakeCallback(&RisSurfaceEnergyModel::OnOutput, this));
    CheckThreshold();
    PrepareForChange();
}

double
RisSurfaceEnergyModel::GetPower() const
{
    if (!m_surface || !m_surface->IsPowered())
    {
        return 0;
    }
    const auto amplifier = m_surface->GetResponse().GetAmplifier();
    return m_surface->GetNElements() * m_elementPower +
           (amplifier ? double(amplifier->elements) * m_amplifierPower : 0) +
           std::accumulate(m_outputs.begin(), m_outputs.end(), 0.0) / m_amplifierEfficiency;
}

double
RisSurfaceEnergyModel::GetTotalEnergyConsumption() const
{
    return m_joules + (m_surface ? GetPower() * (Simulator::Now() - m_settled).GetSeconds() : 0);
}

// A callback of the source's trace or of this one may switch the surface, and so come back here.
// It then finds the time settled.
void
RisSurfaceEnergyModel::Settle(bool updatesSource)
{
    m_joules = GetTotalEnergyConsumption();
    m_settled = Simulator::Now();
    if (updatesSource)
    {
        m_source->UpdateEnergySource();
    }
    m_tracedJoules = m_joules;
}

void
RisSurfaceEnergyModel::SettleWithSource()
{
    if (m_source && m_settled < Simulator::Now())
    {
        if (Simulator::IsFinished() && !FindBasicThreshold(*m_source))
        {
            RisWarn("a battery ignores what a surface has drawn before a change between two calls "
                    "of Simulator::Run; make the change in an event");
        }
        Settle(/*updatesSource=*/true);
    }
}

void
RisSurfaceEnergyModel::CheckThreshold()
{
    if (const auto threshold = m_source ? FindBasicThreshold(*m_source) : std::nullopt;
        threshold && m_source->GetEnergyFraction() <= *threshold)
    {
        HandleEnergyDepletion();
    }
}

void
RisSurfaceEnergyModel::PrepareForChange()
{
    if (m_surface)
    {
        SettleWithSource();
        Simulator::ScheduleNow([self = Ptr(this)] { self->ScheduleUpdate(); });
    }
}

void
RisSurfaceEnergyModel::ScheduleUpdate()
{
    const double watts = GetPower();
    if (!(watts > 0))
    {
        return;
    }
    const double seconds = std::min(SHARE_BETWEEN_UPDATES * m_source->GetInitialEnergy() / watts,
                                    MOST_SECONDS_BETWEEN_UPDATES);
    const Time wait = Max(Seconds(seconds), TimeStep(1));
    if (m_update.IsExpired() || wait < Simulator::GetDelayLeft(m_update))
    {
        m_update.Cancel();
        m_update = Simulator::Schedule(wait, [self = Ptr(this)] {
            self->SettleWithSource();
            self->CheckThreshold();
            self->ScheduleUpdate();
        });
    }
}

void
RisSurfaceEnergyModel::OnOutput(double watts, Time duration)
{
    SettleWithSource();
    Simulator::Schedule(duration, [self = Ptr(this), signal = m_outputs.insert(watts)] {
        self->SettleWithSource();
        self->m_outputs.erase(signal);
    });
    ScheduleUpdate();
}

void
RisSurfaceEnergyModel::SetEnergySource(Ptr<risenergy::Source> source)
{
    m_source = source;
}

void
RisSurfaceEnergyModel::ChangeState(int)
{
}

// A source calls the next three while it updates itself, and most batteries do so at every update.
// So they must not update it again.
void
RisSurfaceEnergyModel::HandleEnergyDepletion()
{
    if (m_surface)
    {
        Settle(/*updatesSource=*/false);
        m_surface->SetSupplied(false);
    }
}

void
RisSurfaceEnergyModel::HandleEnergyRecharged()
{
    if (m_surface)
    {
        Settle(/*updatesSource=*/false);
        m_surface->SetSupplied(true);
        ScheduleUpdate();
    }
}

void
RisSurfaceEnergyModel::HandleEnergyChanged()
{
    Settle(/*updatesSource=*/false);
}

double
RisSurfaceEnergyModel::DoGetCurrentA() const
{
    return m_source ? GetPower() / m_source->GetSupplyVoltage() : 0;
}

void
RisSurfaceEnergyModel::DoDispose()
{
    m_surface = nullptr;
    m_source = nullptr;
}

} // namespace ns3
