// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LINK_MINORIZER_H
#define BMM_LINK_MINORIZER_H

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * The value of each link of a resource, a rate in nats or an SINR, and the minorizer that touches
 * it.
 *
 * With X, Y and U = Y^-1 X as in the paper, let B be the block-diagonal receive filter with
 * B_k B_k^H = A_k, and Z = B^H H W, which is streams x streams. A change D of Z leaves link k at
 * least value_k + 2 Re tr(E_k^H D_k) - |D_k|^2, where E is the residual and k picks the link's
 * rows. For an SINR, the link's own columns are left out of the last term.
 */
class LinkMinorizer
{
  public:
    LinkMinorizer(const NormalizedResource& resource, Objective objective);

    /// Writes the values of this resource's links to their places in `values`.
    void Update(const Matrix& channel, const Matrix& precoder, Eigen::VectorXd& values);

    /// H W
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

    /// E
    void Residual(Matrix& residual) const;

    /// filtered = B^H channel
    void Apply(const Matrix& channel, Matrix& filtered) const;

    /// The gradient in conj(H W) of the values' weighted sum, which is B E with weights.
    void Slope(const Eigen::VectorXd& weights, Matrix& slope);

    /// The minorizer's gain for one link when Z changes by `change`; `curved` adds its last term.
    double Gain(const NormalizedLink& link,
                const Matrix& residual,
                const Matrix& change,
                bool curved) const;

  private:
    double UpdateScalar(const NormalizedLink& link);
    double UpdateMatrix(const NormalizedLink& link);

    const NormalizedResource& m_resource;
    bool m_sinr;
    Matrix m_received;
    Matrix m_filter;
    Matrix m_whitener;
    Matrix m_ownResidual; ///< the diagonal blocks of E, one below the other
    // For links with several antennas:
    Matrix m_square;
    Matrix m_factor;
    Matrix m_white;
};

} // namespace ns3::bmm

#endif // BMM_LINK_MINORIZER_H
