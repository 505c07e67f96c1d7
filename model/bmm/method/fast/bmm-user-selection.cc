// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-user-selection.h"

#include "../bmm-zero-forcing.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{

using namespace tuning::selection;

UserSelection::UserSelection(State& state, uint64_t seed)
    : m_state(state),
      m_random(~seed),
      m_tried(state.values.size())
{
}

bool
UserSelection::IsSumOfSinrs() const
{
    const Utility& utility = m_state.problem.utility;
    return utility.GetForm() == Utility::Form::WEIGHTED_SUM && utility.UsesSinr();
}

void
UserSelection::SetIncumbent()
{
    m_weightedValues = m_state.problem.weights.cwiseProduct(m_state.values);
}

void
UserSelection::EstimateValuesAlone()
{
    if (m_valuesAlone.size() > 0)
    {
        return;
    }
    const NormalizedProblem& problem = m_state.problem;
    m_valuesAlone = problem.weights;
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const NormalizedResource& resource = problem.resources[r];
        const Matrix& arriving = m_state.channels[r].Forward();
        for (const auto& link : resource.links)
        {
            const Range antennas = resource.transmitters[link.transmitter].antennas;
            double amplitude = BlockOf(resource.direct, link.rows, antennas).norm();
            for (const auto& surface : problem.surfaces)
            {
                amplitude += BlockOf(resource.outgoing, surface.rows, link.array).norm() *
                             BlockOf(arriving, surface.rows, antennas).norm() * BEAM_SHARE /
                             std::pow(antennas.size, 0.25);
            }
            const double snr = amplitude * amplitude;
            m_powerFloor = std::min(m_powerFloor, FLOOR_SNR / snr);
            m_valuesAlone[link.index] *= problem.utility.UsesSinr() ? snr : std::log1p(snr);
        }
    }
    // One transmitter's best sum of SINRs serves one link, so no other has to return. Their floors
    // would only make the search ill-conditioned at a high SNR.
    if (IsSumOfSinrs() && problem.resources.size() == 1 &&
        problem.resources[0].transmitters.size() == 1)
    {
        m_powerFloor = 0;
    }
}

int
UserSelection::CountTrials() const
{
    const NormalizedProblem& problem = m_state.problem;
    // Under nulls, a sum of SINRs is linear in the powers, so its best serves few links. At a high
    // SNR no local search finds out which.
    if (IsSumOfSinrs() && m_weightedValues.size() > 1)
    {
        return MANY_TRIALS;
    }
    if ((m_weightedValues.array() >= UNSERVED * m_weightedValues.mean()).count() > MOST_LINKS)
    {
        return 0;
    }
    // Local optima abound where nulls cannot spare every stream, or surfaces feed each other. One
    // transmitter that has to serve every link has no choice to make.
    const bool mayDrop = !problem.utility.NeedsEveryLink();
    for (const auto& resource : problem.resources)
    {
        const bool chooses = resource.transmitters.size() > 1 || mayDrop;
        for (const auto& transmitter : resource.transmitters)
        {
            if (!resource.hops.empty() || (chooses && resource.streams > transmitter.antennas.size))
            {
                return MANY_TRIALS;
            }
        }
    }
    return mayDrop && m_weightedValues.minCoeff() < WEAK * m_weightedValues.mean() ? FEW_TRIALS : 0;
}

bool
UserSelection::IsPlausible()
{
    for (const auto& resource : m_state.problem.resources)
    {
        for (const auto& link : resource.links)
        {
            if (IsServed(m_weightedValues, link.index))
            {
                continue;
            }
            EstimateValuesAlone();
            for (const auto& other : resource.links)
            {
                if (IsServed(m_weightedValues, other.index) &&
                    m_valuesAlone[link.index] >
                        tuning::warm::UNSERVED_MARGIN * m_valuesAlone[other.index])
                {
                    return false;
                }
            }
        }
    }
    return true;
}

Eigen::VectorXd
UserSelection::ServeAll() const
{
    return m_state.problem.weights.cwiseMax(POWER_FLOOR);
}

Eigen::VectorXd
UserSelection::Draw()
{
    const NormalizedProblem& problem = m_state.problem;
    Eigen::VectorXd shares = problem.weights;
    if (problem.utility.NeedsEveryLink())
    {
        return shares;
    }
    EstimateValuesAlone();
    const double contrast = MOST_CONTRAST * m_random.Uniform();
    for (Index k = 0; k < shares.size(); ++k)
    {
        shares[k] *= std::pow(m_random.Uniform(), contrast);
    }
    shares = (shares / shares.maxCoeff()).cwiseMax(m_powerFloor);
    if (++m_draws % 2 == 1)
    {
        for (const auto& resource : problem.resources)
        {
            DrawSubset(resource, shares);
        }
    }
    return shares;
}

void
UserSelection::DrawSubset(const NormalizedResource& resource, Eigen::VectorXd& shares)
{
    std::vector<std::pair<double, const NormalizedLink*>> ranking;
    for (const auto& link : resource.links)
    {
        ranking.emplace_back(-m_valuesAlone[link.index] * (LEAST_RANK_FACTOR + m_random.Uniform()),
                             &link);
    }
    std::sort(ranking.begin(), ranking.end());
    const Index spare = m_random.Uniform() < SPARE_ANTENNA ? 1 : 0;
    // A sum of SINRs gains nothing from sharing one transmitter's power.
    const bool single = IsSumOfSinrs() && resource.transmitters.size() == 1;
    Index streams = 0;
    for (const auto& [rank, link] : ranking)
    {
        const Index room =
            single ? 1 : resource.transmitters[link->transmitter].antennas.size - spare;
        const bool fits = streams == 0 || streams < room;
        shares[link->index] =
            std::max(fits ? m_state.problem.weights[link->index] : 0, m_powerFloor);
        streams += fits ? link->streams.size : 0;
    }
}

std::optional<Eigen::VectorXd>
UserSelection::Exchange()
{
    Eigen::VectorXd shares = ServeAll();
    const NormalizedResource* itsResource = nullptr;
    Index entering = 0;
    for (const auto& resource : m_state.problem.resources)
    {
        for (const auto& link : resource.links)
        {
            const Index k = link.index;
            if (!IsServed(m_weightedValues, k))
            {
                EstimateValuesAlone();
                shares[k] = m_powerFloor;
                if (!m_tried[k] && (!itsResource || m_valuesAlone[k] > m_valuesAlone[entering]))
                {
                    itsResource = &resource;
                    entering = k;
                }
            }
        }
    }
    if (!itsResource)
    {
        return std::nullopt;
    }
    m_tried[entering] = true;
    shares[entering] = 1;
    // Zero-forcing tells cheaply which link is best left out for it.
    std::optional<Index> leaving;
    double best = -1;
    for (const auto& link : itsResource->links)
    {
        if (IsServed(m_weightedValues, link.index))
        {
            const double share = std::exchange(shares[link.index], m_powerFloor);
            ZeroForce(m_state, shares);
            if (m_state.UpdateLinks() > best)
            {
                best = m_state.objective;
                leaving = link.index;
            }
            shares[link.index] = share;
        }
    }
    if (leaving)
    {
        shares[*leaving] *= EXCHANGED_FLOORS * m_powerFloor;
    }
    return shares;
}

} // namespace ns3::bmm
