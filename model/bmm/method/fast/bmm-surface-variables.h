// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_VARIABLES_H
#define BMM_SURFACE_VARIABLES_H

#include "bmm-aligned-phases.h"

namespace ns3::bmm
{

/**
 * The coefficients of all surfaces, as smooth functions of the first variables of a SmoothFunction.
 * An element with discrete values is relaxed to its model's curve until it is fixed.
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

    /// Where the first variable of each element of a surface lies: its angle, if it is passive.
    Range GetFirstVariables(size_t surface) const
    {
        return {m_parts[surface].variables.first, m_parts[surface].elements.size};
    }

    /// Whether any element with discrete values has not been fixed yet.
    bool IsRelaxed() const
    {
        return m_relaxed > 0;
    }

    bool IsFixed(Index element) const
    {
        return m_fixed[element];
    }

    /// From now on, Apply() leaves this element with discrete values as it finds it.
    void Fix(Index element);

    /// Writes the coefficients for the variables `x`.
    void Apply(const Eigen::VectorXd& x, Vector& theta);

    /// The chain rule: from a gradient in conj(theta) to that in the variables of the last Apply().
    void PullBack(const Vector& byTheta, Eigen::VectorXd& gradient);

    /// Divides by each variable's curvature, as the last PullBack() has estimated it.
    void Precondition(Eigen::VectorXd& vector) const;

    const Eigen::VectorXd& InverseCurvatures() const
    {
        return m_inverseCurvatures;
    }

    /// Of each variable's coefficient, as of the last Apply().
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
    };

    std::vector<Part> m_parts;
    std::optional<AlignedPhases> m_aligned;
    Index m_relaxed{0};
    std::vector<char> m_fixed; ///< of each element
    Eigen::VectorXd m_free;    ///< of each variable: 1, or 0 if its element is fixed
    Vector m_derivatives;      ///< of its element's coefficient by each variable
    Eigen::VectorXd m_inverseCurvatures;
};

} // namespace ns3::bmm

#endif // BMM_SURFACE_VARIABLES_H
