// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-log-det-initializer.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{

LogDetInitializer::LogDetInitializer(State& state, SurfaceVariables& surfaces)
    : m_state(state),
      m_surfaces(surfaces)
{
    for (const auto& resource : state.problem.resources)
    {
        for (const auto& transmitter : resource.transmitters)
        {
            const Index first = resource.links[transmitter.links.first].rows.first;
            const Range last =
                resource.links[transmitter.links.first + transmitter.links.size - 1].rows;
            const Range rows{first, last.first + last.size - first};
            m_parts.push_back(
                {m_byChannels.size(), &transmitter, rows, 0, Eigen::VectorXd(rows.size), {}, {}});
        }
        m_byChannels.emplace_back(Matrix::Zero(resource.direct.rows(), resource.direct.cols()));
    }
}

void
LogDetInitializer::SetShares(const Eigen::VectorXd& shares)
{
    for (auto& part : m_parts)
    {
        part.weight = 0;
        for (Index k = 0; k < part.transmitter->links.size; ++k)
        {
            const NormalizedLink& link =
                m_state.problem.resources[part.resource].links[part.transmitter->links.first + k];
            part.amplitudes.segment(link.rows.first - part.rows.first, link.rows.size)
                .setConstant(shares[link.index]);
            part.weight = std::max(part.weight, shares[link.index]);
        }
        part.amplitudes =
            (part.amplitudes / std::max(part.amplitudes.sum(), TINY_DIVISOR)).cwiseSqrt();
    }
}

double
LogDetInitializer::Value(Eigen::VectorXd& x)
{
    m_surfaces.Apply(x, m_state.design.theta);
    m_state.UpdateChannels();
    double value = 0;
    for (auto& part : m_parts)
    {
        const Matrix& channel = m_state.channels[part.resource].Channel();
        part.scaled =
            part.amplitudes.asDiagonal() * BlockOf(channel, part.rows, part.transmitter->antennas);
        value += part.weight * part.inverse.Compute(part.scaled);
    }
    return value;
}

void
LogDetInitializer::Gradient(Eigen::VectorXd& gradient)
{
    for (const auto& part : m_parts)
    {
        BlockOf(m_byChannels[part.resource], part.rows, part.transmitter->antennas) =
            (part.weight * part.amplitudes).asDiagonal() * part.inverse.Get().adjoint();
    }
    m_byTheta.setZero(m_state.problem.elements);
    for (size_t r = 0; r < m_byChannels.size(); ++r)
    {
        m_state.channels[r].AddGradient(m_byChannels[r], m_byTheta);
    }
    m_surfaces.PullBack(m_byTheta, gradient);
    gradient.tail(gradient.size() - m_surfaces.Size()).setZero();
}

void
LogDetInitializer::Precondition(Eigen::VectorXd& vector)
{
    m_surfaces.Precondition(vector);
}

} // namespace ns3::bmm
