// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-unitary.h"

#include "bmm-random.h"

#include <Eigen/Eigenvalues>

namespace ns3::bmm
{

// The real form of the map q -> S conj(q) is symmetric, with the eigenvalues +-s for the vectors q
// and j q. Where s is 0 the two mix, so a vector is passed over if the others nearly span it.
Matrix
TakagiFactor(const Matrix& target)
{
    const Index size = target.rows();
    Eigen::MatrixXd real(2 * size, 2 * size);
    for (Index j = 0; j < size; ++j)
    {
        for (Index i = 0; i < size; ++i)
        {
            const Complex entry = target(i, j) + target(j, i);
            real(i, j) = entry.real();
            real(size + i, j) = real(i, size + j) = entry.imag();
            real(size + i, size + j) = -entry.real();
        }
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(real);

    // All vectors together have a squared length of 2 in each direction. Those that are passed over
    // take less than half of that, so the factor is completed.
    const double leastRest = 0.5 / double(size);
    Matrix factor = Matrix::Identity(size, size);
    Matrix overlaps(size, 1);
    for (Index found = 0, next = 2 * size - 1; found < size && next >= 0; --next)
    {
        auto column = factor.col(found);
        for (Index i = 0; i < size; ++i)
        {
            column[i] = {solver.eigenvectors()(i, next), solver.eigenvectors()(size + i, next)};
        }
        AdjointMultiply(overlaps.topRows(found), factor.leftCols(found), column);
        Multiply(column, factor.leftCols(found), overlaps.topRows(found), Store::SUBTRACT);
        if (const double rest = column.squaredNorm(); rest > leastRest)
        {
            column *= 1 / std::sqrt(rest);
            ++found;
        }
    }
    return factor;
}

// A matrix that is not unitary fails to bring back a vector of arbitrary phases.
bool
IsSymmetricUnitary(const Eigen::Ref<const Matrix>& matrix)
{
    constexpr double ROUNDING = 1e-24; // of squared distances
    const Vector probe = Random(0).Phasors(matrix.rows());
    Vector image(probe.size());
    Vector error = probe;
    Multiply(image, matrix, probe);
    AdjointMultiply(error, matrix, image, Store::SUBTRACT);
    return error.squaredNorm() + (matrix - matrix.transpose()).squaredNorm() <
           ROUNDING * double(matrix.rows());
}

AdaptedBasis::AdaptedBasis(Matrix columns)
    : m_normals(Matrix::Zero(columns.rows(), columns.cols()))
{
    for (Index j = 0; j < columns.cols(); ++j)
    {
        auto normal = m_normals.col(j);
        normal.tail(columns.rows() - j) = columns.col(j).tail(columns.rows() - j);
        if (const double length = normal.norm(); length > 0)
        {
            normal[j] += std::polar(length, std::arg(normal[j]));
            normal *= M_SQRT2 / normal.norm();
        }
        Reflect(j, columns);
    }
}

void
AdaptedBasis::Reflect(Index index, Matrix& matrix) const
{
    Matrix along(1, matrix.cols());
    AdjointMultiply(along, m_normals.col(index), matrix);
    Multiply(matrix, m_normals.col(index), along, Store::SUBTRACT);
}

void
AdaptedBasis::ToBasis(Matrix& matrix) const
{
    for (Index j = 0; j < m_normals.cols(); ++j)
    {
        Reflect(j, matrix);
    }
}

void
AdaptedBasis::FromBasis(Matrix& matrix) const
{
    for (Index j = m_normals.cols() - 1; j >= 0; --j)
    {
        Reflect(j, matrix);
    }
}

} // namespace ns3::bmm
