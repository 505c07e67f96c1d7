// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STAND_IN_H
#define RIS_STAND_IN_H

// Objects that are handed to ns-3's propagation models in place of the script's own.

#include "ns3/channel-condition-model.h"
#include "ns3/ris-aperture.h"

#include <optional>

namespace ns3
{

/**
 * A mobility model at the aperture's centre, with what ns-3's 3GPP and buildings models expect to
 * find beside it: a node, and its place among the buildings. A surface on a wall is on the side of
 * the wall that it faces. The script's own nodes stay as they are.
 * @param nodeId if given, and there is such a node, it stands in for that one
 */
Ptr<MobilityModel> RisStandIn(const RisAperture& aperture, std::optional<uint32_t> nodeId = {});

/// A model that always answers with this condition.
Ptr<ChannelConditionModel> RisFixedCondition(Ptr<ChannelCondition> condition);

/**
 * A new object with the attributes of `original` but nothing that it has drawn, on random streams
 * that follow from `seed`. Null if attributes do not describe it in full.
 */
Ptr<Object> RisFreshCopy(const Ptr<Object>& original, uint64_t seed);

} // namespace ns3

#endif // RIS_STAND_IN_H
