// SPDX-License-Identifier: GPL-2.0-only

#include "ris-pilot-code.h"

#include "../../bmm/surface/bmm-surface-model.h"
#include "../../bmm/system/bmm-groups.h"
#include "../ris-same-problem.h"

#include "ns3/ris-error.h"

#include <unsupported/Eigen/FFT>

namespace ns3
{

namespace
{

using bmm::Complex;
using bmm::Index;

/// Up to this many patterns, a product with the whole matrix is quicker than an FFT.
constexpr Index MOST_DENSE = 128;

bool
AreIdeal(const std::vector<bmm::Surface>& surfaces)
{
    return std::all_of(surfaces.begin(), surfaces.end(), [](const bmm::Surface& surface) {
        return bmm::MakeSurfaceModel(surface)->IsUnitCircle();
    });
}

/// The middle of an element's two most distant states, and half their difference.
std::pair<Complex, Complex>
FindExtremes(const bmm::Surface& surface)
{
    constexpr Index DIRECTIONS = 16;
    bmm::Vector states = bmm::Vector::NullaryExpr(2 * DIRECTIONS, [=](Index i) {
        return bmm::FAR_TARGET * std::polar(1.0, M_PI * double(i) / DIRECTIONS);
    });
    bmm::MakeSurfaceModel(surface)->Project(states);
    Index best = 0;
    if ((states.head(DIRECTIONS) - states.tail(DIRECTIONS)).cwiseAbs2().maxCoeff(&best) == 0)
    {
        RisFail(
            "pilots cannot tell the elements of a surface apart, since they have only one state");
    }
    const Complex centre = (states[best] + states[best + DIRECTIONS]) / 2.0;
    return {centre, states[best] - centre};
}

bool
IsPrime(Index number)
{
    for (Index divisor = 2; divisor * divisor <= number; ++divisor)
    {
        if (number % divisor == 0)
        {
            return false;
        }
    }
    return true;
}

} // namespace

Index
RisPilotCode::CountPatterns(const std::vector<bmm::Surface>& surfaces, Index groups)
{
    if (groups <= 1 || AreIdeal(surfaces))
    {
        return groups + 1;
    }
    // Paley's construction needs a prime that is 3 modulo 4.
    Index order = groups;
    while (order % 4 != 3 || !IsPrime(order))
    {
        ++order;
    }
    return order + 1;
}

RisPilotCode::RisPilotCode(const std::vector<bmm::Surface>& surfaces)
    : m_surfaces(surfaces)
{
    const bmm::Groups groups(surfaces);
    const bool ideal = AreIdeal(surfaces);
    m_centres.setZero(groups.Count());
    m_radii.setOnes(groups.Count());
    for (size_t s = 0; s < surfaces.size() && !ideal; ++s)
    {
        const auto [centre, radius] = FindExtremes(surfaces[s]);
        bmm::RowsOf(m_centres, groups.OfSurface(s)).setConstant(centre);
        bmm::RowsOf(m_radii, groups.OfSurface(s)).setConstant(radius);
    }
    m_count = CountPatterns(surfaces, groups.Count());
    m_fourier = ideal || m_count <= 2;
    m_table.setConstant(m_fourier ? m_count : m_count - 1, -1);
    for (Index i = 0; i < m_table.size(); ++i)
    {
        if (m_fourier)
        {
            m_table[i] = std::polar(1.0, -2 * M_PI * double(i) / double(m_count));
        }
        else if (i > 0)
        {
            m_table[i * i % m_table.size()] = 1;
        }
    }
    if (m_count > MOST_DENSE)
    {
        PrepareConvolution();
        return;
    }
    m_dense =
        bmm::Matrix::NullaryExpr(1 + groups.Count(), m_count, [this](Index row, Index column) {
            return GetEntry(row, column);
        });
}

// Bluestein's identity 2 g t = g^2 + t^2 - (t - g)^2 makes a convolution of a DFT of any length.
void
RisPilotCode::PrepareConvolution()
{
    const Index size = m_table.size();
    m_diagonal = bmm::Vector::NullaryExpr(size, [this](Index n) {
        return m_fourier ? std::polar(1.0, -M_PI * double(n * n % (2 * m_count)) / double(m_count))
                         : 1;
    });
    Index length = 1;
    while (length < 2 * size)
    {
        length *= 2;
    }
    bmm::Vector kernel = bmm::Vector::Zero(length);
    for (Index n = 1 - size; n < size; ++n)
    {
        kernel[(n + length) % length] =
            m_fourier ? std::conj(m_diagonal[std::abs(n)]) : m_table[(n + size) % size];
    }
    m_spectrum.resize(length);
    Eigen::FFT<double>().fwd(m_spectrum.data(), kernel.data(), length);
}

bool
RisPilotCode::Suits(const std::vector<bmm::Surface>& surfaces) const
{
    return RisIsSameProblem({surfaces, {}}, {m_surfaces, {}});
}

Complex
RisPilotCode::GetEntry(Index row, Index column) const
{
    const Index size = m_table.size();
    if (m_fourier)
    {
        return m_table[row * column % size];
    }
    return row == 0 || column == 0 ? 1 : m_table[(column - row + size) % size];
}

bmm::Vector
RisPilotCode::GetPattern(Index index) const
{
    return bmm::Vector::NullaryExpr(m_centres.size(), [&](Index group) {
        return m_centres[group] + m_radii[group] * GetEntry(1 + group, index);
    });
}

bmm::Matrix
RisPilotCode::ToComponents(bmm::Matrix coefficients) const
{
    auto groups = coefficients.rightCols(m_centres.size());
    coefficients.col(0) += groups.lazyProduct(m_centres);
    groups = groups * m_radii.asDiagonal();
    return coefficients;
}

bmm::Matrix
RisPilotCode::ToCoefficients(bmm::Matrix components) const
{
    auto groups = components.rightCols(m_centres.size());
    const bmm::Vector inverses = m_radii.conjugate().cwiseQuotient(m_radii.cwiseAbs2());
    groups = groups * inverses.asDiagonal();
    components.col(0) -= groups.lazyProduct(m_centres);
    return components;
}

bmm::Vector
RisPilotCode::GetFactors(const bmm::Vector& pattern) const
{
    bmm::Vector factors = bmm::Vector::Ones(1 + pattern.size());
    factors.tail(pattern.size()) = (pattern - m_centres).cwiseQuotient(m_radii);
    return factors;
}

bmm::Matrix
RisPilotCode::Convolve(const bmm::Matrix& rows, bool adjoint) const
{
    const Index length = m_spectrum.size();
    const bmm::Vector diagonal = adjoint ? bmm::Vector(m_diagonal.conjugate()) : m_diagonal;
    const bmm::Vector filter = adjoint ? bmm::Vector(m_spectrum.conjugate()) : m_spectrum;
    Eigen::FFT<double> fft;
    bmm::Matrix result(rows.rows(), diagonal.size());
    bmm::Vector signal(length);
    bmm::Vector spectrum(length);
    for (Index row = 0; row < rows.rows(); ++row)
    {
        signal.setZero();
        signal.head(rows.cols()) =
            rows.row(row).transpose().cwiseProduct(diagonal.head(rows.cols()));
        fft.fwd(spectrum.data(), signal.data(), length);
        spectrum.array() *= filter.array();
        fft.inv(signal.data(), spectrum.data(), length);
        result.row(row) = signal.head(diagonal.size()).cwiseProduct(diagonal);
    }
    return result;
}

bmm::Matrix
RisPilotCode::Encode(const bmm::Matrix& components) const
{
    bmm::Matrix channels(components.rows(), m_count);
    if (m_dense.size() > 0)
    {
        bmm::Multiply(channels, components, m_dense);
    }
    else if (m_fourier)
    {
        channels = Convolve(components, false);
    }
    else
    {
        channels.col(0) = components.rowwise().sum();
        channels.rightCols(m_count - 1) =
            Convolve(components.rightCols(m_centres.size()), false).colwise() + components.col(0);
    }
    return channels;
}

bmm::Matrix
RisPilotCode::Decode(const bmm::Matrix& received) const
{
    const Index groups = m_centres.size();
    bmm::Matrix components(received.rows(), 1 + groups);
    if (m_dense.size() > 0)
    {
        bmm::MultiplyAdjoint(components, received, m_dense);
    }
    else if (m_fourier)
    {
        components = Convolve(received, true);
    }
    else
    {
        components.col(0) = received.rowwise().sum();
        components.rightCols(groups) =
            Convolve(received.rightCols(m_count - 1), true).leftCols(groups).colwise() +
            received.col(0);
    }
    return components * (1.0 / double(m_count));
}

} // namespace ns3
