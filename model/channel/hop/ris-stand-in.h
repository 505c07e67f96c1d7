// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STAND_IN_H
#define RIS_STAND_IN_H

// Substitute objects that are passed to ns-3's propagation models in place of the script's own
// mobility, antenna, condition and loss models.

#include "ns3/channel-condition-model.h"
#include "ns3/phased-array-model.h"
#include "ns3/ris-aperture.h"

#include <optional>

namespace ns3
{

/**
 * Creates a mobility model at the aperture's centre, for use at this instant. It has the objects
 * aggregated that ns-3's 3GPP and buildings models expect: a Node and a MobilityBuildingInfo. A
 * surface that is mounted on a wall is placed on the side of the wall that it faces. The script's
 * own nodes are not changed.
 * @param aperture the array to substitute for
 * @param nodeId the id that the aggregated node reports, limited to the highest existing id; by
 *        default, that of the array's own node
 */
Ptr<MobilityModel> RisStandIn(const RisAperture& aperture, std::optional<uint32_t> nodeId = {});

/// Creates a phased array with the aperture's elements, whose locations are in wavelengths of
/// `carrier`, in Hz. A default RisAperture gives one isotropic, vertically polarized element.
Ptr<PhasedArrayModel> RisArrayStandIn(const RisAperture& aperture, double carrier);

/// Creates a channel condition model that always returns this condition.
Ptr<ChannelConditionModel> RisFixedCondition(Ptr<ChannelCondition> condition);

/**
 * Creates an object with the attributes of `original` but none of its cached random values, and
 * with random streams that are derived from `seed`. Returns null if the object cannot be rebuilt
 * from its attributes.
 */
Ptr<Object> RisFreshCopy(const Ptr<Object>& original, uint64_t seed);

} // namespace ns3

#endif // RIS_STAND_IN_H
