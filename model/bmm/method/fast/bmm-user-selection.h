// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_USER_SELECTION_H
#define BMM_USER_SELECTION_H

#include "../../numeric/bmm-random.h"
#include "../../system/bmm-state.h"

#include <optional>

namespace ns3::bmm
{

/**
 * Proposes which links to serve, as each link's share of the power. A sum's local optima differ
 * mostly in that, and no gradient leads from one choice to another.
 */
class UserSelection
{
  public:
    UserSelection(State& state, uint64_t seed);

    /// Takes the state's design as the one to improve on.
    void Adopt();

    /// How many other choices are worth a climb.
    int Trials() const;

    /// Whether no link that is off in the adopted design promises enough to be on.
    bool IsInOrder();

    Eigen::VectorXd Everyone() const;
    Eigen::VectorXd Drawn();

    /**
     * The adopted choice, with the most promising link that is off and untried in the place of
     * another. The state has the adopted phases, and loses its precoders if there is such a link.
     */
    std::optional<Eigen::VectorXd> Exchanged();

  private:
    /// The weighted value that each link would have alone, with the surfaces steered to it.
    void EstimatePromise();

    State& m_state;
    Random m_random;
    Eigen::VectorXd m_earnings; ///< each link's weighted value in the adopted design
    Eigen::VectorXd m_promise;
    /// The share of a link that is left out: below the noise, but with a gradient to come back by.
    double m_trace{1e-4};
    std::vector<bool> m_tried;
    unsigned m_draws{0};
};

constexpr double OFF = 0.02; ///< of the mean earning

/// Whether a link's earning, its weighted value, is next to nothing beside the others'.
inline bool
IsOff(const Eigen::VectorXd& earnings, Index link)
{
    return earnings[link] < OFF * earnings.mean();
}

} // namespace ns3::bmm

#endif // BMM_USER_SELECTION_H
