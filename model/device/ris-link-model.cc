// SPDX-License-Identifier: GPL-2.0-only

#include "ris-link-model.h"

#include "ns3/double.h"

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
RisLinkModel::GetTargetErrorRate() const
{
    return m_targetErrorRate;
}

} // namespace ns3
