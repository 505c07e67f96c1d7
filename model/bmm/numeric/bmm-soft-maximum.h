// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SOFT_MAXIMUM_H
#define BMM_SOFT_MAXIMUM_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/**
 * A smooth stand-in for the largest of some terms: log(sum_i p_i exp(t term_i)) / t. Setting the
 * prior p to the shares at an optimum, again and again, is the exponential method of multipliers.
 * It closes the gap to the true maximum without a sharpness t so high that no step is possible.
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
        sharpness = 1.5;
        m_prior.setConstant(terms.size(), 1 / static_cast<double>(terms.size()));
        shares = m_prior;
    }

    /// The soft maximum of `terms`. Sets `shares`.
    double Compute()
    {
        const double largest = terms.maxCoeff();
        for (Index i = 0; i < terms.size(); ++i)
        {
            shares[i] = m_prior[i] * std::exp(std::max(sharpness * (terms[i] - largest), -100.0));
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

    /// Takes the shares as the prior, but gives up no term for good, and sharpens.
    void Tighten()
    {
        m_prior = shares.cwiseMax(1e-5 / static_cast<double>(terms.size()));
        m_prior /= m_prior.sum();
        sharpness = 1.3 * sharpness;
    }

    Eigen::VectorXd terms;
    Eigen::VectorXd shares; ///< the derivative by each term; they add up to 1
    double sharpness{1};

  private:
    Eigen::VectorXd m_prior;
};

} // namespace ns3::bmm

#endif // BMM_SOFT_MAXIMUM_H
