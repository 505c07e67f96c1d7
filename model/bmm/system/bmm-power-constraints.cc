// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-power-constraints.h"

namespace ns3::bmm
{
namespace
{

/// A pivot below this share of the form's largest entry is rounding, and ends the rank.
constexpr double LEAST_PIVOT = 1e-14;
/// What the factors may leave of a form, so that one stored in single precision is accepted.
constexpr double LARGEST_REST = 1e-5;

} // namespace

PowerConstraints::PowerConstraints(const Transmitter& transmitter, PowerSet set)
    : m_count(set == PowerSet::TOTAL ? 1 : transmitter.antennas),
      m_antennaWeight(static_cast<double>(m_count)),
      m_owners(transmitter.antennas),
      m_general(0, transmitter.antennas)
{
    for (Index antenna = 0; antenna < transmitter.antennas; ++antenna)
    {
        m_owners[antenna] = antenna % m_count;
    }
    for (const auto& constraint : transmitter.constraints)
    {
        Add(constraint.form, constraint.limit / transmitter.power);
    }
}

void
PowerConstraints::Add(const Matrix& form, double limit)
{
    const Matrix factor = Factor(form);
    if (factor.rows() > 0)
    {
        m_general.conservativeResize(m_general.rows() + factor.rows(), Eigen::NoChange);
        m_general.bottomRows(factor.rows()) = factor * std::sqrt(1 / limit);
        m_owners.insert(m_owners.end(), factor.rows(), m_count++);
    }
}

void
PowerConstraints::Measure(const Eigen::Ref<const Matrix>& precoder,
                          Matrix& image,
                          Eigen::VectorXd& loads) const
{
    image.resize(precoder.rows() + m_general.rows(), precoder.cols());
    image.topRows(precoder.rows()) = precoder;
    if (m_general.rows() > 0)
    {
        Multiply(image.bottomRows(m_general.rows()), m_general, precoder);
    }
    loads.setZero(m_count);
    for (Index row = 0; row < image.rows(); ++row)
    {
        loads[Owner(row)] += Weight(row) * image.row(row).squaredNorm();
    }
}

double
PowerConstraints::LargestLoad(const Eigen::Ref<const Matrix>& precoder) const
{
    double largest = 0;
    double load = 0;
    const auto rows = static_cast<Index>(m_owners.size());
    for (Index row = 0; row < rows; ++row)
    {
        const Index general = row - precoder.rows();
        load = row > 0 && Owner(row) == Owner(row - 1) ? load : 0;
        load += general < 0 ? Weight(row) * precoder.row(row).squaredNorm()
                            : m_general.row(general).lazyProduct(precoder).squaredNorm();
        largest = std::max(largest, load);
    }
    return largest;
}

// Cholesky's factorization with the largest pivot first, which stops at the rank. What it leaves
// is rounding if the form is Hermitian and semidefinite.
Matrix
PowerConstraints::Factor(const Matrix& form)
{
    const double scale = std::sqrt(form.cwiseAbs2().maxCoeff());
    Matrix rest = form;
    Matrix columns(form.rows(), form.rows());
    Index rank = 0;
    for (Index pivot = 0; rank < form.rows(); ++rank)
    {
        const double largest = rest.diagonal().real().maxCoeff(&pivot);
        if (!(largest > LEAST_PIVOT * scale))
        {
            break;
        }
        columns.col(rank) = rest.col(pivot) / std::sqrt(largest);
        MultiplyAdjoint(rest, columns.col(rank), columns.col(rank), Store::SUBTRACT);
    }
    if (std::sqrt(rest.cwiseAbs2().maxCoeff()) > LARGEST_REST * scale)
    {
        throw Error("is not Hermitian and positive semidefinite");
    }
    return columns.leftCols(rank).adjoint();
}

} // namespace ns3::bmm
