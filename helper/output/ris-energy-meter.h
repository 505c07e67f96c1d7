// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ENERGY_METER_H
#define RIS_ENERGY_METER_H

#include "ns3/ris-command-line.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-scenario.h"
#include "ns3/ris-surface-energy-model.h"

namespace ns3
{

/// Adds up the energy that a network and its surfaces draw, by the consumption that its controller
/// has.
class RisEnergyMeter
{
  public:
    /// Gives each surface that has no energy model one, with a source that does not run out. Under
    /// the method none, no surface counts. `options` tell which of the controller's powers were
    /// given, and so go before a default of the model.
    RisEnergyMeter(Ptr<RisNetwork> network,
                   const RisController& controller,
                   const RisOptimizerOptions& options);

    /// From the start of the simulation until now.
    double GetJoules() const;

  private:
    Ptr<RisNetwork> m_network;
    bmm::Consumption m_consumption;
    std::vector<Ptr<RisSurfaceEnergyModel>> m_surfaces;
};

/// Text such as "1.2e+07 bit/J at 0.25 W with surface", for the run that has this title.
std::string RisDescribeEnergy(const std::vector<RisLinkResult>& links,
                              double joules,
                              double seconds,
                              const std::string& title);

} // namespace ns3

#endif // RIS_ENERGY_METER_H
