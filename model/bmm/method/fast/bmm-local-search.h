// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LOCAL_SEARCH_H
#define BMM_LOCAL_SEARCH_H

#include "../bmm-convergence-monitor.h"
#include "bmm-joint-objective.h"
#include "bmm-log-det-initializer.h"

namespace ns3::bmm
{

/**
 * L-BFGS on the JointObjective. It moves a State, which is up to date between calls. It counts its
 * steps on the monitor, and offers it the feasible designs that it passes.
 */
class LocalSearch
{
  public:
    /// A design that the search can return to.
    struct Checkpoint
    {
        Design design;
        Eigen::VectorXd surfaceVariables;
        double objective{-1};
    };

    /// Starts from the state's phases.
    LocalSearch(State& state, ConvergenceMonitor& monitor);

    /// Starts anew for links with these shares of the power: the phases take a few steps on the
    /// LogDetInitializer, and the precoders are set to regularized zero-forcing.
    void StartFromShares(const Eigen::VectorXd& shares);

    /// Starts anew from the state's precoders.
    void StartFromPrecoders();

    /// Draws the phases that the next StartFromShares() begins with.
    void RandomizePhases(uint64_t seed);

    /// Ascends until a step gains less than `tolerance`, or for `steps`. Returns the objective.
    double Maximize(double tolerance, int steps);

    /**
     * Turns all phases of each surface by the common angle that is best, if that gains more than
     * `tolerance`, and returns whether it did. Where the surface's path is much stronger than the
     * direct one, the objective is so flat in that angle that Maximize() may stop near its minimum.
     */
    bool TurnSurfaces(double tolerance);

    /**
     * Moves the elements with discrete values onto those, a few at a time, while the rest adapt.
     * With a `dither` seed the rounding is partly random, so that starts end differently.
     */
    void Round(std::optional<uint64_t> dither);

    /// Whether there are elements left to round.
    bool IsRelaxed() const
    {
        return m_surfaces.IsRelaxed();
    }

    /// Whether an unserved link would gain more from a little power than it would cost the others.
    bool NeglectsALink() const;

    /// Whether the last step failed although the gradient promised a gain.
    bool IsBlocked() const
    {
        return m_lbfgs.blocked;
    }

    void Save(Checkpoint& checkpoint) const;
    void Restore(const Checkpoint& checkpoint);

  private:
    /// Offers the state's design, scaled into the power limits, and returns that one's objective.
    double Offer();
    /// Renews the receive filters, and takes up to `length` of the remaining `steps`. Returns
    /// whether the stage has converged.
    bool RunStage(double tolerance, int& steps, int length);
    /// Fixes those free elements that are nearest to a value once `offsets` are added.
    void FixNearestElements(const Vector& offsets);
    /// Tries other values for single elements, led by the gradient. Returns whether that gained.
    bool TryOtherValues();

    State& m_state;
    ConvergenceMonitor& m_monitor;
    SurfaceVariables m_surfaces;
    LogDetInitializer m_initializer;
    JointObjective m_objective;
    Lbfgs m_lbfgs;
    std::vector<Matrix> m_unscaledPrecoders;
};

} // namespace ns3::bmm

#endif // BMM_LOCAL_SEARCH_H
