// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_POWER_MERIT_H
#define RIS_POWER_MERIT_H

#include "../../bmm/numeric/bmm-range.h"
#include "../../bmm/objective/bmm-utility.h"

namespace ns3
{

/// The problem's objective as far as the powers of RisSounding::MeasurePowers() show it: each link
/// counts as if it had its power to itself.
class RisPowerMerit
{
  public:
    explicit RisPowerMerit(const bmm::Problem& layout)
        : m_utility(&bmm::GetUtility(layout.objective))
    {
        bmm::Index index = 0;
        for (const bmm::Resource& resource : layout.resources)
        {
            for (const bmm::Link& link : resource.links)
            {
                if (m_utility->WeightOf(link) > 0)
                {
                    m_links.push_back(index);
                    m_weights.push_back(m_utility->WeightOf(link));
                }
                ++index;
            }
        }
    }

    double Get(const Eigen::VectorXd& powers) const
    {
        return m_links.empty() ? 0 : m_utility->Combine(GetValues(powers), bmm::ToEigen(m_weights));
    }

    /// The derivative of Get() by each link's power.
    Eigen::VectorXd Differentiate(const Eigen::VectorXd& powers) const
    {
        Eigen::VectorXd derivatives = Eigen::VectorXd::Zero(powers.size());
        if (!m_links.empty())
        {
            Eigen::VectorXd byValue(m_links.size());
            m_utility->Differentiate(GetValues(powers), bmm::ToEigen(m_weights), byValue);
            derivatives(m_links) = byValue;
        }
        return m_utility->UsesSinr() ? derivatives
                                     : Eigen::VectorXd(derivatives.array() / (1 + powers.array()));
    }

  private:
    Eigen::VectorXd GetValues(const Eigen::VectorXd& powers) const
    {
        const Eigen::VectorXd own = powers(m_links).cwiseMax(0);
        return m_utility->UsesSinr() ? own : Eigen::VectorXd(own.array().log1p());
    }

    const bmm::Utility* m_utility;
    std::vector<bmm::Index> m_links; ///< those that have a weight
    std::vector<double> m_weights;
};

} // namespace ns3

#endif // RIS_POWER_MERIT_H
