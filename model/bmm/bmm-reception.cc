// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-reception.h"

namespace ns3::bmm
{

Reception::Reception(const Band& band, Objective objective)
    : m_band(band),
      m_sinr(UsesSinr(objective)),
      m_received(band.direct.rows(), band.streams)
{
    Index most = 1;
    for (const auto& receiver : band.receivers)
    {
        most = std::max(most, receiver.rows.size);
    }
    m_filter.resize(band.direct.rows(), most);
    m_whitener.resize(band.direct.rows(), most);
    m_ownResidual.resize(band.streams, most);
    if (most > 1)
    {
        m_square.resize(most, most);
        m_factor.resize(most, most);
        m_white.resize(most, most);
    }
}

void
Reception::Update(const Matrix& channel, const Matrix& precoder, Eigen::VectorXd& values)
{
    for (const auto& sender : m_band.senders)
    {
        Multiply(ColumnsOf(m_received, sender.streams),
                 ColumnsOf(channel, sender.antennas),
                 BlockOf(precoder, sender));
    }
    for (const auto& receiver : m_band.receivers)
    {
        values[receiver.link] =
            receiver.rows.size == 1 ? UpdateScalar(receiver) : UpdateMatrix(receiver);
    }
}

double
Reception::UpdateScalar(const Receiver& receiver)
{
    const Index row = receiver.rows.first;
    const Index own = receiver.streams.first;
    double disturbance = 1;
    for (Index stream = 0; stream < m_received.cols(); ++stream)
    {
        disturbance += stream == own ? 0 : std::norm(m_received(row, stream));
    }
    const double inverse = 1 / disturbance;
    const double sinr = std::norm(m_received(row, own)) * inverse;
    const double factor = m_sinr ? 1 : 1 / std::sqrt(1 + sinr);
    m_whitener(row, 0) = std::sqrt(inverse);
    m_filter(row, 0) = m_received(row, own) * (inverse * factor);
    m_ownResidual(own, 0) = factor;
    if (m_sinr)
    {
        return sinr;
    }
    return sinr < 0.01 ? std::log1p(sinr) : std::log(1 + sinr); // the second is quicker
}

// With F F^H = (I + X^H U)^-1, a rate has B = U F and E = F^H in its own columns. An SINR has F =
// I.
double
Reception::UpdateMatrix(const Receiver& receiver)
{
    const Index antennas = receiver.rows.size;
    const Index streams = receiver.streams.size;
    const Index end = receiver.streams.first + streams;
    auto covariance = m_square.topLeftCorner(antennas, antennas);
    covariance.setIdentity();
    for (const Range others : {Range{0, receiver.streams.first}, Range{end, m_band.streams - end}})
    {
        if (others.size > 0)
        {
            const auto heard = BlockOf(m_received, receiver.rows, others);
            MultiplyAdjoint(covariance, heard, heard, Store::ADD);
        }
    }
    auto whitener = BlockOf(m_whitener, receiver.rows, {0, antennas});
    auto white = m_white.topLeftCorner(antennas, streams);
    auto filter = BlockOf(m_filter, receiver.rows, {0, streams});
    auto residual = BlockOf(m_ownResidual, receiver.streams, {0, streams});
    InverseFactor(whitener, covariance, 1);
    AdjointMultiply(white, whitener, BlockOf(m_received, receiver.rows, receiver.streams));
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
    gain.diagonal().array() += 1;
    const double rate = InverseFactor(factor, gain, 1);
    residual = factor.adjoint();
    auto product = m_square.topLeftCorner(antennas, streams);
    Multiply(product, white, factor);
    Multiply(filter, whitener, product);
    return sinr < 1e-8 ? sinr : rate; // below that, 1 + sinr keeps fewer digits than the limit has
}

void
Reception::Apply(const Matrix& channel, Matrix& filtered) const
{
    filtered.resize(m_band.streams, channel.cols());
    for (const auto& receiver : m_band.receivers)
    {
        if (receiver.rows.size == 1)
        {
            filtered.row(receiver.streams.first) =
                std::conj(m_filter(receiver.rows.first, 0)) * channel.row(receiver.rows.first);
        }
        else
        {
            AdjointMultiply(RowsOf(filtered, receiver.streams),
                            Filter(receiver),
                            RowsOf(channel, receiver.rows));
        }
    }
}

void
Reception::Residual(Matrix& residual) const
{
    Apply(m_received, residual);
    residual = -residual;
    for (const auto& receiver : m_band.receivers)
    {
        BlockOf(residual, receiver.streams, receiver.streams) = OwnResidual(receiver);
    }
}

void
Reception::Slope(const Eigen::VectorXd& weights, Matrix& slope)
{
    slope.resize(m_received.rows(), m_received.cols());
    for (const auto& receiver : m_band.receivers)
    {
        const double weight = weights[receiver.link];
        const auto [row, antennas] = receiver.rows;
        const auto [own, streams] = receiver.streams;
        if (antennas == 1)
        {
            slope.row(row) = m_received.row(row) * (-weight * std::norm(m_filter(row, 0)));
            slope(row, own) = m_filter(row, 0) * (weight * m_ownResidual(own, 0).real());
            continue;
        }
        auto weighted = m_white.topLeftCorner(antennas, streams);
        auto curvature = m_square.topLeftCorner(antennas, antennas);
        weighted = Filter(receiver) * -weight;
        MultiplyAdjoint(curvature, weighted, Filter(receiver));
        Multiply(RowsOf(slope, receiver.rows), curvature, RowsOf(m_received, receiver.rows));
        weighted = -weighted;
        Multiply(BlockOf(slope, receiver.rows, receiver.streams), weighted, OwnResidual(receiver));
    }
}

double
Reception::Gain(const Receiver& receiver,
                const Matrix& residual,
                const Matrix& change,
                bool curved) const
{
    const auto [first, size] = receiver.streams;
    double gain = 0;
    for (Index column = 0; column < change.cols(); ++column)
    {
        const bool bends = curved && !(m_sinr && column >= first && column < first + size);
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
