// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-active-surfaces.h"

#include "../numeric/bmm-floors.h"
#include "../surface/bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// If nothing reaches a surface, no budget bounds its gain. It then starts with this amplitude.
constexpr double LARGEST_FIRST_GAIN = 1e12;

} // namespace

Eigen::VectorXd
ActiveElements::GetNoise(const Resource& resource) const
{
    Eigen::VectorXd watts =
        Eigen::VectorXd::Constant(rows.size, amplifier.noise * resource.bandwidth);
    if (resource.ambient.size() > 0)
    {
        watts += RowsOf(resource.ambient, rows);
    }
    return watts;
}

Eigen::VectorXd
ActiveElements::GetIdleInflow(const Resource& resource) const
{
    Eigen::VectorXd watts = GetNoise(resource);
    if (resource.reserved.size() > 0)
    {
        watts += RowsOf(resource.reserved, rows);
    }
    return watts;
}

std::vector<ActiveElements>
ListActiveElements(const std::vector<Surface>& surfaces)
{
    std::vector<ActiveElements> active;
    Index row = 0;
    Index coefficient = 0;
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        const auto model = MakeSurfaceModel(surfaces[s]);
        if (const auto amplifier = model->GetAmplifier())
        {
            active.push_back(
                {s, *amplifier, {row, amplifier->elements}, {coefficient, amplifier->elements}});
        }
        row += surfaces[s].elements;
        coefficient += surfaces[s].elements * model->CountCoefficientsPerElement();
    }
    return active;
}

Matrix
AmplifiedNoise(const std::vector<ActiveElements>& active,
               const Resource& resource,
               const Vector& theta,
               Range rows)
{
    Matrix covariance = Matrix::Zero(rows.size, rows.size);
    for (const ActiveElements& one : active)
    {
        Matrix heard = BlockOf(resource.fromSurfaces, rows, one.rows);
        const Eigen::VectorXd watts = one.GetNoise(resource);
        for (Index n = 0; n < heard.cols(); ++n)
        {
            heard.col(n) *= theta[one.coefficients.first + n] * std::sqrt(watts[n]);
        }
        MultiplyAdjoint(covariance, heard, heard, Store::ADD);
    }
    return covariance;
}

double
MeasureOutput(const ActiveElements& active, const Problem& problem, const Design& design)
{
    std::map<Index, double> byTurn;
    double most = 0;
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const Resource& resource = problem.resources[r];
        const Eigen::VectorXd idle = active.GetIdleInflow(resource);
        Matrix arriving(active.rows.size, design.precoders[r].cols());
        Multiply(arriving, RowsOf(resource.toSurfaces, active.rows), design.precoders[r]);
        double& watts = byTurn[resource.turn];
        for (Index n = 0; n < idle.size(); ++n)
        {
            watts += std::norm(design.theta[active.coefficients.first + n]) *
                     (idle[n] + arriving.row(n).squaredNorm());
        }
        most = std::max(most, watts);
    }
    return most;
}

void
LevelGains(const Problem& problem, Vector& theta)
{
    for (const ActiveElements& active : ListActiveElements(problem.surfaces))
    {
        Design even{{}, theta};
        auto own = RowsOf(even.theta, active.coefficients);
        own = own.unaryExpr(&PhaseOf);
        for (const Resource& resource : problem.resources)
        {
            Matrix& precoder = even.precoders.emplace_back(
                Matrix::Zero(resource.direct.cols(), resource.direct.cols()));
            Index antenna = 0;
            for (const Transmitter& transmitter : resource.transmitters)
            {
                for (const Index end = antenna + transmitter.antennas; antenna < end; ++antenna)
                {
                    precoder(antenna, antenna) =
                        std::sqrt(transmitter.power / double(transmitter.antennas));
                }
            }
        }
        const double gain = std::sqrt(active.amplifier.power /
                                      (MeasureOutput(active, problem, even) + TINY_SQUARE));
        RowsOf(theta, active.coefficients) =
            own * std::min({gain, active.amplifier.gain, LARGEST_FIRST_GAIN});
    }
}

bool
LowerGainsToBudgets(const Problem& problem, Design& design)
{
    bool lowered = false;
    for (const ActiveElements& active : ListActiveElements(problem.surfaces))
    {
        const double load = MeasureOutput(active, problem, design) / active.amplifier.power;
        if (load > 1)
        {
            RowsOf(design.theta, active.coefficients) *= 1 / std::sqrt(load);
            lowered = true;
        }
    }
    return lowered;
}

} // namespace ns3::bmm
