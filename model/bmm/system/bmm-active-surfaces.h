// SPDX-License-Identifier: GPL-2.0-only

// The noise and the output of amplifiers by their definitions, in the problem's own units.

#ifndef BMM_ACTIVE_SURFACES_H
#define BMM_ACTIVE_SURFACES_H

#include "../numeric/bmm-range.h"
#include "../surface/bmm-surface-response.h"

namespace ns3::bmm
{

/// A surface of a problem that has amplifiers. No hop joins it to another surface.
struct ActiveElements
{
    size_t surface;
    Amplifier amplifier;
    Range rows;         ///< of its amplifying elements in the hops
    Range coefficients; ///< of those in Design::theta

    /// The watts that enter each of them in a resource, and that the links hear as noise.
    Eigen::VectorXd GetNoise(const Resource& resource) const;

    /// The watts at each that count toward the budget besides the transmitters' signals.
    Eigen::VectorXd GetIdleInflow(const Resource& resource) const;
};

std::vector<ActiveElements> ListActiveElements(const std::vector<Surface>& surfaces);

/// The covariance in watts of the amplifiers' noise at some `rows` of a resource's receive
/// antennas.
Matrix AmplifiedNoise(const std::vector<ActiveElements>& active,
                      const Resource& resource,
                      const Vector& theta,
                      Range rows);

/// The watts that leave a surface's amplifiers, in the turn in which that is most.
double MeasureOutput(const ActiveElements& active, const Problem& problem, const Design& design);

/// Gives all amplifiers of each surface one gain, which uses up the budget if the transmitters
/// spread their power evenly over their antennas.
void LevelGains(const Problem& problem, Vector& theta);

/// Lowers the gains of each surface that passes its budget, and returns whether any did.
bool LowerGainsToBudgets(const Problem& problem, Design& design);

} // namespace ns3::bmm

#endif // BMM_ACTIVE_SURFACES_H
