// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-joint-objective.h"

#include "bmm-tuning.h"

namespace ns3::bmm
{

namespace
{

/// The derivative of the links' weighted values by the logarithm of a common factor on all powers.
double
MeasureElasticity(const State& state, const Eigen::VectorXd& weights)
{
    double sum = 0;
    for (size_t r = 0; r < state.minorizers.size(); ++r)
    {
        for (const auto& link : state.problem.resources[r].links)
        {
            sum += weights[link.index] * state.minorizers[r].Filter(link).squaredNorm();
        }
    }
    return sum;
}

} // namespace

JointObjective::JointObjective(State& state, SurfaceVariables& surfaces)
    : m_state(state),
      m_surfaces(surfaces),
      m_size(surfaces.Size()),
      m_resources(state.problem.resources.size()),
      m_weights(state.values.size()),
      m_utility(state.problem.users.MakeSmooth(state.problem.utility))
{
    const NormalizedProblem& problem = state.problem;
    if (PowerTerms::Exist(problem))
    {
        m_powerTerms.emplace(state);
        m_keepsLimits = problem.budgets.empty();
    }
    if (problem.HasTarget())
    {
        m_utility = MakeTargetPenalty(state);
        m_keepsLimits = false;
    }
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        ResourcePart& part = m_resources[r];
        part.precoders.reserve(resource.transmitters.size());
        for (const auto& transmitter : resource.transmitters)
        {
            m_size = part.precoders
                         .emplace_back(transmitter,
                                       m_size,
                                       transmitter.fixedPower ||
                                           (resource.transmitters.size() == 1 && !m_powerTerms))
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
    m_isNew = true;
    m_utility->Reset();
    for (auto& part : m_resources)
    {
        for (auto& precoder : part.precoders)
        {
            precoder.load.Reset();
        }
    }
}

void
JointObjective::Anchor(Eigen::VectorXd& x)
{
    m_untilRenewal = 0;
    m_utility->Value(m_state.values, m_weights);
    if (m_powerTerms)
    {
        if (std::exchange(m_isNew, false))
        {
            m_powerTerms->Reset(MeasureElasticity(m_state, m_weights));
        }
        m_powerTerms->Value();
    }
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const NormalizedResource& resource = m_state.problem.resources[r];
        const LinkMinorizer& minorizer = m_state.minorizers[r];
        ResourcePart& part = m_resources[r];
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
            // With a noise and a power of 1, the multiplier of the power at a fixed point of BMM is
            // the filters' squared norm.
            part.prices[link.transmitter] += filter.squaredNorm();

            RowsOf(part.curvatures, link.streams)
                .setConstant(m_utility->Curvature(m_state.values[link.index], weight));
        }
        AdjointMultiply(part.filtered, part.filter, m_state.channels[r].Channel());
        const double least = tuning::search::LEAST_PRICE * part.prices.mean() + TINY;
        for (Index t = 0; t < part.prices.size(); ++t)
        {
            const double cost = m_powerTerms ? m_powerTerms->GetPrice(resource.transmitters[t]) : 0;
            part.precoders[t].Anchor(m_state.design.precoders[r],
                                     part.filtered,
                                     part.target,
                                     std::max({part.prices[t], least, cost}),
                                     part.curvatures,
                                     x);
            if (m_holdsPowers)
            {
                part.precoders[t].HoldPower();
            }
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
    return gap + m_utility->Gap() + (m_powerTerms ? m_powerTerms->budgets.Gap() : 0);
}

double
JointObjective::GainOverCost(size_t resource, const NormalizedLink& link) const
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
    m_utility->Tighten();
    if (m_powerTerms)
    {
        m_powerTerms->budgets.Tighten();
    }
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
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        ResourcePart& part = m_resources[r];
        AdjointMultiply(part.filtered, part.filter, m_state.channels[r].Channel());
        for (auto& precoder : part.precoders)
        {
            precoder.Apply(x, part.filtered, m_state.design.precoders[r]);
        }
    }
    m_state.UpdateLinks();
    return m_utility->Value(m_state.values, m_weights) + (m_powerTerms ? m_powerTerms->Value() : 0);
}

void
JointObjective::Gradient(Eigen::VectorXd& gradient)
{
    m_byTheta.setZero(m_state.problem.elements);
    for (size_t r = 0; r < m_resources.size(); ++r)
    {
        const auto& transmitters = m_state.problem.resources[r].transmitters;
        ResourcePart& part = m_resources[r];
        m_state.minorizers[r].Gradient(m_weights, part.byReceived);
        for (size_t t = 0; t < transmitters.size(); ++t)
        {
            const NormalizedTransmitter& transmitter = transmitters[t];
            const auto byReceived = ColumnsOf(part.byReceived, transmitter.streams);
            AdjointMultiply(BlockOf(part.byPrecoder, transmitter),
                            ColumnsOf(m_state.channels[r].Channel(), transmitter.antennas),
                            byReceived);
            MultiplyAdjoint(ColumnsOf(part.byChannel, transmitter.antennas),
                            byReceived,
                            BlockOf(m_state.design.precoders[r], transmitter));
        }
        if (m_powerTerms)
        {
            m_powerTerms->AddGradient(r, part.byPrecoder);
        }
        for (auto& precoder : part.precoders)
        {
            precoder.PullBack(part.byPrecoder, gradient, part.byFiltered);
        }
        Multiply(part.byChannel, part.filter, part.byFiltered, Store::ADD);
        m_state.channels[r].AddGradient(part.byChannel, m_byTheta, m_surfaces.GetPrices());
    }
    if (Eigen::VectorXd* prices = m_surfaces.GetPrices())
    {
        m_powerTerms->AddGradient(m_byTheta, *prices);
    }
    m_surfaces.PullBack(m_byTheta, gradient);
    if (NullPreconditioner::Suits(m_state.problem, m_surfaces) && --m_untilRenewal <= 0)
    {
        m_nulls.Update(m_state, m_surfaces, m_weights, m_noise);
        m_untilRenewal = m_nulls.Size() > 0 ? 1 + m_nulls.Size() / tuning::nulls::TERMS_PER_STEP
                                            : tuning::search::MOST_STAGE_STEPS;
    }
}

void
JointObjective::Precondition(Eigen::VectorXd& vector)
{
    m_nulls.Size() > 0 ? m_nulls.Apply(vector) : m_surfaces.Precondition(vector);
    for (auto& part : m_resources)
    {
        for (auto& precoder : part.precoders)
        {
            precoder.Precondition(vector);
        }
    }
}

} // namespace ns3::bmm
