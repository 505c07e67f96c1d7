// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PRECODER_QCQP_H
#define BMM_PRECODER_QCQP_H

#include "../../numeric/bmm-range.h"
#include "../../system/bmm-power-constraints.h"

namespace ns3::bmm
{

/**
 * The subproblem of the W block: the paper's Lemma 2, and under several constraints its
 * Proposition 9. It maximizes 2 Re tr(G^H D) - sum_g tr(D_g^H R_g D_g) over the steps D that keep
 * W + D within one transmitter's constraints, where D_g is a group of columns. It takes projected
 * Newton steps in the Lagrange multipliers, from those of its last call.
 */
class PrecoderQcqp
{
  public:
    struct Group
    {
        Range columns;
        Matrix curvature; ///< R_g
    };

    explicit PrecoderQcqp(const PowerConstraints& limits);

    /// Moves the feasible `precoder` to the maximum.
    void Maximize(const std::vector<Group>& groups,
                  const Matrix& gradient,
                  Eigen::Ref<Matrix> precoder);

  private:
    /// The dual function at m_multipliers, with its maximizer, that one's loads and the Hessian.
    double Dual(const std::vector<Group>& groups, const Matrix& gradient);
    /// Newton's step into m_step. `secular` takes it on 1 / sqrt(load), which is nearly linear.
    void NewtonStep(bool secular);
    double Violation() const;

    const PowerConstraints& m_limits;
    double m_ridge{0}; ///< added to each R_g, which may be singular
    Eigen::VectorXd m_multipliers;
    Eigen::VectorXd m_previous;
    Eigen::VectorXd m_step;
    Eigen::VectorXd m_loads;
    Eigen::VectorXd m_startLoads;
    Eigen::MatrixXd m_hessian;
    Matrix m_start;
    Matrix m_candidate;
    Matrix m_penalty; ///< the forms' sum, weighted by the multipliers
    Matrix m_scaledRows;
    Matrix m_system;
    Matrix m_right;
    Matrix m_white;
    Matrix m_image;
    Matrix m_factorImage;
    Matrix m_coupling;
    Matrix m_overlap;
    Matrix m_newton;
    Matrix m_newtonFactor;
    Matrix m_newtonSides;
};

} // namespace ns3::bmm

#endif // BMM_PRECODER_QCQP_H
