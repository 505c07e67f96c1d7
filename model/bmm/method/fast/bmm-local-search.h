// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LOCAL_SEARCH_H
#define BMM_LOCAL_SEARCH_H

#include "../bmm-convergence-monitor.h"
#include "bmm-joint-objective.h"
#include "bmm-log-det-initializer.h"

namespace ns3::bmm
{

/**
 * The local search of `fast`. It moves a State, which is up to date between calls, counts its
 * steps on the monitor, and offers it the feasible designs that it passes.
 */
class LocalSearch
{
  public:
    /// A design that the search can return to.
    struct Checkpoint
    {
        Design design;
        Eigen::VectorXd angles;
        double objective{-1};
    };

    /// Starts from the state's phases.
    LocalSearch(State& state, ConvergenceMonitor& monitor);

    /// Opens the channels for links with these shares of the power, and zero-forces.
    void Open(const Eigen::VectorXd& shares);

    /// Draws the phases for the next Open().
    void RandomizePhases(uint64_t seed);

    /// Starts anew from the state's precoders.
    void Begin();

    /// Ascends until a step gains less than `tolerance`, or for `steps`. Returns the objective.
    double Maximize(double tolerance, int steps);

    /**
     * Moves the elements of surfaces with lists of values onto those, and climbs with the rest.
     * With a `dither` seed the rounding is partly by chance, so that starts end differently.
     */
    void Round(std::optional<uint64_t> dither);

    bool IsRelaxed() const
    {
        return m_surfaces.IsRelaxed();
    }

    /// Whether a link that is off would gain more from a little power than it costs the others.
    bool NeglectsALink();

    /// Whether the last step failed although the gradient promised a gain.
    bool IsBlocked() const
    {
        return m_lbfgs.blocked;
    }

    void Save(Checkpoint& checkpoint) const;
    void Restore(const Checkpoint& checkpoint);

  private:
    /// Offers the state's design within the power limits, and returns that one's objective.
    double Offer();
    /// One stage with one anchor. Returns whether it came to rest.
    bool Ascend(double tolerance, int& steps, int length);
    /// Tries the changes of pinned elements that the gradient favours. Returns whether any gained.
    bool Flip();

    State& m_state;
    ConvergenceMonitor& m_monitor;
    SurfaceVariables m_surfaces;
    LogDetInitializer m_initializer;
    JointObjective m_objective;

    Lbfgs m_lbfgs;
    std::vector<Matrix> m_precoders;
};

} // namespace ns3::bmm

#endif // BMM_LOCAL_SEARCH_H
