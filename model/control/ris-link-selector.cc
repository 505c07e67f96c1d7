// SPDX-License-Identifier: GPL-2.0-only

#include "ris-link-selector.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// Whether one direction of a link has more than the acknowledgements of the other, which for TCP
/// are up to 5% of its bytes.
bool
Counts(uint64_t bytes, uint64_t otherWay)
{
    constexpr uint64_t BYTES_PER_BYTE_OF_ACKNOWLEDGEMENTS = 10;
    return bytes * BYTES_PER_BYTE_OF_ACKNOWLEDGEMENTS > otherWay;
}

} // namespace

bool
RisLinkSelection::Has(const Ptr<RisLink>& link, RisDirection direction) const
{
    return std::count(Of(direction).begin(), Of(direction).end(), link) > 0;
}

bool
RisLinkSelection::Sends(const RisLink& link, RisDirection direction) const
{
    const std::vector<uint32_t>& indices = sending[size_t(direction)];
    return std::binary_search(indices.begin(), indices.end(), link.GetIndex());
}

uint64_t
RisLinkSelector::TakeDemand(const RisLink& link, RisDirection direction)
{
    const Seen now{link.GetOfferedPackets(direction), link.GetDeliveredBytes(direction)};
    const Seen before = std::exchange(m_seen[{link.GetIndex(), direction}], now);
    if (now.offeredPackets == before.offeredPackets && link.GetBacklogPackets(direction) == 0)
    {
        return 0;
    }
    return 1 + now.deliveredBytes - before.deliveredBytes + link.GetBacklogBytes(direction);
}

RisLinkSelection
RisLinkSelector::Select(const std::vector<Ptr<RisLink>>& links,
                        const Rules& rules,
                        const RisLinkSelection& kept)
{
    std::vector<Ptr<RisLink>> active;
    RisLinkSelection busy{{}, {}, !kept.forward.empty() && kept.forwardCounts, kept.reverseCounts};
    for (const auto& link : links)
    {
        const uint64_t forward = TakeDemand(*link, RisDirection::FORWARD);
        const uint64_t reverse =
            rules.hasUplinkSlots ? TakeDemand(*link, RisDirection::REVERSE) : 0;
        if (!link->IsActive())
        {
            continue;
        }
        active.push_back(link);
        if (forward > 0 || kept.Has(link, RisDirection::FORWARD))
        {
            busy.forward.push_back(link);
        }
        if (reverse > 0 || kept.Has(link, RisDirection::REVERSE))
        {
            busy.reverse.push_back(link);
        }
        for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
        {
            if ((direction == RisDirection::FORWARD ? forward : reverse) > 0 ||
                kept.Sends(*link, direction))
            {
                busy.sending[size_t(direction)].push_back(link->GetIndex());
            }
        }
        busy.forwardCounts |= Counts(forward, reverse);
        busy.reverseCounts |= Counts(reverse, forward);
    }
    if (busy.forward.empty() && busy.reverse.empty())
    {
        const bool reverse = rules.expectsReverse && rules.hasUplinkSlots;
        return {active, reverse ? active : busy.reverse, rules.expectsForward || !reverse, reverse};
    }
    // If there is only uplink data, design the downlinks of those links as well: uplink traffic
    // often causes a reply, and a user-supplied optimizer is given only downlinks.
    busy.forward = !rules.skipsIdle ? active : busy.forward.empty() ? busy.reverse : busy.forward;
    busy.forwardCounts |= !rules.skipsIdle && rules.expectsForward;
    if (!busy.reverseCounts && !rules.designsEveryUplink)
    {
        busy.reverse.clear();
    }
    return busy;
}

bool
RisLinkSelector::IsOutdated(const RisLinkSelection& selection,
                            const std::vector<Ptr<RisLink>>& links,
                            const Rules& rules)
{
    // A few packets are gone, on their share of the band, before a design could help them.
    constexpr uint32_t FEW_PACKETS = 10;
    return std::any_of(links.begin(), links.end(), [&](const Ptr<RisLink>& link) {
        const bool downlink = selection.Has(link, RisDirection::FORWARD);
        const uint32_t waiting =
            rules.hasUplinkSlots ? link->GetBacklogPackets(RisDirection::REVERSE) : 0;
        const bool needsGrant =
            !downlink || !selection.reverse.empty() ||
            (waiting > FEW_PACKETS &&
             Counts(link->GetBacklogBytes(RisDirection::REVERSE), link->GetBacklogBytes()));
        return (link->GetBacklogPackets() > 0 && !downlink) ||
               (waiting > 0 && needsGrant && !selection.Has(link, RisDirection::REVERSE));
    });
}

} // namespace ns3
