// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-power-terms.h"

#include "../../system/bmm-power-control.h"
#include "bmm-tuning.h"

namespace ns3::bmm
{
namespace
{

class TargetPenalty : public SmoothUtility
{
  public:
    explicit TargetPenalty(const State& state)
        : SmoothUtility(state.problem.utility, state.problem.weights),
          m_state(state),
          m_aim(*state.problem.cost->target * (1 + tuning::penalties::TARGET_MARGIN))
    {
    }

    double Value(const Eigen::VectorXd& values, Eigen::VectorXd& derivatives) override
    {
        if (std::exchange(m_isNew, false))
        {
            const double watts = m_state.problem.CountWatts(m_state.design);
            m_targets.Reset(PriceTargets(m_state) * (m_aim / watts),
                            tuning::penalties::TARGET_SHARPNESS);
        }
        derivatives = values.cwiseMax(TINY);
        for (Index k = 0; k < values.size(); ++k)
        {
            m_targets.terms[k] = std::log(m_aim / derivatives[k]);
        }
        const double penalty = m_targets.Compute();
        derivatives = m_targets.slopes.cwiseQuotient(derivatives);
        return -penalty;
    }

    double Curvature(double value, double derivative) const override
    {
        return 2 * std::max(Share(value, derivative), TINY) * (1 + m_targets.sharpness);
    }

    double Gap() const override
    {
        return m_targets.Gap();
    }

    void Tighten() override
    {
        m_targets.Tighten();
    }

    void Reset() override
    {
        m_isNew = true;
    }

  private:
    const State& m_state;
    double m_aim;
    bool m_isNew{true}; ///< whether the multipliers are yet to be taken from the state
    Multipliers m_targets;
};

} // namespace

PowerTerms::PowerTerms(State& state)
    : m_state(state)
{
}

void
PowerTerms::Reset(double elasticity)
{
    using namespace tuning::penalties;
    const auto count = static_cast<Index>(m_state.problem.budgets.size());
    budgets.Reset(Eigen::VectorXd::Constant(count, BUDGET_SHARE * elasticity / double(count)),
                  BUDGET_SHARPNESS);
}

double
PowerTerms::Value()
{
    m_loads = &m_state.amplifiers.Measure(m_state.design);
    for (Index b = 0; b < budgets.terms.size(); ++b)
    {
        budgets.terms[b] = std::log((*m_loads)[b].total + TINY);
    }
    double value = -budgets.Compute();
    if (const auto& cost = m_state.problem.cost)
    {
        const double watts = cost->Of(m_state.problem.CountWatts(m_state.design)) + TINY_SQUARE;
        m_pricePerWatt = cost->perWatt / watts;
        value -= std::log(watts);
    }
    return value;
}

double
PowerTerms::GetPrice(const NormalizedTransmitter& transmitter) const
{
    return m_pricePerWatt * transmitter.amplitude * transmitter.amplitude;
}

void
PowerTerms::AddGradient(size_t resource, Matrix& byPrecoder)
{
    const auto& transmitters = m_state.problem.resources[resource].transmitters;
    for (const auto& transmitter : transmitters)
    {
        BlockOf(byPrecoder, transmitter) -=
            BlockOf(m_state.design.precoders[resource], transmitter) * GetPrice(transmitter);
    }
    for (Index b = 0; b < budgets.terms.size(); ++b)
    {
        const AmplifierLoads::Load& load = (*m_loads)[b];
        const auto& feeds = m_state.problem.budgets[b].feeds;
        for (size_t f = 0; f < feeds.size(); ++f)
        {
            if (feeds[f].resource != resource)
            {
                continue;
            }
            m_scales = load.gains * (budgets.slopes[b] / (load.total + TINY));
            for (const auto& transmitter : transmitters)
            {
                BestKernels().contract(BlockOf(byPrecoder, transmitter),
                                       ColumnsOf(feeds[f].incident, transmitter.antennas),
                                       m_scales.data(),
                                       ColumnsOf(load.signals[f], transmitter.streams),
                                       Store::SUBTRACT);
            }
        }
    }
}

void
PowerTerms::AddGradient(Vector& byTheta, Eigen::VectorXd& prices) const
{
    for (Index b = 0; b < budgets.terms.size(); ++b)
    {
        const AmplifierLoads::Load& load = (*m_loads)[b];
        const auto [first, size] = m_state.problem.budgets[b].coefficients;
        const double scale = budgets.slopes[b] / (load.total + TINY);
        for (Index n = 0; n < size; ++n)
        {
            const double price = scale * load.inflows[n];
            prices[first + n] += price;
            byTheta[first + n] -= price * m_state.design.theta[first + n];
        }
    }
}

std::unique_ptr<SmoothUtility>
MakeTargetPenalty(const State& state)
{
    return std::make_unique<TargetPenalty>(state);
}

} // namespace ns3::bmm
