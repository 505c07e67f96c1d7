// SPDX-License-Identifier: GPL-2.0-only

#include "ris-pilot-estimator.h"

#include "../sounding/ris-sounder.h"

#include "ns3/ris-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisPilotEstimator);

TypeId
RisPilotEstimator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPilotEstimator").SetParent<RisChannelEstimator>().SetGroupName("Ris");
    return tid;
}

void
RisPilotEstimator::SoundForPrecoders(RisSounding& sounding, const bmm::Vector& pattern)
{
    if (!RisSounder::Of(sounding).HasPilots())
    {
        std::vector<RisChannelEstimate> unknown;
        for (const bmm::Resource& resource : sounding.GetLayout().resources)
        {
            unknown.push_back({bmm::Vector::Zero(resource.direct.size())});
        }
        return sounding.FinishWithPattern(pattern, unknown);
    }
    sounding.SendPilots(pattern, [&sounding, pattern](const std::vector<bmm::Matrix>& received) {
        std::vector<RisChannelEstimate> estimates;
        estimates.reserve(received.size());
        for (const bmm::Matrix& channel : received)
        {
            estimates.push_back({channel});
        }
        sounding.FinishWithPattern(pattern, estimates);
    });
}

double
RisPilotEstimator::Estimate(bmm::Problem&, const Request&)
{
    RisFail("a RisPilotEstimator needs a sounding; make it the Estimator of a RisController");
}

} // namespace ns3
