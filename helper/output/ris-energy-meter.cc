// SPDX-License-Identifier: GPL-2.0-only

#include "ris-energy-meter.h"

#include "../program/ris-option-attributes.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{

RisEnergyMeter::RisEnergyMeter(Ptr<RisNetwork> network,
                               const RisController& controller,
                               const RisOptimizerOptions& options)
    : m_network(network)
{
    const auto read = [&controller](const char* name) {
        DoubleValue value;
        controller.GetAttribute(name, value);
        return value.Get();
    };
    m_consumption = {read("Efficiency"), read("StaticPower"), read("ElementPower")};
    StringValue method;
    controller.GetAttribute("Method", method);
    if (method.Get() == "none")
    {
        return;
    }
    constexpr double ENDLESS_JOULES = 1e30;
    BasicEnergySourceHelper sources;
    sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(ENDLESS_JOULES));
    for (const auto& surface : network->GetScene()->GetSurfaces())
    {
        auto model = RisSurfaceEnergyModel::Find(*surface);
        if (!model)
        {
            model = CreateObject<RisSurfaceEnergyModel>();
            if (RisOverrides(options,
                             "element-power",
                             m_consumption,
                             &bmm::Consumption::elementPower))
            {
                model->SetAttribute("ElementPower", DoubleValue(m_consumption.elementPower));
            }
            if (RisOverrides(options, "efficiency", m_consumption, &bmm::Consumption::efficiency))
            {
                model->SetAttribute("AmplifierEfficiency", DoubleValue(m_consumption.efficiency));
            }
            model->Install(surface, sources.Install(surface->GetNode()).Get(0));
        }
        m_surfaces.push_back(model);
    }
}

double
RisEnergyMeter::GetJoules() const
{
    double joules = m_consumption.staticPower * Simulator::Now().GetSeconds();
    for (const auto& device : m_network->GetDevices())
    {
        joules += device->GetPhy()->GetRadiatedEnergy() / m_consumption.efficiency;
    }
    for (const auto& surface : m_surfaces)
    {
        joules += surface->GetTotalEnergyConsumption();
    }
    return joules;
}

std::string
RisDescribeEnergy(const std::vector<RisLinkResult>& links,
                  double joules,
                  double seconds,
                  const std::string& title)
{
    double bitsPerSecond = 0;
    for (const RisLinkResult& link : links)
    {
        bitsPerSecond += link.flow.goodput * 1e6;
    }
    std::ostringstream text;
    text.precision(4);
    text << (joules > 0 ? bitsPerSecond * seconds / joules : 0) << " bit/J at " << joules / seconds
         << " W " << (title.rfind("with", 0) == 0 ? "" : "with ") << title;
    return text.str();
}

} // namespace ns3
