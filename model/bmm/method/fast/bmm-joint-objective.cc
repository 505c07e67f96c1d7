// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-joint-objective.h"

namespace ns3::bmm
{

JointObjective::JointObjective(State& state, SurfaceVariables& angles)
    : m_state(state),
      m_surfaces(angles),
      m_size(state.problem.elements),
      m_resources(state.problem.resources.size()),
      m_worst(state.values.size()),
      m_weights(state.values.size())
{
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        const NormalizedResource& resource = state.problem.resources[b];
        ResourcePart& part = m_resources[b];
        part.precoders.reserve(resource.transmitters.size());
        for (const auto& transmitter : resource.transmitters)
        {
            m_size =
                part.precoders.emplace_back(transmitter, m_size, resource.transmitters.size() == 1)
                    .End();
            m_keepsLimits = m_keepsLimits && transmitter.limits.Count() == 1;
        }
        part.filter.setZero(resource.direct.rows(), resource.streams);
        part.filtered.resize(resource.streams, resource.direct.cols());
        part.byFiltered.resizeLike(part.filtered);
        part.byPrecoder.resize(resource.direct.cols(), resource.streams);
        part.byChannel.resizeLike(resource.direct);
        part.curvatures.resize(resource.streams);
    }
}

void
JointObjective::Reset()
{
    m_worst.Reset();
    for (auto& part : m_resources)
    {
        for (auto& precoder : part.precoders)
        {
            precoder.load.Reset();
        }
    }
}

double
JointObjective::Merit()
{
    const NormalizedProblem& problem = m_state.problem;
    if (!IsMinimum(problem.objective))
    {
        const double sum = std::max(m_state.objective, 1e-100);
        m_weights = problem.weights / sum;
        return std::log(sum);
    }
    for (Index k = 0; k < m_weights.size(); ++k)
    {
        const double value = std::max(m_state.values[k], 1e-100);
        // For a rate, log(exp(r) - 1) = r + log(1 - exp(-r)).
        const double base = UsesSinr(problem.objective) ? value : -std::expm1(-value);
        m_worst.terms[k] = -std::log(base) - (UsesSinr(problem.objective) ? 0 : value);
        m_weights[k] = 1 / base;
    }
    const double merit = -m_worst.Compute();
    m_weights.array() *= m_worst.shares.array();
    return merit;
}

// It is about the link's share of the merit. The floor keeps the steps of a link that is off short.
double
JointObjective::Curvature(Index link) const
{
    const Objective objective = m_state.problem.objective;
    const double weight = m_weights[link];
    const double value = m_state.values[link];
    const double share = weight * (UsesSinr(objective) ? value : std::min(value, 1.0));
    const double even = 1 / static_cast<double>(m_weights.size());
    if (IsMinimum(objective))
    {
        return 2 * std::max(share, 1e-3 * even) * (1 + m_worst.sharpness);
    }
    return 2 * std::max({share, 0.1 * std::min(even, weight), 1e-100});
}

void
JointObjective::Anchor(Eigen::VectorXd& x)
{
    Merit();
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        const NormalizedResource& resource = m_state.problem.resources[b];
        const LinkMinorizer& minorizer = m_state.minorizers[b];
        ResourcePart& part = m_resources[b];
        part.prices.setZero(static_cast<Index>(resource.transmitters.size()));
        part.target.setZero(resource.streams, resource.streams);
        for (const auto& link : resource.links)
        {
            const double weight = m_weights[link.index];
            auto filter = BlockOf(part.filter, link.rows, link.streams);
            auto target = BlockOf(part.target, link.streams, link.streams);
            filter = minorizer.Filter(link) * std::sqrt(weight);
            target = minorizer.OwnResidual(link) * std::sqrt(weight);
            AdjointMultiply(target,
                            filter,
                            BlockOf(minorizer.Received(), link.rows, link.streams),
                            Store::ADD);
            part.prices[link.transmitter] += filter.squaredNorm();

            RowsOf(part.curvatures, link.streams).setConstant(Curvature(link.index));
        }
        AdjointMultiply(part.filtered, part.filter, m_state.channels[b].Channel());
        // A transmitter that is switched off has no price of its own.
        const double least = 1e-3 * part.prices.mean() + 1e-100;
        for (Index t = 0; t < part.prices.size(); ++t)
        {
            part.precoders[t].Anchor(m_state.design.precoders[b],
                                     part.filtered,
                                     part.target,
                                     std::max(part.prices[t], least),
                                     part.curvatures,
                                     x);
        }
    }
}

double
JointObjective::Gap() const
{
    double gap = 0;
    for (const auto& part : m_resources)
    {
        for (const auto& precoder : part.precoders)
        {
            gap = std::max(gap, precoder.load.Gap());
        }
    }
    return gap + m_worst.Gap();
}

double
JointObjective::Demand(size_t resource, const NormalizedLink& link) const
{
    const Range antennas =
        m_state.problem.resources[resource].transmitters[link.transmitter].antennas;
    Matrix beams(antennas.size, link.rows.size);
    AdjointMultiply(beams,
                    BlockOf(m_state.channels[resource].Channel(), link.rows, antennas),
                    m_state.minorizers[resource].Whitener(link));
    Matrix steered = beams;
    m_resources[resource].precoders[link.transmitter].DivideByCost(steered);
    return m_weights[link.index] * steered.cwiseProduct(beams.conjugate()).sum().real();
}

void
JointObjective::Tighten()
{
    m_worst.Tighten();
    for (auto& part : m_resources)
    {
        for (auto& precoder : part.precoders)
        {
            precoder.load.Tighten();
        }
    }
}

double
JointObjective::Value(Eigen::VectorXd& x)
{
    m_surfaces.Apply(x, m_state.design.theta);
    m_state.UpdateChannels();
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        ResourcePart& part = m_resources[b];
        AdjointMultiply(part.filtered, part.filter, m_state.channels[b].Channel());
        for (auto& precoder : part.precoders)
        {
            precoder.Apply(x, part.filtered, m_state.design.precoders[b]);
        }
    }
    m_state.UpdateLinks();
    return Merit();
}

void
JointObjective::Gradient(Eigen::VectorXd& gradient)
{
    m_byTheta.setZero(m_state.problem.elements);
    for (size_t b = 0; b < m_resources.size(); ++b)
    {
        const auto& transmitters = m_state.problem.resources[b].transmitters;
        ResourcePart& part = m_resources[b];
        m_state.minorizers[b].Slope(m_weights, part.slope);
        for (size_t t = 0; t < transmitters.size(); ++t)
        {
            const NormalizedTransmitter& transmitter = transmitters[t];
            const auto slope = ColumnsOf(part.slope, transmitter.streams);
            AdjointMultiply(BlockOf(part.byPrecoder, transmitter),
                            ColumnsOf(m_state.channels[b].Channel(), transmitter.antennas),
                            slope);
            MultiplyAdjoint(ColumnsOf(part.byChannel, transmitter.antennas),
                            slope,
                            BlockOf(m_state.design.precoders[b], transmitter));
            part.precoders[t].Pull(part.byPrecoder, gradient, part.byFiltered);
        }
        Multiply(part.byChannel, part.filter, part.byFiltered, Store::ADD);
        m_state.channels[b].AddGradient(part.byChannel, m_byTheta);
    }
    m_surfaces.Pull(m_byTheta, gradient);
}

void
JointObjective::Precondition(Eigen::VectorXd& vector)
{
    m_surfaces.Precondition(vector);
    for (auto& part : m_resources)
    {
        for (auto& precoder : part.precoders)
        {
            precoder.Precondition(vector);
        }
    }
}

} // namespace ns3::bmm
