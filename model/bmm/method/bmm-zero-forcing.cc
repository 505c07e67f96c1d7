// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-zero-forcing.h"

#include "../numeric/bmm-floors.h"

namespace ns3::bmm
{
namespace
{

/// The directions only start a search, so a few rounds of subspace iteration are enough.
constexpr int SUBSPACE_ROUNDS = 6;
/// Added to a Gram matrix with a trace of 1, so that a channel of low rank still gives a basis.
constexpr double GRAM_RIDGE = 1e-5;
/// The least eigenvalue of the basis's overlap that the Cholesky factorization believes.
constexpr double LEAST_OVERLAP = 1e-16;

/// Orthonormal columns near the strongest left singular vectors, by subspace iteration.
Matrix
StrongestDirections(const Input& channel, Index count)
{
    const Index size = channel.rows;
    Matrix gram(size, size);
    MultiplyAdjoint(gram, channel, channel);
    gram /= std::max(gram.trace().real(), TINY_DIVISOR);
    gram.diagonal().array() += GRAM_RIDGE;
    // An arbitrary basis in which no entry is zero or repeats, so that it is orthogonal to no
    // direction of a symmetric channel.
    Matrix basis = Matrix::NullaryExpr(size, count, [](Index i, Index j) {
        return std::polar(i == j ? 2.0 : 0.5, static_cast<double>((i + 1) * (i + 2 * j + 1)));
    });
    Matrix image(size, count);
    Matrix overlap(count, count);
    Matrix factor(count, count);
    for (int round = 0; round < SUBSPACE_ROUNDS; ++round)
    {
        Multiply(image, gram, basis);
        AdjointMultiply(overlap, image, image);
        InverseFactor(factor, overlap, LEAST_OVERLAP);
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
    for (size_t r = 0; r < state.problem.resources.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        const Matrix& channel = state.channels[r].Channel();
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
        for (const auto& transmitter : resource.transmitters)
        {
            if (auto own = RowsOf(powers, transmitter.streams);
                transmitter.fixedPower && own.isZero(0))
            {
                own.setOnes();
            }
        }
        filtered =
            (powers / std::max(powers.sum(), TINY_DIVISOR)).cwiseSqrt().asDiagonal() * filtered;
        for (const auto& transmitter : resource.transmitters)
        {
            inverse.Compute(ColumnsOf(filtered, transmitter.antennas));
            auto precoder = BlockOf(state.design.precoders[r], transmitter);
            precoder = ColumnsOf(inverse.Get(), transmitter.streams);
            for (Index j = 0; j < precoder.cols(); ++j)
            {
                const double squared = std::max(precoder.col(j).squaredNorm(), TINY_DIVISOR);
                precoder.col(j) *= std::sqrt(powers[transmitter.streams.first + j] / squared);
            }
        }
    }
    state.ScaleToLimits(true);
    // The users of an uplink have a power each, so a small share has to lower it.
    for (size_t r = 0; r < state.problem.resources.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        const auto links = static_cast<Index>(resource.links.size());
        const auto own = shares.segment(resource.links[0].index, links);
        for (const auto& transmitter : resource.transmitters)
        {
            if (resource.SharesAntennas() && !transmitter.fixedPower)
            {
                BlockOf(state.design.precoders[r], transmitter) *=
                    std::sqrt(RowsOf(own, transmitter.links).maxCoeff() /
                              std::max(own.maxCoeff(), TINY_DIVISOR));
            }
        }
    }
}

} // namespace ns3::bmm
