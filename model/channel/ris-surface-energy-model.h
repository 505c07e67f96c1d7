// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SURFACE_ENERGY_MODEL_H
#define RIS_SURFACE_ENERGY_MODEL_H

#include "ris-surface.h"

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/event-id.h"
#include "ns3/traced-value.h"

#include <set>

namespace ns3
{

/// Later releases of ns-3 have their energy framework in this namespace.
namespace energy
{
}

/// The names of ns-3's energy framework, wherever the release has them.
namespace risenergy
{
using namespace energy;
using Model = DeviceEnergyModel; ///< ns-3's DeviceEnergyModel
using Source = EnergySource;     ///< ns-3's EnergySource
} // namespace risenergy

/**
 * @ingroup ris-channel
 * Lets a surface draw from an ns-3 EnergySource: some power for each element, some for each
 * amplifier, and what the amplifiers send out over their efficiency. While the source is depleted,
 * the surface has no power, and so sends nothing on.
 */
class RisSurfaceEnergyModel : public risenergy::Model
{
  public:
    static TypeId GetTypeId();

    /// The model that has been installed for a surface, or null.
    static Ptr<RisSurfaceEnergyModel> Find(const RisSurface& surface);

    /// From now on, the surface draws from the source. A surface can have only one such model.
    void Install(Ptr<RisSurface> surface, Ptr<risenergy::Source> source);

    /// The watts that the surface draws now.
    double GetPower() const;

    /// The joules that it has drawn until now.
    double GetTotalEnergyConsumption() const override;

    void SetEnergySource(Ptr<risenergy::Source> source) override;

    /// Has no effect, since a surface has no states.
    void ChangeState(int state) override;

    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  private:
    template <double RisSurfaceEnergyModel::*Setting>
    void Set(double value);

    template <double RisSurfaceEnergyModel::*Setting>
    double Get() const;

    /// Accounts for the time since the last call, and then reports it by the trace source.
    /// @param updatesSource whether the source has yet to account for that time
    void Settle(bool updatesSource);

    /// Lets the source and the model account for the time until now. It has to precede every change
    /// of GetPower(), since the source takes the present current for that of the whole time.
    void SettleWithSource();

    /// The same, for a change whose new power is not known yet.
    void PrepareForChange();

    /// A source notices that it is depleted only when it is updated, by default once a second. So
    /// this updates it before the surface has drawn more than a small share of it.
    void ScheduleUpdate();

    /// A BasicEnergySource tells of its depletion only once, which may have been before Install().
    void CheckThreshold();

    void OnOutput(double watts, Time duration);
    double DoGetCurrentA() const override;
    void DoDispose() override;

    double m_elementPower{0};
    double m_amplifierPower{0};
    double m_amplifierEfficiency{0};
    Ptr<RisSurface> m_surface;
    Ptr<risenergy::Source> m_source;
    std::multiset<double> m_outputs; ///< watts of each signal that the amplifiers send on
    EventId m_update;
    Time m_settled;
    double m_joules{0}; ///< until then
    TracedValue<double> m_tracedJoules{0};
};

} // namespace ns3

#endif // RIS_SURFACE_ENERGY_MODEL_H
