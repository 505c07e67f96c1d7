// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_NR_BEAMS_H
#define RIS_NR_BEAMS_H

#include "ns3/beamforming-vector.h"
#include "ns3/nr-spectrum-phy.h"

#include <map>
#include <set>

namespace ns3
{

/// The designed beams of the pairs of PHYs that use RisBeamforming, in this simulation.
struct RisNrBeams
    : std::map<std::pair<const NrSpectrumPhy*, const NrSpectrumPhy*>, BeamformingVectorPair>
{
    /// The key is the gNB's PHY and then the UE's, and the value has their beams in that order.
    static RisNrBeams& Get();

    std::set<key_type> designed; ///< the pairs that have had a design
};

} // namespace ns3

#endif // RIS_NR_BEAMS_H
