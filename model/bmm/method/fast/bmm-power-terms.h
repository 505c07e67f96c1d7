// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_POWER_TERMS_H
#define BMM_POWER_TERMS_H

#include "../../numeric/bmm-multipliers.h"
#include "../../system/bmm-state.h"

namespace ns3::bmm
{

/// The terms of the JointObjective that depend on powers and not on the links' values: minus the
/// logarithm of a PowerCost, and minus the penalty for the amplifiers' budgets.
class PowerTerms
{
  public:
    /// Whether the problem has any.
    static bool Exist(const NormalizedProblem& problem)
    {
        return problem.cost || !problem.budgets.empty();
    }

    explicit PowerTerms(State& state);

    /// Starts the multipliers anew. `elasticity` is the utility's derivative by the logarithm of
    /// all powers.
    void Reset(double elasticity);

    /// Their sum at the state's design.
    double Value();

    /// Adds the gradient of the last Value() in the conjugate of a resource's precoder.
    void AddGradient(size_t resource, Matrix& byPrecoder);

    /// Adds that in conj(theta), and the SurfaceModel::Point::prices.
    void AddGradient(Vector& byTheta, Eigen::VectorXd& prices) const;

    /// What a unit of a transmitter's squared precoder costs at the state's design, budgets aside.
    double GetPrice(const NormalizedTransmitter& transmitter) const;

    Multipliers budgets; ///< of the logarithms of the loads

  private:
    State& m_state;
    const std::vector<AmplifierLoads::Load>* m_loads{nullptr};
    double m_pricePerWatt{0};
    Vector m_scales;
};

/// The SmoothUtility for a target: minus a penalty for each link that is below it.
std::unique_ptr<SmoothUtility> MakeTargetPenalty(const State& state);

} // namespace ns3::bmm

#endif // BMM_POWER_TERMS_H
