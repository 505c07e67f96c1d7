// SPDX-License-Identifier: GPL-2.0-only

#include "ris-nr-link-model.h"

#include "ris-network.h"
#include "ris-numerology.h"
#include "ris-qam.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisNrLinkModel");
NS_OBJECT_ENSURE_REGISTERED(RisNrLinkModel);

namespace
{

/// A modulation and coding scheme.
struct NrScheme
{
    constexpr NrScheme(uint32_t modulationOrder, double rateTimes1024)
        : bitsPerSymbol(modulationOrder),
          codeRate(rateTimes1024 / 1024)
    {
    }

    uint32_t bitsPerSymbol;
    double codeRate;
};

/// TS 38.214, Table 5.1.3.1-2.
constexpr std::array<NrScheme, 28> NR_SCHEMES{
    {{2, 120}, {2, 193}, {2, 308}, {2, 449}, {2, 602}, {4, 378},   {4, 434},
     {4, 490}, {4, 553}, {4, 616}, {4, 658}, {6, 466}, {6, 517},   {6, 567},
     {6, 616}, {6, 666}, {6, 719}, {6, 772}, {6, 822}, {6, 873},   {8, 682.5},
     {8, 711}, {8, 754}, {8, 797}, {8, 841}, {8, 885}, {8, 916.5}, {8, 948}}};

/// TS 38.214, Table 5.1.3.2-1: the sizes of small transport blocks, in bits.
constexpr std::array<uint16_t, 93> NR_SMALL_SIZES{
    24,   32,   40,   48,   56,   64,   72,   80,   88,   96,   104,  112,  120,  128,  136,  144,
    152,  160,  168,  176,  184,  192,  208,  224,  240,  256,  272,  288,  304,  320,  336,  352,
    368,  384,  408,  432,  456,  480,  504,  528,  552,  576,  608,  640,  672,  704,  736,  768,
    808,  848,  888,  928,  984,  1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416,
    1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536,
    2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824};

/// The CRC of a small transport block, and that of a larger one and of each of its code blocks
/// (TS 38.212, sections 7.2.1 and 5.2.2).
constexpr double NR_SHORT_CRC_BITS = 16;
constexpr double NR_CRC_BITS = 24;

/// Large blocks use LDPC base graph 2 up to this code rate, and base graph 1 above it (TS 38.212,
/// section 7.2.2). Each graph has its longest code block.
constexpr double NR_GRAPH_2_MOST_RATE = 0.25;
constexpr double NR_GRAPH_1_MOST_BITS = 8448;
constexpr double NR_GRAPH_2_MOST_BITS = 3840;

constexpr uint32_t NR_ELEMENTS_PER_BLOCK = RIS_SUBCARRIERS_PER_BLOCK * RisNetwork::SYMBOLS_PER_SLOT;
/// TS 38.214, section 5.1.3.2, counts at most 156 resource elements per resource block.
constexpr uint32_t NR_LEAST_OVERHEAD = NR_ELEMENTS_PER_BLOCK - 156;
/// One OFDM symbol for control and one for DM-RS.
constexpr uint32_t NR_DEFAULT_OVERHEAD = 2 * RIS_SUBCARRIERS_PER_BLOCK;

/// The median distance from the normal approximation to the link-level curves of 5G-LENA v4.1.1,
/// over all MCSs, at a block error rate of 10% and with code blocks of 3,600 bits or more.
constexpr double NR_DEFAULT_MARGIN_DB = 3.4;

/// Rounding a size takes at most 1/64 off the nominal number of bits, once the CRC is added.
constexpr double NR_LEAST_SHARE_OF_NOMINAL = 1 - 1.0 / 64;

const NrScheme&
GetNrScheme(const RisBlockFormat& format)
{
    if (format.scheme >= NR_SCHEMES.size())
    {
        RisFail("RisNrLinkModel has the MCS indices 0 to 27, not " + std::to_string(format.scheme));
    }
    return NR_SCHEMES[format.scheme];
}

/// The number of code blocks for this many bits, which include the transport block's CRC.
double
CountNrCodeBlocks(const NrScheme& scheme, double bits)
{
    const double most =
        scheme.codeRate <= NR_GRAPH_2_MOST_RATE ? NR_GRAPH_2_MOST_BITS : NR_GRAPH_1_MOST_BITS;
    return bits <= most ? 1 : std::ceil(bits / (most - NR_CRC_BITS));
}

/// The transport block size in bits: steps 2 to 4 of TS 38.214, section 5.1.3.2, with its numbers.
double
GetNrBlockBits(const NrScheme& scheme, double symbols)
{
    const double nominal = symbols * scheme.codeRate * scheme.bitsPerSymbol;
    if (nominal <= NR_SMALL_SIZES.back())
    {
        const double step = 1 << std::max(3, std::ilogb(std::max(nominal, 1.0)) - 6);
        return *std::lower_bound(NR_SMALL_SIZES.begin(),
                                 NR_SMALL_SIZES.end(),
                                 step * std::floor(nominal / step));
    }
    const double payload = nominal - NR_CRC_BITS;
    const double step = std::ldexp(1.0, std::ilogb(payload) - 5);
    const double bits = std::max(3840.0, step * std::round(payload / step)) + NR_CRC_BITS;
    const double unit = 8 * CountNrCodeBlocks(scheme, bits);
    return unit * std::ceil(bits / unit) - NR_CRC_BITS;
}

/// The probability that any code block of a transport block of `blockBits` bits is lost.
double
GetNrError(const NrScheme& scheme, double blockBits, double symbols, const RisQam::Moments& qam)
{
    double bits = blockBits + (blockBits > NR_SMALL_SIZES.back() ? NR_CRC_BITS : NR_SHORT_CRC_BITS);
    const double codeBlocks = CountNrCodeBlocks(scheme, bits);
    bits += codeBlocks > 1 ? codeBlocks * NR_CRC_BITS : 0;
    const double variance = symbols / codeBlocks * qam.dispersion;
    if (variance <= 0)
    {
        return 1; // no signal, or no symbols
    }
    const double surplus = (symbols * qam.information - bits) / codeBlocks;
    const double error = std::erfc(surplus / std::sqrt(2 * variance)) / 2;
    return -std::expm1(codeBlocks * std::log1p(-error));
}

} // namespace

