// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-joint.h"

namespace ns3::bmm
{

Joint::Joint(State& state, Angles& angles)
    : m_state(state),
      m_angles(angles),
      m_size(state.network.elements),
      m_bands(state.network.bands.size()),
      m_worst(state.values.size()),
      m_weights(state.values.size())
{
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const Band& band = state.network.bands[b];
        BandPart& part = m_bands[b];
        part.followers.reserve(band.senders.size());
        for (const auto& sender : band.senders)
        {
            m_size = part.followers.emplace_back(sender, m_size, band.senders.size() == 1).End();
            m_keepsLimits = m_keepsLimits && sender.limits.Count() == 1;
        }
        part.filter.setZero(band.direct.rows(), band.streams);
        part.filtered.resize(band.streams, band.direct.cols());
        part.byFiltered.resizeLike(part.filtered);
        part.byPrecoder.resize(band.direct.cols(), band.streams);
        part.byChannel.resizeLike(band.direct);
        part.curvatures.resize(band.streams);
    }
}

void
Joint::Reset()
{
    m_worst.Reset();
    for (auto& part : m_bands)
    {
        for (auto& follower : part.followers)
        {
            follower.load.Reset();
        }
    }
}

double
Joint::Merit()
{
    const Network& network = m_state.network;
    if (!IsMinimum(network.objective))
    {
        const double sum = std::max(m_state.objective, 1e-100);
        m_weights = network.weights / sum;
        return std::log(sum);
    }
    for (Index k = 0; k < m_weights.size(); ++k)
    {
        const double value = std::max(m_state.values[k], 1e-100);
        // For a rate, log(exp(r) - 1) = r + log(1 - exp(-r)).
        const double base = UsesSinr(network.objective) ? value : -std::expm1(-value);
        m_worst.terms[k] = -std::log(base) - (UsesSinr(network.objective) ? 0 : value);
        m_weights[k] = 1 / base;
    }
    const double merit = -m_worst.Compute();
    m_weights.array() *= m_worst.shares.array();
    return merit;
}

// It is about the link's share of the merit. The floor keeps the steps of a link that is off short.
double
Joint::Curvature(Index link) const
{
    const Objective objective = m_state.network.objective;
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
Joint::Anchor(Eigen::VectorXd& x)
{
    Merit();
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const Band& band = m_state.network.bands[b];
        const Reception& reception = m_state.receptions[b];
        BandPart& part = m_bands[b];
        part.prices.setZero(static_cast<Index>(band.senders.size()));
        part.target.setZero(band.streams, band.streams);
        for (const auto& receiver : band.receivers)
        {
            const double weight = m_weights[receiver.link];
            auto filter = BlockOf(part.filter, receiver.rows, receiver.streams);
            auto target = BlockOf(part.target, receiver.streams, receiver.streams);
            filter = reception.Filter(receiver) * std::sqrt(weight);
            target = reception.OwnResidual(receiver) * std::sqrt(weight);
            AdjointMultiply(target,
                            filter,
                            BlockOf(reception.Received(), receiver.rows, receiver.streams),
                            Store::ADD);
            part.prices[receiver.sender] += filter.squaredNorm();

            RowsOf(part.curvatures, receiver.streams).setConstant(Curvature(receiver.link));
        }
        AdjointMultiply(part.filtered, part.filter, m_state.propagations[b].Channel());
        // A sender that is switched off has no price of its own.
        const double least = 1e-3 * part.prices.mean() + 1e-100;
        for (Index t = 0; t < part.prices.size(); ++t)
        {
            part.followers[t].Anchor(m_state.design.precoders[b],
                                     part.filtered,
                                     part.target,
                                     std::max(part.prices[t], least),
                                     part.curvatures,
                                     x);
        }
    }
}

double
Joint::Gap() const
{
    double gap = 0;
    for (const auto& part : m_bands)
    {
        for (const auto& follower : part.followers)
        {
            gap = std::max(gap, follower.load.Gap());
        }
    }
    return gap + m_worst.Gap();
}

double
Joint::Demand(size_t band, const Receiver& receiver) const
{
    const Range antennas = m_state.network.bands[band].senders[receiver.sender].antennas;
    Matrix beams(antennas.size, receiver.rows.size);
    AdjointMultiply(beams,
                    BlockOf(m_state.propagations[band].Channel(), receiver.rows, antennas),
                    m_state.receptions[band].Whitener(receiver));
    Matrix steered = beams;
    m_bands[band].followers[receiver.sender].DivideByCost(steered);
    return m_weights[receiver.link] * steered.cwiseProduct(beams.conjugate()).sum().real();
}

void
Joint::Tighten()
{
    m_worst.Tighten();
    for (auto& part : m_bands)
    {
        for (auto& follower : part.followers)
        {
            follower.load.Tighten();
        }
    }
}

double
Joint::Value(Eigen::VectorXd& x)
{
    m_angles.Apply(x, m_state.design.theta);
    m_state.Propagate();
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        BandPart& part = m_bands[b];
        AdjointMultiply(part.filtered, part.filter, m_state.propagations[b].Channel());
        for (auto& follower : part.followers)
        {
            follower.Apply(x, part.filtered, m_state.design.precoders[b]);
        }
    }
    m_state.Receive();
    return Merit();
}

void
Joint::Gradient(Eigen::VectorXd& gradient)
{
    m_byTheta.setZero(m_state.network.elements);
    for (size_t b = 0; b < m_bands.size(); ++b)
    {
        const auto& senders = m_state.network.bands[b].senders;
        BandPart& part = m_bands[b];
        m_state.receptions[b].Slope(m_weights, part.slope);
        for (size_t t = 0; t < senders.size(); ++t)
        {
            const Sender& sender = senders[t];
            const auto slope = ColumnsOf(part.slope, sender.streams);
            AdjointMultiply(BlockOf(part.byPrecoder, sender),
                            ColumnsOf(m_state.propagations[b].Channel(), sender.antennas),
                            slope);
            MultiplyAdjoint(ColumnsOf(part.byChannel, sender.antennas),
                            slope,
                            BlockOf(m_state.design.precoders[b], sender));
            part.followers[t].Pull(part.byPrecoder, gradient, part.byFiltered);
        }
        Multiply(part.byChannel, part.filter, part.byFiltered, Store::ADD);
        m_state.propagations[b].AddGradient(part.byChannel, m_byTheta);
    }
    m_angles.Pull(m_byTheta, gradient);
}

void
Joint::Precondition(Eigen::VectorXd& vector)
{
    m_angles.Precondition(vector);
    for (auto& part : m_bands)
    {
        for (auto& follower : part.followers)
        {
            follower.Precondition(vector);
        }
    }
}

} // namespace ns3::bmm
