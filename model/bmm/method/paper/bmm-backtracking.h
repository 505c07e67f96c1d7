// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_BACKTRACKING_H
#define BMM_BACKTRACKING_H

#include "bmm-block.h"

#include <functional>

namespace ns3::bmm
{

/**
 * A BMM step for a smooth function of the links' values. Its minorizer is the weighted sum of the
 * links' minorizers, with the derivatives as weights and with more curvature. How much more is
 * found by doubling, from a little less than the last call needed.
 */
class Backtracking
{
  public:
    explicit Backtracking(State& state);

    /**
     * Moves the anchored block and commits it. If no step keeps the function's value, it stays.
     * @param block the variables
     * @param weights the function's derivative by each link's value
     * @param function gives its value for the state as it is
     */
    void Ascend(Block& block,
                const Eigen::VectorXd& weights,
                const std::function<double()>& function);

  private:
    State& m_state;
    double m_stiffness{1};
    Design m_start;
};

} // namespace ns3::bmm

#endif // BMM_BACKTRACKING_H
