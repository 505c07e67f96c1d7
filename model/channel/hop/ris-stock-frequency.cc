// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-frequency.h"

#include "../../common/ris-compat.h"

#include "ns3/ris-error.h"

#include <cmath>

namespace ns3
{

RisScopedFrequency::RisScopedFrequency(Ptr<Object> model, double frequency, bool always)
{
    TypeId::AttributeInformation attribute;
    if (!model->GetInstanceTypeId().LookupAttributeByName("Frequency", &attribute))
    {
        return;
    }
    const auto initial = DynamicCast<const DoubleValue>(attribute.originalInitialValue);
    const std::optional<double> hidden = RisGetHiddenFrequency(*model);
    m_before = hidden.value_or(0);
    const bool known =
        initial && (hidden || (attribute.accessor->HasGetter() &&
                               attribute.accessor->Get(PeekPointer(model), m_before)));
    if (!always && !known)
    {
        return; // the old value cannot be read, so it could not be restored
    }
    if (!always && m_before.Get() != initial->Get())
    {
        if (!RisIsSameBand(m_before.Get(), frequency))
        {
            RisWarn("a hop's " + model->GetInstanceTypeId().GetName() + " has the frequency " +
                    RisMegahertz(m_before.Get()) + ", but the scene has " +
                    RisMegahertz(frequency) + "; set both to the same Frequency");
        }
        return;
    }
    m_model = known ? model : nullptr;
    model->SetAttributeFailSafe("Frequency", DoubleValue(frequency));
}

RisScopedFrequency::~RisScopedFrequency()
{
    if (m_model)
    {
        m_model->SetAttribute("Frequency", m_before);
    }
}

void
RisSetDefaultFrequency(const Ptr<Object>& model, double carrier)
{
    RisScopedFrequency(model, carrier, false).Keep();
}

bool
RisIsSameBand(double a, double b)
{
    // Wide enough for the uplink and the downlink of LTE band 1, and for most of Wi-Fi's
    // 5 GHz band.
    constexpr double WIDEST_OFFSET = 0.15;
    return std::abs(a / b - 1) <= WIDEST_OFFSET;
}

void
RisWarnOfAnotherBand(double devices, double scene)
{
    RisWarn("devices send at a frequency of " + RisMegahertz(devices) +
            ", but the surfaces are sized and steered for the scene's " + RisMegahertz(scene) +
            "; set the scene's Frequency to that of the band which they are to serve");
}

std::string
RisMegahertz(double frequency)
{
    return std::to_string(std::llround(frequency / 1e6)) + " MHz";
}

} // namespace ns3
