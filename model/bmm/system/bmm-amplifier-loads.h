// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_AMPLIFIER_LOADS_H
#define BMM_AMPLIFIER_LOADS_H

#include "bmm-normalized-problem.h"

namespace ns3::bmm
{

/// The loads of a design on the amplifiers' budgets, which couple its precoders and coefficients.
class AmplifierLoads
{
  public:
    /// What one AmplifierBudget is used for.
    struct Load
    {
        double total{0};
        Eigen::VectorXd gains{};       ///< each amplifier's |theta|^2
        Eigen::VectorXd inflows{};     ///< the load per unit of each of those
        std::vector<Matrix> signals{}; ///< of each feed: G W
    };

    explicit AmplifierLoads(const NormalizedProblem& problem);

    /// One for each of the problem's budgets.
    const std::vector<Load>& Measure(const Design& design);

    /**
     * Scales a design down into the budgets, and returns whether its coefficients have changed. It
     * scales the precoders, which keeps their nulls, unless `byGains` or unless that does not help.
     */
    bool ScaleToBudgets(Design& design, bool byGains);

  private:
    void Measure(size_t budget, const Design& design);

    const NormalizedProblem& m_problem;
    std::vector<Load> m_loads;
};

} // namespace ns3::bmm

#endif // BMM_AMPLIFIER_LOADS_H
