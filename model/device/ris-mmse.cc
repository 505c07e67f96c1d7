// SPDX-License-Identifier: GPL-2.0-only

#include "ris-mmse.h"

#include <Eigen/Cholesky>

namespace ns3
{

Eigen::VectorXd
RisStreamSinrs(const Eigen::MatrixXcd& wanted, Eigen::MatrixXcd covariance)
{
    Eigen::VectorXd sinrs(wanted.cols());
    for (Eigen::Index i = wanted.cols(); i-- > 0;)
    {
        const Eigen::VectorXcd stream = wanted.col(i);
        // LDLT uses pivoting, so it still gives a result when the interference is so much stronger
        // than the noise that the covariance matrix is numerically singular.
        sinrs[i] = std::max(0.0, stream.dot(covariance.ldlt().solve(stream)).real());
        covariance += stream.lazyProduct(stream.adjoint());
    }
    return sinrs;
}

Eigen::VectorXcd
RisStrongestBeam(const Eigen::MatrixXcd& channel)
{
    // The iteration starts from the matched filter of the strongest receive antenna, which is
    // already exact if either end has one antenna. A fixed count bounds the cost per slot; it
    // converges slowly only if the two strongest beams have nearly the same gain.
    constexpr int POWER_ITERATIONS = 10;
    Eigen::Index strongest = 0;
    channel.rowwise().squaredNorm().maxCoeff(&strongest);
    Eigen::VectorXcd beam = channel.row(strongest).adjoint().normalized();
    for (int step = 0; step < POWER_ITERATIONS && std::min(channel.rows(), channel.cols()) > 1;
         ++step)
    {
        const Eigen::VectorXcd received = channel.lazyProduct(beam).normalized();
        beam = channel.adjoint().lazyProduct(received).normalized();
    }
    return beam;
}

} // namespace ns3
