// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-precoder-block.h"

namespace ns3::bmm
{

PrecoderBlock::PrecoderBlock(State& state, PrecoderStep step)
    : m_state(state),
      m_step(step),
      m_bands(state.network.bands.size())
{
    const bool perLink = UsesSinr(state.network.objective) && step == PrecoderStep::EXACT;
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const Band& band = state.network.bands[b];
        for (const auto& sender : band.senders)
        {
            auto& groups = m_bands[b].senders.emplace_back(sender).groups;
            for (Index k = 0; k < (perLink ? sender.receivers.size : 1); ++k)
            {
                const Range streams =
                    perLink ? band.receivers[sender.receivers.first + k].streams : sender.streams;
                groups.push_back({{streams.first - sender.streams.first, streams.size}, {}});
            }
        }
    }
}

void
PrecoderBlock::Anchor()
{
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        m_bands[b].anchor = m_state.design.precoders[b];
        m_state.receptions[b].Apply(m_state.propagations[b].Channel(), m_bands[b].filtered);
        m_state.receptions[b].Residual(m_bands[b].residual);
    }
}

void
PrecoderBlock::Maximize(const Eigen::VectorXd& weights, double stiffness)
{
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const Band& band = m_state.network.bands[b];
        BandPart& part = m_bands[b];
        Matrix& precoder = m_state.design.precoders[b];
        SpreadOverStreams(band, weights, part.weights);
        part.weighted = part.weights.asDiagonal() * part.filtered;
        precoder = part.anchor;
        for (size_t t = 0; t < band.senders.size(); ++t)
        {
            const Sender& sender = band.senders[t];
            Move(part, sender, part.senders[t], stiffness, BlockOf(precoder, sender));
        }
    }
}

void
PrecoderBlock::Move(BandPart& band,
                    const Sender& sender,
                    SenderPart& part,
                    double stiffness,
                    Eigen::Ref<Matrix> precoder) const
{
    const Index antennas = sender.antennas.size;
    const auto filtered = ColumnsOf(band.filtered, sender.antennas);
    const auto weighted = ColumnsOf(band.weighted, sender.antennas);
    part.gradient.resize(antennas, sender.streams.size);
    AdjointMultiply(part.gradient, weighted, ColumnsOf(band.residual, sender.streams));

    if (m_step == PrecoderStep::EXACT)
    {
        const bool sinr = UsesSinr(m_state.network.objective);
        for (auto& [columns, curvature] : part.groups)
        {
            const Index before = sender.streams.first + columns.first;
            const Index after = filtered.rows() - before - (sinr ? columns.size : 0);
            curvature.resize(antennas, antennas);
            // The added stiffness has every link's filter, or an SINR's own direction had none.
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
        }
        part.search.Maximize(part.groups, part.gradient, precoder);
        return;
    }

    // With its trace in the place of R, the maximum is the feasible point nearest to the paper's
    // Pi.
    const double trace = stiffness * band.weights.dot(filtered.rowwise().squaredNorm());
    if (sender.limits.General().rows() > 0)
    {
        part.groups[0].curvature = trace * Matrix::Identity(antennas, antennas);
        part.search.Maximize(part.groups, part.gradient, precoder);
    }
    else if (trace > 1e-200)
    {
        precoder += part.gradient * (1 / trace);
        sender.limits.Measure(precoder, part.image, part.loads);
        for (Index row = 0; row < antennas; ++row)
        {
            precoder.row(row) *= 1 / std::sqrt(std::max(1.0, part.loads[sender.limits.Owner(row)]));
        }
    }
}

void
PrecoderBlock::AddGains(Eigen::VectorXd& values)
{
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        BandPart& part = m_bands[b];
        part.step = m_state.design.precoders[b] - part.anchor;
        part.change.resizeLike(part.residual);
        Multiply(part.change, part.filtered, part.step);
        for (const auto& receiver : m_state.network.bands[b].receivers)
        {
            values[receiver.link] +=
                m_state.receptions[b].Gain(receiver, part.residual, part.change, true);
        }
    }
}

double
PrecoderBlock::Commit()
{
    return m_state.Receive();
}

} // namespace ns3::bmm
