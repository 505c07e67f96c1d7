// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-propagation.h"

namespace ns3::bmm
{

Propagation::Propagation(const Band& band)
    : m_band(band),
      m_channel(band.direct)
{
    if (!band.hops.empty())
    {
        m_backward = band.outgoing;
        m_reflected.resize(band.incident.rows(), std::max(band.direct.rows(), band.direct.cols()));
    }
}

void
Propagation::Update(const Vector& theta)
{
    if (theta.size() == 0)
    {
        return;
    }
    if (!m_band.hops.empty())
    {
        m_theta = theta;
        m_hasBackward = false;
        m_forward = m_band.incident;
        for (const auto& [from, to, gain] : m_band.hops)
        {
            auto leaving = m_reflected.topLeftCorner(from.size, m_forward.cols());
            BestKernels().scaleRows(leaving, &theta[from.first], false, RowsOf(m_forward, from));
            Multiply(RowsOf(m_forward, to), *gain, leaving, Store::ADD);
        }
    }
    m_channel = m_band.direct;
    BestKernels().contract(m_channel,
                           m_band.outgoing.topRows(theta.size()),
                           theta.data(),
                           Forward().topRows(theta.size()),
                           Store::ADD);
}

const Matrix&
Propagation::Backward()
{
    if (m_band.hops.empty())
    {
        return m_band.outgoing;
    }
    if (!m_hasBackward)
    {
        m_backward = m_band.outgoing;
        for (auto hop = m_band.hops.rbegin(); hop != m_band.hops.rend(); ++hop)
        {
            BestKernels().scaleRows(m_reflected.topLeftCorner(hop->to.size, m_backward.cols()),
                                    &m_theta[hop->to.first],
                                    true,
                                    RowsOf(m_backward, hop->to));
            AdjointMultiply(RowsOf(m_backward, hop->from),
                            *hop->gain,
                            m_reflected.topLeftCorner(hop->to.size, m_backward.cols()),
                            Store::ADD);
        }
        m_hasBackward = true;
    }
    return m_backward;
}

void
Propagation::AddGradient(const Matrix& byChannel, Vector& byTheta)
{
    BestKernels().addDiagonal(byTheta.data(),
                              Backward().topRows(byTheta.size()),
                              byChannel,
                              Forward().topRows(byTheta.size()));
}

} // namespace ns3::bmm
