// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_APERTURE_H
#define RIS_APERTURE_H

#include "ns3/mobility-model.h"

#include <Eigen/Core>

namespace ns3
{

/// An array as it stands in space at one moment. Lengths are in metres.
struct RisAperture
{
    Ptr<MobilityModel> mobility;
    uint32_t id{0}; ///< as RisArray::GetId()
    uint32_t rows{1};
    uint32_t columns{1};
    Eigen::Vector3d centre{0, 0, 0};
    Eigen::Vector3d normal{1, 0, 0};     ///< of unit length
    Eigen::Vector3d columnStep{0, 0, 0}; ///< from one column to the next
    Eigen::Vector3d rowStep{0, 0, 0};    ///< from one row to the next
    double elementArea{0};               ///< square metres; 0 for antennas, which are isotropic
    double patternExponent{0};

    Eigen::Index Size() const;

    /// From the centre to the element with index row * columns + column.
    Eigen::Vector3d Offset(Eigen::Index element) const;

    /**
     * An element's power gain toward the unit vector `direction`, at an angle a from the normal:
     * (4 pi elementArea / wavelength^2) cos(a)^patternExponent in front, and 0 behind.
     */
    double ElementGain(const Eigen::Vector3d& direction, double frequency) const;

    /// Each element's phasor, relative to the centre, of a plane wave to or from `direction`.
    Eigen::VectorXcd Response(const Eigen::Vector3d& direction, double frequency) const;

    bool operator==(const RisAperture& other) const;
};

/// Metres, for a frequency in Hz.
double RisWavelength(double frequency);

/// exp(-j 2 pi distance / wavelength).
std::complex<double> RisPropagationPhasor(double distance, double frequency);

Eigen::Vector3d RisToEigen(const Vector& vector);

} // namespace ns3

#endif // RIS_APERTURE_H
