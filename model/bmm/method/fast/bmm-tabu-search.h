// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TABU_SEARCH_H
#define BMM_TABU_SEARCH_H

#include "../../numeric/bmm-random.h"
#include "../../system/bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * A search among the discrete values themselves, for pairs with one antenna at each end. Only the
 * phases can keep such pairs apart, and coarse ones make a deep null by a lucky combination that
 * rounding does not find. Each step makes the best change of one element, even at a loss, and that
 * element then rests for some steps. Transmitters are on or off, and the sets that are on grow by
 * one link at a time.
 */
class TabuSearch
{
  public:
    /// Whether the problem is a sum rate of such pairs, and all its elements have discrete values.
    static bool Suits(const NormalizedProblem& problem);

    TabuSearch(const NormalizedProblem& problem, uint64_t seed);

    /// The best designs for a few sets of links, from the allowed coefficients `theta`.
    std::vector<Design> Solve(const Vector& theta);

  private:
    struct Candidate
    {
        std::vector<Index> links; ///< those that are on, in ascending order
        Vector theta;
        double value{0};
    };

    /// Gives an element another value.
    struct Move
    {
        Index element;
        Complex value;
    };

    /// Leaves the candidate at the best phases that it passes while it rates this many moves.
    void Improve(Candidate& candidate, Index ratings);
    /// Renews what a move would add to the channel between the `links`.
    void Tabulate(Index move, const std::vector<Index>& links, const Vector& theta);
    /// Rates all moves from this channel between the `links`.
    void RateMoves(const std::vector<Index>& links, const Matrix& channel);

    const NormalizedProblem& m_problem;
    const NormalizedResource& m_resource;
    Random m_random;
    std::vector<Move> m_moves;       ///< element after element, to all values but the present one
    std::vector<Index> m_firstMoves; ///< of each element, and then their number
    Eigen::ArrayXXf m_changes; ///< for each move, the real and imaginary parts of each entry's
    Eigen::ArrayXf m_ratings;
    Eigen::ArrayXf m_disturbance;
};

} // namespace ns3::bmm

#endif // BMM_TABU_SEARCH_H
