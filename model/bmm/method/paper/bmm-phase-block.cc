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
      m_elements(state.problem.surfaces[surface]),
      m_set(*state.problem.phaseSets[surface]),
      m_serial(serial),
      m_resources(state.problem.resources.size()),
      m_curvatures(m_elements.size, state.values.size())
{
}

void
PhaseBlock::Anchor()
{
    m_anchor = RowsOf(m_state.design.theta, m_elements);
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        const NormalizedResource& resource = m_state.problem.resources[b];
        CascadedChannel& cascade = m_state.channels[b];
        const LinkMinorizer& minorizer = m_state.minorizers[b];
        ResourcePart& part = m_resources[b];
        part.heard.resize(m_elements.size, resource.streams);
        part.sent.resize(m_elements.size, resource.streams);
        minorizer.Residual(part.residual);
        for (const auto& transmitter : resource.transmitters)
        {
            Multiply(ColumnsOf(part.sent, transmitter.streams),
                     BlockOf(cascade.Forward(), m_elements, transmitter.antennas),
                     BlockOf(m_state.design.precoders[b], transmitter));
        }
        m_diagonal.setZero(m_elements.size);
        for (Index stream = 0; stream < resource.streams; ++stream)
        {
            m_diagonal += part.sent.col(stream).cwiseAbs2();
        }
        for (const auto& link : resource.links)
        {
            auto heard = ColumnsOf(part.heard, link.streams);
            auto curvature = m_curvatures.col(link.index);
            Multiply(heard,
                     BlockOf(cascade.Backward(), m_elements, link.rows),
                     minorizer.Filter(link));
            curvature = m_diagonal;
            if (UsesSinr(m_state.problem.objective))
            {
                curvature -= ColumnsOf(part.sent, link.streams).rowwise().squaredNorm();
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
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        ResourcePart& part = m_resources[b];
        SpreadOverStreams(m_state.problem.resources[b], weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.residual;
    }
    if (m_serial)
    {
        m_diagonal.noalias() = m_curvatures.lazyProduct(weights);
        Sweep(stiffness);
        return;
    }
    m_work.setZero(m_elements.size);
    for (const auto& part : m_resources)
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
    const bool sinr = UsesSinr(m_state.problem.objective);
    for (Index n = 0; n < m_elements.size; ++n)
    {
        Complex gradient = 0;
        for (const auto& part : m_resources)
        {
            BestKernels().addDiagonal(&gradient,
                                      part.heard.middleRows(n, 1),
                                      part.weighted,
                                      part.sent.middleRows(n, 1));
        }
        const Complex theta = Best(m_set, m_anchor[n], gradient, stiffness * m_diagonal[n]);
        m_state.design.theta[m_elements.first + n] = theta;
        for (size_t b = 0; b < m_resources.size() && theta != m_anchor[n]; ++b)
        {
            ResourcePart& part = m_resources[b];
            const auto sent = part.sent.middleRows(n, 1);
            part.column = part.heard.row(n).adjoint().cwiseProduct(part.weights) *
                          (stiffness * (theta - m_anchor[n]));
            Multiply(part.weighted, part.column, sent, Store::SUBTRACT);
            for (size_t k = 0; sinr && k < m_state.problem.resources[b].links.size(); ++k)
            {
                const Range own = m_state.problem.resources[b].links[k].streams;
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
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        ResourcePart& part = m_resources[b];
        part.change.resizeLike(part.residual);
        BestKernels().contract(part.change, part.heard, m_work.data(), part.sent, Store::SET);
        for (const auto& link : m_state.problem.resources[b].links)
        {
            values[link.index] +=
                m_state.minorizers[b].Gain(link, part.residual, part.change, m_serial);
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
