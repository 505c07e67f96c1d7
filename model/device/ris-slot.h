// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SLOT_H
#define RIS_SLOT_H

#include "ris-signal.h"
#include "ris-stream.h"

namespace ns3
{

/// Builds the transport blocks of one slot, and hands them to the network's RisMedium.
class RisSlot
{
  public:
    /// `share` is the fraction of the slot that is left for data after pilots.
    RisSlot(RisNetwork& network, RisDirection direction, double share);

    /// Adds a transport block for each granted stream that has data.
    void FillByGrants();

    /**
     * Divides each subband's resource blocks among the links that have data, with one stream per
     * link. Cells that cannot hear each other each have all of them, and those that hear a granted
     * link stay silent. `offset` is a round-robin counter that decides which link is served first.
     */
    void FillRoundRobin(uint64_t offset);

    void Transmit();

  private:
    /// Treats the link's transport blocks as lost if their ACK or NACK is long overdue.
    void Expire(const RisLink& link);
    /// One stream for each of these links that gets a part of the band.
    std::vector<RisStream> DivideBand(const std::vector<Ptr<RisLink>>& links,
                                      uint64_t offset) const;
    /// Adds a transport block, unless the link has no data or its SINR is too low for any.
    void AddBlock(const RisStream& stream);
    /// Puts a part of the newest transport block on the air.
    void Emit(const RisLink& link, const RisStream::Part& part);

    RisNetwork& m_network;
    RisDirection m_direction;
    double m_share;
    std::vector<RisSubband> m_subbands;
    std::vector<size_t> m_firstSamples; ///< of each subband, and the end of the last
    RisTransmission m_transmission;
};

} // namespace ns3

#endif // RIS_SLOT_H
