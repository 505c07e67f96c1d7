// SPDX-License-Identifier: GPL-2.0-only

// The parts of NormalizedProblem for surfaces that have a DiagonalForm or amplifiers.

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

Resource
NormalizedProblem::ConvertHops(size_t index) const
{
    const Resource& given = original.resources[index];
    const auto incident = [&](Index s, const Matrix& hop) {
        return surfaces[s].form ? surfaces[s].form->ConvertIncident(index, hop) : hop;
    };
    const auto outgoing = [&](Index s, const Matrix& hop) {
        return surfaces[s].form
                   ? Matrix(surfaces[s].form->ConvertOutgoing(index, hop.transpose()).transpose())
                   : hop;
    };
    Resource hops;
    hops.toSurfaces.resize(m_rows, given.direct.cols());
    hops.fromSurfaces.resize(given.direct.rows(), m_rows);
    const std::vector<Range> ranges = ElementRanges(original.surfaces);
    for (Index s = 0; s < Index(surfaces.size()); ++s)
    {
        RowsOf(hops.toSurfaces, surfaces[s].rows) =
            incident(s, RowsOf(given.toSurfaces, ranges[s]));
        ColumnsOf(hops.fromSurfaces, surfaces[s].rows) =
            outgoing(s, ColumnsOf(given.fromSurfaces, ranges[s]));
    }
    for (const auto& [from, to, gain] : given.between)
    {
        hops.between.push_back({from, to, incident(to, outgoing(from, gain))});
    }
    return hops;
}

Matrix
NormalizedProblem::GetDirectHop(size_t index) const
{
    const Resource& given = original.resources[index];
    if (!m_held)
    {
        return given.direct;
    }
    Matrix channel = Channel(original, Index(index), *m_held);
    const std::vector<Range> rows = ReceiverRows(given.links);
    for (size_t k = 0; k < rows.size() && !m_active.empty(); ++k)
    {
        if (!given.links[k].sharesAntennas)
        {
            Matrix covariance =
                AmplifiedNoise(m_active, given, *m_held, rows[k]) / given.links[k].noise;
            covariance.diagonal().array() += 1;
            Matrix whitener(rows[k].size, rows[k].size);
            InverseFactor(whitener, covariance, 1);
            const Matrix heard = RowsOf(channel, rows[k]);
            AdjointMultiply(RowsOf(channel, rows[k]), whitener, heard);
        }
    }
    return channel;
}

void
NormalizedProblem::WireSurfaces(NormalizedResource& resource) const
{
    bool inOrder = elements == m_rows;
    for (size_t s = 0; s < surfaces.size() && !m_converted.empty(); ++s)
    {
        const NormalizedSurface& surface = surfaces[s];
        for (Index row = 0; row < surface.rows.size; ++row)
        {
            const Index own =
                surface.form ? surface.form->FindCoefficient(resource.origin, row) : row;
            inOrder = inOrder && own == row;
            resource.coefficients.push_back(surface.elements.first + own);
        }
    }
    if (inOrder)
    {
        resource.coefficients.clear();
    }
    for (size_t i = 0; i < m_active.size() && !m_held; ++i)
    {
        const NormalizedSurface& surface = surfaces[m_active[i].surface];
        const Amplifier& amplifier = m_active[i].amplifier;
        resource.amplifiers.push_back({{surface.rows.first, amplifier.elements},
                                       surface.elements.first,
                                       m_active[i].GetNoise(original.resources[resource.origin])});
    }
}

void
NormalizedProblem::AddBudgets(const ActiveElements& active)
{
    const double power = active.amplifier.power;
    AmplifierBudget unfed{{}, {}, Eigen::VectorXd::Zero(active.rows.size)};
    if (m_held)
    {
        unfed.heldGains = RowsOf(*m_held, active.coefficients).cwiseAbs2();
    }
    else
    {
        unfed.coefficients = {surfaces[active.surface].elements.first, active.rows.size};
    }
    std::map<Index, AmplifierBudget> byTurn;
    for (const Resource& given : original.resources)
    {
        byTurn.emplace(given.turn, unfed).first->second.idle += active.GetIdleInflow(given) / power;
    }
    for (size_t r = 0; r < resources.size(); ++r)
    {
        const Resource& given = original.resources[resources[r].origin];
        AmplifierBudget& budget = byTurn.at(given.turn);
        Matrix incident(active.rows.size, resources[r].direct.cols());
        for (const auto& transmitter : resources[r].transmitters)
        {
            ColumnsOf(incident, transmitter.antennas) =
                BlockOf(given.toSurfaces,
                        active.rows,
                        {transmitter.origin, transmitter.antennas.size}) *
                (transmitter.amplitude / std::sqrt(power));
            budget.hasFixedPower = budget.hasFixedPower || transmitter.fixedPower;
        }
        budget.feeds.push_back({r, std::move(incident)});
    }
    for (auto& [turn, budget] : byTurn)
    {
        // Under held gains only the precoders can keep the budget, if anything can.
        if (!m_held || (!budget.hasFixedPower && !budget.heldGains.isZero(0) &&
                        budget.heldGains.dot(budget.idle) < 1))
        {
            budgets.push_back(std::move(budget));
        }
    }
}

} // namespace ns3::bmm