TypeId
RisNrLinkModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisNrLinkModel")
            .SetParent<RisLinkModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisNrLinkModel>()
            .AddAttribute("Overhead",
                          "The resource elements that control and DM-RS take, of the 168 in a "
                          "resource block. The default is one OFDM symbol for each.",
                          UintegerValue(NR_DEFAULT_OVERHEAD),
                          MakeUintegerAccessor(&RisNrLinkModel::m_overhead),
                          MakeUintegerChecker<uint32_t>(NR_LEAST_OVERHEAD, NR_ELEMENTS_PER_BLOCK))
            .AddAttribute(
                "ImplementationMargin",
                "The SINR in dB that the code and the receiver need beyond the normal "
                "approximation. The default is fitted to 5G-LENA's link-level curves.",
                DoubleValue(NR_DEFAULT_MARGIN_DB),
                MakeDoubleAccessor(&RisNrLinkModel::SetMarginDb, &RisNrLinkModel::GetMarginDb),
                MakeDoubleChecker<double>(0));
    return tid;
}

void
RisNrLinkModel::SetMarginDb(double marginDb)
{
    m_marginDb = marginDb;
    m_margin = std::pow(10.0, marginDb / 10);
}

double
RisNrLinkModel::GetMarginDb() const
{
    return m_marginDb;
}

double
RisNrLinkModel::CountSymbols(uint32_t resourceBlocks, double share) const
{
    return share * resourceBlocks * (NR_ELEMENTS_PER_BLOCK - m_overhead);
}

RisBlockFormat
RisNrLinkModel::Select(double sinr, uint32_t resourceBlocks, double share)
{
    NS_LOG_FUNCTION(this << sinr << resourceBlocks << share);
    const double symbols = CountSymbols(resourceBlocks, share);
    uint32_t bitsPerSymbol = 0;
    RisQam::Moments qam{};
    for (uint32_t index = NR_SCHEMES.size(); index-- > 0;)
    {
        const NrScheme& scheme = NR_SCHEMES[index];
        if (scheme.bitsPerSymbol != bitsPerSymbol)
        {
            bitsPerSymbol = scheme.bitsPerSymbol;
            qam = RisQam::Get(bitsPerSymbol).GetMoments(sinr / m_margin);
        }
        // Above the mutual information, more than half of the blocks are lost, which meets no
        // target. That leaves one or two schemes to try, so there are no thresholds to cache.
        if (NR_LEAST_SHARE_OF_NOMINAL * scheme.codeRate * bitsPerSymbol > qam.information)
        {
            continue;
        }
        const double bits = GetNrBlockBits(scheme, symbols);
        if (GetNrError(scheme, bits, symbols, qam) <= GetTargetErrorRate())
        {
            return {resourceBlocks, share, static_cast<uint32_t>(bits / 8), index};
        }
    }
    return {resourceBlocks, share};
}

double
RisNrLinkModel::GetErrorProbability(const RisBlockFormat& format, double sinr)
{
    const NrScheme& scheme = GetNrScheme(format);
    return GetNrError(scheme,
                      8.0 * format.bytes,
                      CountSymbols(format.resourceBlocks, format.share),
                      RisQam::Get(scheme.bitsPerSymbol).GetMoments(sinr / m_margin));
}

double
RisNrLinkModel::GetEffectiveSinr(const RisBlockFormat& format,
                                 const std::vector<RisSinrSample>& samples)
{
    return RisQam::Get(GetNrScheme(format).bitsPerSymbol).GetEffectiveSinr(samples, m_margin);
}

} // namespace ns3
