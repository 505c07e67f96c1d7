// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_UNITARY_H
#define BMM_UNITARY_H

#include "bmm-kernels.h"

namespace ns3::bmm
{

/**
 * A unitary Q for which Q Q^T is the symmetric unitary matrix nearest to `target`. It is the factor
 * of Takagi's factorization Q S Q^T of the target's symmetric part.
 */
Matrix TakagiFactor(const Matrix& target);

/// Whether a square matrix is symmetric and unitary but for rounding. It takes quadratic time.
bool IsSymmetricUnitary(const Eigen::Ref<const Matrix>& matrix);

/// A unitary matrix U whose first columns span those of a given one, as Householder's reflections.
class AdaptedBasis
{
  public:
    /// `columns` has no more columns than rows.
    explicit AdaptedBasis(Matrix columns);

    /// Replaces `matrix` by U^H times it.
    void ToBasis(Matrix& matrix) const;

    /// Replaces `matrix` by U times it.
    void FromBasis(Matrix& matrix) const;

  private:
    void Reflect(Index index, Matrix& matrix) const;

    Matrix m_normals; ///< of the mirrors, with a length of sqrt(2), or of 0 for no reflection
};

} // namespace ns3::bmm

#endif // BMM_UNITARY_H
