// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-utility.h"

namespace ns3::bmm
{
namespace
{

/// The objective of the paper's Sections III and V, and for SINRs that of its Section VII-F.
class WeightedSum : public Utility
{
  public:
    explicit WeightedSum(LinkValue value)
        : Utility(value, Form::WEIGHTED_SUM)
    {
    }

    double Combine(const Eigen::VectorXd& values, const Eigen::VectorXd& weights) const override
    {
        return weights.dot(values);
    }

    void Differentiate(const Eigen::VectorXd&,
                       const Eigen::VectorXd& weights,
                       Eigen::VectorXd& derivatives) const override
    {
        derivatives = weights;
    }
};

const bool g_registered =
    RegisterUtility("wsr", std::make_unique<WeightedSum>(LinkValue::RATE), Objective::WSR) &&
    RegisterUtility("sumsinr", std::make_unique<WeightedSum>(LinkValue::SINR), Objective::SUM_SINR);

} // namespace

} // namespace ns3::bmm
