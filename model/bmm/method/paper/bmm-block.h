// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_BLOCK_H
#define BMM_BLOCK_H

#include "../../system/bmm-state.h"

namespace ns3::bmm
{

/// A block of BMM: some of a design's variables, and the links' minorizers as functions of them.
/// The design at which the minorizers touch is called the anchor.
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

    /// One whole step for a weighted sum. Returns the objective.
    double Step(const Eigen::VectorXd& weights)
    {
        Anchor();
        Maximize(weights, 1);
        return Commit();
    }
};

/// Gives each stream of a resource the entry of its link.
inline void
SpreadOverStreams(const NormalizedResource& resource,
                  const Eigen::VectorXd& ofLinks,
                  Eigen::VectorXd& ofStreams)
{
    ofStreams.resize(resource.streams);
    for (const auto& link : resource.links)
    {
        RowsOf(ofStreams, link.streams).setConstant(ofLinks[link.index]);
    }
}

} // namespace ns3::bmm

#endif // BMM_BLOCK_H
