// SPDX-License-Identifier: GPL-2.0-only

#include "ris-taps.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../../common/ris-constants.h"
#include "ris-line-of-sight.h"

namespace ns3
{

Eigen::MatrixXcd
RisProduct(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b)
{
    Eigen::MatrixXcd product = Eigen::MatrixXcd::Zero(a.rows(), b.cols());
    if (a.size() > 0 && b.size() > 0)
    {
        bmm::Multiply(product, a, b);
    }
    return product;
}

RisRay
RisReverse(const RisRay& ray)
{
    return {ray.arrival, ray.departure, ray.amplitude.transpose()};
}

Eigen::Matrix2cd
RisCopolar(std::complex<double> amplitude)
{
    // The two ends look in opposite directions, so their horizontal unit vectors are opposite.
    return Eigen::Vector2cd(amplitude, -amplitude).asDiagonal();
}

Eigen::Vector3d
RisDirection3d(double azimuth, double zenith)
{
    return {std::sin(zenith) * std::cos(azimuth),
            std::sin(zenith) * std::sin(azimuth),
            std::cos(zenith)};
}

void
RisAddRay(const RisRay& ray,
          std::complex<double> factor,
          const RisAperture& from,
          const RisAperture& to,
          double frequency,
          std::complex<double>* sum)
{
    const double gain =
        from.ElementGain(ray.departure, frequency) * to.ElementGain(ray.arrival, frequency);
    if (gain == 0)
    {
        return;
    }
    const Eigen::MatrixX2d sending = from.Fields(ray.departure);
    const Eigen::MatrixX2d receiving = to.Fields(ray.arrival);
    const Eigen::VectorXcd leaving =
        std::sqrt(gain) * factor * from.Response(ray.departure, frequency);
    const Eigen::VectorXcd arriving = to.Response(ray.arrival, frequency);
    Eigen::Map<Eigen::MatrixXcd> matrix(sum, to.Size(), from.Size());
    for (const int polarization : {0, 1})
    {
        if (receiving.col(polarization).isZero(0))
        {
            continue;
        }
        const Eigen::VectorXcd heard = arriving.cwiseProduct(receiving.col(polarization));
        for (Eigen::Index j = 0; j < from.Size(); ++j)
        {
            matrix.col(j) +=
                heard * (leaving[j] * (ray.amplitude(polarization, 0) * sending(j, 0) +
                                       ray.amplitude(polarization, 1) * sending(j, 1)));
        }
    }
}

double
RisCountDelaysFromSending(Eigen::ArrayXd& delays, const RisAperture& from, const RisAperture& to)
{
    if (delays.size() == 0)
    {
        return 0;
    }
    const double sight = (to.centre - from.centre).norm() / RIS_SPEED_OF_LIGHT;
    if (const double first = delays.minCoeff(); first < sight / 2)
    {
        delays += sight - first;
    }
    return (delays - sight).abs().maxCoeff();
}

Eigen::MatrixXcd
RisTaps::GetWeights(const Eigen::ArrayXd& frequencies) const
{
    const Eigen::ArrayXXd turns =
        delays.matrix().lazyProduct((frequencies - carrier).matrix().transpose());
    return phasors.asDiagonal() * RisPhasors(turns);
}

Eigen::MatrixXcd
RisTaps::GetGain(double frequency) const
{
    Eigen::MatrixXcd gain = RisProduct(*gains, GetWeights(Eigen::ArrayXd::Constant(1, frequency)));
    // Eigen keeps the entries when their number is unchanged.
    gain.resize(rows, gains->rows() / rows);
    return gain;
}

} // namespace ns3
