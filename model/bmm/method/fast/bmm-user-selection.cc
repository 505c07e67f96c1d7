// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-user-selection.h"

#include "../bmm-zero-forcing.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace ns3::bmm
{

using namespace tuning::selection;

namespace
{

/// Whether all links of the resource go to one array.
bool
IsOneUplink(const NormalizedResource& resource)
{
    return resource.SharesAntennas() && resource.outgoing.cols() == resource.links[0].array.size;
}

/// Whether the resource is one uplink with cancellation, in which no link is decoded before one of
/// less weight. The weighted sum rate is then concave in the users' covariances.
bool
CancelsInOrder(const NormalizedProblem& problem, const NormalizedResource& resource)
{
    const auto& links = resource.links;
    const auto followsHeavier = [&](const NormalizedLink& link) {
        return std::any_of(links.begin(), links.end(), [&](const NormalizedLink& other) {
            return other.cancelled.size() < link.cancelled.size() &&
                   problem.weights[other.index] > problem.weights[link.index];
        });
    };
    return IsOneUplink(resource) && !problem.utility.UsesSinr() &&
           problem.original.resources[resource.origin].cancellation &&
           std::none_of(links.begin(), links.end(), followsHeavier);
}

/// How many streams the link's beams or filters can keep apart.
Index
RoomOf(const NormalizedResource& resource, const NormalizedLink& link)
{
    const Index senders = resource.transmitters[link.transmitter].antennas.size;
    return resource.SharesAntennas() ? std::max(senders, link.array.size) : senders;
}

} // namespace

bool
IsCrowded(const NormalizedProblem& problem)
{
    for (const auto& resource : problem.resources)
    {
        // One array that has to serve every link has no choice to make.
        const bool alone = resource.transmitters.size() == 1 || IsOneUplink(resource);
        const auto lacksRoom = [&](const NormalizedLink& link) {
            return resource.streams > RoomOf(resource, link) &&
                   !(alone && problem.NeedsLink(link.index));
        };
        if (std::any_of(resource.links.begin(), resource.links.end(), lacksRoom) &&
            !CancelsInOrder(problem, resource))
        {
            return true;
        }
    }
    return false;
}

Eigen::VectorXd
EstimateReflectedAmplitudes(const State& state)
{
    const auto normOf = [](const Matrix& hop, Range rows, Range columns) {
        double sum = 0;
        for (Index c = columns.first; c < columns.first + columns.size; ++c)
        {
            sum += SumOfSquares(&hop(rows.first, c), rows.size);
        }
        return std::sqrt(sum);
    };
    Eigen::VectorXd amplitudes = Eigen::VectorXd::Zero(state.values.size());
    for (size_t r = 0; r < state.channels.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        for (const auto& surface : state.problem.surfaces)
        {
            double gain = surface.form ? 1 / surface.form->GetGrowthOfNorms() : 1;
            if (surface.model->GetAmplifier())
            {
                gain = RowsOf(state.design.theta, surface.elements).norm() /
                       std::sqrt(double(surface.elements.size));
            }
            for (const auto& transmitter : resource.transmitters)
            {
                const double arriving =
                    gain * normOf(state.channels[r].Forward(), surface.rows, transmitter.antennas) *
                    BEAM_SHARE / std::pow(transmitter.antennas.size, 0.25);
                for (Index k = 0; k < transmitter.links.size; ++k)
                {
                    const NormalizedLink& link = resource.links[transmitter.links.first + k];
                    amplitudes[link.index] +=
                        arriving * normOf(resource.outgoing, surface.rows, link.array);
                }
            }
        }
    }
    return amplitudes;
}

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
    const Eigen::VectorXd reflected = EstimateReflectedAmplitudes(m_state);
    for (const NormalizedResource& resource : problem.resources)
    {
        for (const auto& link : resource.links)
        {
            const Range antennas = resource.transmitters[link.transmitter].antennas;
            const double amplitude =
                BlockOf(resource.direct, link.rows, antennas).norm() + reflected[link.index];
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
    const bool crowded = IsCrowded(problem);
    if ((m_weightedValues.array() >= UNSERVED * m_weightedValues.mean()).count() > MOST_LINKS)
    {
        // Users with many subbands gain much from taking different ones, as a first Draw() has
        // them.
        return crowded && !problem.users.AreSingle() ? 1 : 0;
    }
    // Local optima abound where nulls cannot spare every stream, or surfaces feed each other.
    const auto& resources = problem.resources;
    const auto hasHops = [](const NormalizedResource& resource) { return !resource.hops.empty(); };
    if (crowded || std::any_of(resources.begin(), resources.end(), hasHops))
    {
        return MANY_TRIALS;
    }
    for (const auto& resource : resources)
    {
        for (const auto& link : resource.links)
        {
            if (m_weightedValues[link.index] < WEAK * m_weightedValues.mean() &&
                !problem.NeedsLink(link.index) && !CancelsInOrder(problem, resource))
            {
                return FEW_TRIALS;
            }
        }
    }
    return 0;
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
    if (problem.utility.NeedsEveryLink() && problem.users.AreSingle())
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
        std::vector<int> chosen(problem.users.weights.size());
        for (const auto& resource : problem.resources)
        {
            DrawSubset(resource, shares, chosen);
        }
    }
    for (Index k = 0; k < shares.size(); ++k)
    {
        shares[k] = problem.NeedsLink(k) ? problem.weights[k] : shares[k];
    }
    return shares;
}

void
UserSelection::DrawSubset(const NormalizedResource& resource,
                          Eigen::VectorXd& shares,
                          std::vector<int>& chosen)
{
    const Users& users = m_state.problem.users;
    // The users that have had the fewest links so far come first. Where they have several, the
    // first draw may be the only one, so it leaves nothing to chance.
    const bool isSure = !users.AreSingle() && m_draws == 1;
    std::vector<std::tuple<int, double, const NormalizedLink*>> ranking;
    for (const auto& link : resource.links)
    {
        const double luck = isSure ? 1 : LEAST_RANK_FACTOR + m_random.Uniform();
        ranking.emplace_back(chosen[users.Of(link.index)],
                             -m_valuesAlone[link.index] * luck,
                             &link);
    }
    std::sort(ranking.begin(), ranking.end());
    const Index spare = !isSure && m_random.Uniform() < SPARE_ANTENNA ? 1 : 0;
    // A sum of SINRs gains nothing from sharing one transmitter's power.
    const bool single = IsSumOfSinrs() && resource.transmitters.size() == 1;
    Index streams = 0;
    for (const auto& [count, rank, link] : ranking)
    {
        const Index room = single ? 1 : RoomOf(resource, *link) - spare;
        const bool fits = streams == 0 || streams < room;
        shares[link->index] =
            std::max(fits ? m_state.problem.weights[link->index] : 0, m_powerFloor);
        streams += fits ? link->streams.size : 0;
        chosen[users.Of(link->index)] += fits;
    }
}

std::optional<Eigen::VectorXd>
UserSelection::Exchange()
{
    if (!m_state.problem.users.AreSingle())
    {
        return std::nullopt; // one link more or less changes little of a user's total
    }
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
