// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_USER_SELECTION_H
#define BMM_USER_SELECTION_H

#include "../../system/bmm-state.h"
#include "bmm-tuning.h"

#include <optional>

namespace ns3::bmm
{

/// Whether a link's weighted value is more than next to nothing beside those of the others.
inline bool
IsServed(const Eigen::VectorXd& weightedValues, Index link)
{
    return weightedValues[link] >= tuning::selection::UNSERVED * weightedValues.mean();
}

/// Whether there is a choice of streams to make, because some array has too few antennas to keep
/// them all apart. In an uplink that is the receiver's array, and otherwise the transmitter's.
bool IsCrowded(const NormalizedProblem& problem);

/// For each link, about the amplitude that the surfaces would add if they were steered to it alone.
Eigen::VectorXd EstimateReflectedAmplitudes(const State& state);

/**
 * Proposes which links to serve, as each link's share of the power. The local optima of a sum
 * differ mostly in that, and no gradient leads from one selection to another.
 */
class UserSelection
{
  public:
    UserSelection(State& state, uint64_t seed);

    /// Takes the state's design as the incumbent, the one to improve on.
    void SetIncumbent();

    /// How many other selections are worth a short search.
    int CountTrials() const;

    /// Whether the incumbent leaves out no link that looks better than those it serves.
    bool IsPlausible();

    /// Serves all links, in proportion to their weights.
    Eigen::VectorXd ServeAll() const;

    /// In turn, a random subset of the links that nulls can keep apart, and a random split.
    Eigen::VectorXd Draw();

    /**
     * The incumbent's selection, with the best unserved link that has not been tried in the place
     * of another; nothing if there is none. The state has the incumbent's phases, and loses its
     * precoders.
     */
    std::optional<Eigen::VectorXd> Exchange();

  private:
    /// Sets m_valuesAlone and m_powerFloor, unless that has been done.
    void EstimateValuesAlone();
    /// Sets the shares of a resource's links to those of a random subset.
    /// `chosen` counts each user's links in the subsets so far.
    void DrawSubset(const NormalizedResource& resource,
                    Eigen::VectorXd& shares,
                    std::vector<int>& chosen);
    bool IsSumOfSinrs() const;

    State& m_state;
    Random m_random;
    Eigen::VectorXd m_weightedValues; ///< of each link in the incumbent
    /// About the weighted value that each link would have alone, with the surfaces steered to it.
    Eigen::VectorXd m_valuesAlone;
    double m_powerFloor{tuning::selection::POWER_FLOOR}; ///< the share of a link that is left out
    std::vector<bool> m_tried;
    unsigned m_draws{0};
};

} // namespace ns3::bmm

#endif // BMM_USER_SELECTION_H
