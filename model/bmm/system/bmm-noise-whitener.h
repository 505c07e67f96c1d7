// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NOISE_WHITENER_H
#define BMM_NOISE_WHITENER_H

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * Makes the noise that amplifiers add at a resource's receivers white again. With Y for the
 * covariance of all noise at an array, and the triangular F with F F^H = Y^-1, a link's channel
 * becomes F^H H. So the methods see unit noise, as they do with passive surfaces.
 */
class NoiseWhitener
{
  public:
    explicit NoiseWhitener(const NormalizedResource& resource);

    /// Computes each F for these coefficients, and applies it to `channel`.
    void Whiten(const Vector& theta, Matrix& channel);

    /// Applies it to hops in the shape of NormalizedResource::outgoing.
    void WhitenOutgoing(Matrix& outgoing) const;

    /**
     * The chain rule for the last Whiten().
     * @param byChannel the gradient in the conjugate of its result, and then in that of its input
     * @param byTheta gets the gradient by way of the noise added
     * @param prices if not null, gets added what a unit of each |theta|^2 costs by that way
     */
    void PullBack(Matrix& byChannel, Vector& byTheta, Eigen::VectorXd* prices);

  private:
    auto Factor(Range array)
    {
        return BlockOf(m_factors, array, {0, array.size});
    }

    const NormalizedResource& m_resource;
    std::vector<Range> m_arrays; ///< the links' NormalizedLink::array, each once
    Vector m_theta;
    Vector m_powers;   ///< of the noise that leaves each row of the hops
    Matrix m_factors;  ///< each array's F, one below the other
    Matrix m_whitened; ///< the last result
    // Scratch space:
    Matrix m_slopes; ///< in the shape of m_factors
    Matrix m_square;
    Matrix m_rows;
    Vector m_costs;
};

} // namespace ns3::bmm

#endif // BMM_NOISE_WHITENER_H
