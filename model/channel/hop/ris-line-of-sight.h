// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINE_OF_SIGHT_H
#define RIS_LINE_OF_SIGHT_H

#include "ns3/ris-aperture.h"

namespace ns3
{

/// Computes exp(-j 2 pi turns) for each entry. It uses the vectorized kernel, since this is most of
/// the cost of a hop with a moving array.
Eigen::MatrixXcd RisPhasors(const Eigen::ArrayXXd& turns);

/// The line-of-sight rays from each element of one array to each element of another, which make up
/// the spherical-wave model.
class RisLineOfSight
{
  public:
    RisLineOfSight(const RisAperture& from, const RisAperture& to);

    /// Each ray's phase factor at a frequency in Hz, as a `to` x `from` matrix.
    Eigen::MatrixXcd GetPhasors(double frequency) const;

    /// Each ray's amplitude gain by the Friis equation, with the elements' radiation pattern and
    /// effective area. It is capped at 1.
    Eigen::ArrayXXd GetAmplitudes(double frequency) const;

  private:
    Eigen::ArrayXXd m_lengths; ///< metres
    /// The square root of the product of both elements' gains, at a wavelength of 1 m.
    Eigen::ArrayXXd m_patterns;
    /// How many of the two arrays are surfaces, whose element gain scales as 1 / wavelength^2.
    int m_surfaces{0};
};

/// The rays' phase factors in the plane-wave (far-field) approximation, where all rays are parallel
/// to the line between the centres. The matrix is `to` x `from`.
Eigen::MatrixXcd RisPlaneWave(const RisAperture& from, const RisAperture& to, double frequency);

/// The product of both arrays' RisAperture::ElementGain() along the line between their centres.
double RisSightElementGain(const RisAperture& from, const RisAperture& to, double frequency);

/// How far the farthest element of a grid is from the array's centre, in metres.
double RisGetRadius(const RisAperture& array);

/// The rays' phase factors: those of a plane wave if the curvature of the wavefront is negligible,
/// and those of spherical waves otherwise.
Eigen::MatrixXcd RisSightPhasors(const RisAperture& from, const RisAperture& to, double frequency);

/// The Friis amplitude gain between isotropic antennas, wavelength / (4 pi distance), capped at 1.
double RisFriisAmplitude(double distance, double frequency);

} // namespace ns3

#endif // RIS_LINE_OF_SIGHT_H
