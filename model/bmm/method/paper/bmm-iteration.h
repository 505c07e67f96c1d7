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
 * One iteration of the paper's Algorithm 1 (weighted sum rate), 2 (minimum rate) or 3 (MIMO pairs):
 * each block in turn is set to the maximum of the utility of the links' minorizers. The objective
 * so never falls, which Theorem 8 builds on to show that limit points are stationary.
 */
class BmmIteration
{
  public:
    BmmIteration(State& state, PrecoderStep step, bool serial);

    /// Moves the state, which is up to date before and after, and returns its objective.
    double Run();

  private:
    void Update(size_t block);

    State& m_state;
    std::vector<std::unique_ptr<Block>> m_blocks;
    std::vector<MirrorAscent> m_mirrorAscents; ///< of each block
    std::vector<Backtracking> m_backtrackings; ///< of each block
    Eigen::VectorXd m_derivatives;
};

/// Iterates from the run's state, which is up to date, until the monitor says to stop.
void IterateBmm(const Run& run, PrecoderStep step, bool serial);

} // namespace ns3::bmm

#endif // BMM_ITERATION_H
