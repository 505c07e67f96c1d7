// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-single-precision-hops.h"

#include "../numeric/bmm-floors.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// An entry with less than this share of a gradient's squared norm counts as zero. It is lost in
/// the rounding anyway, and could lead to subnormal numbers, which are slow.
constexpr double NEGLIGIBLE_SQUARE = 1e-20;

double
SumOfSquares(const Complex* numbers, Index size)
{
    const auto* parts = reinterpret_cast<const double*>(numbers);
    return BestKernels().dot(parts, parts, 2 * size);
}

} // namespace

// A column has an odd number of cache lines, so that the columns do not evict each other.
SinglePrecisionHops::SinglePrecisionHops(const NormalizedResource& resource, Index elements)
    : m_receivers(resource.outgoing.cols()),
      m_senders(resource.incident.cols()),
      m_length((elements + SPLIT_BLOCK - 1) / SPLIT_BLOCK * SPLIT_BLOCK),
      m_stride(2 * (m_length / SPLIT_BLOCK | 1)),
      m_blocks(new Block[(m_receivers + m_senders + 1) * m_stride]),
      m_columns(m_receivers + m_senders),
      m_indices(m_receivers + m_senders),
      m_product(m_receivers * m_senders),
      m_factors(2 * m_receivers * m_senders)
{
    double outgoing = TINY_SQUARE;
    for (Index r = 0; r < m_receivers; ++r)
    {
        outgoing = std::max(outgoing, SumOfSquares(&resource.outgoing(0, r), elements));
    }
    const double incident =
        SumOfSquares(resource.incident.data(), resource.incident.size()) + TINY_SQUARE;
    m_strongest = outgoing * incident / static_cast<double>(elements);
    m_scale = std::sqrt(outgoing) * std::sqrt(incident);
    for (Index c = 0; c < m_receivers + m_senders; ++c)
    {
        const bool receives = c < m_receivers;
        BestKernels().split(Column(c),
                            m_length,
                            receives ? &resource.outgoing(0, c)
                                     : &resource.incident(0, c - m_receivers),
                            elements,
                            1 / std::sqrt(receives ? outgoing : incident));
    }
}

void
SinglePrecisionHops::AddReflection(Matrix& channel,
                                   const Vector& theta,
                                   const std::vector<Index>* rows)
{
    const Index count = rows ? static_cast<Index>(rows->size()) : m_receivers;
    for (Index r = 0; r < count; ++r)
    {
        m_indices[r] = rows ? (*rows)[r] : r;
        m_columns[r] = Column(m_indices[r]);
    }
    for (Index t = 0; t < m_senders; ++t)
    {
        m_columns[count + t] = Column(m_receivers + t);
    }
    float* coefficients = Column(m_receivers + m_senders);
    BestKernels().split(coefficients, m_length, theta.data(), theta.size(), 1);
    BestKernels().contractSplit(m_product.data(),
                                {m_columns.data(), count, m_length},
                                coefficients,
                                {&m_columns[count], m_senders, m_length});
    for (Index t = 0; t < m_senders; ++t)
    {
        for (Index r = 0; r < count; ++r)
        {
            channel(m_indices[r], t) += m_product[r + t * count] * m_scale;
        }
    }
}

void
SinglePrecisionHops::AddGradient(const Matrix& byChannel, Vector& byTheta)
{
    const double total = SumOfSquares(byChannel.data(), byChannel.size());
    const auto matters = [&](Index r, Index t) {
        return std::norm(byChannel(r, t)) > NEGLIGIBLE_SQUARE * total;
    };
    Index rows = 0;
    for (Index r = 0; r < m_receivers; ++r)
    {
        Index t = 0;
        while (t < m_senders && !matters(r, t))
        {
            ++t;
        }
        m_indices[rows] = r;
        m_columns[rows] = Column(r);
        rows += t < m_senders;
    }
    const double norm = std::sqrt(total);
    const double inverse = 1 / norm;
    Index columns = 0;
    for (Index t = 0; t < m_senders; ++t)
    {
        bool used = false;
        for (Index r = 0; r < rows; ++r)
        {
            const bool kept = matters(m_indices[r], t);
            const Complex factor = kept ? byChannel(m_indices[r], t) * inverse : 0;
            m_factors[2 * (r + columns * rows)] = static_cast<float>(factor.real());
            m_factors[2 * (r + columns * rows) + 1] = static_cast<float>(factor.imag());
            used = used || kept;
        }
        m_columns[rows + columns] = Column(m_receivers + t);
        columns += used;
    }
    float* diagonal = Column(m_receivers + m_senders);
    BestKernels().diagonalSplit(diagonal,
                                {m_columns.data(), rows, m_length},
                                m_factors.data(),
                                {&m_columns[rows], columns, m_length});
    BestKernels().addJoined(byTheta.data(), byTheta.size(), diagonal, m_length, norm * m_scale);
}

} // namespace ns3::bmm
