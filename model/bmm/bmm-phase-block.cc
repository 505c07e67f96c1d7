// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-phase-block.h"

namespace ns3::bmm
{
namespace
{

/// The allowed coefficient that maximizes 2 Re conj(gradient) d - curvature |d|^2 for the step d.
Complex
Best(const PhaseSet& set, Complex theta, Complex gradient, double curvature)
{
    const double steepness = std::abs(gradient.real()) + std::abs(gradient.imag());
    if (!(steepness > 1e-200))
    {
        return theta;
    }
    return set.Nearest(theta + gradient * (1 / std::max(curvature, 1e-9 * steepness)));
}

} // namespace

PhaseBlock::PhaseBlock(State& state, size_t surface, bool serial)
    : m_state(state),
      m_elements(state.network.surfaces[surface]),
      m_set(*state.network.phaseSets[surface]),
      m_serial(serial),
      m_bands(state.network.bands.size()),
      m_curvatures(m_elements.size, state.values.size())
{
}

void
PhaseBlock::Anchor()
{
    m_anchor = RowsOf(m_state.design.theta, m_elements);
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const Band& band = m_state.network.bands[b];
        Propagation& propagation = m_state.propagations[b];
        const Reception& reception = m_state.receptions[b];
        BandPart& part = m_bands[b];
        part.heard.resize(m_elements.size, band.streams);
        part.sent.resize(m_elements.size, band.streams);
        reception.Residual(part.residual);
        for (const auto& sender : band.senders)
        {
            Multiply(ColumnsOf(part.sent, sender.streams),
                     BlockOf(propagation.Forward(), m_elements, sender.antennas),
                     BlockOf(m_state.design.precoders[b], sender));
        }
        m_diagonal.setZero(m_elements.size);
        for (Index stream = 0; stream < band.streams; ++stream)
        {
            m_diagonal += part.sent.col(stream).cwiseAbs2();
        }
        for (const auto& receiver : band.receivers)
        {
            auto heard = ColumnsOf(part.heard, receiver.streams);
            auto curvature = m_curvatures.col(receiver.link);
            Multiply(heard,
                     BlockOf(propagation.Backward(), m_elements, receiver.rows),
                     reception.Filter(receiver));
            curvature = m_diagonal;
            if (UsesSinr(m_state.network.objective))
            {
                curvature -= ColumnsOf(part.sent, receiver.streams).rowwise().squaredNorm();
                curvature = curvature.cwiseMax(0);
            }
            curvature.array() *= heard.rowwise().squaredNorm().array();
        }
    }
    m_traces = m_curvatures.colwise().sum();
}

void
PhaseBlock::Maximize(const Eigen::VectorXd& weights, double stiffness)
{
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        BandPart& part = m_bands[b];
        SpreadOverStreams(m_state.network.bands[b], weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.residual;
    }
    if (m_serial)
    {
        m_diagonal.noalias() = m_curvatures.lazyProduct(weights);
        Sweep(stiffness);
        return;
    }
    m_work.setZero(m_elements.size);
    for (const auto& part : m_bands)
    {
        BestKernels().addDiagonal(m_work.data(), part.heard, part.weighted, part.sent);
    }
    const double bound = stiffness * weights.dot(m_traces);
    for (Index n = 0; n < m_elements.size; ++n)
    {
        m_state.design.theta[m_elements.first + n] = Best(m_set, m_anchor[n], m_work[n], bound);
    }
}

void
PhaseBlock::Sweep(double stiffness)
{
    const bool sinr = UsesSinr(m_state.network.objective);
    for (Index n = 0; n < m_elements.size; ++n)
    {
        Complex gradient = 0;
        for (const auto& part : m_bands)
        {
            BestKernels().addDiagonal(&gradient,
                                      part.heard.middleRows(n, 1),
                                      part.weighted,
                                      part.sent.middleRows(n, 1));
        }
        const Complex theta = Best(m_set, m_anchor[n], gradient, stiffness * m_diagonal[n]);
        m_state.design.theta[m_elements.first + n] = theta;
        for (size_t b = 0; b < m_bands.size() && theta != m_anchor[n]; ++b)
        {
            BandPart& part = m_bands[b];
            const auto sent = part.sent.middleRows(n, 1);
            part.column = part.heard.row(n).adjoint().cwiseProduct(part.weights) *
                          (stiffness * (theta - m_anchor[n]));
            Multiply(part.weighted, part.column, sent, Store::SUBTRACT);
            for (size_t k = 0; sinr && k < m_state.network.bands[b].receivers.size(); ++k)
            {
                const Range own = m_state.network.bands[b].receivers[k].streams;
                BlockOf(part.weighted, own, own) =
                    part.weights[own.first] * BlockOf(part.residual, own, own);
            }
        }
    }
}

void
PhaseBlock::AddGains(Eigen::VectorXd& values)
{
    m_work = RowsOf(m_state.design.theta, m_elements) - m_anchor;
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        BandPart& part = m_bands[b];
        part.change.resizeLike(part.residual);
        BestKernels().contract(part.change, part.heard, m_work.data(), part.sent, Store::SET);
        for (const auto& receiver : m_state.network.bands[b].receivers)
        {
            values[receiver.link] +=
                m_state.receptions[b].Gain(receiver, part.residual, part.change, m_serial);
        }
    }
    if (!m_serial)
    {
        values -= m_work.squaredNorm() * m_traces;
    }
}

double
PhaseBlock::Commit()
{
    return m_state.Evaluate();
}

} // namespace ns3::bmm
