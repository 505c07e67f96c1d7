// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ZERO_FORCING_H
#define BMM_ZERO_FORCING_H

#include "../system/bmm-state.h"

namespace ns3::bmm
{

/// J = (E^H E + I)^-1 E^H = E^H (E E^H + I)^-1, by whichever of the two systems is smaller.
class RegularizedInverse
{
  public:
    /// Returns log det(E^H E + I).
    double Compute(const Matrix& e);

    const Matrix& Get() const
    {
        return m_inverse;
    }

  private:
    Matrix m_gram;
    Matrix m_factor;
    Matrix m_half;
    Matrix m_inverse;
};

/**
 * Sets the precoders to regularized zero-forcing at full power, for the state's channels. A
 * link's streams get power, and are spared interference, in proportion to its entry of `shares`.
 * In a resource with an uplink, only the transmitters with the largest share have full power.
 */
void ZeroForce(State& state, const Eigen::VectorXd& shares);

} // namespace ns3::bmm

#endif // BMM_ZERO_FORCING_H
