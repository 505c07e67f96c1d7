// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CHANNEL_TRACKING_PRECODER_H
#define BMM_CHANNEL_TRACKING_PRECODER_H

#include "../../numeric/bmm-soft-maximum.h"
#include "../bmm-zero-forcing.h"

namespace ns3::bmm
{

/**
 * One transmitter's precoder as a function of the channel H and of free variables Z, c and a:
 *
 *     V = (J(E) C + Z) diag(c),     W = a V / sqrt(soft maximum of V's loads).
 *
 * At some design, the anchor, the weighted receive filters B and the price of power gamma are
 * frozen. E = B^H H / sqrt(gamma) is the channel behind those filters, J(E) = (E^H E + I)^-1 E^H,
 * and J(E) C is the precoder that the paper's Lemma 2 gives for them. That term keeps its nulls
 * when the phases move, so the phases can take long steps at any SINR. Z corrects it, c shifts
 * power between the streams, and the amplitude a, at most 1, lets a transmitter use less than its
 * limit.
 */
class ChannelTrackingPrecoder
{
  public:
    /// The variables lie from `offset` on. With `fullPower`, a stays 1, which is best for a
    /// transmitter that is alone in its resource.
    ChannelTrackingPrecoder(const NormalizedTransmitter& transmitter, Index offset, bool fullPower);

    Index End() const
    {
        return m_amplitude + 1;
    }

    /**
     * Sets the variables so that they give `precoder`.
     * @param precoder of the whole resource
     * @param filtered B^H H with the weights' square roots, for the whole resource
     * @param target C, for the whole resource
     * @param price gamma, the gain per unit of power
     * @param curvatures of the objective in the logarithm of each stream's amplitude
     * @param x gets the variables
     */
    void Anchor(const Matrix& precoder,
                const Matrix& filtered,
                const Matrix& target,
                double price,
                const Eigen::VectorXd& curvatures,
                Eigen::VectorXd& x);

    /// Keeps a as it is until the next Anchor().
    void HoldPower()
    {
        m_inverseCurvatures[m_sender.streams.size] = 0;
    }

    /// Writes the transmitter's block of the resource's `precoder`.
    void Apply(Eigen::VectorXd& x, const Matrix& filtered, Matrix& precoder);

    /// The chain rule: turns the gradient in conj(W) into those in the variables and in
    /// conj(filtered).
    void PullBack(const Matrix& byPrecoder, Eigen::VectorXd& gradient, Matrix& byFiltered);

    void Precondition(Eigen::VectorXd& vector);

    /// Multiplies by the inverse of gamma (E^H E + I), the cost of a beam in interference and
    /// power.
    void DivideByCost(Matrix& beams) const;

    SoftMaximum load; ///< of the logarithms of the limits' loads

  private:
    /// Z, within the variables.
    Eigen::Map<Matrix> Correction(Eigen::VectorXd& x) const;
    /// Computes E, J(E) and J(E) C for a new channel.
    void Track(const Matrix& filtered);
    /// The soft maximum of the loads of m_beams.
    double MeasureLoad();

    const NormalizedTransmitter& m_sender;
    bool m_fullPower;
    Index m_offset;                      ///< where Z lies
    Index m_scales;                      ///< where c lies
    Index m_amplitude;                   ///< where a lies
    double m_inverseRoot{1};             ///< 1 / sqrt(gamma)
    Matrix m_target;                     ///< C
    Eigen::VectorXd m_inverseCurvatures; ///< of c and a
    Matrix m_effective;                  ///< E
    RegularizedInverse m_inverse;
    Matrix m_tracking; ///< J C
    Matrix m_unscaled; ///< J C + Z
    Matrix m_beams;    ///< V
    Eigen::VectorXd m_c;
    double m_a{1};
    double m_norm{1}; ///< W = a V / m_norm
    Matrix m_image;
    Eigen::VectorXd m_loads;
    Matrix m_byBeams;
    Matrix m_byTarget;
    Matrix m_error;
};

} // namespace ns3::bmm

#endif // BMM_CHANNEL_TRACKING_PRECODER_H
