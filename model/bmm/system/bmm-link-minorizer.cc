// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-link-minorizer.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// Above this SINR, log(1 + SINR) is as exact as log1p, and quicker.
constexpr double PLAIN_LOG_SINR = 0.01;
/// Below this SINR, 1 + SINR has fewer correct digits than the approximation rate = SINR.
constexpr double LINEAR_RATE_SINR = 1e-8;

} // namespace

LinkMinorizer::LinkMinorizer(const NormalizedResource& resource, bool sinr)
    : m_resource(resource),
      m_sinr(sinr),
      m_received(resource.direct.rows(), resource.streams)
{
    Index most = 1;
    for (const auto& link : resource.links)
    {
        most = std::max(most, link.rows.size);
    }
    m_filter.resize(resource.direct.rows(), most);
    m_whitener.resize(resource.direct.rows(), most);
    m_ownResidual.resize(resource.streams, most);
    if (most > 1)
    {
        m_square.resize(most, most);
        m_factor.resize(most, most);
        m_white.resize(most, most);
    }
}

void
LinkMinorizer::SetRateOffsets(const Eigen::VectorXd& offsets)
{
    m_offsets = offsets.head(offsets.isOnes(0) ? 0 : offsets.size());
}

void
LinkMinorizer::Update(const Matrix& channel, const Matrix& precoder, Eigen::VectorXd& values)
{
    for (const auto& transmitter : m_resource.transmitters)
    {
        Multiply(ColumnsOf(m_received, transmitter.streams),
                 ColumnsOf(channel, transmitter.antennas),
                 BlockOf(precoder, transmitter));
    }
    for (const auto& link : m_resource.links)
    {
        values[link.index] = link.rows.size == 1 ? UpdateScalar(link) : UpdateMatrix(link);
    }
}

double
LinkMinorizer::UpdateScalar(const NormalizedLink& link)
{
    const Index row = link.rows.first;
    const Index own = link.streams.first;
    double noiseAndInterference = 1;
    for (Index stream = 0; stream < m_received.cols(); ++stream)
    {
        noiseAndInterference += stream == own ? 0 : std::norm(m_received(row, stream));
    }
    const double inverse = 1 / noiseAndInterference;
    const double sinr = std::norm(m_received(row, own)) * inverse;
    const double offset = m_offsets.size() > 0 ? m_offsets[own] : 1;
    const double factor = m_sinr ? 1 : 1 / std::sqrt(offset + sinr);
    m_whitener(row, 0) = std::sqrt(inverse);
    m_filter(row, 0) = m_received(row, own) * (inverse * factor);
    m_ownResidual(own, 0) = factor;
    if (m_sinr)
    {
        return sinr;
    }
    const double ratio = sinr / offset;
    return ratio < PLAIN_LOG_SINR ? std::log1p(ratio) : std::log(1 + ratio);
}

