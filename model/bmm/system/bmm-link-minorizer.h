// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LINK_MINORIZER_H
#define BMM_LINK_MINORIZER_H

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * The value of each link of a resource, a rate in nats or an SINR, and the concave quadratic that
 * lies below it and touches it at the present design. For a rate this is the paper's Proposition 7,
 * or with one antenna its Proposition 1. For an SINR it is Lemma 10.
 *
 * Link k receives its own signal X_k = H_k W_k, in noise and interference with the covariance Y_k.
 * The curvature of its minorizer is A_k = Y_k^-1 - (Y_k + X_k X_k^H)^-1. This class keeps a root
 * of it, the receive filter B_k with B_k B_k^H = A_k, which is the MMSE filter times the root of
 * the weight in WMMSE. With the block-diagonal B, let Z = B^H H W, which is streams x streams. When
 * Z changes by D, link k has at least
 *
 *     value_k + 2 Re tr(E_k^H D_k) - |D_k|^2,
 *
 * where the index k picks the link's rows, and E is called the residual. For an SINR, B_k is
 * Y_k^-1 X_k, and the link's own columns are left out of the last term.
 */
class LinkMinorizer
{
  public:
    /// @param resource has the links
    /// @param sinr whether their values are SINRs, and not rates
    LinkMinorizer(const NormalizedResource& resource, bool sinr);

    /// Writes the values of this resource's links to their places in `values`.
    void Update(const Matrix& channel, const Matrix& precoder, Eigen::VectorXd& values);

    /**
     * From now on, a rate is log det(D + X^H Y^-1 X) - log det D with these numbers on the diagonal
     * of D, one for each stream. At first they are 1. A small one makes a stream count as at a high
     * SINR, where it is not given up.
     */
    void SetRateOffsets(const Eigen::VectorXd& offsets);

    /// H W, what each antenna receives of each stream.
    const Matrix& Received() const
    {
        return m_received;
    }

    /// B_k: antennas x streams of the link.
    auto Filter(const NormalizedLink& link) const
    {
        return BlockOf(m_filter, link.rows, {0, link.streams.size});
    }

    /// Y_k^-1 is this times its adjoint.
    auto Whitener(const NormalizedLink& link) const
    {
        return BlockOf(m_whitener, link.rows, {0, link.rows.size});
    }

    /// The link's own columns of E_k.
    auto OwnResidual(const NormalizedLink& link) const
    {
        return BlockOf(m_ownResidual, link.streams, {0, link.streams.size});
    }

    /// Writes E.
    void Residual(Matrix& residual) const;

    /// Applies the receive filters: filtered = B^H channel.
    void Apply(const Matrix& channel, Matrix& filtered) const;

    /// The gradient in conj(H W) of the values' weighted sum, which is B E with weights.
    void Gradient(const Eigen::VectorXd& weights, Matrix& gradient);

    /// The minorizer's gain for one link when Z changes by `change`; `curved` adds its last term.
    double Gain(const NormalizedLink& link,
                const Matrix& residual,
                const Matrix& change,
                bool curved) const;

  private:
    /// Proposition 1. Returns the value.
    double UpdateScalar(const NormalizedLink& link);
    /// Proposition 7. Returns the value.
    double UpdateMatrix(const NormalizedLink& link);

    const NormalizedResource& m_resource;
    bool m_sinr;
    Eigen::VectorXd m_offsets; ///< empty if all are 1
    Matrix m_received;
    Matrix m_filter;
    Matrix m_whitener;
    Matrix m_ownResidual; ///< the diagonal blocks of E, one below the other
    // Scratch space for links with several antennas:
    Matrix m_square;
    Matrix m_factor;
    Matrix m_white;
};

} // namespace ns3::bmm

#endif // BMM_LINK_MINORIZER_H
