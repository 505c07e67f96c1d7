// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-dual-uplink.h"

#include "../../numeric/bmm-floors.h"
#include "../../system/bmm-power-control.h"
#include "bmm-tuning.h"

#include <algorithm>

namespace ns3::bmm
{

bool
DualUplink::Exists(const NormalizedProblem& problem)
{
    const auto isDownlink = [](const NormalizedResource& resource) {
        return resource.transmitters.size() == 1 &&
               resource.transmitters[0].limits.General().rows() == 0 &&
               resource.direct.rows() == static_cast<Index>(resource.links.size());
    };
    return std::all_of(problem.resources.begin(), problem.resources.end(), isDownlink);
}

DualUplink::DualUplink(State& state, SurfaceVariables& surfaces)
    : served(state.problem.resources.size()),
      utility(state.problem.users.MakeSmooth(state.problem.utility)),
      m_state(state),
      m_surfaces(surfaces),
      m_parts(served.size()),
      m_weights(state.values.size())
{
}

double
DualUplink::Value(Eigen::VectorXd& x)
{
    // In single precision, aligned phases give the channel without the state's coefficients.
    AlignedPhases* aligned =
        m_state.channels[0].GetSinglePrecisionHops() ? m_surfaces.GetAligned() : nullptr;
    if (!aligned)
    {
        m_surfaces.Apply(x, m_state.design.theta);
    }
    m_state.values.setZero();
    const bool sinrs = m_state.problem.utility.UsesSinr();
    for (size_t r = 0; r < m_parts.size(); ++r)
    {
        Part& part = m_parts[r];
        const Subset& rows = served[r];
        const auto count = static_cast<Index>(rows.size());
        const Index first = m_state.problem.resources[r].links[0].index;
        aligned ? aligned->UpdateChannel(x, &rows)
                : m_state.channels[r].Update(m_state.design.theta, &rows);
        const Matrix& channel = m_state.channels[r].Channel();
        part.amplitudes.resize(count);
        part.errors.resize(count);
        part.scaled.resize(count, channel.cols());
        part.filters.resize(count, channel.cols());
        part.factor.resize(count, count);
        for (Index k = 0; k < count; ++k)
        {
            part.amplitudes[k] = x[m_surfaces.Size() + first + rows[k]];
        }
        part.norm = part.amplitudes.norm() + TINY;
        part.amplitudes *= 1 / part.norm;
        for (Index t = 0; t < channel.cols(); ++t)
        {
            for (Index k = 0; k < count; ++k)
            {
                part.scaled(k, t) = channel(rows[k], t) * part.amplitudes[k];
            }
        }
        part.inverse.setIdentity(count, count);
        MultiplyAdjoint(part.inverse, part.scaled, part.scaled, Store::ADD);
        InverseFactor(part.factor, part.inverse, 1);
        MultiplyAdjoint(part.inverse, part.factor, part.factor);
        Multiply(part.filters, part.inverse, part.scaled);
        for (Index k = 0; k < count; ++k)
        {
            const double error = part.errors[k] = part.inverse(k, k).real();
            double sinr = 1 / error - 1;
            if (error > 0.5) // that difference loses its digits at a low SINR
            {
                sinr = std::max(0.0, part.scaled.row(k).dot(part.filters.row(k)).real() / error);
            }
            m_state.values[first + rows[k]] = sinrs         ? sinr
                                              : error > 0.5 ? std::log1p(sinr)
                                                            : -std::log(error);
        }
    }
    m_state.objective = m_state.problem.Combine(m_state.values);
    return utility->Value(m_state.values, m_weights);
}

// With M = (I + E E^H)^-1, and c_k for the value's derivative by -M_kk, the gradient in conj(E) is
// M diag(c) M E.
void
DualUplink::Gradient(Eigen::VectorXd& gradient)
{
    const NormalizedProblem& problem = m_state.problem;
    auto byAmplitudes = gradient.tail(m_weights.size());
    byAmplitudes.setZero();
    m_inverseCurvatures.setZero(m_weights.size());
    AlignedPhases* aligned = m_surfaces.GetAligned();
    m_byTheta.setZero(aligned ? 0 : problem.elements);
    for (size_t r = 0; r < m_parts.size(); ++r)
    {
        Part& part = m_parts[r];
        const Subset& rows = served[r];
        const auto count = static_cast<Index>(rows.size());
        const Index first = problem.resources[r].links[0].index;
        const Matrix& channel = m_state.channels[r].Channel();
        part.weighted = part.inverse;
        for (Index k = 0; k < count; ++k)
        {
            const double error = part.errors[k];
            part.weighted.col(k) *=
                m_weights[first + rows[k]] / (problem.utility.UsesSinr() ? error * error : error);
        }
        part.byScaled.resizeLike(part.scaled);
        Multiply(part.byScaled, part.weighted, part.filters);
        part.byChannel.setZero(channel.rows(), channel.cols());
        double radial = 0;
        for (Index k = 0; k < count; ++k)
        {
            double slope = 0;
            for (Index t = 0; t < channel.cols(); ++t)
            {
                const Complex g = part.byScaled(k, t);
                const Complex h = channel(rows[k], t);
                slope += 2 * (g.real() * h.real() + g.imag() * h.imag());
                part.byChannel(rows[k], t) = g * part.amplitudes[k];
            }
            byAmplitudes[first + rows[k]] = slope;
            radial += slope * part.amplitudes[k];
        }
        for (Index k = 0; k < count && count > 1; ++k)
        {
            const Index link = first + rows[k];
            const double amplitude = part.amplitudes[k];
            const double least = problem.NeedsLink(link)
                                     ? 0
                                     : tuning::dual::LEAST_POWER / static_cast<double>(count);
            byAmplitudes[link] = (byAmplitudes[link] - radial * amplitude) / part.norm;
            m_inverseCurvatures[link] = 0.5 * part.norm * part.norm *
                                        std::max(amplitude * amplitude, least) /
                                        utility->Curvature(m_state.values[link], m_weights[link]);
        }
        byAmplitudes[first + rows[0]] *= count > 1;
        if (!aligned)
        {
            m_state.channels[r].AddGradient(part.byChannel, m_byTheta, m_surfaces.GetPrices());
        }
    }
    aligned ? aligned->PullBack(m_parts[0].byChannel, gradient)
            : m_surfaces.PullBack(m_byTheta, gradient);
}

void
DualUplink::Precondition(Eigen::VectorXd& vector)
{
    m_surfaces.PreconditionWithoutGains(vector);
    vector.tail(m_weights.size()).array() *= m_inverseCurvatures.array();
}

// The beams are the uplink's filters. With G_kj for the gain of beam j at link k, the powers solve
// p_k G_kk = SINR_k (1 + the sum of the other p_j G_kj).
void
DualUplink::WritePrecoders()
{
    for (size_t r = 0; r < m_parts.size(); ++r)
    {
        const Part& part = m_parts[r];
        const Subset& rows = served[r];
        const auto count = static_cast<Index>(rows.size());
        const Matrix& channel = m_state.channels[r].Channel();
        Matrix beams = part.filters.adjoint();
        for (Index k = 0; k < count; ++k)
        {
            beams.col(k) *= 1 / std::sqrt(beams.col(k).squaredNorm() + TINY_DIVISOR);
        }
        Matrix gains(channel.rows(), count);
        Multiply(gains, channel, beams);
        Eigen::MatrixXd coupling(count, count);
        Eigen::VectorXd powers(count);
        for (Index k = 0; k < count; ++k)
        {
            const double value = m_state.values[m_state.problem.resources[r].links[rows[k]].index];
            const double sinr = m_state.problem.utility.UsesSinr() ? value : std::expm1(value);
            powers[k] = sinr / (std::norm(gains(rows[k], k)) + TINY_DIVISOR);
            for (Index j = 0; j < count; ++j)
            {
                coupling(k, j) = j == k ? 1 : -powers[k] * std::norm(gains(rows[k], j));
            }
        }
        SolveForPowers(coupling, powers);
        // Where rounding has spoilt the powers, as at an extreme SNR, the uplink's take their
        // place.
        const bool sound = powers.minCoeff() >= 0 && powers.sum() < 2;
        Matrix& precoder = m_state.design.precoders[r];
        precoder.setZero();
        for (Index k = 0; k < count; ++k)
        {
            precoder.col(rows[k]) =
                beams.col(k) * (sound ? std::sqrt(powers[k]) : part.amplitudes[k]);
        }
    }
    m_state.ScaleToLimits(true);
}

} // namespace ns3::bmm
