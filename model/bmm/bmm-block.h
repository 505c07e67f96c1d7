// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_BLOCK_H
#define BMM_BLOCK_H

#include "bmm-state.h"

namespace ns3::bmm
{

/// Some of a design's variables, and the links' minorizers as functions of them.
class Block
{
  public:
    virtual ~Block() = default;

    /// Builds the minorizers at the state's design, for which the state is up to date.
    virtual void Anchor() = 0;

    /**
     * Sets these variables of the state's design to the maximum of the minorizers' weighted sum.
     * A `stiffness` above 1 raises the curvature in proportion, and so shortens the step.
     */
    virtual void Maximize(const Eigen::VectorXd& weights, double stiffness) = 0;

    /// Adds to each link's entry what its minorizer has gained since the anchor.
    virtual void AddGains(Eigen::VectorXd& values) = 0;

    /// Brings the state up to date with these variables, and returns its objective.
    virtual double Commit() = 0;
};

/// Gives each stream of a band the entry of its link.
inline void
SpreadOverStreams(const Band& band, const Eigen::VectorXd& ofLinks, Eigen::VectorXd& ofStreams)
{
    ofStreams.resize(band.streams);
    for (const auto& receiver : band.receivers)
    {
        RowsOf(ofStreams, receiver.streams).setConstant(ofLinks[receiver.link]);
    }
}

} // namespace ns3::bmm

#endif // BMM_BLOCK_H
