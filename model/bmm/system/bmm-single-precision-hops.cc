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

/// An entry of a diagonal has this added to its real part, so that even zero has a phase. That is
/// far below the usual entry, and its square is still a normal float.
constexpr float LEAST_LENGTH = 1e-18F;

using Parts = Eigen::Map<Eigen::ArrayXf>;

} // namespace

// A column has an odd number of cache lines, so that the columns do not evict each other.
SinglePrecisionHops::SinglePrecisionHops(const NormalizedResource& resource)
    : m_receivers(resource.outgoing.cols()),
      m_senders(resource.incident.cols()),
      m_length((resource.elements + SPLIT_BLOCK - 1) / SPLIT_BLOCK * SPLIT_BLOCK),
      m_stride(2 * (m_length / SPLIT_BLOCK | 1)),
      m_blocks(new Block[(m_receivers + m_senders + SCRATCH_COLUMNS) * m_stride]),
      m_columns(m_receivers + m_senders),
      m_indices(m_receivers + m_senders),
      m_product(m_receivers * m_senders),
      m_factors(2 * m_receivers * m_senders)
{
    const Index elements = resource.elements;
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
    BestKernels().split(ScratchColumn(VECTOR), m_length, theta.data(), theta.size(), 1);
    Contract(channel, ScratchColumn(VECTOR), m_scale, rows);
}

void
SinglePrecisionHops::Contract(Matrix& channel,
                              const float* coefficients,
                              double scale,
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
    BestKernels().contractSplit(m_product.data(),
                                {m_columns.data(), count, m_length},
                                coefficients,
                                {&m_columns[count], m_senders, m_length});
    for (Index t = 0; t < m_senders; ++t)
    {
        for (Index r = 0; r < count; ++r)
        {
            channel(m_indices[r], t) += m_product[r + t * count] * scale;
        }
    }
}

double
SinglePrecisionHops::FindDiagonal(const Matrix& middle)
{
    const double total = SumOfSquares(middle.data(), middle.size());
    const auto matters = [&](Index r, Index t) {
        return std::norm(middle(r, t)) > NEGLIGIBLE_SQUARE * total;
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
            const Complex factor = kept ? middle(m_indices[r], t) * inverse : 0;
            m_factors[2 * (r + columns * rows)] = static_cast<float>(factor.real());
            m_factors[2 * (r + columns * rows) + 1] = static_cast<float>(factor.imag());
            used = used || kept;
        }
        m_columns[rows + columns] = Column(m_receivers + t);
        columns += used;
    }
    BestKernels().diagonalSplit(ScratchColumn(VECTOR),
                                {m_columns.data(), rows, m_length},
                                m_factors.data(),
                                {&m_columns[rows], columns, m_length});
    return norm * m_scale;
}

void
SinglePrecisionHops::AddGradient(const Matrix& byChannel, Vector& byTheta)
{
    const double scale = FindDiagonal(byChannel);
    BestKernels().addJoined(byTheta.data(), byTheta.size(), ScratchColumn(VECTOR), m_length, scale);
}

void
SinglePrecisionHops::AddAlignedReflection(Matrix& channel,
                                          const Matrix& aim,
                                          const std::vector<Index>* rows)
{
    FindDiagonal(aim);
    const Parts real(ScratchColumn(VECTOR), m_length);
    const Parts imaginary(ScratchColumn(VECTOR) + m_length, m_length);
    Parts inverses(ScratchColumn(INVERSE_LENGTHS), m_length);
    inverses = ((real + LEAST_LENGTH).square() + imaginary.square())
                   .max(LEAST_LENGTH * LEAST_LENGTH)
                   .rsqrt();
    Parts(ScratchColumn(ALIGNED), m_length) = (real + LEAST_LENGTH) * inverses;
    Parts(ScratchColumn(ALIGNED) + m_length, m_length) = imaginary * inverses;
    Contract(channel, ScratchColumn(ALIGNED), m_scale, rows);
}

void
SinglePrecisionHops::GetAlignedCoefficients(Vector& theta) const
{
    const float* parts = ScratchColumn(ALIGNED);
    for (Index n = 0; n < theta.size(); ++n)
    {
        const double real = parts[n];
        const double imaginary = parts[m_length + n];
        const double length = std::sqrt(real * real + imaginary * imaginary);
        theta[n] = length > 0 ? Complex(real, imaginary) * (1 / length) : 1;
    }
}

// A change of a diagonal's entry turns its coefficient by its part across it, over its length.
Complex
SinglePrecisionHops::PullBackToAim(const Matrix& byChannel, Matrix& byAim)
{
    const double scale = FindDiagonal(byChannel);
    Parts real(ScratchColumn(VECTOR), m_length);
    Parts imaginary(ScratchColumn(VECTOR) + m_length, m_length);
    const Parts cosines(ScratchColumn(ALIGNED), m_length);
    const Parts sines(ScratchColumn(ALIGNED) + m_length, m_length);
    const Parts inverses(ScratchColumn(INVERSE_LENGTHS), m_length);
    const double along = (real * cosines + imaginary * sines).abs().sum();
    imaginary = imaginary * cosines - real * sines;
    const double across = imaginary.abs().sum();
    real = -imaginary * inverses * sines;
    imaginary *= inverses * cosines;
    Contract(byAim.setZero(), ScratchColumn(VECTOR), scale, nullptr);
    return Complex(along, across) * scale;
}

} // namespace ns3::bmm
