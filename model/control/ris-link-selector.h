// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_SELECTOR_H
#define RIS_LINK_SELECTOR_H

#include "ns3/ris-link.h"

#include <map>
#include <vector>

namespace ns3
{

/// The links that a design is for.
struct RisLinkSelection
{
    std::vector<Ptr<RisLink>> forward; ///< get a downlink precoder
    std::vector<Ptr<RisLink>> reverse; ///< get an uplink precoder
    /// Whether a direction carries more than the other's acknowledgements, so that the phases are
    /// to serve it.
    bool forwardCounts{true};
    bool reverseCounts{false};
    /// By direction, the indices of the links that have had data, in ascending order.
    std::array<std::vector<uint32_t>, 2> sending{};

    bool IsIdle() const
    {
        return sending[0].empty() && sending[1].empty();
    }

    bool Sends(const RisLink& link, RisDirection direction) const;

    const std::vector<Ptr<RisLink>>& Of(RisDirection direction) const
    {
        return direction == RisDirection::FORWARD ? forward : reverse;
    }

    bool Has(const Ptr<RisLink>& link, RisDirection direction) const;
};

/// Selects the links that have had data to send since it was last asked.
class RisLinkSelector
{
  public:
    struct Rules
    {
        bool skipsIdle; ///< otherwise every active link gets a downlink precoder
        /// Whether uplinks are designed even for acknowledgements, which otherwise divide the band.
        bool designsEveryUplink;
        bool hasUplinkSlots;
        /// The directions that count while no link has data.
        bool expectsForward;
        bool expectsReverse;
    };

    /// The active links of `kept` stay selected even if they are idle.
    RisLinkSelection Select(const std::vector<Ptr<RisLink>>& links,
                            const Rules& rules,
                            const RisLinkSelection& kept);

    /// Whether data waits that calls for another selection.
    static bool IsOutdated(const RisLinkSelection& selection,
                           const std::vector<Ptr<RisLink>>& links,
                           const Rules& rules);

  private:
    /// The counters of one direction of a link at the last selection.
    struct Seen
    {
        uint64_t offeredPackets{0};
        uint64_t deliveredBytes{0};
    };

    /// The bytes that have been delivered since then or still wait; at least 1 if any were offered.
    uint64_t TakeDemand(const RisLink& link, RisDirection direction);

    std::map<std::pair<uint32_t, RisDirection>, Seen> m_seen; ///< by link index
};

} // namespace ns3

#endif // RIS_LINK_SELECTOR_H
