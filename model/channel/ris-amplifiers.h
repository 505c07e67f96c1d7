// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_AMPLIFIERS_H
#define RIS_AMPLIFIERS_H

#include "ris-scene.h"

namespace ns3
{

/// The amplifiers of an active surface, at their present gains.
struct RisAmplifiers
{
    /// Adds the covariance in W/Hz of their noise at some antennas. `hop` leads from those to the
    /// surface.
    void AddNoise(const Eigen::MatrixXcd& hop, Eigen::MatrixXcd& covariance) const;

    /// The watts that leave them, with their noise over `bandwidth`, in Hz. `incident` has the
    /// watts of the signals at each element.
    double GetOutput(const Eigen::VectorXd& incident, double bandwidth) const;

    size_t index; ///< among the scene's surfaces
    Ptr<RisSurface> surface;
    Eigen::VectorXd gains; ///< of power; they are those of the surface's first elements
    double noise;          ///< W/Hz into each
};

/// Whether any surface of the scene is active.
bool RisHasAmplifiers(const RisScene& scene);

/// The amplifiers of each active surface that has power.
std::vector<RisAmplifiers> RisListAmplifiers(const RisScene& scene);

} // namespace ns3

#endif // RIS_AMPLIFIERS_H
