// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-utility.h"

namespace ns3::bmm
{
namespace
{

/// The weighted geometric mean of the rates. Its maximum is the proportionally fair design.
class GeometricMean : public Utility
{
  public:
    GeometricMean()
        : Utility(LinkValue::RATE, Form::SMOOTH)
    {
    }

    double Combine(const Eigen::VectorXd& values, const Eigen::VectorXd& weights) const override
    {
        return std::exp(weights.dot(values.array().log().matrix()) / weights.sum());
    }

    void Differentiate(const Eigen::VectorXd& values,
                       const Eigen::VectorXd& weights,
                       Eigen::VectorXd& derivatives) const override
    {
        const Eigen::VectorXd positive = values.cwiseMax(1e-100); // the slope at 0 is infinite
        derivatives =
            weights.cwiseQuotient(positive) * (Combine(positive, weights) / weights.sum());
    }

    bool NeedsEveryLink() const override
    {
        return true;
    }
};

const bool g_registered = RegisterUtility("geomean", std::make_unique<GeometricMean>());

} // namespace
} // namespace ns3::bmm
