// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SLOT_H
#define RIS_SLOT_H

#include "ris-network.h"
#include "ris-signal.h"

#include <map>

namespace ns3
{

/// Puts together and sends the signals of one slot.
class RisSlot
{
  public:
    /// @param share the part of the slot that pilots leave for data
    RisSlot(RisNetwork& network, RisDirection direction, double share);

    /// Every granted stream that has data, each over its whole subband.
    void FillByGrants();

    /// One stream for each link with data, on resource blocks of its own. `turn` rotates who is
    /// first.
    void FillByDivision(uint64_t turn);

    void Transmit();

  private:
    /// One sender's signal.
    struct Emission
    {
        Ptr<RisPhy> phy;
        std::vector<RisPrecodedBand> bands;
        std::vector<std::vector<RisTransportBlock>> blocks;
    };

    /// Counts the link's blocks that should long have arrived as lost.
    void Expire(const RisLink& link);
    /// Lets the sender's node hear what surfaces reflect of its own signal.
    void Echo(const Ptr<RisSignal>& signal);
    /// Adds a block for this link, unless it has nothing to send or no block fits the SINR.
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
    std::map<std::pair<uint32_t, uint32_t>, Emission> m_emissions; ///< by node and interface
};

} // namespace ns3

#endif // RIS_SLOT_H
