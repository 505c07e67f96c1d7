// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-tabu-search.h"

#include "../bmm-methods.h"
#include "bmm-tuning.h"

#include <algorithm>
#include <set>

namespace ns3::bmm
{

bool
TabuSearch::Suits(const NormalizedProblem& problem)
{
    const NormalizedResource& resource = problem.resources[0];
    const auto links = static_cast<Index>(resource.links.size());
    const auto isCoarse = [](const NormalizedSurface& surface) {
        const size_t values = surface.model->GetDiscreteValues().size();
        return values > 1 && values <= tuning::tabu::MOST_VALUES;
    };
    return problem.resources.size() == 1 && !problem.utility.UsesSinr() &&
           problem.utility.GetForm() == Utility::Form::WEIGHTED_SUM &&
           static_cast<Index>(resource.transmitters.size()) == links &&
           resource.direct.size() == links * links && resource.hops.empty() &&
           resource.coefficients.empty() && !resource.SharesAntennas() &&
           !HasFixedPower(problem.original) && problem.elements > 0 &&
           std::all_of(problem.surfaces.begin(), problem.surfaces.end(), isCoarse);
}

TabuSearch::TabuSearch(const NormalizedProblem& problem, uint64_t seed)
    : m_problem(problem),
      m_resource(problem.resources[0]),
      m_random(seed)
{
}

void
TabuSearch::Tabulate(Index move, const std::vector<Index>& links, const Vector& theta)
{
    const auto [n, value] = m_moves[move];
    Index column = 0;
    for (const Index k : links)
    {
        const Complex outgoing = std::conj(m_resource.outgoing(n, k)) * (value - theta[n]);
        for (const Index j : links)
        {
            const Complex change = outgoing * m_resource.incident(n, j);
            m_changes(move, column++) = static_cast<float>(change.real());
            m_changes(move, column++) = static_cast<float>(change.imag());
        }
    }
}

void
TabuSearch::RateMoves(const std::vector<Index>& links, const Matrix& channel)
{
    m_ratings.setZero(m_changes.rows());
    for (Index k = 0; k < channel.rows(); ++k)
    {
        const auto power = [&](Index j) {
            const Index column = 2 * (k * channel.rows() + j);
            return (m_changes.col(column) + static_cast<float>(channel(k, j).real())).square() +
                   (m_changes.col(column + 1) + static_cast<float>(channel(k, j).imag())).square();
        };
        m_disturbance.setOnes(m_changes.rows());
        for (Index j = 0; j < channel.rows(); ++j)
        {
            if (j != k)
            {
                m_disturbance += power(j);
            }
        }
        m_ratings +=
            static_cast<float>(m_problem.weights[links[k]]) * (1 + power(k) / m_disturbance).log();
    }
}

void
TabuSearch::Improve(Candidate& candidate, Index ratings)
{
    using namespace tuning::tabu;
    const std::vector<Index>& links = candidate.links;
    const auto count = static_cast<Index>(links.size());
    Vector theta = candidate.theta;
    m_moves.clear();
    m_firstMoves.assign(1, 0);
    for (const auto& surface : m_problem.surfaces)
    {
        for (Index n = surface.elements.first; n < surface.elements.first + surface.elements.size;
             ++n)
        {
            for (const Complex value : surface.model->GetDiscreteValues())
            {
                if (value != theta[n])
                {
                    m_moves.push_back({n, value});
                }
            }
            m_firstMoves.push_back(static_cast<Index>(m_moves.size()));
        }
    }
    const Index moves = m_firstMoves.back();
    m_changes.resize(moves, 2 * count * count);
    for (Index move = 0; move < moves; ++move)
    {
        Tabulate(move, links, theta);
    }
    Matrix channel(count, count);
    const auto reflect = [&](Index n, Complex coefficient) {
        for (Index k = 0; k < count; ++k)
        {
            const Complex outgoing = std::conj(m_resource.outgoing(n, links[k])) * coefficient;
            for (Index j = 0; j < count; ++j)
            {
                channel(k, j) += outgoing * m_resource.incident(n, links[j]);
            }
        }
    };
    for (Index i = 0; i < channel.size(); ++i)
    {
        channel(i) = m_resource.direct(links[i % count], links[i / count]);
    }
    for (Index n = 0; n < theta.size(); ++n)
    {
        reflect(n, theta[n]);
    }
    std::vector<Index> restsUntil(theta.size());
    const Index longestRest = std::min<Index>(LONGEST_REST, (theta.size() + 1) / 2);
    for (Index step = 0; moves > 0 && step * moves < ratings; ++step)
    {
        RateMoves(links, channel);
        Index best = -1;
        float most = -1;
        for (Index move = 0; move < moves; ++move)
        {
            const float rating = m_ratings[move];
            if (rating > most &&
                (restsUntil[m_moves[move].element] <= step || rating > candidate.value))
            {
                best = move;
                most = rating;
            }
        }
        if (best < 0)
        {
            continue;
        }
        const Index n = m_moves[best].element;
        reflect(n, m_moves[best].value - theta[n]);
        std::swap(theta[n], m_moves[best].value);
        for (Index move = m_firstMoves[n]; move < m_firstMoves[n + 1]; ++move)
        {
            Tabulate(move, links, theta);
        }
        restsUntil[n] = step + 2 + static_cast<Index>(m_random.Next() % longestRest);
        if (most > candidate.value)
        {
            candidate.value = most;
            candidate.theta = theta;
        }
    }
}

std::vector<Design>
TabuSearch::Solve(const Vector& theta)
{
    using namespace tuning::tabu;
    const auto keepBest = [](std::vector<Candidate>& candidates, size_t count) {
        std::stable_sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
            return a.value > b.value;
        });
        candidates.resize(std::min(candidates.size(), count));
    };
    std::vector<Candidate> finalists;
    for (std::vector<Candidate> parents{{{}, theta}}; !parents.empty();)
    {
        std::vector<Candidate> children;
        std::set<std::vector<Index>> seen;
        for (const Candidate& parent : parents)
        {
            for (Index k = 0; k < m_resource.direct.rows(); ++k)
            {
                Candidate child{parent.links, parent.theta};
                const auto place = std::lower_bound(child.links.begin(), child.links.end(), k);
                if (place != child.links.end() && *place == k)
                {
                    continue;
                }
                child.links.insert(place, k);
                if (seen.insert(child.links).second)
                {
                    Improve(child, TRIAL_RATINGS);
                    children.push_back(std::move(child));
                }
            }
        }
        keepBest(children, PARENTS);
        finalists.insert(finalists.end(), children.begin(), children.end());
        keepBest(finalists, FINALISTS);
        if (!children.empty() && children[0].value < WORTH_GROWING * finalists[0].value)
        {
            break;
        }
        parents = std::move(children);
    }
    std::vector<Design> designs;
    for (Candidate& finalist : finalists)
    {
        Improve(finalist, FINAL_RATINGS);
        Design& design = designs.emplace_back(m_problem.MakeEmptyDesign());
        design.theta = finalist.theta;
        for (const Index k : finalist.links)
        {
            design.precoders[0](k, k) = 1;
        }
    }
    return designs;
}

} // namespace ns3::bmm
