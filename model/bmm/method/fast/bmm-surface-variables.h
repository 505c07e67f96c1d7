// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_VARIABLES_H
#define BMM_SURFACE_VARIABLES_H

#include "bmm-aligned-phases.h"

namespace ns3::bmm
{

/**
 * The coefficients of all surfaces, as smooth functions of the first variables of a SmoothFunction.
 * A cell of a relaxed model may leave the allowed values until it is fixed.
 */
class SurfaceVariables
{
  public:
    /// Variables of zero stand for the allowed coefficients `origin`.
    SurfaceVariables(const NormalizedProblem& problem, const Vector& origin);

    /// Takes AlignedPhases for the variables. Of the rest, only Apply() and
    /// Precondition() then have a meaning.
    void Align(State& state)
    {
        m_aligned.emplace(state);
    }

    /// Null unless they are the variables.
    AlignedPhases* GetAligned()
    {
        return m_aligned ? &*m_aligned : nullptr;
    }

    /// The number of variables.
    Index Size() const
    {
        return m_aligned ? m_aligned->Size() : m_derivatives.size();
    }

    size_t CountSurfaces() const
    {
        return m_parts.size();
    }

    Range GetVariables(size_t surface) const
    {
        return m_parts[surface].variables;
    }

    /// SurfaceModel::Turn() for one surface's variables in `x`.
    void Turn(size_t surface, double angle, Eigen::VectorXd& x) const
    {
        m_parts[surface].model->Turn(
            angle,
            x.segment(m_parts[surface].variables.first, m_parts[surface].variables.size));
    }

    /// Sets the variables in `x` so that the phases are random.
    void Randomize(Random& random, Eigen::VectorXd& x) const;

    /// Whether all surfaces are passive and diagonal, with one variable for each coefficient.
    bool HasAnglePerElement() const
    {
        return m_hasAngles;
    }

    /// Where a gradient's SurfaceModel::Point::prices are added up until PullBack(); null without
    /// amplifiers.
    Eigen::VectorXd* GetPrices()
    {
        return m_prices.size() > 0 ? &m_prices : nullptr;
    }

    /// Whether any cell of a relaxed model has not been fixed yet.
    bool IsRelaxed() const
    {
        return m_relaxed > 0;
    }

    bool IsFixed(Index element) const
    {
        return m_fixed[element];
    }

    /// Fixes the cell that begins with this coefficient. If it has discrete values, Apply() from
    /// now on leaves it as it finds it. For other models, see SurfaceModel::Fix().
    void Fix(Index element, const Eigen::VectorXd& x);

    /// Writes the coefficients for the variables `x`.
    void Apply(const Eigen::VectorXd& x, Vector& theta);

    /// The chain rule: from a gradient in conj(theta) to that in the variables of the last Apply().
    void PullBack(const Vector& byTheta, Eigen::VectorXd& gradient);

    /// Divides by each variable's curvature, as the last PullBack() has estimated it.
    void Precondition(Eigen::VectorXd& vector) const;

    /// The same, but the amplifiers keep their gains. It is for functions that know of no budget.
    void PreconditionWithoutGains(Eigen::VectorXd& vector) const;

    const Eigen::VectorXd& InverseCurvatures() const
    {
        return m_inverseCurvatures;
    }

    /// Of each variable's coefficient, as of the last Apply(), if HasAnglePerElement().
    const Vector& Derivatives() const
    {
        return m_derivatives;
    }

  private:
    struct Part
    {
        Range elements;
        Range variables;
        std::unique_ptr<SurfaceModel> model;
        Vector relaxed; ///< the coefficients on the curve; empty unless the values are discrete
        Index gains;    ///< the number of its last variables that are amplifiers' gains
    };

    std::vector<Part> m_parts;
    std::optional<AlignedPhases> m_aligned;
    bool m_hasAngles{true};
    const Vector* m_theta{nullptr}; ///< what the last Apply() has written to
    Eigen::VectorXd m_prices;
    Index m_relaxed{0};
    std::vector<char> m_fixed; ///< of each element
    Eigen::VectorXd m_free;    ///< of each variable: 1, or 0 if its element is fixed
    Vector m_derivatives;      ///< as SurfaceModel::Point::derivatives
    Eigen::VectorXd m_inverseCurvatures;
};

} // namespace ns3::bmm

#endif // BMM_SURFACE_VARIABLES_H
