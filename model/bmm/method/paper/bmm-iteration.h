// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ITERATION_H
#define BMM_ITERATION_H

#include "../bmm-methods.h"
#include "bmm-backtracking.h"
#include "bmm-mirror-ascent.h"

#include <memory>

namespace ns3::bmm
{

/// The block of the precoders, and then one block for each surface.
std::vector<std::unique_ptr<Block>> MakeBlocks(State& state, PrecoderStep step, bool serial);

/**
 * One iteration of the paper's Algorithms 1, 2 and 3, for the weighted sum rate, the minimum rate
 * and MIMO pairs. Each block in turn is set to the maximum of the utility of the links'
 * minorizers, so the objective never falls.
 */
class BmmIteration
{
  public:
    BmmIteration(State& state, PrecoderStep step, bool serial);

    /// Moves the state, which is up to date before and after, and returns its objective.
    double Run();

  private:
    void Update(size_t block);

    /// The step for the least power: on the Lagrangian, and shortened until it saves power.
    void LowerPower(size_t block);

    State& m_state;
    std::vector<std::unique_ptr<Block>> m_blocks;
    std::vector<MirrorAscent> m_mirrorAscents; ///< of each block
    std::vector<Backtracking> m_backtrackings; ///< of each block
    Eigen::VectorXd m_derivatives;
};

/// Iterates from the run's state, which is up to date, until the monitor says to stop. By the
/// paper's Theorem 8, every limit point of its three algorithms is stationary.
void IterateBmm(const Run& run, PrecoderStep step, bool serial);

} // namespace ns3::bmm

#endif // BMM_ITERATION_H