// With U = Y^-1 X and F F^H = (I + X^H U)^-1, a rate has B = U F, and E = F^H in the link's own
// columns. For an SINR, F is the identity.
double
LinkMinorizer::UpdateMatrix(const NormalizedLink& link)
{
    const Index antennas = link.rows.size;
    const Index streams = link.streams.size;
    const Index end = link.streams.first + streams;
    auto covariance = m_square.topLeftCorner(antennas, antennas);
    covariance.setIdentity();
    for (const Range others : {Range{0, link.streams.first}, Range{end, m_resource.streams - end}})
    {
        if (others.size > 0)
        {
            const auto heard = BlockOf(m_received, link.rows, others);
            MultiplyAdjoint(covariance, heard, heard, Store::ADD);
        }
    }
    auto whitener = BlockOf(m_whitener, link.rows, {0, antennas});
    auto white = m_white.topLeftCorner(antennas, streams);
    auto filter = BlockOf(m_filter, link.rows, {0, streams});
    auto residual = BlockOf(m_ownResidual, link.streams, {0, streams});
    InverseFactor(whitener, covariance, 1);
    AdjointMultiply(white, whitener, BlockOf(m_received, link.rows, link.streams));
    const double sinr = white.squaredNorm();
    if (m_sinr)
    {
        Multiply(filter, whitener, white);
        residual.setIdentity();
        return sinr;
    }
    auto gain = m_square.topLeftCorner(streams, streams);
    auto factor = m_factor.topLeftCorner(streams, streams);
    AdjointMultiply(gain, white, white);
    double least = 1;
    double determinant = 1;
    for (Index j = 0; j < streams; ++j)
    {
        const double offset = m_offsets.size() > 0 ? m_offsets[link.streams.first + j] : 1;
        gain(j, j) += offset;
        least = std::min(least, offset);
        determinant *= offset;
    }
    const double rate =
        InverseFactor(factor, gain, least) - (least < 1 ? std::log(determinant) : 0);
    residual = factor.adjoint();
    auto product = m_square.topLeftCorner(antennas, streams);
    Multiply(product, white, factor);
    Multiply(filter, whitener, product);
    return sinr < LINEAR_RATE_SINR && least == 1 ? sinr : rate;
}

void
LinkMinorizer::Apply(const Matrix& channel, Matrix& filtered) const
{
    filtered.resize(m_resource.streams, channel.cols());
    for (const auto& link : m_resource.links)
    {
        if (link.rows.size == 1)
        {
            filtered.row(link.streams.first) =
                std::conj(m_filter(link.rows.first, 0)) * channel.row(link.rows.first);
        }
        else
        {
            AdjointMultiply(RowsOf(filtered, link.streams),
                            Filter(link),
                            RowsOf(channel, link.rows));
        }
    }
}

void
LinkMinorizer::Residual(Matrix& residual) const
{
    Apply(m_received, residual);
    residual = -residual;
    for (const auto& link : m_resource.links)
    {
        BlockOf(residual, link.streams, link.streams) = OwnResidual(link);
    }
}

void
LinkMinorizer::Gradient(const Eigen::VectorXd& weights, Matrix& gradient)
{
    gradient.resize(m_received.rows(), m_received.cols());
    for (const auto& link : m_resource.links)
    {
        const double weight = weights[link.index];
        const auto [row, antennas] = link.rows;
        const auto [own, streams] = link.streams;
        if (antennas == 1)
        {
            gradient.row(row) = m_received.row(row) * (-weight * std::norm(m_filter(row, 0)));
            gradient(row, own) = m_filter(row, 0) * (weight * m_ownResidual(own, 0).real());
            continue;
        }
        auto weighted = m_white.topLeftCorner(antennas, streams);
        auto curvature = m_square.topLeftCorner(antennas, antennas);
        weighted = Filter(link) * -weight;
        MultiplyAdjoint(curvature, weighted, Filter(link));
        Multiply(RowsOf(gradient, link.rows), curvature, RowsOf(m_received, link.rows));
        weighted = -weighted;
        Multiply(BlockOf(gradient, link.rows, link.streams), weighted, OwnResidual(link));
    }
}

double
LinkMinorizer::Gain(const NormalizedLink& link,
                    const Matrix& residual,
                    const Matrix& change,
                    bool curved) const
{
    const auto [first, size] = link.streams;
    double gain = 0;
    for (Index column = 0; column < change.cols(); ++column)
    {
        const auto holdsColumn = [column](Range streams) {
            return column >= streams.first && column < streams.first + streams.size;
        };
        const bool bends =
            curved && std::none_of(link.flatStreams.begin(), link.flatStreams.end(), holdsColumn);
        for (Index row = first; row < first + size; ++row)
        {
            const Complex e = residual(row, column);
            const Complex d = change(row, column);
            gain += 2 * (e.real() * d.real() + e.imag() * d.imag()) - (bends ? std::norm(d) : 0);
        }
    }
    return gain;
}

} // namespace ns3::bmm
