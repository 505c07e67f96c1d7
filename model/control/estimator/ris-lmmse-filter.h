// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LMMSE_FILTER_H
#define RIS_LMMSE_FILTER_H

#include "../sounding/ris-sounding.h"

namespace ns3
{

/**
 * The linear MMSE estimate of a resource's channel from an observation in white noise. A channel is
 * a matrix with a row for each pair of antennas, as in RisChannelEstimate, and any columns.
 *
 * Each entry has its own mean. The covariance between the columns is the same for all pairs of one
 * link and one transmitter, and rows are estimated apart.
 */
class RisLmmseFilter
{
  public:
    /**
     * @param resource has the links and the transmitters
     * @param count the number of samples of the channel
     * @param getSample gives one of them; it is called twice for each
     * @param noise the variance of the noise in each row
     */
    RisLmmseFilter(const bmm::Resource& resource,
                   size_t count,
                   const std::function<bmm::Matrix(size_t)>& getSample,
                   const Eigen::VectorXd& noise);

    bmm::Matrix Apply(const bmm::Matrix& observed) const;

    /**
     * For each row, the variance of the error of the estimate times `factors`.
     * @param factors one for each column
     * @param keptNoise the share of the noise that stays in a strong column other than the first
     */
    Eigen::VectorXd GetErrorVariances(const bmm::Vector& factors, double keptNoise) const;

  private:
    struct Block
    {
        std::vector<bmm::Index> rows;
        double noise;
        /// The weights of the observation against the mean: C (C + noise I)^-1 for the covariance
        /// C. If the columns are uncorrelated, there is only its diagonal.
        Eigen::VectorXd diagonal;
        bmm::Matrix gain;
    };

    static void SetGain(Block& block, bmm::Matrix covariance, size_t samples);

    bmm::Matrix m_mean;
    std::vector<Block> m_blocks;
};

} // namespace ns3

#endif // RIS_LMMSE_FILTER_H
