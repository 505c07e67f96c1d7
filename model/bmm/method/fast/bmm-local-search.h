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

    /// Takes a few steps in the phases on the LogDetInitializer, for these shares of the power.
    void OpenChannels(const Eigen::VectorXd& shares);

    /// Starts anew from the state's precoders.
    void StartFromPrecoders();

    /// Draws new phases. The state's links are out of date until the search starts anew.
    void RandomizePhases(uint64_t seed);

    /// Ascends until a step gains less than `tolerance`, or for `steps`. Returns the objective.
    double Maximize(double tolerance, int steps);

    /// Ascends for one stage of `steps`, or until a step gains less than `tolerance`.
    double Advance(double tolerance, int steps);

    /// See bmm::TurnSurfaces().
    bool TurnSurfaces();

    /// From now on the noise is this multiple of the true one. Unless that is 1, nothing is
    /// offered.
    void SetNoise(double factor);

    /// Whether the transmitters keep their present powers.
    void HoldPowers(bool hold)
    {
        m_objective.HoldPowers(hold);
    }

    /// From now on it computes in double precision. Returns whether it has not done so before.
    bool RaisePrecision();

    /**
     * Moves the cells of relaxed models onto allowed values, a few at a time, while the rest adapt.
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
    /// Offers the state's design, scaled into the power limits and onto any target, and returns
    /// that one's objective.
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
    Design m_unscaled;
    bool m_single; ///< whether any channel is computed in single precision
    double m_noise{1};
};

} // namespace ns3::bmm

#endif // BMM_LOCAL_SEARCH_H
