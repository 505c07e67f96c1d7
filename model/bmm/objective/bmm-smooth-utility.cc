// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-smooth-utility.h"

#include "../numeric/bmm-floors.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// A link without power has no curvature. It is given this part of an even share, which keeps its
/// steps short. Tuned on the sum rates of utils/compare.py.
constexpr double LEAST_SHARE = 0.1;

} // namespace

SmoothUtility::SmoothUtility(const Utility& utility, const Eigen::VectorXd& weights)
    : m_utility(utility),
      m_weights(weights)
{
}

double
SmoothUtility::Value(const Eigen::VectorXd& values, Eigen::VectorXd& derivatives)
{
    const double objective = std::max(m_utility.Combine(values, m_weights), TINY);
    m_utility.Differentiate(values, m_weights, derivatives);
    derivatives /= objective;
    return std::log(objective);
}

double
SmoothUtility::Curvature(double value, double derivative) const
{
    return 2 *
           std::max(
               {Share(value, derivative), LEAST_SHARE * std::min(EvenShare(), derivative), TINY});
}

// An SINR is proportional to the power. A rate is so only while it is small, and then grows by at
// most one nat for each factor of e.
double
SmoothUtility::Share(double value, double derivative) const
{
    return derivative * (m_utility.UsesSinr() ? value : std::min(value, 1.0));
}

double
SmoothUtility::EvenShare() const
{
    return 1 / static_cast<double>(m_weights.size());
}

} // namespace ns3::bmm
