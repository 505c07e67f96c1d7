// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_GROUP_BLOCK_H
#define BMM_GROUP_BLOCK_H

#include "bmm-block.h"

namespace ns3::bmm
{

/**
 * The PhaseBlock of a surface in a DiagonalForm, whose rows may share a coefficient and whose cells
 * may have several. A step of one row changes the received streams by a matrix of rank one, but
 * that of a group of rows by a full one, which this block keeps for each coefficient.
 */
class GroupBlock : public Block
{
  public:
    GroupBlock(State& state, size_t surface, bool serial);

    void Anchor() override;
    void Maximize(const Eigen::VectorXd& weights, double stiffness) override;
    void AddGains(Eigen::VectorXd& values) override;
    double Commit() override;

  private:
    struct ResourcePart
    {
        /// Each column has the entries by which a coefficient's step of 1 changes LinkMinorizer's
        /// Z.
        Matrix effects;
        /// The same, but zero where the minorizers have no curvature.
        Matrix curvedEffects;
        Matrix residual;
        Matrix weighted; ///< the residual, with each row times its weight
        Eigen::VectorXd weights;
    };

    void SumEffects(size_t resource);

    State& m_state;
    const NormalizedSurface& m_surface;
    bool m_serial;
    std::vector<ResourcePart> m_resources;
    Eigen::MatrixXd m_curvatures; ///< coefficients x links: the diagonal of each link's L
    Vector m_anchor;
};

} // namespace ns3::bmm

#endif // BMM_GROUP_BLOCK_H
