// SPDX-License-Identifier: GPL-2.0-only

#include "ris-channel-estimator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisChannelEstimator);

TypeId
RisChannelEstimator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisChannelEstimator").SetParent<Object>().SetGroupName("Ris");
    return tid;
}

} // namespace ns3
