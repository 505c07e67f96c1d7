// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-log-det-initializer.h"

#include "../../numeric/bmm-floors.h"

#include <algorithm>

namespace ns3::bmm
{

LogDetInitializer::LogDetInitializer(State& state, SurfaceVariables& surfaces)
    : m_state(state),
      m_surfaces(surfaces)
{
    for (const auto& resource : state.problem.resources)
    {
        std::map<std::pair<bool, Index>, size_t> parts; // by their arrays
        for (const auto& link : resource.links)
        {
            const auto sharesArray = [&](const NormalizedLink& other) {
                return other.array.first == link.array.first &&
                       other.transmitter != link.transmitter;
            };
            const bool receives =
                resource.SharesAntennas() &&
                std::any_of(resource.links.begin(), resource.links.end(), sharesArray);
            const auto [place, isNew] =
                parts.emplace(std::pair(receives, receives ? link.array.first : link.transmitter),
                              m_parts.size());
            Part& part = isNew ? m_parts.emplace_back(Part{m_byChannels.size(), receives})
                               : m_parts[place->second];
            const Range antennas = resource.transmitters[link.transmitter].antennas;
            const Range rows{receives ? 0 : part.scaled.rows(), link.rows.size};
            const Range columns{receives ? part.scaled.cols() : 0, antennas.size};
            part.pieces.push_back({&link, antennas, rows, columns});
            part.scaled.resize(rows.first + rows.size, columns.first + columns.size);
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
        double sum = 0;
        for (const Piece& piece : part.pieces)
        {
            part.weight = std::max(part.weight, shares[piece.link->index]);
            sum += shares[piece.link->index] * static_cast<double>(piece.rows.size);
        }
        for (Piece& piece : part.pieces)
        {
            // Each user of an uplink has a power of its own, which it spreads over its antennas.
            const double whole =
                part.receives ? part.weight * static_cast<double>(piece.columns.size) : sum;
            piece.amplitude = std::sqrt(shares[piece.link->index] / std::max(whole, TINY_DIVISOR));
        }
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
        for (const Piece& piece : part.pieces)
        {
            BlockOf(part.scaled, piece.rows, piece.columns) =
                BlockOf(channel, piece.link->rows, piece.antennas) * piece.amplitude;
        }
        value += part.weight * part.inverse.Compute(part.scaled);
    }
    return value;
}

void
LogDetInitializer::Gradient(Eigen::VectorXd& gradient)
{
    for (const auto& part : m_parts)
    {
        for (const Piece& piece : part.pieces)
        {
            BlockOf(m_byChannels[part.resource], piece.link->rows, piece.antennas) =
                BlockOf(part.inverse.Get(), piece.columns, piece.rows).adjoint() *
                (part.weight * piece.amplitude);
        }
    }
    m_byTheta.setZero(m_state.problem.elements);
    for (size_t r = 0; r < m_byChannels.size(); ++r)
    {
        m_state.channels[r].AddGradient(m_byChannels[r], m_byTheta, m_surfaces.GetPrices());
    }
    m_surfaces.PullBack(m_byTheta, gradient);
    gradient.tail(gradient.size() - m_surfaces.Size()).setZero();
}

void
LogDetInitializer::Precondition(Eigen::VectorXd& vector)
{
    m_surfaces.PreconditionWithoutGains(vector);
}

} // namespace ns3::bmm
