// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-phase-block.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{
namespace
{

/// Where the minorizer has no curvature, it is given this share of its gradient. The target is then
/// far enough for the projection to see only its direction.
constexpr double LEAST_CURVATURE = 1e-9;

} // namespace

double
BoundCurvature(double curvature, double steepness)
{
    return std::max(curvature, LEAST_CURVATURE * steepness);
}

Complex
TargetOfStep(Complex theta, Complex gradient, double curvature)
{
    const double steepness = std::abs(gradient.real()) + std::abs(gradient.imag());
    if (!(steepness > TINY_SQUARE))
    {
        return theta;
    }
    return theta + gradient * (1 / BoundCurvature(curvature, steepness));
}

PhaseBlock::PhaseBlock(State& state, size_t surface, bool serial)
    : m_state(state),
      m_elements(state.problem.surfaces[surface].elements),
      m_rows(state.problem.surfaces[surface].rows),
      m_model(*state.problem.surfaces[surface].model),
      m_serial(serial),
      m_resources(state.problem.resources.size()),
      m_curvatures(m_elements.size, state.values.size())
{
}

void
PhaseBlock::Anchor()
{
    m_anchor = RowsOf(m_state.design.theta, m_elements);
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = m_state.problem.resources[r];
        CascadedChannel& cascade = m_state.channels[r];
        const LinkMinorizer& minorizer = m_state.minorizers[r];
        ResourcePart& part = m_resources[r];
        part.heard.resize(m_elements.size, resource.streams);
        part.sent.resize(m_elements.size, resource.streams);
        minorizer.Residual(part.residual);
        for (const auto& transmitter : resource.transmitters)
        {
            Multiply(ColumnsOf(part.sent, transmitter.streams),
                     BlockOf(cascade.Forward(), m_rows, transmitter.antennas),
                     BlockOf(m_state.design.precoders[r], transmitter));
        }
        m_diagonal.setZero(m_elements.size);
        for (Index stream = 0; stream < resource.streams; ++stream)
        {
            m_diagonal += part.sent.col(stream).cwiseAbs2();
        }
        const Matrix& backward = cascade.Backward();
        for (const auto& link : resource.links)
        {
            auto heard = ColumnsOf(part.heard, link.streams);
            auto curvature = m_curvatures.col(link.index);
            Multiply(heard, BlockOf(backward, m_rows, link.array), minorizer.Filter(link));
            curvature = m_diagonal;
            for (const Range flat : link.flatStreams)
            {
                curvature -= ColumnsOf(part.sent, flat).rowwise().squaredNorm();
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
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        ResourcePart& part = m_resources[r];
        SpreadOverStreams(m_state.problem.resources[r], weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.residual;
    }
    if (m_serial)
    {
        m_diagonal.noalias() = m_curvatures.lazyProduct(weights);
        UpdateSerially(stiffness);
        return;
    }
    m_work.setZero(m_elements.size);
    for (const auto& part : m_resources)
    {
        BestKernels().addDiagonal(m_work.data(), part.heard, part.weighted, part.sent);
    }
    // Lemmas 3 and 4: L is a sum of matrices of rank one, so its trace times I majorizes it.
    const double lambda = stiffness * weights.dot(m_traces);
    auto theta = m_state.design.theta.segment(m_elements.first, m_elements.size);
    for (Index n = 0; n < m_elements.size; ++n)
    {
        theta[n] = FindTarget(n, m_work[n], lambda);
    }
    m_model.Project(theta);
}

Complex
PhaseBlock::FindTarget(Index element, Complex gradient, double curvature) const
{
    const Complex anchor = m_anchor[element];
    if (m_prices.size() == 0)
    {
        return TargetOfStep(anchor, gradient, curvature);
    }
    return TargetOfStep(anchor,
                        gradient - m_prices[element] * anchor,
                        curvature + m_prices[element]);
}

Eigen::MatrixXd
PhaseBlock::MeasureHearing(const std::vector<const Eigen::VectorXd*>& watts) const
{
    Eigen::MatrixXd hearing = Eigen::MatrixXd::Zero(m_elements.size, m_curvatures.cols());
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        for (const auto& link : m_state.problem.resources[r].links)
        {
            for (Index j = 0; j < link.streams.size; ++j)
            {
                const auto heard = m_resources[r].heard.col(link.streams.first + j);
                hearing.col(link.index).head(watts[r]->size()) +=
                    watts[r]->cwiseProduct(heard.head(watts[r]->size()).cwiseAbs2());
            }
        }
    }
    return hearing;
}

// The paper's Section VII-C. Each element's step changes the residual by a matrix of rank one.
void
PhaseBlock::UpdateSerially(double stiffness)
{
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
        Complex& theta = m_state.design.theta[m_elements.first + n];
        theta = FindTarget(n, gradient, stiffness * m_diagonal[n]);
        m_model.ProjectCell(n, Eigen::Map<Vector>(&theta, 1));
        for (size_t r = 0; r < m_resources.size() && theta != m_anchor[n]; ++r)
        {
            ResourcePart& part = m_resources[r];
            const auto sent = part.sent.middleRows(n, 1);
            part.column = part.heard.row(n).adjoint().cwiseProduct(part.weights) *
                          (stiffness * (theta - m_anchor[n]));
            Multiply(part.weighted, part.column, sent, Store::SUBTRACT);
            for (const auto& link : m_state.problem.resources[r].links)
            {
                for (const Range flat : link.flatStreams)
                {
                    BlockOf(part.weighted, link.streams, flat) =
                        part.weights[link.streams.first] *
                        BlockOf(part.residual, link.streams, flat);
                }
            }
        }
    }
}

void
PhaseBlock::AddGains(Eigen::VectorXd& values)
{
    m_work = RowsOf(m_state.design.theta, m_elements) - m_anchor;
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        ResourcePart& part = m_resources[r];
        part.change.resizeLike(part.residual);
        BestKernels().contract(part.change, part.heard, m_work.data(), part.sent, Store::SET);
        for (const auto& link : m_state.problem.resources[r].links)
        {
            values[link.index] +=
                m_state.minorizers[r].Gain(link, part.residual, part.change, m_serial);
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
