// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-null-preconditioner.h"

#include "../../numeric/bmm-floors.h"
#include "bmm-tuning.h"

#include <algorithm>

namespace ns3::bmm
{

bool
NullPreconditioner::Suits(const NormalizedProblem& problem, const SurfaceVariables& surfaces)
{
    const NormalizedResource& resource = problem.resources[0];
    return problem.resources.size() == 1 && resource.transmitters.size() > 1 &&
           resource.coefficients.empty() && !resource.SharesAntennas() && problem.elements > 0 &&
           surfaces.HasAnglePerElement();
}

void
NullPreconditioner::FindPairs(const NormalizedResource& resource)
{
    using namespace tuning::nulls;
    const Index elements = m_roots.size();
    const auto squaredNorms = [elements](const Matrix& matrix) {
        Eigen::VectorXd norms(matrix.cols());
        for (Index c = 0; c < matrix.cols(); ++c)
        {
            norms[c] = SumOfSquares(&matrix(0, c), elements);
        }
        return norms;
    };
    const Eigen::VectorXd hearing = squaredNorms(m_toFilters) / static_cast<double>(elements);
    const Eigen::VectorXd heard = squaredNorms(m_fromBeams);
    const auto links = static_cast<Index>(resource.links.size());
    m_pairs.clear();
    for (Index k = 0; k < links; ++k)
    {
        const Range own = resource.links[k].streams;
        for (Index l = 0; l < links; ++l)
        {
            const Range other = resource.links[l].streams;
            for (Index n = 0; l != k && n < own.size * other.size; ++n)
            {
                const Pair pair{own.first + n / other.size, other.first + n % other.size, k, l};
                if (hearing[pair.hearing] * heard[pair.heard] > LEAST_STIFFNESS)
                {
                    m_pairs.push_back(pair);
                }
            }
        }
    }
    if (Size() > MOST_TERMS)
    {
        m_pairs.clear();
    }
}

// A filter that hears the columns X, of which X_k are its link's own, relieves them by
// X^H (I + X_k X_k^H)^-1 X. A beam does the same with the filtered channel, over the price of
// power.
void
NullPreconditioner::WriteRelief(const State& state, const Eigen::VectorXd& weights)
{
    const NormalizedResource& resource = state.problem.resources[0];
    const LinkMinorizer& minorizer = state.minorizers[0];
    const auto relieve = [this](Range own, Matrix& relief) {
        const Index antennas = m_columns.rows();
        relief.setZero(m_columns.cols(), m_columns.cols());
        if (antennas > 1)
        {
            m_square.setIdentity(antennas, antennas);
            m_root.resize(antennas, antennas);
            m_white.resizeLike(m_columns);
            MultiplyAdjoint(m_square,
                            ColumnsOf(m_columns, own),
                            ColumnsOf(m_columns, own),
                            Store::ADD);
            InverseFactor(m_root, m_square, 1);
            AdjointMultiply(m_white, m_root, m_columns);
            AdjointMultiply(relief, m_white, m_white);
        }
    };
    minorizer.Apply(state.channels[0].Channel(), m_filtered);
    std::vector<double> prices(resource.transmitters.size(), TINY);
    for (const auto& link : resource.links)
    {
        RowsOf(m_filtered, link.streams) *= std::sqrt(weights[link.index]);
        prices[link.transmitter] += weights[link.index] * minorizer.Filter(link).squaredNorm();
    }
    m_byFilter.resize(resource.links.size());
    m_byBeam.resize(resource.links.size());
    for (const auto& link : resource.links)
    {
        m_columns = RowsOf(minorizer.Received(), link.rows);
        relieve(link.streams, m_byFilter[link.index]);
        m_columns =
            ColumnsOf(m_filtered, resource.transmitters[link.transmitter].antennas).adjoint();
        m_columns *= 1 / std::sqrt(prices[link.transmitter]);
        relieve(link.streams, m_byBeam[link.index]);
    }
    m_factor.resize(Size(), Size());
    for (Index q = 0; 2 * q < Size(); ++q)
    {
        for (Index p = 0; p <= q; ++p)
        {
            const Pair& a = m_pairs[p];
            const Pair& b = m_pairs[q];
            Complex entry = p == q ? 1 : 0;
            entry += a.hearing == b.hearing ? m_byFilter[a.hearingLink](b.heard, a.heard) : 0;
            entry += a.heard == b.heard ? m_byBeam[a.heardLink](a.hearing, b.hearing) : 0;
            m_factor(2 * p, 2 * q) = m_factor(2 * p + 1, 2 * q + 1) = 0.5 * entry.real();
            m_factor(2 * p + 1, 2 * q) = 0.5 * entry.imag();
            m_factor(2 * p, 2 * q + 1) = -0.5 * entry.imag();
        }
    }
}

void
NullPreconditioner::Update(State& state,
                           const SurfaceVariables& surfaces,
                           const Eigen::VectorXd& weights,
                           double noise)
{
    const NormalizedResource& resource = state.problem.resources[0];
    const Kernels& kernels = BestKernels();
    const Index elements = surfaces.Size();
    CascadedChannel& channel = state.channels[0];
    m_roots = surfaces.InverseCurvatures().cwiseSqrt();
    m_toFilters.resize(elements, resource.streams);
    m_fromBeams.resize(elements, resource.streams);
    for (const auto& link : resource.links)
    {
        m_columns = state.minorizers[0].Filter(link) * std::sqrt(weights[link.index] / noise);
        Multiply(ColumnsOf(m_toFilters, link.streams),
                 BlockOf(channel.Backward(), {0, elements}, link.array),
                 m_columns);
    }
    for (const auto& transmitter : resource.transmitters)
    {
        Multiply(ColumnsOf(m_fromBeams, transmitter.streams),
                 BlockOf(channel.Forward(), {0, elements}, transmitter.antennas),
                 BlockOf(state.design.precoders[0], transmitter));
    }
    Vector column = surfaces.Derivatives();
    for (Index n = 0; n < elements; ++n)
    {
        column[n] *= m_roots[n];
    }
    kernels.scaleRows(m_fromBeams, column.data(), false, m_fromBeams);
    FindPairs(resource);
    if (m_pairs.empty())
    {
        return;
    }
    m_jacobian.resize(elements, Size());
    for (Index p = 0; 2 * p < Size(); ++p)
    {
        kernels.scaleRows(column,
                          &m_toFilters(0, m_pairs[p].hearing),
                          true,
                          m_fromBeams.col(m_pairs[p].heard));
        for (Index n = 0; n < elements; ++n)
        {
            m_jacobian(n, 2 * p) = column[n].real();
            m_jacobian(n, 2 * p + 1) = column[n].imag();
        }
    }
    WriteRelief(state, weights);
    for (Index j = 0; j < Size(); ++j)
    {
        for (Index i = 0; i <= j; ++i)
        {
            const double rest = m_factor(i, j) +
                                kernels.dot(&m_jacobian(0, i), &m_jacobian(0, j), elements) -
                                kernels.dot(&m_factor(0, i), &m_factor(0, j), i);
            m_factor(i, j) = i < j ? rest * m_factor(i, i) : 1 / std::sqrt(std::max(rest, 0.5));
        }
    }
}

void
NullPreconditioner::Apply(Eigen::VectorXd& vector)
{
    const Kernels& kernels = BestKernels();
    const Index elements = m_roots.size();
    double* scaled = vector.data();
    vector.head(elements).array() *= m_roots.array();
    m_solution.resize(Size());
    double* y = m_solution.data();
    for (Index j = 0; j < Size(); ++j)
    {
        y[j] = (kernels.dot(&m_jacobian(0, j), scaled, elements) -
                kernels.dot(&m_factor(0, j), y, j)) *
               m_factor(j, j);
    }
    for (Index j = Size() - 1; j >= 0; --j)
    {
        y[j] *= m_factor(j, j);
        m_solution.head(j) -= y[j] * m_factor.col(j).head(j);
        vector.head(elements) -= y[j] * m_jacobian.col(j);
    }
    vector.head(elements).array() *= m_roots.array();
}

} // namespace ns3::bmm
