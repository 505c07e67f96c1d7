// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-precoder-block.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{

PrecoderBlock::PrecoderBlock(State& state, PrecoderStep step)
    : m_state(state),
      m_step(step),
      m_resources(state.problem.resources.size())
{
    const bool perLink = state.problem.utility.UsesSinr() && step == PrecoderStep::EXACT;
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        for (const auto& transmitter : resource.transmitters)
        {
            auto& groups = m_resources[r].transmitters.emplace_back(transmitter).groups;
            for (Index k = 0; k < (perLink ? transmitter.links.size : 1); ++k)
            {
                const Range streams = perLink ? resource.links[transmitter.links.first + k].streams
                                              : transmitter.streams;
                groups.push_back({{streams.first - transmitter.streams.first, streams.size}, {}});
            }
        }
    }
}

void
PrecoderBlock::Anchor()
{
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        m_resources[r].anchor = m_state.design.precoders[r];
        m_state.minorizers[r].Apply(m_state.channels[r].Channel(), m_resources[r].filtered);
        m_state.minorizers[r].Residual(m_resources[r].residual);
    }
    if (!m_state.problem.budgets.empty())
    {
        DivideBudgets();
    }
}

void
PrecoderBlock::DivideBudgets()
{
    constexpr double LEAST_ALLOWANCE = 1e-14; // below the rounding of the budget
    const NormalizedProblem& problem = m_state.problem;
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        for (size_t t = 0; t < m_resources[r].transmitters.size(); ++t)
        {
            *m_resources[r].transmitters[t].limits = problem.resources[r].transmitters[t].limits;
        }
    }
    const auto& loads = m_state.amplifiers.Measure(m_state.design);
    for (size_t b = 0; b < loads.size(); ++b)
    {
        const auto& feeds = problem.budgets[b].feeds;
        const Vector gains = loads[b].gains;
        double count = 0;
        for (const auto& feed : feeds)
        {
            count += double(problem.resources[feed.resource].transmitters.size());
        }
        const double spare = std::max((1 - loads[b].total) / count, LEAST_ALLOWANCE);
        for (size_t f = 0; f < feeds.size(); ++f)
        {
            const auto& transmitters = problem.resources[feeds[f].resource].transmitters;
            for (size_t t = 0; t < transmitters.size(); ++t)
            {
                const auto hop = ColumnsOf(feeds[f].incident, transmitters[t].antennas);
                Matrix form(hop.cols(), hop.cols());
                BestKernels().contract(form, hop, gains.data(), hop, Store::SET);
                double used = 0;
                for (Index j = 0; j < transmitters[t].streams.size; ++j)
                {
                    used += loads[b].gains.dot(
                        loads[b].signals[f].col(transmitters[t].streams.first + j).cwiseAbs2());
                }
                m_resources[feeds[f].resource].transmitters[t].limits->Add(form, used + spare);
            }
        }
    }
}

void
PrecoderBlock::Maximize(const Eigen::VectorXd& weights, double stiffness)
{
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = m_state.problem.resources[r];
        ResourcePart& part = m_resources[r];
        Matrix& precoder = m_state.design.precoders[r];
        SpreadOverStreams(resource, weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.filtered;
        precoder = part.anchor;
        for (size_t t = 0; t < resource.transmitters.size(); ++t)
        {
            const NormalizedTransmitter& transmitter = resource.transmitters[t];
            Move(part,
                 transmitter,
                 part.transmitters[t],
                 stiffness,
                 BlockOf(precoder, transmitter));
        }
    }
}

void
PrecoderBlock::Move(ResourcePart& resource,
                    const NormalizedTransmitter& transmitter,
                    TransmitterPart& part,
                    double stiffness,
                    Eigen::Ref<Matrix> precoder) const
{
    const Index antennas = transmitter.antennas.size;
    const auto filtered = ColumnsOf(resource.filtered, transmitter.antennas);
    const auto weighted = ColumnsOf(resource.weighted, transmitter.antennas);
    part.gradient.resize(antennas, transmitter.streams.size);
    AdjointMultiply(part.gradient, weighted, ColumnsOf(resource.residual, transmitter.streams));

    const double price = m_state.pricePerWatt * transmitter.amplitude * transmitter.amplitude;
    if (price > 0)
    {
        part.gradient -= precoder * price;
    }
    if (m_step == PrecoderStep::EXACT)
    {
        const bool sinr = m_state.problem.utility.UsesSinr();
        for (auto& [columns, curvature] : part.groups)
        {
            const Index before = transmitter.streams.first + columns.first;
            const Index after = filtered.rows() - before - (sinr ? columns.size : 0);
            curvature.resize(antennas, antennas);
            // The added curvature includes the link's own filter. An SINR has none in that
            // direction otherwise, and its step there would not shorten.
            if (stiffness > 1)
            {
                AdjointMultiply(curvature, weighted, filtered);
                curvature *= stiffness - 1;
            }
            AdjointMultiply(curvature,
                            weighted.bottomRows(after),
                            filtered.bottomRows(after),
                            stiffness > 1 ? Store::ADD : Store::SET);
            if (before > 0)
            {
                AdjointMultiply(curvature,
                                weighted.topRows(before),
                                filtered.topRows(before),
                                Store::ADD);
            }
            curvature.diagonal().array() += stiffness * price;
        }
        part.qcqp.Maximize(part.groups, part.gradient, precoder);
        return;
    }

    // The paper's Section VII-A: with its trace times I in the place of R, the maximum is the
    // feasible point nearest to the matrix that the paper calls Pi.
    const double trace =
        stiffness * (resource.weights.dot(filtered.rowwise().squaredNorm()) + price);
    if (part.limits->General().rows() > 0)
    {
        part.groups[0].curvature = trace * Matrix::Identity(antennas, antennas);
        part.qcqp.Maximize(part.groups, part.gradient, precoder);
    }
    else if (trace > TINY_SQUARE)
    {
        precoder += part.gradient * (1 / trace);
        transmitter.limits.Measure(precoder, part.image, part.loads);
        for (Index row = 0; row < antennas; ++row)
        {
            precoder.row(row) *=
                1 / std::sqrt(std::max(1.0, part.loads[transmitter.limits.Owner(row)]));
        }
    }
}

void
PrecoderBlock::AddGains(Eigen::VectorXd& values)
{
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        ResourcePart& part = m_resources[r];
        part.step = m_state.design.precoders[r] - part.anchor;
        part.change.resizeLike(part.residual);
        Multiply(part.change, part.filtered, part.step);
        for (const auto& link : m_state.problem.resources[r].links)
        {
            values[link.index] +=
                m_state.minorizers[r].Gain(link, part.residual, part.change, true);
        }
    }
}

double
PrecoderBlock::Commit()
{
    return m_state.UpdateLinks();
}

} // namespace ns3::bmm
