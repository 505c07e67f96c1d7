// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SINGLE_PRECISION_HOPS_H
#define BMM_SINGLE_PRECISION_HOPS_H

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * The hops to and from the surfaces in single precision, in which the two products that grow with
 * the elements are about three times as fast. Their relative error is about 1e-7.
 */
class SinglePrecisionHops
{
  public:
    explicit SinglePrecisionHops(const NormalizedResource& resource);

    /// The sum of the reflected paths' powers, for the antenna at which that is greatest.
    double StrongestPower() const
    {
        return m_strongest;
    }

    /// Adds Hr diag(theta) G to `channel`: to the listed `rows`, or to all if that is null.
    void AddReflection(Matrix& channel, const Vector& theta, const std::vector<Index>* rows);

    /// Adds diag(Hr^H byChannel G^H) to `byTheta`. Rows and columns of zeros cost nothing.
    void AddGradient(const Matrix& byChannel, Vector& byTheta);

    /// As AddReflection(), for coefficients with the phases of diag(Hr^H aim G^H).
    void AddAlignedReflection(Matrix& channel, const Matrix& aim, const std::vector<Index>* rows);

    /// Writes the coefficients of the last AddAlignedReflection().
    void GetAlignedCoefficients(Vector& theta) const;

    /**
     * Turns a gradient in the conjugate of the last AddAlignedReflection()'s channel into one in
     * that of its aim, times the aim's norm. Returns the sum of the gradient's parts along the
     * coefficients and across them, each as its absolute value.
     */
    Complex PullBackToAim(const Matrix& byChannel, Matrix& byAim);

  private:
    /// The columns after those of the hops.
    enum Scratch
    {
        VECTOR,
        ALIGNED,         ///< the aligned coefficients
        INVERSE_LENGTHS, ///< of the diagonal's entries that they come from
        SCRATCH_COLUMNS,
    };

    /// Adds `scale` times the product of the stored hops and a split column to `channel`.
    void Contract(Matrix& channel,
                  const float* coefficients,
                  double scale,
                  const std::vector<Index>* rows);

    /// Writes diag(Hr^H middle G^H) to the column VECTOR, and returns the factor that it lacks.
    double FindDiagonal(const Matrix& middle);

    float* ScratchColumn(Scratch column) const
    {
        return Column(m_receivers + m_senders + column);
    }

    struct alignas(SPLIT_BLOCK * sizeof(float)) Block
    {
        float parts[SPLIT_BLOCK];
    };

    /// Those of Hr^H come first, then those of G, and then the Scratch.
    float* Column(Index column) const
    {
        return m_blocks[column * m_stride].parts;
    }

    Index m_receivers;
    Index m_senders;
    Index m_length;
    Index m_stride; ///< in blocks
    std::unique_ptr<Block[]> m_blocks;
    double m_scale{1}; ///< undoes the scaling that keeps the hops within the range of a float
    double m_strongest{0};
    // Scratch space:
    std::vector<const float*> m_columns;
    std::vector<Index> m_indices;
    Vector m_product;
    std::vector<float> m_factors;
};

} // namespace ns3::bmm

#endif // BMM_SINGLE_PRECISION_HOPS_H
