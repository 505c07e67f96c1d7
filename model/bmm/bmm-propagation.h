// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PROPAGATION_H
#define BMM_PROPAGATION_H

#include "bmm-network.h"

namespace ns3::bmm
{

/// A band's channel H under some phases, and the two sides of dH = P diag(d theta) F.
class Propagation
{
  public:
    explicit Propagation(const Band& band);

    void Update(const Vector& theta);

    const Matrix& Channel() const
    {
        return m_channel;
    }

    /// F, what arrives at each element: N x T, padded as Band::incident is.
    const Matrix& Forward() const
    {
        return m_band.hops.empty() ? m_band.incident : m_forward;
    }

    /// P^H, from each element to the receivers: N x R, padded as well.
    const Matrix& Backward();

    /// Turns a gradient in conj(H) into one in conj(theta), and adds it to `byTheta`.
    void AddGradient(const Matrix& byChannel, Vector& byTheta);

  private:
    const Band& m_band;
    Matrix m_channel;
    // With hops between surfaces only:
    Vector m_theta;
    Matrix m_forward;
    Matrix m_backward;
    Matrix m_reflected;
    bool m_hasBackward{false};
};

} // namespace ns3::bmm

#endif // BMM_PROPAGATION_H
