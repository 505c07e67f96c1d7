// SPDX-License-Identifier: GPL-2.0-only

#include "ris-lmmse-filter.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../sounding/ris-cascades.h"

namespace ns3
{

namespace
{

/// More columns than this count as uncorrelated, which keeps the work linear in their number.
constexpr bmm::Index MOST_CORRELATED = 257;

} // namespace

RisLmmseFilter::RisLmmseFilter(const bmm::Resource& resource,
                               size_t count,
                               const std::function<bmm::Matrix(size_t)>& getSample,
                               const Eigen::VectorXd& noise)
    : m_mean(getSample(0))
{
    for (size_t i = 1; i < count; ++i)
    {
        m_mean += (getSample(i) - m_mean) * (1.0 / double(i + 1));
    }
    const bmm::Index columns = m_mean.cols();
    const bmm::Index correlated = columns <= MOST_CORRELATED ? columns : 0;
    for (size_t k = 0; k < resource.links.size(); ++k)
    {
        for (size_t t = 0; t < resource.transmitters.size(); ++t)
        {
            const std::vector<bmm::Index> rows = RisListRows(resource, k, t);
            m_blocks.push_back({rows,
                                noise[rows[0]],
                                Eigen::VectorXd::Zero(columns),
                                bmm::Matrix::Zero(correlated, correlated)});
        }
    }
    // The blocks first collect the sums of squares.
    for (size_t i = 0; i < count; ++i)
    {
        const bmm::Matrix deviation = getSample(i) - m_mean;
        for (Block& block : m_blocks)
        {
            const bmm::Matrix own = deviation(block.rows, Eigen::all);
            block.diagonal += own.cwiseAbs2().colwise().sum().transpose();
            if (correlated > 1)
            {
                const bmm::Matrix tall = own.adjoint();
                bmm::MultiplyAdjoint(block.gain, tall, tall, bmm::Store::ADD);
            }
        }
    }
    for (Block& block : m_blocks)
    {
        // A new channel differs from the samples' mean by its own variance and by that of the mean.
        const auto samples = double(count);
        const double scale =
            (1 + 1 / samples) / std::max(samples - 1, 1.0) / double(block.rows.size());
        const Eigen::ArrayXd variances = scale * block.diagonal;
        block.diagonal = variances / (variances + block.noise);
        SetGain(block, scale * std::exchange(block.gain, {}), count);
    }
}

// Sample correlations are noisy, each with a variance of up to 1 / samples. They are shrunk by the
// share of their power that this noise explains (Schaefer and Strimmer, 2005), so those of
// independent fading vanish.
void
RisLmmseFilter::SetGain(Block& block, bmm::Matrix covariance, size_t samples)
{
    const Eigen::ArrayXd variances = covariance.diagonal().real();
    const Eigen::VectorXd inverses = (variances > 0).select(variances.inverse(), 0);
    const auto varying = double((variances > 0).count());
    const double power =
        (inverses.asDiagonal() * covariance.cwiseAbs2() * inverses.asDiagonal()).sum() - varying;
    const double noise = varying * (varying - 1) / double(samples);
    if (varying < 2 || power <= noise)
    {
        return;
    }
    covariance *= 1 - noise / power;
    covariance.diagonal() = variances;
    bmm::Matrix noisy = covariance;
    noisy.diagonal().array() += block.noise;
    bmm::Matrix factor(covariance.rows(), covariance.cols());
    bmm::InverseFactor(factor, noisy, block.noise);
    bmm::Multiply(noisy, covariance, factor);
    block.gain.resizeLike(covariance);
    bmm::MultiplyAdjoint(block.gain, noisy, factor);
    block.diagonal = block.gain.diagonal().real().cwiseMax(0);
}

bmm::Matrix
RisLmmseFilter::Apply(const bmm::Matrix& observed) const
{
    const bmm::Matrix deviation = observed - m_mean;
    bmm::Matrix estimate = m_mean;
    for (const Block& block : m_blocks)
    {
        const bmm::Matrix own = deviation(block.rows, Eigen::all);
        bmm::Matrix kept = own * block.diagonal.asDiagonal();
        if (block.gain.size() > 0)
        {
            bmm::Multiply(kept, own, block.gain);
        }
        estimate(block.rows, Eigen::all) += kept;
    }
    return estimate;
}

// The error has the covariance noise x gain.
Eigen::VectorXd
RisLmmseFilter::GetErrorVariances(const bmm::Vector& factors, double keptNoise) const
{
    Eigen::VectorXd variances(m_mean.rows());
    for (const Block& block : m_blocks)
    {
        Eigen::VectorXd shares = 1 - (1 - keptNoise) * block.diagonal.array();
        shares[0] = 1;
        const bmm::Vector weighted = factors.cwiseProduct(shares.cwiseSqrt());
        const double sum = block.gain.size() > 0
                               ? weighted.dot(block.gain.lazyProduct(weighted)).real()
                               : weighted.cwiseAbs2().dot(block.diagonal);
        variances(block.rows).setConstant(block.noise * std::max(sum, 0.0));
    }
    return variances;
}

} // namespace ns3
