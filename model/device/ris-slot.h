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

    /**
     * Adds a transport block for each granted stream that has data. Where a group of links (see
     * RisMedium::GroupLinks()) has none, or one of them has waited too long for its turn, its links
     * divide the resource blocks among them instead, with one stream each.
     */
    void Fill();

    void Transmit();

  private:
    /// Treats the link's transport blocks as lost if their ACK or NACK is long overdue.
    void Expire(const RisLink& link);
    /// Leaves out the links that `yielding` marks, by their indices.
    void FillByGrants(const std::vector<bool>& yielding);
    /// Lets the uplinks that have long had data and no block divide the band. Marks the links that
    /// have to stay silent for that.
    std::vector<RisStream> ServeNeglected(std::vector<bool>& yielding);
    /// Adds the streams of the groups in which no link has a block, or yields.
    void AddRoundRobin(const std::vector<bool>& yielding, std::vector<RisStream>& streams);
    /// Gives the streams the SINRs that they would have beside each other and the slot's blocks.
    void AllowForInterference(std::vector<RisStream>& streams);
    /// One stream for each of these links that gets a part of the band.
    std::vector<RisStream> DivideBand(const std::vector<Ptr<RisLink>>& links) const;
    /// Adds a transport block, unless the link has no data or its SINR is too low for any.
    void AddBlock(const RisStream& stream);
    /// Puts a part of the newest transport block on the air.
    void Emit(const RisLink& link, const RisStream::Part& part);

    RisNetwork& m_network;
    RisDirection m_direction;
    double m_share;
    uint64_t m_offset; ///< a round-robin counter that decides which link is served first
    std::vector<RisSubband> m_subbands;
    std::vector<size_t> m_firstSamples; ///< of each subband, and the end of the last
    RisTransmission m_transmission;
};

} // namespace ns3

#endif // RIS_SLOT_H
