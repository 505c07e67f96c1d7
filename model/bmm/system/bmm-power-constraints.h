// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_POWER_CONSTRAINTS_H
#define BMM_POWER_CONSTRAINTS_H

#include "../numeric/bmm-kernels.h"

namespace ns3::bmm
{

/**
 * All power constraints of one transmitter, each written as load_j(W) <= 1 for a precoder in units
 * of the square root of Transmitter::power. A load is the squared norm of some rows of [I; F] W:
 * total and per-antenna power use the rows of I, and F holds the factors of the general forms
 * of the paper's Section VII-B.
 */
class PowerConstraints
{
  public:
    PowerConstraints(const Transmitter& transmitter, PowerSet set);

    /// Adds the constraint tr(form W W^H) <= limit.
    void Add(const Matrix& form, double limit);

    Index Count() const
    {
        return m_count;
    }

    /// The constraint that row `row` of [I; F] belongs to.
    Index Owner(Index row) const
    {
        return m_owners[row];
    }

    /// The factor by which the squared norm of that row counts.
    double Weight(Index row) const
    {
        return row < m_general.cols() ? m_antennaWeight : 1;
    }

    /// F, which has no rows without general constraints.
    const Matrix& General() const
    {
        return m_general;
    }

    /// Writes [I; F] W to `image`, and each constraint's load to `loads`.
    void Measure(const Eigen::Ref<const Matrix>& precoder,
                 Matrix& image,
                 Eigen::VectorXd& loads) const;

    double LargestLoad(const Eigen::Ref<const Matrix>& precoder) const;

    /// A matrix F with F^H F = form. Throws an Error unless `form` is positive semidefinite.
    static Matrix Factor(const Matrix& form);

  private:
    Index m_count;
    double m_antennaWeight;
    std::vector<Index> m_owners;
    Matrix m_general;
};

} // namespace ns3::bmm

#endif // BMM_POWER_CONSTRAINTS_H
