// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_MULTIPLIERS_H
#define BMM_MULTIPLIERS_H

#include "bmm-floors.h"

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/**
 * The exponential method of multipliers for constraints c_j <= 0, where each c_j is the logarithm
 * of a ratio. Their penalty is sum_j m_j (exp(t c_j) - 1) / t, with the multipliers m and the
 * sharpness t. At the true multipliers, the penalized optimum is the constrained one.
 */
class Multipliers
{
  public:
    void Reset(const Eigen::VectorXd& multipliers, double firstSharpness)
    {
        m_multipliers = slopes = multipliers.cwiseMax(TINY);
        m_least = LEAST_SHARE * m_multipliers;
        terms.setZero(multipliers.size());
        sharpness = firstSharpness;
    }

    /// The penalty for `terms`. Sets `slopes`.
    double Compute()
    {
        double penalty = 0;
        for (Index j = 0; j < terms.size(); ++j)
        {
            // Far outside, it goes on as a straight line, so that nothing overflows.
            const double exponent = std::max(sharpness * terms[j], LEAST_EXPONENT);
            slopes[j] = m_multipliers[j] * std::exp(std::min(exponent, LARGEST_EXPONENT));
            penalty +=
                slopes[j] * (1 + std::max(exponent - LARGEST_EXPONENT, 0.0)) - m_multipliers[j];
        }
        return penalty / sharpness;
    }

    /// The worst violation, and what the slack constraints cost: zero if the multipliers are right.
    double Gap() const
    {
        return terms.size() > 0 ? std::max(terms.maxCoeff(), 0.0) - slopes.dot(terms.cwiseMin(0))
                                : 0;
    }

    /// One step of the method: the slopes become the multipliers, and the sharpness grows.
    void Tighten()
    {
        m_multipliers = slopes.cwiseMax(m_least);
        sharpness = std::min(sharpness * SHARPNESS_GROWTH, SHARPEST);
    }

    Eigen::VectorXd terms;
    Eigen::VectorXd slopes; ///< the penalty's derivative by each term
    double sharpness{1};

  private:
    /// As in SoftMaximum, the multipliers do most of the work.
    static constexpr double SHARPNESS_GROWTH = 1.3;
    static constexpr double SHARPEST = 100;
    static constexpr double LARGEST_EXPONENT = 10;
    /// Of its first value. A multiplier whose constraint has been slack can so return.
    static constexpr double LEAST_SHARE = 1e-6;

    Eigen::VectorXd m_multipliers;
    Eigen::VectorXd m_least;
};

} // namespace ns3::bmm

#endif // BMM_MULTIPLIERS_H
