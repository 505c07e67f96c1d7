// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_UTILITY_H
#define BMM_UTILITY_H

#include "ns3/bmm-problem.h"

#include <memory>
#include <optional>

namespace ns3::bmm
{

/// What is measured of each link.
enum class LinkValue
{
    RATE,
    SINR,
};

class SmoothUtility;

/// What the transmit power costs an objective that counts it.
struct PowerCost
{
    /// The watts that are drawn for these transmitted ones.
    double Of(double watts) const
    {
        return perWatt * watts + fixed;
    }

    double perWatt{1};
    double fixed{0};
    /// If set, the cost is minimized while every link has this SINR. If not, the objective is the
    /// utility over the cost.
    std::optional<double> target{};
};

/**
 * The rule that turns the links' values into the objective. It has to be concave, must not fall
 * when a value rises, and has to scale with the values: U(c v) = c U(v). The methods so may use
 * nats for bits, and judge a gain by its share of the objective. Every weighted mean with an
 * exponent of at most 1 is such a rule.
 *
 * A link with a weight of zero is left out, so all weights that a utility sees are positive.
 */
class Utility
{
  public:
    /// Decides how the paper's methods maximize the utility of the links' minorizers.
    enum class Form
    {
        WEIGHTED_SUM, ///< in one step
        MINIMUM,      ///< by mirror ascent; weights play no part
        SMOOTH,       ///< by the derivatives as weights, with a step that shrinks until it gains
    };

    Utility(LinkValue value, Form form)
        : m_value(value),
          m_form(form)
    {
    }

    virtual ~Utility() = default;

    /// The objective.
    virtual double Combine(const Eigen::VectorXd& values, const Eigen::VectorXd& weights) const = 0;

    /// Writes the objective's derivative by each value. `derivatives` has the right size.
    virtual void Differentiate(const Eigen::VectorXd& values,
                               const Eigen::VectorXd& weights,
                               Eigen::VectorXd& derivatives) const = 0;

    /// Whether one link with a value of zero makes the objective zero. No user selection can help
    /// then.
    virtual bool NeedsEveryLink() const
    {
        return false;
    }

    /// What `fast` maximizes for links with these weights, which have to outlive it.
    virtual std::unique_ptr<SmoothUtility> MakeSmooth(const Eigen::VectorXd& weights) const;

    /// If the objective counts the transmit power: the one with the same rule that does not. A
    /// search starts from a design for that.
    virtual std::optional<Objective> GetBaseObjective() const
    {
        return std::nullopt;
    }

    /// For such an objective, with this many elements in use. Throws an Error for bad settings.
    virtual PowerCost GetCost(const Problem& problem, Index elements) const
    {
        return {};
    }

    /// Of the objective's value. It is empty for a plain ratio.
    virtual std::string GetUnit() const
    {
        return UsesSinr() ? "" : "bit/s/Hz";
    }

    Form GetForm() const
    {
        return m_form;
    }

    bool UsesSinr() const
    {
        return m_value == LinkValue::SINR;
    }

    bool UsesWeights() const
    {
        return m_form != Form::MINIMUM;
    }

    /// The link's weight, as this utility sees it.
    double WeightOf(const Link& link) const
    {
        return UsesWeights() ? link.weight : 1;
    }

  private:
    LinkValue m_value;
    Form m_form;
};

/**
 * Adds an objective. It returns a value so that it can initialize a static variable.
 * @param name what users type
 * @param utility its rule
 * @param objective its enumerator; without one, Named() gives the value that stands for it
 */
bool RegisterUtility(const std::string& name,
                     std::unique_ptr<const Utility> utility,
                     std::optional<Objective> objective = std::nullopt);

/// Throws an Error if no utility has been registered for the objective.
const Utility& GetUtility(Objective objective);

} // namespace ns3::bmm

#endif // BMM_UTILITY_H
