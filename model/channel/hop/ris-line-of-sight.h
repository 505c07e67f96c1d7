// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINE_OF_SIGHT_H
#define RIS_LINE_OF_SIGHT_H

#include "ns3/ris-aperture.h"

namespace ns3
{

/// exp(-j 2 pi turns), by the vector kernel: it is most of the cost of a hop whose end moves.
Eigen::MatrixXcd RisPhasors(const Eigen::ArrayXXd& turns);

/// The straight rays between each element of one array and each element of another.
class RisLineOfSight
{
  public:
    RisLineOfSight(const RisAperture& from, const RisAperture& to);

    /// Each ray's phasor at a frequency in Hz, as elements of `to` x elements of `from`.
    Eigen::MatrixXcd GetPhasors(double frequency) const;

    /// Each ray's amplitude by Friis's law, with the elements' pattern and area; at most 1.
    Eigen::ArrayXXd GetAmplitudes(double frequency) const;

  private:
    Eigen::ArrayXXd m_lengths;  ///< metres
    Eigen::ArrayXXd m_patterns; ///< the root of both elements' gains at a wavelength of 1 m
    int m_surfaces{0};          ///< how many of the ends have a gain that grows with the frequency
};

/// The phasors of the rays if all have the direction of the one between the centres.
Eigen::MatrixXcd RisPlaneWave(const RisAperture& from, const RisAperture& to, double frequency);

/// The phasors of the rays: those of a plane wave where the curvature of the front is negligible.
Eigen::MatrixXcd RisSightPhasors(const RisAperture& from, const RisAperture& to, double frequency);

/// Friis's amplitude between isotropic antennas; at most 1.
double RisFriisAmplitude(double distance, double frequency);

} // namespace ns3

#endif // RIS_LINE_OF_SIGHT_H
