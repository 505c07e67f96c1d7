// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SIGNAL_H
#define RIS_SIGNAL_H

#include "../channel/loss/ris-precoded-signal.h"
#include "ris-block-report.h"
#include "ris-link-model.h"

#include <functional>

namespace ns3
{

class RisPhy;

/// A transport block in transmission, with what its receiver needs to decode and acknowledge it.
struct RisTransportBlock
{
    Ptr<RisLink> link;
    RisBlockFormat format;
    Ptr<RisLinkModel> linkModel;
    RisBlockReport report; ///< the receiver fills in the SINRs and `decoded`
    std::function<void(bool decoded, double sinr)> acknowledge;
};

/// What one sender sends on adjacent resource blocks over which the channel is flat.
struct RisEmission
{
    RisPhy* sender;
    size_t end; ///< the sender's index among the stations or the users of a RisChannelTable
    uint32_t firstBlock;
    uint32_t blocks;
    Eigen::MatrixXcd precoder{};           ///< antennas x streams, in sqrt(W)
    std::vector<size_t> transportBlocks{}; ///< of each stream, as an index into the slot's

    /// The number of resource blocks that both have.
    uint32_t Overlap(uint32_t first, uint32_t count) const
    {
        return std::max(std::min(firstBlock + blocks, first + count), std::max(firstBlock, first)) -
               std::max(firstBlock, first);
    }
};

/// All that the devices of a network send in one slot.
struct RisTransmission
{
    /// A part of the band whose channel is that at one frequency.
    struct Sample
    {
        uint32_t subband;
        uint32_t firstBlock;
        uint32_t blocks;
        double frequency;
        std::vector<RisEmission> emissions{};
    };

    RisDirection direction;
    std::vector<Sample> samples{};
    std::vector<RisTransportBlock> blocks{}; ///< a receiver decodes its own in this order
};

/// One sender's part of a RisTransmission, on a spectrum channel.
struct RisSignal : public RisPrecodedSignal
{
    Ptr<SpectrumSignalParameters> Copy() const override
    {
        return Create<RisSignal>(*this);
    }

    /// If the receivers of the network need the spectrum channel's result, takes each one's
    /// effective channels.
    std::function<void(const RisPhy&, std::vector<Eigen::MatrixXcd>)> onArrival;
};

} // namespace ns3

#endif // RIS_SIGNAL_H
