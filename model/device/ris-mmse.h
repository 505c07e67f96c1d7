// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_MMSE_H
#define RIS_MMSE_H

#include <Eigen/Core>

namespace ns3
{

/**
 * The SINR of each stream at an MMSE receiver that decodes the streams in order and cancels each
 * from those that follow. The log(1 + SINR) add up to log det(I + wanted^H covariance^-1 wanted).
 *
 * @param wanted antennas x streams, the channel times the precoder
 * @param covariance of the noise and of all other signals
 */
Eigen::VectorXd RisStreamSinrs(const Eigen::MatrixXcd& wanted, Eigen::MatrixXcd covariance);

/// A unit precoder near the strongest right singular vector of `channel`; zero if that is zero.
Eigen::VectorXcd RisStrongestBeam(const Eigen::MatrixXcd& channel);

} // namespace ns3

#endif // RIS_MMSE_H
