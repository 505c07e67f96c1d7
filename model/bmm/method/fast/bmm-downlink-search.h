// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DOWNLINK_SEARCH_H
#define BMM_DOWNLINK_SEARCH_H

#include "../bmm-methods.h"
#include "bmm-subset-rating.h"

#include <set>

namespace ns3::bmm
{

/**
 * User selection and L-BFGS on the DualUplink. It leaves the state at the best design that it finds
 * for a total power and relaxed phases, scaled into the true limits.
 */
class DownlinkSearch
{
  public:
    /// Whether the problem has a DualUplink, and that is the quicker way.
    static bool Suits(const NormalizedProblem& problem);

    /// Starts from the state's phases.
    explicit DownlinkSearch(const Run& run);

    /// Returns whether the design is final: it has converged, and under the problem's own limits.
    bool Solve();

  private:
    /// Gives a little power back to the links that have faded out under a soft minimum of totals,
    /// and would gain under the present one. Their gradient is too small to bring them back.
    void ReviveLinks();
    /// Ascends until a step gains less than `tolerance`, or the value will not reach `rival`.
    /// Returns whether it has converged.
    bool Ascend(double tolerance, double rival);
    /// Serves these links with powers in proportion to their weights, and keeps the result if it is
    /// the best so far. Returns whether it is.
    bool Try(const std::vector<Subset>& served);
    /// The same from the best phases. Returns whether it gains more than a trial's tolerance.
    bool TryFromBest(const std::vector<Subset>& served);
    /// Gives the rating a resource's channel. A link that is not `served` gets what the phases
    /// would add to its channel if they were shared with `others` links.
    void RateResource(size_t resource, const Subset& served, double others);
    /// The links to serve at first: all if all are needed, or fit the antennas, and otherwise a
    /// greedy choice.
    std::vector<Subset> SelectFirst();
    /// For a minimum of users' totals: each resource in turn goes to those who have least.
    std::vector<Subset> ShareResources();
    /// The links of the best trial that have not faded out.
    std::vector<Subset> ListServed() const;
    /// Makes, in every resource at once, the best move that gains under the present phases. Returns
    /// whether that has gained.
    bool TrySureMoves(std::vector<Subset> served);
    /// Tries the best-rated moves of the only resource, until one gains. Returns whether one has.
    bool TryLikelyMoves(const Subset& served);
    /// Makes all trials.
    void Select();
    /// Returns to the best trial, with all rows of the channels.
    void RestoreBest();

    const Run& m_run;
    State& m_state;
    SurfaceVariables m_surfaces;
    DualUplink m_uplink;
    SubsetRating m_rating;
    Lbfgs m_lbfgs;
    Random m_random;
    bool m_exact; ///< whether the problem has no limit but a total power, and no phases to round
    Eigen::VectorXd m_reflected; ///< of each link, the amplitude that the surfaces can steer to it
    Matrix m_promised;
    std::set<std::vector<Subset>> m_tried;

    struct
    {
        std::vector<Subset> served;
        Eigen::VectorXd x;
        Eigen::VectorXd values;
        double value{0};
        double objective{-1};
        bool isLast{false}; ///< whether L-BFGS still stands there
    } m_best;
};

} // namespace ns3::bmm

#endif // BMM_DOWNLINK_SEARCH_H
