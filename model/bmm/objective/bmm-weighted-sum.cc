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

/// The weighted sum rate per watt that the system draws.
class EnergyEfficiency : public WeightedSum
{
  public:
    EnergyEfficiency()
        : WeightedSum(LinkValue::RATE)
    {
    }

    std::optional<Objective> GetBaseObjective() const override
    {
        return Objective::WSR;
    }

    PowerCost GetCost(const Problem& problem, Index elements) const override
    {
        const auto& [efficiency, staticPower, elementPower] = problem.consumption;
        if (!(efficiency > 0 && efficiency <= 1))
        {
            throw Error("the efficiency of the transmitters is outside (0, 1]");
        }
        if (!(staticPower >= 0 && elementPower >= 0 && std::isfinite(staticPower + elementPower)))
        {
            throw Error("the static power or the element power is negative or not finite");
        }
        const double fixed = staticPower + double(elements) * elementPower;
        if (fixed == 0)
        {
            throw Error("the objective efficiency needs a static power above 0; without one, less "
                        "power is always more efficient");
        }
        return {1 / efficiency, fixed};
    }

    std::string GetUnit() const override
    {
        return "bit/s/Hz/W";
    }
};

const bool g_sumsRegistered =
    RegisterUtility("efficiency", std::make_unique<EnergyEfficiency>(), Objective::EFFICIENCY) &&
    RegisterUtility("wsr", std::make_unique<WeightedSum>(LinkValue::RATE), Objective::WSR) &&
    RegisterUtility("sumsinr", std::make_unique<WeightedSum>(LinkValue::SINR), Objective::SUM_SINR);

} // namespace

} // namespace ns3::bmm
