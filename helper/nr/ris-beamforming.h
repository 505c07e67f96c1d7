// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BEAMFORMING_H
#define RIS_BEAMFORMING_H

#include "ns3/ideal-beamforming-algorithm.h"

namespace ns3
{

/**
 * @ingroup ris-helper
 * A beamforming method for 5G-LENA that gives a gNB and a UE the beams that the RisController
 * designs together with the surfaces' phases. It exists only in an ns-3 tree that has 5G-LENA.
 *
 * If no RisOptimizerHelper has been given the UE when the simulation starts, this class has the
 * controller design for it, and so also puts the scene under its channel. Each design's beams take
 * effect at once, whatever the BeamformingPeriodicity. Until the first, they point along the direct
 * path. An OFDMA scheduler gets a beam id for each UE, so it too serves one UE at a time.
 */
class RisBeamforming : public IdealBeamformingAlgorithm
{
  public:
    static TypeId GetTypeId();

    BeamformingVectorPair GetBeamformingVectors(const Ptr<NrSpectrumPhy>& gnb,
                                                const Ptr<NrSpectrumPhy>& ue) const override;
};

} // namespace ns3

#endif // RIS_BEAMFORMING_H
