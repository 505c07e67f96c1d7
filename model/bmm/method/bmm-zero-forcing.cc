// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-zero-forcing.h"

namespace ns3::bmm
{
namespace
{

/// Orthonormal columns near the strongest left singular vectors, by subspace iteration.
Matrix
StrongestDirections(const Input& channel, Index count)
{
    const Index size = channel.rows;
    Matrix gram(size, size);
    MultiplyAdjoint(gram, channel, channel);
    gram /= std::max(gram.trace().real(), 1e-300);
    gram.diagonal().array() += 1e-5;
    // No entry is zero or repeats, so that no direction is missed for a channel's symmetry.
    Matrix basis = Matrix::NullaryExpr(size, count, [](Index i, Index j) {
        return std::polar(i == j ? 2.0 : 0.5, static_cast<double>((i + 1) * (i + 2 * j + 1)));
    });
    Matrix image(size, count);
    Matrix overlap(count, count);
    Matrix factor(count, count);
    for (int round = 0; round < 6; ++round)
    {
        Multiply(image, gram, basis);
        AdjointMultiply(overlap, image, image);
        InverseFactor(factor, overlap, 1e-16);
        Multiply(basis, image, factor);
    }
    return basis;
}

} // namespace

double
RegularizedInverse::Compute(const Matrix& e)
{
    const Index size = std::min(e.rows(), e.cols());
    m_gram.setIdentity(size, size);
    m_factor.resize(size, size);
    m_inverse.resize(e.cols(), e.rows());
    m_half.resize(std::max(e.rows(), e.cols()), size);
    if (e.rows() <= e.cols())
    {
        MultiplyAdjoint(m_gram, e, e, Store::ADD);
        const double logarithm = InverseFactor(m_factor, m_gram, 1);
        AdjointMultiply(m_half, e, m_factor);
        MultiplyAdjoint(m_inverse, m_half, m_factor);
        return logarithm;
    }
    AdjointMultiply(m_gram, e, e, Store::ADD);
    const double logarithm = InverseFactor(m_factor, m_gram, 1);
    Multiply(m_half, e, m_factor);
    MultiplyAdjoint(m_inverse, m_factor, m_half);
    return logarithm;
}

void
ZeroForce(State& state, const Eigen::VectorXd& shares)
{
    RegularizedInverse inverse;
    for (size_t b = 0; b < state.problem.resources.size(); ++b)
    {
        const NormalizedResource& resource = state.problem.resources[b];
        const Matrix& channel = state.channels[b].Channel();
        Matrix filtered(resource.streams, channel.cols());
        Eigen::VectorXd powers(resource.streams);
        for (const auto& link : resource.links)
        {
            RowsOf(powers, link.streams).setConstant(shares[link.index]);
            if (link.rows.size == 1)
            {
                filtered.row(link.streams.first) = channel.row(link.rows.first);
                continue;
            }
            const auto own =
                BlockOf(channel, link.rows, resource.transmitters[link.transmitter].antennas);
            AdjointMultiply(RowsOf(filtered, link.streams),
                            StrongestDirections(own, link.streams.size),
                            RowsOf(channel, link.rows));
        }
        filtered = (powers / std::max(powers.sum(), 1e-300)).cwiseSqrt().asDiagonal() * filtered;
        for (const auto& transmitter : resource.transmitters)
        {
            inverse.Compute(ColumnsOf(filtered, transmitter.antennas));
            auto precoder = BlockOf(state.design.precoders[b], transmitter);
            precoder = ColumnsOf(inverse.Get(), transmitter.streams);
            for (Index j = 0; j < precoder.cols(); ++j)
            {
                const double squared = std::max(precoder.col(j).squaredNorm(), 1e-300);
                precoder.col(j) *= std::sqrt(powers[transmitter.streams.first + j] / squared);
            }
        }
    }
    state.ScaleToLimits(true);
}

} // namespace ns3::bmm
