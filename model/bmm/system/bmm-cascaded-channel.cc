// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-cascaded-channel.h"

namespace ns3::bmm
{

CascadedChannel::CascadedChannel(const NormalizedResource& resource)
    : m_resource(resource),
      m_channel(resource.direct)
{
    if (resource.SharesAntennas())
    {
        m_atAntennas.resize(resource.outgoing.cols(), resource.direct.cols());
    }
    if (!resource.amplifiers.empty())
    {
        m_whitener.emplace(resource);
    }
    if (!resource.hops.empty())
    {
        m_backward = resource.outgoing;
        m_reflected.resize(resource.incident.rows(),
                           std::max(resource.direct.rows(), resource.direct.cols()));
    }
}

bool
CascadedChannel::UseSinglePrecision(double mostSnr)
{
    if (!m_single && !m_whitener && m_resource.hops.empty() && m_resource.elements > 0)
    {
        m_single.emplace(m_resource);
    }
    return m_usesSingle = m_single && m_single->StrongestPower() <= mostSnr;
}

void
CascadedChannel::Update(const Vector& coefficients, const std::vector<Index>* rows)
{
    m_channel = m_resource.direct;
    if (coefficients.size() > 0)
    {
        AddReflection(coefficients, rows);
    }
    if (m_whitener)
    {
        m_whitener->Whiten(coefficients, m_channel);
    }
    if (m_gain != 1)
    {
        m_channel *= m_gain;
    }
}

void
CascadedChannel::AddReflection(const Vector& coefficients, const std::vector<Index>* rows)
{
    const bool wired = !m_resource.coefficients.empty();
    if (wired)
    {
        m_theta.resize(m_resource.elements);
        for (Index row = 0; row < m_theta.size(); ++row)
        {
            m_theta[row] = coefficients[m_resource.coefficients[row]];
        }
    }
    const Vector& theta = wired ? m_theta : coefficients;
    if (!m_resource.hops.empty())
    {
        m_theta = theta;
        m_hasBackward = false;
        m_forward = m_resource.incident;
        PassForward(m_resource.hops, theta, m_forward, m_reflected);
    }
    const bool shared = m_resource.SharesAntennas();
    Matrix& sum = shared ? m_atAntennas.setZero() : m_channel;
    if (m_usesSingle)
    {
        m_single->AddReflection(sum, theta, shared ? nullptr : rows);
    }
    else
    {
        BestKernels().contract(sum,
                               m_resource.outgoing.topRows(theta.size()),
                               theta.data(),
                               Forward().topRows(theta.size()),
                               Store::ADD);
    }
    if (shared)
    {
        for (const NormalizedLink& link : m_resource.links)
        {
            RowsOf(m_channel, link.rows) += RowsOf(m_atAntennas, link.array);
        }
        m_resource.Cancel(m_channel);
    }
}

const Matrix&
CascadedChannel::Backward()
{
    if (!m_whitener)
    {
        return PassBackward();
    }
    m_whitenedBackward = PassBackward();
    m_whitener->WhitenOutgoing(m_whitenedBackward);
    return m_whitenedBackward;
}

const Matrix&
CascadedChannel::PassBackward()
{
    if (m_resource.hops.empty())
    {
        return m_resource.outgoing;
    }
    if (!m_hasBackward)
    {
        m_backward = m_resource.outgoing;
        for (auto hop = m_resource.hops.rbegin(); hop != m_resource.hops.rend(); ++hop)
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
CascadedChannel::AddGradient(const Matrix& byChannel, Vector& byTheta, Eigen::VectorXd* prices)
{
    const bool wired = !m_resource.coefficients.empty();
    Vector byElement = Vector::Zero(wired ? m_theta.size() : 0);
    Vector& sum = wired ? byElement : byTheta;
    const bool shared = m_resource.SharesAntennas();
    const Matrix* byAntennas = &byChannel;
    if (shared || m_gain != 1 || m_whitener)
    {
        m_byChannel = byChannel * m_gain;
        byAntennas = &m_byChannel;
    }
    if (m_whitener)
    {
        m_whitener->PullBack(m_byChannel, byTheta, prices);
    }
    if (shared)
    {
        m_resource.Cancel(m_byChannel);
        m_atAntennas.setZero();
        for (const NormalizedLink& link : m_resource.links)
        {
            RowsOf(m_atAntennas, link.array) += RowsOf(m_byChannel, link.rows);
        }
        byAntennas = &m_atAntennas;
    }
    if (m_usesSingle)
    {
        m_single->AddGradient(*byAntennas, sum);
    }
    else
    {
        BestKernels().addDiagonal(sum.data(),
                                  PassBackward().topRows(sum.size()),
                                  *byAntennas,
                                  Forward().topRows(sum.size()));
    }
    for (Index n = 0; n < byElement.size(); ++n)
    {
        byTheta[m_resource.coefficients[n]] += byElement[n];
    }
}

} // namespace ns3::bmm
