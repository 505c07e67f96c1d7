// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-noise-whitener.h"

namespace ns3::bmm
{

NoiseWhitener::NoiseWhitener(const NormalizedResource& resource)
    : m_resource(resource),
      m_powers(resource.elements),
      m_costs(resource.elements)
{
    Index most = 1;
    for (const NormalizedLink& link : resource.links)
    {
        most = std::max(most, link.array.size);
        if (m_arrays.empty() || link.array.first > m_arrays.back().first)
        {
            m_arrays.push_back(link.array);
        }
    }
    m_factors.resize(resource.outgoing.cols(), most);
    m_slopes.resizeLike(m_factors);
    m_square.resize(most, most);
    m_rows.resize(most, resource.direct.cols());
}

void
NoiseWhitener::Whiten(const Vector& theta, Matrix& channel)
{
    m_theta = theta;
    for (const auto& [rows, coefficient, watts] : m_resource.amplifiers)
    {
        for (Index n = 0; n < rows.size; ++n)
        {
            m_powers[rows.first + n] = watts[n] * std::norm(theta[coefficient + n]);
        }
    }
    for (const Range array : m_arrays)
    {
        auto covariance = m_square.topLeftCorner(array.size, array.size);
        covariance.setIdentity();
        for (const NoiseSources& sources : m_resource.amplifiers)
        {
            const auto hop = BlockOf(m_resource.outgoing, sources.rows, array);
            BestKernels().contract(covariance, hop, &m_powers[sources.rows.first], hop, Store::ADD);
        }
        InverseFactor(Factor(array), covariance, 1);
    }
    m_whitened.resizeLike(channel);
    for (const NormalizedLink& link : m_resource.links)
    {
        AdjointMultiply(RowsOf(m_whitened, link.rows),
                        Factor(link.array),
                        RowsOf(channel, link.rows));
    }
    channel = m_whitened;
}

void
NoiseWhitener::WhitenOutgoing(Matrix& outgoing) const
{
    for (const Range array : m_arrays)
    {
        const Matrix own = ColumnsOf(outgoing, array);
        Multiply(ColumnsOf(outgoing, array), own, BlockOf(m_factors, array, {0, array.size}));
    }
}

// By the derivative of Cholesky's factorization, the objective changes by -tr(F M F^H dY). The
// Hermitian M has the lower triangle of the gradient times the whitened channel's adjoint.
void
NoiseWhitener::PullBack(Matrix& byChannel, Vector& byTheta, Eigen::VectorXd* prices)
{
    m_slopes.setZero();
    for (const NormalizedLink& link : m_resource.links)
    {
        auto own = m_rows.topRows(link.rows.size);
        own = RowsOf(byChannel, link.rows);
        MultiplyAdjoint(BlockOf(m_slopes, link.array, {0, link.array.size}),
                        own,
                        RowsOf(m_whitened, link.rows),
                        Store::ADD);
        Multiply(RowsOf(byChannel, link.rows), Factor(link.array), own);
    }
    m_costs.setZero();
    for (const Range array : m_arrays)
    {
        auto m = BlockOf(m_slopes, array, {0, array.size});
        auto half = m_square.topLeftCorner(array.size, array.size);
        for (Index j = 0; j < array.size; ++j)
        {
            m(j, j) = m(j, j).real();
            for (Index i = 0; i < j; ++i)
            {
                m(i, j) = std::conj(m(j, i));
            }
        }
        Multiply(half, Factor(array), m);
        MultiplyAdjoint(m, half, Factor(array));
        for (const NoiseSources& sources : m_resource.amplifiers)
        {
            const auto hop = BlockOf(m_resource.outgoing, sources.rows, array);
            BestKernels().addDiagonal(&m_costs[sources.rows.first], hop, m, hop);
        }
    }
    for (const auto& [rows, coefficient, watts] : m_resource.amplifiers)
    {
        for (Index n = 0; n < rows.size; ++n)
        {
            const double price = watts[n] * m_costs[rows.first + n].real();
            byTheta[coefficient + n] -= price * m_theta[coefficient + n];
            if (prices)
            {
                (*prices)[coefficient + n] += price;
            }
        }
    }
}

} // namespace ns3::bmm
