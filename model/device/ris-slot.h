// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SLOT_H
#define RIS_SLOT_H

#include "ris-network.h"
#include "ris-signal.h"

#include <map>

namespace ns3
{

/// Builds the transport blocks of one slot and transmits them, as one signal per sending device.
class RisSlot
{
  public:
    /// `share` is the fraction of the slot that is left for data after pilots.
    RisSlot(RisNetwork& network, RisDirection direction, double share);

    /// Adds a transport block for each granted stream that has data. Each spans its whole subband.
    void FillByGrants();

    /**
     * Divides each subband's resource blocks among the links that have data, with one stream per
     * link. `offset` is a round-robin counter that decides which link is served first.
     */
    void FillRoundRobin(uint64_t offset);

    void Transmit();

  private:
    /// One sender's signal.
    struct Emission
    {
        Ptr<RisPhy> phy;
        std::vector<RisPrecodedBand> bands;
        std::vector<std::vector<RisTransportBlock>> blocks;
    };

    /// Treats the link's transport blocks as lost if their ACK or NACK is long overdue.
    void Expire(const RisLink& link);
    /**
     * Delivers a signal to the other RisPhy objects on the sender's own node, which receive it as
     * self-interference reflected by the surfaces.
     */
    void DeliverToOwnNode(const Ptr<RisSignal>& signal);
    /// Adds a transport block for this link, unless it has no data or `sinr` is too low for any.
    void AddStream(const Ptr<RisLink>& link,
                   uint32_t subband,
                   const RisSubband& part,
                   uint32_t stream,
                   const Eigen::VectorXcd& precoder,
                   double sinr);

    RisNetwork& m_network;
    RisDirection m_direction;
    double m_share;
    std::vector<RisSubband> m_subbands;
    std::map<std::pair<uint32_t, uint32_t>, Emission> m_emissions; ///< by node ID and interface
};

} // namespace ns3

#endif // RIS_SLOT_H
