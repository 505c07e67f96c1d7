// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ITERATION_H
#define BMM_ITERATION_H

#include "bmm-block.h"

#include "ns3/bmm-solve.h"

#include <memory>

namespace ns3::bmm
{

/// The precoders' block, and then one for each surface.
std::vector<std::unique_ptr<Block>> MakeBlocks(State& state, PrecoderStep step, bool serial);

/// One iteration of the paper's algorithms: a step in each block, by mirror ascent for a minimum.
class BmmIteration
{
  public:
    BmmIteration(State& state, PrecoderStep step, bool serial);

    /// Moves the state, which is up to date before and after, and returns its objective.
    double Run();

  private:
    /// Where a block's mirror ascent stands. The next iteration goes on from there.
    struct Mirror
    {
        Eigen::VectorXd weights;
        double step{1};
    };

    void MaximizeMinimum(Block& block, Mirror& mirror);

    State& m_state;
    std::vector<std::unique_ptr<Block>> m_blocks;
    std::vector<Mirror> m_mirrors;
    Design m_best;
    Eigen::VectorXd m_weights;
    Eigen::VectorXd m_bounds;
    Eigen::VectorXd m_slope;
};

} // namespace ns3::bmm

#endif // BMM_ITERATION_H
