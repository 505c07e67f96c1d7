// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_VARIABLES_H
#define BMM_SURFACE_VARIABLES_H

#include "../../system/bmm-normalized-problem.h"

namespace ns3::bmm
{

/**
 * The reflection coefficients as smooth functions of one angle each. A continuous PhaseSet is its
 * own curve. A list of values is relaxed to the circle that fits it, until an element is pinned.
 * The angles are the first entries of a SmoothFunction's variables.
 */
class SurfaceVariables
{
  public:
    /// Zero angles are the points of the curves in the directions of `origin`.
    SurfaceVariables(const NormalizedProblem& problem, const Vector& origin);

    /// Whether any element is off its set because its list is relaxed.
    bool IsRelaxed() const
    {
        return m_relaxed > 0;
    }

    bool IsPinned(Index element) const
    {
        return m_free[element] == 0;
    }

    /// Apply() leaves this element of a list as it finds it, from now on.
    void Pin(Index element);

    void Apply(const Eigen::VectorXd& x, Vector& theta);
    /// Turns a gradient in conj(theta) into that in the angles of the last Apply().
    void Pull(const Vector& byTheta, Eigen::VectorXd& gradient);
    /// Divides by each angle's curvature as of the last Pull().
    void Precondition(Eigen::VectorXd& vector) const;

  private:
    struct Circle
    {
        Complex center;
        double radius;
    };

    const NormalizedProblem& m_problem;
    std::vector<Circle> m_circles;
    Vector m_origin; ///< unit phasors
    Index m_relaxed{0};
    Eigen::VectorXd m_free; ///< 1 or 0
    Vector m_tangents;      ///< d theta / d angle, over j
    Eigen::VectorXd m_inverseCurvatures;
};

} // namespace ns3::bmm

#endif // BMM_SURFACE_VARIABLES_H
