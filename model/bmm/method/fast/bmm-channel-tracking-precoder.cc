// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-channel-tracking-precoder.h"

#include "bmm-tuning.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// Re tr(a^H b) of `size` numbers.
double
RealDot(const Complex* a, const Complex* b, Index size)
{
    double sum = 0;
    for (Index i = 0; i < size; ++i)
    {
        sum += a[i].real() * b[i].real() + a[i].imag() * b[i].imag();
    }
    return sum;
}

} // namespace

ChannelTrackingPrecoder::ChannelTrackingPrecoder(const NormalizedTransmitter& transmitter,
                                                 Index offset,
                                                 bool fullPower)
    : load(transmitter.limits.Count()),
      m_sender(transmitter),
      m_fullPower(fullPower),
      m_offset(offset),
      m_scales(offset + 2 * transmitter.antennas.size * transmitter.streams.size),
      m_amplitude(m_scales + transmitter.streams.size),
      m_inverseCurvatures(transmitter.streams.size + 1),
      m_tracking(transmitter.antennas.size, transmitter.streams.size)
{
}

Eigen::Map<Matrix>
ChannelTrackingPrecoder::Correction(Eigen::VectorXd& x) const
{
    return {reinterpret_cast<Complex*>(&x[m_offset]),
            m_sender.antennas.size,
            m_sender.streams.size};
}

void
ChannelTrackingPrecoder::Track(const Matrix& filtered)
{
    m_effective = ColumnsOf(filtered, m_sender.antennas) * m_inverseRoot;
    m_inverse.Compute(m_effective);
    Multiply(m_tracking, ColumnsOf(m_inverse.Get(), m_sender.streams), m_target);
}

double
ChannelTrackingPrecoder::MeasureLoad()
{
    if (m_sender.limits.Count() == 1)
    {
        return m_beams.squaredNorm() + TINY_SQUARE;
    }
    m_sender.limits.Measure(m_beams, m_image, m_loads);
    m_loads.array() += TINY_SQUARE;
    load.terms = m_loads.unaryExpr([](double value) { return std::log(value); });
    return std::exp(load.Compute());
}

void
ChannelTrackingPrecoder::Anchor(const Matrix& precoder,
                                const Matrix& filtered,
                                const Matrix& target,
                                double price,
                                const Eigen::VectorXd& curvatures,
                                Eigen::VectorXd& x)
{
    const Index streams = m_sender.streams.size;
    m_inverseRoot = 1 / std::sqrt(price);
    m_target = BlockOf(target, m_sender.streams, m_sender.streams) * m_inverseRoot;
    m_byTarget.resize(filtered.rows(), streams);
    m_error.resize(filtered.rows(), streams);
    Track(filtered);
    m_beams = BlockOf(precoder, m_sender);
    Correction(x) = m_beams - m_tracking;
    x.segment(m_scales, streams).setOnes();
    x[m_amplitude] = m_fullPower ? 1 : std::min(1.0, std::sqrt(MeasureLoad()));
    // Just below its bound, a would be pushed past it by every step, which then falls short.
    x[m_amplitude] = x[m_amplitude] > tuning::search::FULL_AMPLITUDE ? 1 : x[m_amplitude];
    const auto own = RowsOf(curvatures, m_sender.streams);
    m_inverseCurvatures.head(streams) = 0.5 / own.array();
    m_inverseCurvatures[streams] = m_fullPower ? 0 : 0.5 * std::pow(x[m_amplitude], 2) / own.sum();
}

void
ChannelTrackingPrecoder::Apply(Eigen::VectorXd& x, const Matrix& filtered, Matrix& precoder)
{
    Track(filtered);
    m_a = x[m_amplitude] = std::clamp(x[m_amplitude], -1.0, 1.0);
    m_c = x.segment(m_scales, m_sender.streams.size);
    m_unscaled = m_tracking + Correction(x);
    m_beams = m_unscaled * m_c.asDiagonal();
    m_norm = std::sqrt(MeasureLoad());
    BlockOf(precoder, m_sender) = m_beams * (m_a / m_norm);
}

// With G the gradient in J C, T = J^H G and Q = G - E^H T, the gradient in E is
// (C - E J C) Q^H - T (J C)^H.
void
ChannelTrackingPrecoder::PullBack(const Matrix& byPrecoder,
                                  Eigen::VectorXd& gradient,
                                  Matrix& byFiltered)
{
    const PowerConstraints& limits = m_sender.limits;
    const Index antennas = m_sender.antennas.size;
    m_byBeams = BlockOf(byPrecoder, m_sender) * (1 / m_norm);
    const double radial = RealDot(m_byBeams.data(), m_beams.data(), m_beams.size());
    gradient[m_amplitude] =
        m_fullPower || (std::abs(m_a) == 1 && radial * m_a > 0) ? 0 : 2 * radial;
    if (limits.Count() == 1)
    {
        m_byBeams -= m_beams * (radial / (m_norm * m_norm));
    }
    else
    {
        for (Index row = 0; row < m_image.rows(); ++row)
        {
            const Index j = limits.Owner(row);
            m_image.row(row) *= radial * limits.Weight(row) * load.shares[j] / m_loads[j];
        }
        m_byBeams -= m_image.topRows(antennas);
        if (const Index general = limits.General().rows(); general > 0)
        {
            AdjointMultiply(m_byBeams,
                            limits.General(),
                            m_image.bottomRows(general),
                            Store::SUBTRACT);
        }
    }
    for (Index j = 0; j < m_c.size(); ++j)
    {
        gradient[m_scales + j] = 2 * m_a * RealDot(&m_byBeams(0, j), &m_unscaled(0, j), antennas);
        m_byBeams.col(j) *= m_a * m_c[j];
    }
    Correction(gradient) = 2 * m_byBeams;

    m_byBeams *= m_inverseRoot;
    AdjointMultiply(m_byTarget, m_inverse.Get(), m_byBeams);
    AdjointMultiply(m_byBeams, m_effective, m_byTarget, Store::SUBTRACT);
    m_error.setZero();
    RowsOf(m_error, m_sender.streams) = m_target;
    Multiply(m_error, m_effective, m_tracking, Store::SUBTRACT);
    MultiplyAdjoint(ColumnsOf(byFiltered, m_sender.antennas), m_error, m_byBeams);
    MultiplyAdjoint(ColumnsOf(byFiltered, m_sender.antennas),
                    m_byTarget,
                    m_tracking,
                    Store::SUBTRACT);
}

void
ChannelTrackingPrecoder::DivideByCost(Matrix& beams) const
{
    Matrix heard(m_effective.rows(), beams.cols());
    Multiply(heard, m_effective, beams);
    Multiply(beams, m_inverse.Get(), heard, Store::SUBTRACT);
    beams *= m_inverseRoot * m_inverseRoot;
}

// The minorizer's curvature in Z is 2 gamma (E^H E + I), and (E^H E + I)^-1 = I - J E.
void
ChannelTrackingPrecoder::Precondition(Eigen::VectorXd& vector)
{
    auto correction = Correction(vector);
    Multiply(m_error, m_effective, correction);
    Multiply(correction, m_inverse.Get(), m_error, Store::SUBTRACT);
    correction *= 0.5 * m_inverseRoot * m_inverseRoot;
    vector.segment(m_scales, m_inverseCurvatures.size()).array() *= m_inverseCurvatures.array();
}

} // namespace ns3::bmm
