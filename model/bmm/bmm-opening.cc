// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-opening.h"

namespace ns3::bmm
{

Opening::Opening(State& state, Angles& angles)
    : m_state(state),
      m_angles(angles)
{
    for (const auto& band : state.network.bands)
    {
        for (const auto& sender : band.senders)
        {
            const Index first = band.receivers[sender.receivers.first].rows.first;
            const Range last =
                band.receivers[sender.receivers.first + sender.receivers.size - 1].rows;
            const Range rows{first, last.first + last.size - first};
            m_parts.push_back(
                {m_byChannels.size(), &sender, rows, 0, Eigen::VectorXd(rows.size), {}, {}});
        }
        m_byChannels.emplace_back(Matrix::Zero(band.direct.rows(), band.direct.cols()));
    }
}

void
Opening::SetShares(const Eigen::VectorXd& shares)
{
    for (auto& part : m_parts)
    {
        part.weight = 0;
        for (Index k = 0; k < part.sender->receivers.size; ++k)
        {
            const Receiver& receiver =
                m_state.network.bands[part.band].receivers[part.sender->receivers.first + k];
            part.amplitudes.segment(receiver.rows.first - part.rows.first, receiver.rows.size)
                .setConstant(shares[receiver.link]);
            part.weight = std::max(part.weight, shares[receiver.link]);
        }
        part.amplitudes = (part.amplitudes / std::max(part.amplitudes.sum(), 1e-300)).cwiseSqrt();
    }
}

double
Opening::Value(Eigen::VectorXd& x)
{
    m_angles.Apply(x, m_state.design.theta);
    m_state.Propagate();
    double value = 0;
    for (auto& part : m_parts)
    {
        const Matrix& channel = m_state.propagations[part.band].Channel();
        part.scaled =
            part.amplitudes.asDiagonal() * BlockOf(channel, part.rows, part.sender->antennas);
        value += part.weight * part.inverse.Compute(part.scaled);
    }
    return value;
}

void
Opening::Gradient(Eigen::VectorXd& gradient)
{
    for (const auto& part : m_parts)
    {
        BlockOf(m_byChannels[part.band], part.rows, part.sender->antennas) =
            (part.weight * part.amplitudes).asDiagonal() * part.inverse.Get().adjoint();
    }
    m_byTheta.setZero(m_state.network.elements);
    for (size_t b = 0; b < m_byChannels.size(); ++b)
    {
        m_state.propagations[b].AddGradient(m_byChannels[b], m_byTheta);
    }
    m_angles.Pull(m_byTheta, gradient);
    gradient.tail(gradient.size() - m_byTheta.size()).setZero();
}

void
Opening::Precondition(Eigen::VectorXd& vector)
{
    m_angles.Precondition(vector);
}

} // namespace ns3::bmm
