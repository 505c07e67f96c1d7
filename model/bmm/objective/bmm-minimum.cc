// SPDX-License-Identifier: GPL-2.0-only

#include "../numeric/bmm-soft-maximum.h"
#include "bmm-smooth-utility.h"

namespace ns3::bmm
{
namespace
{

/// A link far above the minimum has no curvature. It is given this part of an even share, which
/// keeps its steps finite. Tuned on the max-min problems of utils/compare.py.
constexpr double LEAST_SHARE = 1e-3;

/// A soft minimum of the logarithms of the links' SINRs, where a rate r stands for exp(r) - 1.
class SoftMinimum : public SmoothUtility
{
  public:
    SoftMinimum(const Utility& utility, const Eigen::VectorXd& weights)
        : SmoothUtility(utility, weights),
          m_worst(weights.size())
    {
    }

    double Value(const Eigen::VectorXd& values, Eigen::VectorXd& derivatives) override
    {
        const bool sinr = m_utility.UsesSinr();
        for (Index k = 0; k < values.size(); ++k)
        {
            const double value = std::max(values[k], TINY);
            // For a rate, log(exp(r) - 1) = r + log(1 - exp(-r)), which does not overflow.
            const double base = sinr ? value : -std::expm1(-value);
            m_worst.terms[k] = -std::log(base) - (sinr ? 0 : value);
            derivatives[k] = 1 / base;
        }
        const double minimum = -m_worst.Compute();
        derivatives.array() *= m_worst.shares.array();
        return minimum;
    }

    double Curvature(double value, double derivative) const override
    {
        return 2 * std::max(Share(value, derivative), LEAST_SHARE * EvenShare()) *
               (1 + m_worst.sharpness);
    }

    double Gap() const override
    {
        return m_worst.Gap();
    }

    void Tighten() override
    {
        m_worst.Tighten();
    }

    void Reset() override
    {
        m_worst.Reset();
    }

  private:
    SoftMaximum m_worst; ///< of the negated logarithms
};

/// The objective of the paper's Section IV, and for SINRs that of its Section VII-F.
class Minimum : public Utility
{
  public:
    explicit Minimum(LinkValue value)
        : Utility(value, Form::MINIMUM)
    {
    }

    double Combine(const Eigen::VectorXd& values, const Eigen::VectorXd&) const override
    {
        return values.minCoeff();
    }

    void Differentiate(const Eigen::VectorXd& values,
                       const Eigen::VectorXd&,
                       Eigen::VectorXd& derivatives) const override
    {
        Index worst = 0;
        values.minCoeff(&worst);
        derivatives = Eigen::VectorXd::Unit(values.size(), worst);
    }

    bool NeedsEveryLink() const override
    {
        return true;
    }

    std::unique_ptr<SmoothUtility> MakeSmooth(const Eigen::VectorXd& weights) const override
    {
        return std::make_unique<SoftMinimum>(*this, weights);
    }
};

/// The least transmit power at which the smallest SINR reaches a target.
class MinimumPower : public Minimum
{
  public:
    MinimumPower()
        : Minimum(LinkValue::SINR)
    {
    }

    std::optional<Objective> GetBaseObjective() const override
    {
        return Objective::MIN_SINR;
    }

    PowerCost GetCost(const Problem& problem, Index) const override
    {
        if (!(problem.targetSinr > 0 && std::isfinite(problem.targetSinr)))
        {
            throw Error("the target SINR is not a positive and finite ratio");
        }
        return {1, 0, problem.targetSinr};
    }

    std::string GetUnit() const override
    {
        return "W";
    }
};

const bool g_minimaRegistered =
    RegisterUtility("minpower", std::make_unique<MinimumPower>(), Objective::MIN_POWER) &&
    RegisterUtility("minrate", std::make_unique<Minimum>(LinkValue::RATE), Objective::MIN_RATE) &&
    RegisterUtility("minsinr", std::make_unique<Minimum>(LinkValue::SINR), Objective::MIN_SINR);

} // namespace

} // namespace ns3::bmm
