// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PHASED_ARRAY_H
#define RIS_PHASED_ARRAY_H

// ns-3's PhasedArrayModel in Eigen's types. Arrays have had ports and two polarizations since
// ns-3.41; before that, each counts as having one of both.

#include "ns3/phased-array-model.h"

#include <Eigen/Core>
#include <vector>

namespace ns3
{

/// Since ns-3.47, the stock loss models conjugate the beam of one end of a link.
constexpr bool RIS_CONJUGATES_ONE_BEAM = RIS_NS3_RELEASE >= 47;

Eigen::Index RisCountElements(const PhasedArrayModel& array);

/// The index, 0 or 1, of an element's polarization.
int RisGetPolarization(const PhasedArrayModel& array, Eigen::Index element);

/// The vertical and the horizontal field of the elements that have this polarization index.
Eigen::RowVector2d RisGetField(const PhasedArrayModel& array,
                               const Angles& toward,
                               int polarization);

/// The indices of the elements of each port.
std::vector<std::vector<Eigen::Index>> RisGetPorts(const PhasedArrayModel& array);

/// The array's present beamforming vector. It is an error if it has none.
PhasedArrayModel::ComplexVector RisGetBeam(const PhasedArrayModel& array);

/**
 * The weights, as elements x ports, that a beamforming vector stands for. As in ns-3, every port
 * takes those of the first (the sub-array partition model of 3GPP TR 36.897, Sec. 5.2.2).
 */
Eigen::MatrixXcd RisGetPortWeights(const PhasedArrayModel& array,
                                   const PhasedArrayModel::ComplexVector& beam);

/// The beamforming vector that gives every port these weights, one for each of its elements.
PhasedArrayModel::ComplexVector RisMakeBeam(const PhasedArrayModel& array,
                                            const Eigen::VectorXcd& weights);

} // namespace ns3

#endif // RIS_PHASED_ARRAY_H
