// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_MIRROR_ASCENT_H
#define BMM_MIRROR_ASCENT_H

#include "bmm-block.h"

namespace ns3::bmm
{

/**
 * Maximizes the smallest of the links' minorizers over one block, as in the paper's Section IV. The
 * max-min is a saddle point (Proposition 6) in the block's variables and in weights on the simplex.
 * The weights are found by mirror ascent, which goes on from those of the last call.
 */
class MirrorAscent
{
  public:
    explicit MirrorAscent(State& state);

    /// Moves the anchored block, but only if the smallest minorizer rises, and commits it.
    void Maximize(Block& block);

  private:
    State& m_state;
    Eigen::VectorXd m_weights; ///< with the lowest upper bound so far
    double m_step{1};
    Design m_best;
    Eigen::VectorXd m_trial;
    Eigen::VectorXd m_minorizers;
    Eigen::VectorXd m_slope;
};

} // namespace ns3::bmm

#endif // BMM_MIRROR_ASCENT_H
