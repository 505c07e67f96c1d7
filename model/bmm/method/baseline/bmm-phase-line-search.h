// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PHASE_LINE_SEARCH_H
#define BMM_PHASE_LINE_SEARCH_H

#include "../../system/bmm-state.h"

#include <limits>

namespace ns3::bmm
{

/// Riemannian ascent of the weighted sum rate in phases on the unit circle, with the precoders
/// held.
class PhaseLineSearch
{
  public:
    explicit PhaseLineSearch(State& state);

    /// Writes the Riemannian gradient, which is the derivative by each phase.
    void Gradient(Eigen::VectorXd& gradient);

    /// Armijo's rule, from twice the last step. If no step gains, the state stays as it is.
    bool Advance(const Eigen::VectorXd& direction, double slope);

  private:
    State& m_state;
    std::vector<Matrix> m_byReceived;
    std::vector<Matrix> m_byChannels;
    Vector m_work;
    Vector m_start;
    Eigen::VectorXd m_turns;
    double m_length{std::numeric_limits<double>::max()};
};

} // namespace ns3::bmm

#endif // BMM_PHASE_LINE_SEARCH_H
