// SPDX-License-Identifier: GPL-2.0-only

#include "ris-link-model.h"

#include "ris-qam.h"

#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisLinkModel);

TypeId
RisLinkModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisLinkModel")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddAttribute("TargetErrorRate",
                          "The target block error rate (BLER) for which transport block sizes "
                          "are chosen, as a fraction.",
                          DoubleValue(0.05),
                          MakeDoubleAccessor(&RisLinkModel::m_targetErrorRate),
                          MakeDoubleChecker<double>(1e-9, 0.5));
    return tid;
}

double
RisLinkModel::GetEffectiveSinr(const RisBlockFormat& /* format */,
                               const std::vector<RisSinrSample>& samples)
{
    return RisMeanSinr(
        samples,
        [](double sinr) { return std::log1p(sinr); },
        [](double nats) { return std::expm1(nats); });
}

RisBlockFormat
RisLinkModel::SelectAcross(const std::vector<RisSinrSample>& samples, double share)
{
    double width = 0;
    double sinr = 0;
    for (const RisSinrSample& sample : samples)
    {
        if (sample.resourceBlocks > 0)
        {
            width += sample.resourceBlocks;
            sinr = std::max(sinr, sample.sinr);
        }
    }
    const auto resourceBlocks = static_cast<uint32_t>(std::lround(width));
    if (resourceBlocks == 0)
    {
        return {0, share};
    }
    // The best sample bounds every effective SINR, and a format's effective SINR bounds those of
    // the smaller ones. So the bound falls until the format chosen for it attains it.
    RisBlockFormat format = Select(sinr, resourceBlocks, share);
    while (format.bytes > 0)
    {
        const double effective = GetEffectiveSinr(format, samples);
        if (!(effective < sinr))
        {
            break;
        }
        sinr = effective;
        const RisBlockFormat previous = std::exchange(format, Select(sinr, resourceBlocks, share));
        if (format.scheme == previous.scheme && format.bytes == previous.bytes)
        {
            break;
        }
    }
    return format;
}

double
RisLinkModel::GetTargetErrorRate() const
{
    return m_targetErrorRate;
}

} // namespace ns3
