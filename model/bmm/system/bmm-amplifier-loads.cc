// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-amplifier-loads.h"

namespace ns3::bmm
{

AmplifierLoads::AmplifierLoads(const NormalizedProblem& problem)
    : m_problem(problem),
      m_loads(problem.budgets.size())
{
}

void
AmplifierLoads::Measure(size_t index, const Design& design)
{
    const AmplifierBudget& budget = m_problem.budgets[index];
    Load& load = m_loads[index];
    if (budget.coefficients.size > 0)
    {
        load.gains = RowsOf(design.theta, budget.coefficients).cwiseAbs2();
    }
    else
    {
        load.gains = budget.heldGains;
    }
    load.inflows = budget.idle;
    load.signals.resize(budget.feeds.size());
    for (size_t f = 0; f < budget.feeds.size(); ++f)
    {
        const auto& [resource, incident] = budget.feeds[f];
        Matrix& signals = load.signals[f];
        signals.resize(incident.rows(), design.precoders[resource].cols());
        Multiply(signals, incident, design.precoders[resource]);
        for (Index stream = 0; stream < signals.cols(); ++stream)
        {
            load.inflows += signals.col(stream).cwiseAbs2();
        }
    }
    load.total = load.gains.dot(load.inflows);
}

const std::vector<AmplifierLoads::Load>&
AmplifierLoads::Measure(const Design& design)
{
    for (size_t b = 0; b < m_loads.size(); ++b)
    {
        Measure(b, design);
    }
    return m_loads;
}

bool
AmplifierLoads::ScaleToBudgets(Design& design, bool byGains)
{
    bool changed = false;
    for (size_t b = 0; b < m_loads.size(); ++b)
    {
        Measure(b, design);
        const AmplifierBudget& budget = m_problem.budgets[b];
        const double total = m_loads[b].total;
        if (!(total > 1))
        {
            continue;
        }
        // Where the idle inflow takes half of the budget, the SINR is too low for nulls to matter.
        const double idle = m_loads[b].gains.dot(budget.idle);
        if (budget.coefficients.size > 0 && (byGains || budget.hasFixedPower || 2 * idle > 1))
        {
            RowsOf(design.theta, budget.coefficients) *= 1 / std::sqrt(total);
            changed = true;
            continue;
        }
        for (const AmplifierBudget::Feed& feed : budget.feeds)
        {
            design.precoders[feed.resource] *= std::sqrt((1 - idle) / (total - idle));
        }
    }
    return changed;
}

} // namespace ns3::bmm
