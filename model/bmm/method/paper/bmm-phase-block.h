// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PHASE_BLOCK_H
#define BMM_PHASE_BLOCK_H

#include "bmm-block.h"

namespace ns3::bmm
{

/// The unconstrained maximum of 2 Re conj(gradient) d - curvature |d|^2 over the step d. The
/// allowed coefficient nearest to it is the constrained one, which is the paper's Lemma 5.
Complex TargetOfStep(Complex theta, Complex gradient, double curvature);

/// The curvature to use for a gradient of this size: `curvature`, unless that is next to nothing.
double BoundCurvature(double curvature, double steepness);

/**
 * The paper's theta block (Sections III-C, IV-C and V-C): the coefficients of one surface, in which
 * the channel is linear. The minorizer is then a quadratic with the matrix that the paper calls L.
 * Only L's diagonal is formed, so a step takes time in proportion to the number of elements.
 */
class PhaseBlock : public Block
{
  public:
    /// A `serial` block moves one element after the other, each by its own curvature.
    PhaseBlock(State& state, size_t surface, bool serial);

    void Anchor() override;
    void Maximize(const Eigen::VectorXd& weights, double stiffness) override;
    void AddGains(Eigen::VectorXd& values) override;
    double Commit() override;

  protected:
    /// Subtracts prices_n |theta_n|^2 from the weighted sum in the next calls of Maximize().
    void SetPrices(const Eigen::VectorXd& prices)
    {
        m_prices = prices;
    }

    /// What each link's filter hears of noise, per unit of each |theta|^2, as elements x links. For
    /// each resource, `watts` has the noise that enters the surface's first elements.
    Eigen::MatrixXd MeasureHearing(const std::vector<const Eigen::VectorXd*>& watts) const;

    const Vector& GetAnchor() const
    {
        return m_anchor;
    }

  private:
    /// A step d changes LinkMinorizer's Z by heard^H diag(d) sent.
    struct ResourcePart
    {
        Matrix heard; ///< P^H B: elements x streams
        Matrix sent;  ///< F W: elements x streams
        Matrix residual;
        Matrix weighted; ///< the residual, with each row times its weight
        Matrix change;
        Vector column;
        Eigen::VectorXd weights;
    };

    void UpdateSerially(double stiffness);

    /// TargetOfStep() for an element, with its price.
    Complex FindTarget(Index element, Complex gradient, double curvature) const;

    State& m_state;
    Range m_elements;
    Range m_rows; ///< of the hops
    const SurfaceModel& m_model;
    bool m_serial;
    std::vector<ResourcePart> m_resources;
    Eigen::MatrixXd m_curvatures; ///< elements x links: the diagonal of each link's L
    Eigen::VectorXd m_traces;     ///< of each link's L
    Eigen::VectorXd m_diagonal;
    Eigen::VectorXd m_prices; ///< empty for none
    Vector m_anchor;
    Vector m_work;
};

} // namespace ns3::bmm

#endif // BMM_PHASE_BLOCK_H
