// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SIZES_H
#define RIS_SIZES_H

#include "ns3/ris-network.h"
#include "ns3/ris-scene.h"

namespace ns3
{

/// The elements of all surfaces of a scene.
inline size_t
RisCountSurfaceElements(const RisScene& scene)
{
    size_t elements = 0;
    for (const auto& surface : scene.GetSurfaces())
    {
        elements += surface->GetNElements();
    }
    return elements;
}

/// The resource blocks of a network's whole band.
inline uint32_t
RisCountResourceBlocks(const RisNetwork& network)
{
    const RisSubband last = network.GetSubbands().back();
    return last.firstBlock + last.blocks;
}

} // namespace ns3

#endif // RIS_SIZES_H
