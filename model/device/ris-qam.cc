// SPDX-License-Identifier: GPL-2.0-only

#include "ris-qam.h"

#include "ns3/assert.h"

#include <array>
#include <cmath>

namespace ns3
{

namespace
{

/// The tables start at -30 dB. Below it, both moments are proportional to the SINR within 0.2%.
constexpr double QAM_FIRST_SINR = 1e-3;

/// A step of 0.25 dB in the SINR's natural logarithm. Interpolation errs by under 0.001 bits.
constexpr double QAM_LOG_STEP = 0.025 * M_LN10;

/// A table ends where the information is within this many bits of the constellation's limit. That
/// is far beyond any code rate, and far above the rounding errors of the integration.
constexpr double QAM_SATURATION_BITS = 1e-7;

/// The noise is integrated over this many standard deviations, beyond which its density is 1e-14.
constexpr double QAM_NOISE_REACH = 8;

/// The longest step of the trapezoidal rule, in standard deviations of the noise. The rule
/// converges exponentially for Gaussian integrands, so a shorter step would gain nothing.
constexpr double QAM_LONGEST_STEP = 0.5;

/**
 * Integrates over the received value y of one real dimension, which is amplitude modulation with
 * 2^(bitsPerSymbol / 2) levels x in noise of variance 1. The information density is
 * bitsPerSymbol / 2 + log2 P(x | y). The two dimensions are independent, so their moments add up.
 */
RisQam::Moments
IntegrateQam(uint32_t bitsPerSymbol, double sinr)
{
    const int levels = 1 << (bitsPerSymbol / 2);
    const double halfSpacing = std::sqrt(3 * sinr / (levels * levels - 1));
    // P(x | y) passes from one level to the next within about 1 / halfSpacing.
    const double step = std::min(QAM_LONGEST_STEP, 1 / halfSpacing);
    const double end = (levels - 1) * halfSpacing + QAM_NOISE_REACH;
    double mass = 0;
    double first = 0;
    double second = 0;
    // The integrand is even in y.
    for (double y = step / 2; y < end; y += step)
    {
        // The sums over x of p(y | x) times the powers 0, 1 and 2 of its logarithm.
        std::array<double, 3> sums{};
        for (int level = 1 - levels; level < levels; level += 2)
        {
            const double noise = y - level * halfSpacing;
            if (std::abs(noise) < QAM_NOISE_REACH)
            {
                const double exponent = -noise * noise / 2;
                const double likelihood = std::exp(exponent);
                sums[0] += likelihood;
                sums[1] += likelihood * exponent;
                sums[2] += likelihood * exponent * exponent;
            }
        }
        if (sums[0] > 0)
        {
            const double logSum = std::log(sums[0]);
            mass += sums[0];
            first += sums[1] - logSum * sums[0];
            second += sums[2] - 2 * logSum * sums[1] + logSum * logSum * sums[0];
        }
    }
    const double mean = first / mass;
    return {bitsPerSymbol + 2 * mean / M_LN2, 2 * (second / mass - mean * mean) / (M_LN2 * M_LN2)};
}

} // namespace

RisQam::RisQam(uint32_t bitsPerSymbol)
{
    do
    {
        m_table.push_back(
            IntegrateQam(bitsPerSymbol, QAM_FIRST_SINR * std::exp(m_table.size() * QAM_LOG_STEP)));
    } while (m_table.back().information < bitsPerSymbol - QAM_SATURATION_BITS);
}

const RisQam&
RisQam::Get(uint32_t bitsPerSymbol)
{
    static const std::array all{RisQam(2), RisQam(4), RisQam(6), RisQam(8)};
    NS_ASSERT(bitsPerSymbol % 2 == 0);
    return all.at(bitsPerSymbol / 2 - 1);
}

RisQam::Moments
RisQam::GetMoments(double sinr) const
{
    const double ratio = std::max(0.0, sinr / QAM_FIRST_SINR);
    if (ratio <= 1)
    {
        return {ratio * m_table.front().information, ratio * m_table.front().dispersion};
    }
    const double position = std::log(ratio) / QAM_LOG_STEP;
    if (position >= m_table.size() - 1)
    {
        return m_table.back();
    }
    const auto index = static_cast<size_t>(position);
    const double part = position - index;
    const Moments& below = m_table[index];
    const Moments& above = m_table[index + 1];
    return {below.information + part * (above.information - below.information),
            below.dispersion + part * (above.dispersion - below.dispersion)};
}

double
RisQam::GetSinr(double information) const
{
    if (information <= m_table.front().information)
    {
        return QAM_FIRST_SINR * information / m_table.front().information;
    }
    const auto above =
        std::partition_point(m_table.begin() + 1, m_table.end() - 1, [=](const Moments& entry) {
            return entry.information < information;
        });
    const auto below = above - 1;
    const double part =
        (information - below->information) / (above->information - below->information);
    const double position = (below - m_table.begin()) + std::min(part, 1.0);
    return QAM_FIRST_SINR * std::exp(position * QAM_LOG_STEP);
}

double
RisQam::GetEffectiveSinr(const std::vector<RisSinrSample>& samples, double margin) const
{
    return RisMeanSinr(
        samples,
        [&](double sinr) { return GetMoments(sinr / margin).information; },
        [&](double information) { return margin * GetSinr(information); });
}

} // namespace ns3
