// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-aligned-phases.h"

#include "../../numeric/bmm-floors.h"
#include "bmm-tuning.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// A matrix that makes the columns of `hop` nearly orthonormal.
Matrix
Whiten(const Matrix& hop)
{
    Matrix gram(hop.cols(), hop.cols());
    AdjointMultiply(gram, hop, hop);
    Vector scales(hop.cols());
    for (Index c = 0; c < hop.cols(); ++c)
    {
        scales[c] = 1 / std::sqrt(gram(c, c).real() + TINY_SQUARE);
    }
    for (Index c = 0; c < hop.cols(); ++c)
    {
        for (Index r = 0; r < hop.cols(); ++r)
        {
            gram(r, c) = r == c ? 1 + tuning::aligned::RIDGE : gram(r, c) * scales[r] * scales[c];
        }
    }
    Matrix factor(hop.cols(), hop.cols());
    InverseFactor(factor, gram, tuning::aligned::RIDGE);
    BestKernels().scaleRows(gram, scales.data(), false, factor);
    return gram;
}

} // namespace

bool
AlignedPhases::Suits(State& state)
{
    const NormalizedProblem& problem = state.problem;
    const NormalizedResource& resource = problem.resources[0];
    const auto isIdeal = [](const NormalizedSurface& surface) {
        return surface.model->IsUnitCircle();
    };
    return problem.resources.size() == 1 && resource.coefficients.empty() &&
           !resource.SharesAntennas() &&
           problem.elements >= tuning::aligned::ELEMENTS_PER_ENTRY * resource.direct.size() &&
           state.channels[0].GetSinglePrecisionHops() &&
           std::all_of(problem.surfaces.begin(), problem.surfaces.end(), isIdeal);
}

AlignedPhases::AlignedPhases(State& state)
    : m_channel(state.channels[0]),
      m_hops(*m_channel.GetSinglePrecisionHops()),
      m_left(Whiten(state.problem.resources[0].outgoing)),
      m_right(Whiten(state.problem.resources[0].incident)),
      m_origin(m_left.rows(), m_right.rows()),
      m_aim(m_origin.rows(), m_origin.cols()),
      m_half(m_origin.rows(), m_origin.cols()),
      m_whole(m_origin.rows(), m_origin.cols())
{
    AdjointMultiply(m_half, m_left, state.channels[0].Channel());
    Multiply(m_origin, m_half, m_right);
    m_origin *= 1 / (m_origin.norm() + TINY);
}

void
AlignedPhases::UpdateChannel(const Eigen::VectorXd& x, const std::vector<Index>* rows)
{
    m_point = m_origin;
    for (Index i = 0; i < m_point.size(); ++i)
    {
        m_point(i) += Complex(x[2 * i], x[2 * i + 1]);
    }
    Multiply(m_half, m_left, m_point);
    MultiplyAdjoint(m_aim, m_half, m_right);
    m_channel.UpdateAligned(m_aim, rows);
}

void
AlignedPhases::Apply(const Eigen::VectorXd& x, Vector& theta)
{
    const std::vector<Index> none;
    UpdateChannel(x, &none);
    m_hops.GetAlignedCoefficients(theta);
}

// Each element's angle has the curvature that SurfaceVariables gives it. A step of the variables
// changes its entry by about the step's length over the point's, and half of that turns it.
void
AlignedPhases::PullBack(const Matrix& byChannel, Eigen::VectorXd& gradient)
{
    const Complex sums = m_hops.PullBackToAim(byChannel, m_whole);
    m_inverseCurvature =
        m_point.squaredNorm() / (sums.real() + SHARE_OF_IMAGINARY_PART * sums.imag() + TINY);
    const double scale = 2 / (m_aim.norm() + TINY_SQUARE);
    AdjointMultiply(m_half, m_left, m_whole);
    Multiply(m_whole, m_half, m_right);
    for (Index i = 0; i < m_whole.size(); ++i)
    {
        gradient[2 * i] = scale * m_whole(i).real();
        gradient[2 * i + 1] = scale * m_whole(i).imag();
    }
}

void
AlignedPhases::Precondition(Eigen::VectorXd& vector) const
{
    vector.head(Size()) *= m_inverseCurvature;
}

} // namespace ns3::bmm
