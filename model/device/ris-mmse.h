// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_MMSE_H
#define RIS_MMSE_H

#include <Eigen/Core>

namespace ns3
{

/**
 * The linear SINR of each stream at an MMSE receiver with successive interference cancellation
 * (MMSE-SIC), which decodes the streams in column order. The sum of `log(1 + SINR)` over the
 * streams equals `log det(I + wanted^H covariance^-1 wanted)`.
 *
 * @param wanted the channel times the precoder, receive antennas x streams
 * @param covariance the covariance matrix of the noise and of all other signals
 */
Eigen::VectorXd RisStreamSinrs(const Eigen::MatrixXcd& wanted, Eigen::MatrixXcd covariance);

/**
 * A unit-norm precoder that approximates the dominant right singular vector of `channel` by power
 * iteration. It is zero if the channel is zero.
 */
Eigen::VectorXcd RisStrongestBeam(const Eigen::MatrixXcd& channel);

} // namespace ns3

#endif // RIS_MMSE_H
