// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_AMPLIFIER_BLOCK_H
#define BMM_AMPLIFIER_BLOCK_H

#include "bmm-phase-block.h"

namespace ns3::bmm
{

/**
 * The PhaseBlock of an active surface. Each link's minorizer also loses what its filter hears of
 * the amplifiers' noise, and the step has to keep the budget under the present precoders. Both are
 * sums of |theta_n|^2. So the step is that of a PhaseBlock with prices, and a search finds the
 * budget's multiplier.
 */
class AmplifierBlock : public PhaseBlock
{
  public:
    AmplifierBlock(State& state, size_t surface, bool serial);

    void Anchor() override;
    void Maximize(const Eigen::VectorXd& weights, double stiffness) override;
    void AddGains(Eigen::VectorXd& values) override;

  private:
    /// Of the state's coefficients, on one of the surface's budgets.
    double MeasureLoad(size_t budget) const;

    /// Takes the step for the present multipliers.
    void Move(const Eigen::VectorXd& weights, double stiffness);

    /// Sets one multiplier to the least at which its budget holds, and takes that step.
    void FitMultiplier(size_t budget, const Eigen::VectorXd& weights, double stiffness);

    State& m_state;
    Range m_elements;
    Index m_amplifiers;
    Eigen::MatrixXd m_noise;                ///< elements x links: the loss per unit of |theta_n|^2
    std::vector<Eigen::VectorXd> m_inflows; ///< of each of the surface's budgets, one for each turn
    std::vector<double> m_multipliers;      ///< likewise; kept from call to call
};

} // namespace ns3::bmm

#endif // BMM_AMPLIFIER_BLOCK_H
