// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SOFT_MAXIMUM_H
#define BMM_SOFT_MAXIMUM_H

#include "bmm-floors.h"

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/**
 * A smooth approximation of the largest of some terms: log(sum_i p_i exp(t term_i)) / t, with the
 * sharpness t and the prior p. Setting the prior to the shares at an optimum, again and again, is
 * the exponential method of multipliers. It closes the gap to the true maximum without a sharpness
 * so high that no step is possible.
 */
class SoftMaximum
{
  public:
    explicit SoftMaximum(Index count)
        : terms(Eigen::VectorXd::Zero(count))
    {
        Reset();
    }

    void Reset()
    {
        sharpness = FIRST_SHARPNESS;
        m_prior.setConstant(terms.size(), 1 / static_cast<double>(terms.size()));
        shares = m_prior;
    }

    /// The soft maximum of `terms`. Sets `shares`.
    double Compute()
    {
        const double largest = terms.maxCoeff();
        for (Index i = 0; i < terms.size(); ++i)
        {
            shares[i] =
                m_prior[i] * std::exp(std::max(sharpness * (terms[i] - largest), LEAST_EXPONENT));
        }
        const double total = shares.sum();
        shares /= total;
        return largest + std::log(total) / sharpness;
    }

    /// By how much the largest term exceeds the shares' mean: zero when the prior is right.
    double Gap() const
    {
        return terms.maxCoeff() - shares.dot(terms);
    }

    /// One step of the method of multipliers: the shares become the prior, and the sharpness grows.
    void Tighten()
    {
        m_prior = shares.cwiseMax(LEAST_PRIOR / static_cast<double>(terms.size()));
        m_prior /= m_prior.sum();
        sharpness *= SHARPNESS_GROWTH;
    }

    Eigen::VectorXd terms;
    Eigen::VectorXd shares; ///< the derivative by each term; they add up to 1
    double sharpness{1};

  private:
    // Tuned on the max-min and per-antenna benchmarks of utils/compare.py.
    /// The terms are logarithms, so at first those within a factor of about two share the weight.
    static constexpr double FIRST_SHARPNESS = 1.5;
    /// Slow, since the prior does most of the work and a sharp maximum needs short steps.
    static constexpr double SHARPNESS_GROWTH = 1.3;
    /// Of an even prior. A term that has had no share can so regain one.
    static constexpr double LEAST_PRIOR = 1e-5;

    Eigen::VectorXd m_prior;
};

} // namespace ns3::bmm

#endif // BMM_SOFT_MAXIMUM_H
