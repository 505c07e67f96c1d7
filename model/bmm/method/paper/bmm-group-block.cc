// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-group-block.h"

#include "bmm-phase-block.h"

namespace ns3::bmm
{

GroupBlock::GroupBlock(State& state, size_t surface, bool serial)
    : m_state(state),
      m_surface(state.problem.surfaces[surface]),
      m_serial(serial),
      m_resources(state.problem.resources.size()),
      m_curvatures(m_surface.elements.size, state.values.size())
{
}

void
GroupBlock::SumEffects(size_t resource)
{
    const Range rows = m_surface.rows;
    const Index streams = m_state.problem.resources[resource].streams;
    CascadedChannel& cascade = m_state.channels[resource];
    Matrix sent(rows.size, streams);
    Multiply(sent, RowsOf(cascade.Forward(), rows), m_state.design.precoders[resource]);
    Matrix toLinks(cascade.Channel().rows(), rows.size);
    const Matrix& backward = cascade.Backward();
    for (const auto& link : m_state.problem.resources[resource].links)
    {
        RowsOf(toLinks, link.rows) = BlockOf(backward, rows, link.array).adjoint();
    }
    Matrix heard;
    m_state.minorizers[resource].Apply(toLinks, heard);
    Matrix& effects = m_resources[resource].effects;
    effects.setZero(streams * streams, m_surface.elements.size);
    for (Index n = 0; n < rows.size; ++n)
    {
        const Index group = m_state.problem.resources[resource].FindCoefficient(rows.first + n) -
                            m_surface.elements.first;
        Eigen::Map<Matrix>(&effects(0, group), streams, streams) +=
            heard.col(n).lazyProduct(sent.row(n));
    }
}

void
GroupBlock::Anchor()
{
    m_anchor = RowsOf(m_state.design.theta, m_surface.elements);
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = m_state.problem.resources[r];
        ResourcePart& part = m_resources[r];
        m_state.minorizers[r].Residual(part.residual);
        SumEffects(r);
        part.curvedEffects = part.effects;
        for (Index group = 0; group < m_anchor.size(); ++group)
        {
            Eigen::Map<Matrix> effect(&part.curvedEffects(0, group),
                                      resource.streams,
                                      resource.streams);
            for (const auto& link : resource.links)
            {
                for (const Range flat : link.flatStreams)
                {
                    BlockOf(effect, link.streams, flat).setZero();
                }
                m_curvatures(group, link.index) = RowsOf(effect, link.streams).squaredNorm();
            }
        }
    }
}

void
GroupBlock::Maximize(const Eigen::VectorXd& weights, double stiffness)
{
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        ResourcePart& part = m_resources[r];
        SpreadOverStreams(m_state.problem.resources[r], weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.residual;
    }
    const Eigen::VectorXd curvatures = stiffness * m_curvatures.lazyProduct(weights);
    const double trace = curvatures.sum();
    const Index size = m_surface.model->CountCoefficientsPerCell();
    Vector gradients(size);
    for (Index first = 0; first < m_anchor.size(); first += size)
    {
        gradients.setZero();
        double steepness = 0;
        for (Index i = 0; i < size; ++i)
        {
            for (const auto& part : m_resources)
            {
                gradients[i] += part.effects.col(first + i).dot(
                    Eigen::Map<const Vector>(part.weighted.data(), part.weighted.size()));
            }
            steepness =
                std::max(steepness, std::abs(gradients[i].real()) + std::abs(gradients[i].imag()));
        }
        // The trace of a cell's part of L majorizes that part, as the whole trace does L.
        const double curvature =
            BoundCurvature(m_serial ? curvatures.segment(first, size).sum() : trace, steepness);
        auto theta = m_state.design.theta.segment(m_surface.elements.first + first, size);
        for (Index i = 0; i < size; ++i)
        {
            theta[i] = TargetOfStep(m_anchor[first + i], gradients[i], curvature);
        }
        m_surface.model->ProjectCell(first / size, theta);
        for (Index i = 0; m_serial && i < size; ++i)
        {
            for (ResourcePart& part : m_resources)
            {
                const Eigen::Map<const Matrix> effect(&part.curvedEffects(0, first + i),
                                                      part.weighted.rows(),
                                                      part.weighted.cols());
                part.weighted -= (stiffness * (theta[i] - m_anchor[first + i])) *
                                 (part.weights.asDiagonal() * effect);
            }
        }
    }
}

void
GroupBlock::AddGains(Eigen::VectorXd& values)
{
    const Vector step = RowsOf(m_state.design.theta, m_surface.elements) - m_anchor;
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const ResourcePart& part = m_resources[r];
        Matrix change(part.effects.rows(), 1);
        Multiply(change, part.effects, step);
        change.resizeLike(part.residual); // Eigen keeps the entries when their number is unchanged
        for (const auto& link : m_state.problem.resources[r].links)
        {
            values[link.index] += m_state.minorizers[r].Gain(link, part.residual, change, m_serial);
        }
    }
    if (!m_serial)
    {
        values -= step.squaredNorm() * m_curvatures.colwise().sum().transpose();
    }
}

double
GroupBlock::Commit()
{
    return m_state.Evaluate();
}

} // namespace ns3::bmm
