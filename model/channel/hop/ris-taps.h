// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TAPS_H
#define RIS_TAPS_H

// Hops that are a sum of rays, or of delayed taps.

#include "ns3/ris-aperture.h"

namespace ns3
{

/// The matrix product a b, by the optimizer's vectorized kernel.
Eigen::MatrixXcd RisProduct(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b);

/// A plane wave between two arrays.
struct RisRay
{
    Eigen::Vector3d departure; ///< the unit vector from the array `from` out along the ray
    Eigen::Vector3d arrival;   ///< the unit vector from the array `to` out along the ray
    /// The amplitude between isotropic antennas at the arrays' centres. The row is the polarization
    /// at `to`, vertical or horizontal, and the column is that at `from`.
    Eigen::Matrix2cd amplitude;
};

/// The same ray from its other end.
RisRay RisReverse(const RisRay& ray);

/// RisRay::amplitude for a ray that keeps its polarization, as the line of sight does.
Eigen::Matrix2cd RisCopolar(std::complex<double> amplitude);

/// The unit vector for an azimuth and a zenith angle in radians.
Eigen::Vector3d RisDirection3d(double azimuth, double zenith);

/**
 * Adds the ray's channel matrix at a frequency in Hz, times `factor`, to the `to` x `from` matrix
 * whose entries start at `sum`. It has the elements' positions, patterns and polarizations.
 */
void RisAddRay(const RisRay& ray,
               std::complex<double> factor,
               const RisAperture& from,
               const RisAperture& to,
               double frequency,
               std::complex<double>* sum);

/**
 * Many models count delays from the first arrival. Paths over surfaces add to the direct one, so
 * all must count from the sending: if the first is less than half that of the line of sight, this
 * moves it there. It returns RisHop::excessDelay.
 */
double RisCountDelaysFromSending(Eigen::ArrayXd& delays,
                                 const RisAperture& from,
                                 const RisAperture& to);

/// A hop as the sum over taps of gains * phasor * exp(-j 2 pi (f - carrier) delay).
struct RisTaps
{
    /// One column per tap, which holds the columns of its `to` x `from` matrix.
    std::shared_ptr<const Eigen::MatrixXcd> gains;
    Eigen::Index rows{1}; ///< the number of elements of `to`
    Eigen::VectorXcd phasors;
    Eigen::ArrayXd delays; ///< seconds
    double carrier{0};     ///< Hz

    /// The factors on the columns of `gains`, as taps x frequencies.
    Eigen::MatrixXcd GetWeights(const Eigen::ArrayXd& frequencies) const;

    /// The `to` x `from` matrix at a frequency in Hz.
    Eigen::MatrixXcd GetGain(double frequency) const;
};

} // namespace ns3

#endif // RIS_TAPS_H
