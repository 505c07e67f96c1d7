// SPDX-License-Identifier: GPL-2.0-only

#include "ris-lte-link-model.h"

#include "ris-qam.h"

#include "ns3/log.h"
#include "ns3/lte-amc.h"
#include "ns3/lte-mi-error-model.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisLteLinkModel");
NS_OBJECT_ENSURE_REGISTERED(RisLteLinkModel);

/// LTE's downlink has the MCS indices 0 to 28.
static constexpr uint32_t MCS_COUNT = 29;
/// Each MCS's SINR threshold is found by bisection in dB, between -30 dB and 50 dB.
static constexpr double LEAST_THRESHOLD = 1e-3;
static constexpr double MOST_THRESHOLD = 1e5;
/// The bisection stops at this ratio of its two bounds, which is about 0.0004 dB.
static constexpr double THRESHOLD_PRECISION = 1.0001;
/// LteAmc's table of transport block sizes ends at this many resource blocks.
static constexpr uint32_t LTE_TABLE_RESOURCE_BLOCKS = 110;
/// Wider blocks grow by the bits per resource block of a 20 MHz carrier. The table's last column
/// would understate them, because the size for the highest MCS stops growing at this width.
static constexpr uint32_t LTE_CARRIER_RESOURCE_BLOCKS = 100;

TypeId
RisLteLinkModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisLteLinkModel")
                            .SetParent<RisLinkModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisLteLinkModel>();
    return tid;
}

RisLteLinkModel::RisLteLinkModel()
    : m_amc(CreateObject<LteAmc>()),
      m_sinr(Create<SpectrumValue>(Create<SpectrumModel>(Bands{{0, 0.5, 1}})))
{
}

RisLteLinkModel::~RisLteLinkModel() = default;

int
RisLteLinkModel::GetBlockBits(uint32_t scheme, uint32_t resourceBlocks) const
{
    if (resourceBlocks <= LTE_TABLE_RESOURCE_BLOCKS)
    {
        return m_amc->GetDlTbSizeFromMcs(scheme, resourceBlocks);
    }
    return m_amc->GetDlTbSizeFromMcs(scheme, LTE_TABLE_RESOURCE_BLOCKS) +
           m_amc->GetDlTbSizeFromMcs(scheme, LTE_CARRIER_RESOURCE_BLOCKS) *
               (resourceBlocks - LTE_TABLE_RESOURCE_BLOCKS) / LTE_CARRIER_RESOURCE_BLOCKS;
}

const std::vector<double>&
RisLteLinkModel::GetThresholds(uint32_t resourceBlocks)
{
    std::vector<double>& thresholds = m_thresholds[{resourceBlocks, GetTargetErrorRate()}];
    for (uint32_t scheme = thresholds.size(); scheme < MCS_COUNT; ++scheme)
    {
        double low = LEAST_THRESHOLD;
        double high = MOST_THRESHOLD;
        while (high > low * THRESHOLD_PRECISION)
        {
            const double middle = std::sqrt(low * high);
            const bool meets =
                GetErrorProbability({resourceBlocks, 1, 0, scheme}, middle) <= GetTargetErrorRate();
            (meets ? high : low) = middle;
        }
        thresholds.push_back(high);
    }
    return thresholds;
}

RisBlockFormat
RisLteLinkModel::Select(double sinr, uint32_t resourceBlocks, double share)
{
    NS_LOG_FUNCTION(this << sinr << resourceBlocks << share);
    RisBlockFormat format{resourceBlocks, share};
    const std::vector<double>& thresholds = GetThresholds(resourceBlocks);
    for (uint32_t scheme = MCS_COUNT; scheme-- > 0;)
    {
        if (sinr >= thresholds[scheme])
        {
            format.scheme = scheme;
            format.bytes = static_cast<uint32_t>(GetBlockBits(scheme, resourceBlocks) * share / 8);
            break;
        }
    }
    return format;
}

double
RisLteLinkModel::GetErrorProbability(const RisBlockFormat& format, double sinr)
{
    // A transport block that is shortened by pilots uses the error curve of the full-size block.
    // The size is at least 6 bytes, because LteMiErrorModel reads before the start of a table for
    // smaller blocks. It takes up to 65,535 bytes, and 275 resource blocks carry at most 24,968.
    constexpr int LEAST_BLOCK_BYTES = 6;
    const int bytes =
        std::max(LEAST_BLOCK_BYTES, GetBlockBits(format.scheme, format.resourceBlocks) / 8);
    (*m_sinr)[0] = sinr;
    return LteMiErrorModel::GetTbDecodificationStats(*m_sinr, {0}, bytes, format.scheme, {}).tbler;
}

double
RisLteLinkModel::GetEffectiveSinr(const RisBlockFormat& format,
                                  const std::vector<RisSinrSample>& samples)
{
    const uint32_t bitsPerSymbol = format.scheme <= MI_QPSK_MAX_ID    ? 2
                                   : format.scheme <= MI_16QAM_MAX_ID ? 4
                                                                      : 6;
    return RisQam::Get(bitsPerSymbol).GetEffectiveSinr(samples);
}

} // namespace ns3
