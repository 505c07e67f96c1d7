// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STREAM_H
#define RIS_STREAM_H

#include "ris-network.h"

namespace ns3
{

/// The resources of one spatial stream of a link, which carry one transport block in each slot.
struct RisStream
{
    /// Its resource blocks in one subband.
    struct Part
    {
        uint32_t subband;
        uint32_t firstBlock;
        uint32_t blocks;
        Eigen::VectorXcd precoder; ///< in sqrt(W)
        double sinr;               ///< what the sender expects
    };

    /// Drops the parts that would make the transport block smaller, and sets `blocks` and `sinr`.
    void KeepUsefulParts(RisLinkModel& model);

    Ptr<RisLink> link;
    uint32_t number{0};
    std::vector<Part> parts{}; ///< in the order of their subbands
    uint32_t blocks{0};        ///< of all parts
    double sinr{0};            ///< the effective one over all parts
};

/// The streams of some grants, in the order in which those first name them. Grants in subbands that
/// no longer exist are left out.
std::vector<RisStream> RisListStreams(const std::vector<RisGrant>& grants,
                                      const std::vector<RisSubband>& subbands,
                                      RisLinkModel& model);

} // namespace ns3

#endif // RIS_STREAM_H
