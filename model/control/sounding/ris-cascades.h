// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CASCADES_H
#define RIS_CASCADES_H

// Converts between the hops of a resource and the cascaded channel, which is all that pilots
// reveal.

#include "../../bmm/system/bmm-groups.h"
#include "ris-sounding.h"

#include "ns3/bmm-solve.h"

namespace ns3
{

/// A channel as one column, as in RisChannelEstimate.
inline Eigen::Map<const bmm::Vector>
RisAsColumn(const bmm::Matrix& channel)
{
    return {channel.data(), channel.size()};
}

/// The RisChannelEstimate::coefficients of a resource that has no hops between surfaces.
bmm::Matrix RisGetCoefficients(const bmm::Resource& hops, const bmm::Groups& groups);

/// Sets all hops to zero.
void RisClearHops(bmm::Resource& resource);

/**
 * Writes an estimate into a resource whose hops are zero.
 *
 * Each element adds a matrix of rank one. So the elements of a group get the strongest singular
 * pairs of the group's estimate, one each, and the rest is dropped as noise. The error that is left
 * counts as noise, as far as it carries other links' streams.
 */
void RisSetEstimate(bmm::Resource& resource,
                    const RisChannelEstimate& estimate,
                    const bmm::Groups& groups);

/// What the design's prediction has to know of the estimate of a resource.
struct RisEstimateError
{
    Eigen::VectorXd variances;    ///< as in RisChannelEstimate
    std::vector<bmm::Link> links; ///< with their noise before RisSetEstimate() has added to it
};

/**
 * Replaces the rates and the objective of a design for an estimate by their means over the error.
 * Those that count the error as noise are only a lower bound, by up to a fifth under weak pilots.
 */
void RisPredictRates(const bmm::Problem& estimate,
                     const std::vector<RisEstimateError>& errors,
                     uint64_t seed,
                     bmm::Result& result);

/// The share of white noise on a group's estimate that RisSetEstimate() keeps, if that is weak.
double RisGetKeptNoise(const bmm::Resource& resource, bmm::Index groupSize);

/// The rows of a resource's estimate that belong to one link's antennas and one transmitter's.
std::vector<bmm::Index> RisListRows(const bmm::Resource& resource, size_t link, size_t transmitter);

} // namespace ns3

#endif // RIS_CASCADES_H
