// SPDX-License-Identifier: GPL-2.0-only

#include "ris-finite-blocklength-link-model.h"

#include "ris-network.h"
#include "ris-numerology.h"

#include "ns3/log.h"

#include <boost/math/distributions/normal.hpp>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisFiniteBlocklengthLinkModel");
NS_OBJECT_ENSURE_REGISTERED(RisFiniteBlocklengthLinkModel);

namespace
{

constexpr double NATS_PER_BYTE = 8 * M_LN2;
/// The standard deviation is 0 at an SINR of 0, but Boost's distribution needs a positive one.
constexpr double LEAST_DEVIATION = 1e-100;

using Normal = boost::math::normal_distribution<
    double,
    boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

/// The distribution of the information, in nats, that a block's symbols carry.
Normal
Information(const RisBlockFormat& format, double sinr)
{
    const double symbols = RIS_SUBCARRIERS_PER_BLOCK * RisNetwork::SYMBOLS_PER_SLOT *
                           format.resourceBlocks * format.share;
    const double capacity = std::log1p(sinr);
    const double dispersion = -std::expm1(-2 * capacity);
    return {symbols * capacity, std::max(std::sqrt(symbols * dispersion), LEAST_DEVIATION)};
}

} // namespace

TypeId
RisFiniteBlocklengthLinkModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisFiniteBlocklengthLinkModel")
                            .SetParent<RisLinkModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisFiniteBlocklengthLinkModel>();
    return tid;
}

RisBlockFormat
RisFiniteBlocklengthLinkModel::Select(double sinr, uint32_t resourceBlocks, double share)
{
    NS_LOG_FUNCTION(this << sinr << resourceBlocks << share);
    RisBlockFormat format{resourceBlocks, share};
    const double nats = quantile(Information(format, sinr), GetTargetErrorRate());
    format.bytes = static_cast<uint32_t>(std::max(0.0, nats / NATS_PER_BYTE));
    return format;
}

double
RisFiniteBlocklengthLinkModel::GetErrorProbability(const RisBlockFormat& format, double sinr)
{
    return cdf(Information(format, sinr), format.bytes * NATS_PER_BYTE);
}

} // namespace ns3
