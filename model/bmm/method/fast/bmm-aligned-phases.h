// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ALIGNED_PHASES_H
#define BMM_ALIGNED_PHASES_H

#include "../../system/bmm-state.h"

namespace ns3::bmm
{

/**
 * The phases of large ideal surfaces, as a function of a matrix M in the shape of the channel: each
 * element has the phase of its entry of diag(Hr^H M G^H). An optimum has this form, with the
 * objective's gradient in the channel for M. So the number of variables does not grow with the
 * surface. They are the entries of M in bases that make the columns of Hr^H and G orthonormal.
 */
class AlignedPhases
{
  public:
    /// Whether this form holds, and is quicker than angles. The state's precision has been chosen.
    static bool Suits(State& state);

    /// Variables of zero stand for the phases that strengthen the state's channel as it is.
    explicit AlignedPhases(State& state);

    /// The number of variables.
    Index Size() const
    {
        return 2 * m_origin.size();
    }

    /// Computes these `rows` of the channel, or all, for the first variables of `x`.
    void UpdateChannel(const Eigen::VectorXd& x, const std::vector<Index>* rows);

    /// Writes the coefficients for the first variables of `x`.
    void Apply(const Eigen::VectorXd& x, Vector& theta);

    /// From a gradient in conj(H) to that in the variables of the last UpdateChannel().
    void PullBack(const Matrix& byChannel, Eigen::VectorXd& gradient);

    /// Divides by the variables' curvature, as the last PullBack() has estimated it.
    void Precondition(Eigen::VectorXd& vector) const;

  private:
    CascadedChannel& m_channel;
    SinglePrecisionHops& m_hops;
    Matrix m_left;  ///< M is this, times the variables,
    Matrix m_right; ///< times the adjoint of this
    Matrix m_origin;
    Matrix m_point; ///< the origin plus the variables, as of the last UpdateChannel()
    Matrix m_aim;   ///< M
    double m_inverseCurvature{0};
    // Scratch space:
    Matrix m_half;
    Matrix m_whole;
};

} // namespace ns3::bmm

#endif // BMM_ALIGNED_PHASES_H
