// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_APERTURE_H
#define RIS_APERTURE_H

#include "ns3/mobility-model.h"
#include "ns3/ris-binding.h"

#include <Eigen/Core>
#include <memory>

namespace ns3
{

class RisStockAntenna;

/**
 * @ingroup ris-channel
 * The geometry of an antenna array or a surface at one instant, in the simulation's coordinates.
 * Lengths are in metres. A stock phased array appears as one row without steps, whose `centre` is
 * its node's position; Offset() and Response() have its layout.
 */
struct RisAperture
{
    Ptr<MobilityModel> mobility;
    uint32_t id{0}; ///< the array's RisArray::GetId()
    uint32_t rows{1};
    uint32_t columns{1};
    Eigen::Vector3d centre{0, 0, 0};
    Eigen::Vector3d normal{1, 0, 0};     ///< the unit vector along the array's broadside
    Eigen::Vector3d columnStep{0, 0, 0}; ///< displacement from one column to the next
    Eigen::Vector3d rowStep{0, 0, 0};    ///< displacement from one row to the next
    double elementArea{0};               ///< square metres; 0 for antennas
    double patternExponent{0};
    /// The stock antenna that gives the elements their pattern; null if there is none.
    std::shared_ptr<const RisStockAntenna> antenna{};
    /// Whether the elements are horizontally polarized. A surface appears once in each
    /// polarization.
    bool horizontal{false};
    /// Whether it is a surface that serves its back as it does its front. A hop model gets it with
    /// its `normal` on the side of the hop's other end.
    bool twoSided{false};

    /// The number of elements, rows * columns.
    Eigen::Index Size() const;

    /// The position, relative to the centre, of the element with index row * columns + column.
    Eigen::Vector3d Offset(Eigen::Index element) const;

    /**
     * An element's power gain toward the unit vector `direction`, at a frequency in Hz. For a
     * surface, at an angle a from the normal, it is (4 pi elementArea / wavelength^2)
     * cos(a)^patternExponent in front, and 0 behind. For antennas it is 1.
     */
    double ElementGain(const Eigen::Vector3d& direction, double frequency) const;

    /// Each element's vertical (theta) and horizontal (phi) field toward `direction`, as the
    /// columns. It has the stock antenna's pattern, and applies in addition to ElementGain().
    Eigen::MatrixX2d Fields(const Eigen::Vector3d& direction) const;

    /// The array response (steering) vector for a plane wave that leaves toward, or arrives from,
    /// the unit vector `direction`. Phases are relative to the centre; `frequency` is in Hz.
    Eigen::VectorXcd Response(const Eigen::Vector3d& direction, double frequency) const;

    /// Whether a point lies on the side that `normal` points away from. The plane itself is in
    /// front.
    bool IsBehind(const Eigen::Vector3d& point) const;

    bool operator==(const RisAperture& other) const;
};

/**
 * @ingroup ris-channel
 * The free-space wavelength in metres, for a frequency in Hz.
 */
double RisWavelength(double frequency);

/**
 * @ingroup ris-channel
 * The phase factor exp(-j 2 pi distance / wavelength) of a path, for a distance in metres and a
 * frequency in Hz.
 */
std::complex<double> RisPropagationPhasor(double distance, double frequency);

/**
 * @ingroup ris-channel
 * Converts an ns-3 position or velocity to the Eigen vector (x, y, z), in the same units.
 */
inline Eigen::Vector3d
RisToEigen(const Vector& vector)
{
    return {vector.x, vector.y, vector.z};
}

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisAperture,
                 &S::mobility,
                 &S::id,
                 &S::rows,
                 &S::columns,
                 &S::centre,
                 &S::normal,
                 &S::columnStep,
                 &S::rowStep,
                 &S::elementArea,
                 &S::patternExponent);

#endif // RIS_APERTURE_H
