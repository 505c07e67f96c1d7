// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SMOOTH_UTILITY_H
#define BMM_SMOOTH_UTILITY_H

#include "bmm-utility.h"

namespace ns3::bmm
{

/**
 * The differentiable function of the links' values that the method `fast` maximizes. It is the
 * logarithm of the utility, so that a difference is a relative gain. A utility with corners derives
 * from this class, and gives an approximation that can be tightened step by step.
 */
class SmoothUtility
{
  public:
    SmoothUtility(const Utility& utility, const Eigen::VectorXd& weights);
    virtual ~SmoothUtility() = default;

    /// Returns the value, and writes its derivative by each link's value. Rates are in nats.
    virtual double Value(const Eigen::VectorXd& values, Eigen::VectorXd& derivatives);

    /// An estimate of the curvature in the logarithm of one link's amplitude, from that link's
    /// value and derivative. It only scales the first steps.
    virtual double Curvature(double value, double derivative) const;

    /// The relative loss that the approximation may hide, as of the last Value().
    virtual double Gap() const
    {
        return 0;
    }

    /// Brings the approximation closer to the utility, around the point of the last Value().
    virtual void Tighten()
    {
    }

    /// Undoes every Tighten().
    virtual void Reset()
    {
    }

  protected:
    /// What the value would lose if this link's power fell by a factor of e, to first order.
    double Share(double value, double derivative) const;

    /// The share of each link if all were alike.
    double EvenShare() const;

    const Utility& m_utility;

  private:
    const Eigen::VectorXd& m_weights;
};

} // namespace ns3::bmm

#endif // BMM_SMOOTH_UTILITY_H
