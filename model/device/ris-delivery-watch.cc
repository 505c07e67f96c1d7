// SPDX-License-Identifier: GPL-2.0-only

#include "ris-delivery-watch.h"

#include "ris-arq.h"
#include "ris-network.h"

#include "ns3/ris-error.h"

#include <algorithm>
#include <functional>

namespace ns3
{

namespace
{

/**
 * A link counts as stalled after this many ms with a backlog and no delivery. The threshold must
 * be long, because user selection that tracks the fading can leave a user unserved for some tens of
 * ms at a time.
 */
constexpr int64_t STALL_MS = 200;

/**
 * When the simulation ends, a link that never delivered anything is reported if it had a backlog
 * for this many ms. That is two periods of the controller by default.
 */
constexpr int64_t FINAL_STALL_MS = 20;

/// A link counts as unserved if its precoders have less than this fraction of the transmit power.
constexpr double LEAST_POWER_SHARE = 1e-3;

constexpr uint32_t MOST_WARNINGS_PER_CAUSE = 3;
constexpr size_t MOST_LINKS_NAMED = 8;

constexpr std::array DIRECTIONS{RisDirection::FORWARD, RisDirection::REVERSE};

} // namespace

RisDeliveryWatch::RisDeliveryWatch(const RisNetwork& network)
    : m_network(network)
{
}

template <class Test>
void
RisDeliveryWatch::Report(const Test& isDue)
{
    std::map<std::string, std::vector<std::string>> byCause;
    for (size_t index = 0; index < m_stalls.size(); ++index)
    {
        for (const auto direction : DIRECTIONS)
        {
            Stall& stall = m_stalls[index][size_t(direction)];
            const RisLink& link = *m_network.GetLinks()[index];
            const std::string cause =
                !stall.reported && link.IsActive() && isDue(stall, link.GetArq(direction))
                    ? Explain(link, direction, stall)
                    : "";
            if (!cause.empty())
            {
                stall.reported = true;
                byCause[cause].push_back(stall.name);
            }
        }
    }
    for (const auto& [cause, names] : byCause)
    {
        std::string list;
        for (size_t i = 0; i < std::min(names.size(), MOST_LINKS_NAMED); ++i)
        {
            list += (i > 0 ? ", " : "") + names[i];
        }
        if (names.size() > MOST_LINKS_NAMED)
        {
            list += " and " + std::to_string(names.size() - MOST_LINKS_NAMED) + " more";
        }
        if (++m_warnings[cause] <= MOST_WARNINGS_PER_CAUSE)
        {
            RisWarn("data waits and none is delivered on " + list + ": " + cause);
        }
    }
}

void
RisDeliveryWatch::OnSlot()
{
    const Time slot = m_network.GetSlotTime();
    m_stalls.resize(m_network.GetLinks().size());
    for (const auto& link : m_network.GetLinks())
    {
        for (const auto direction : DIRECTIONS)
        {
            Stall& stall = m_stalls[link->GetIndex()][size_t(direction)];
            const RisArq& arq = link->GetArq(direction);
            if (stall.name.empty())
            {
                stall.name =
                    "link " + std::to_string(link->GetIndex() + 1) + " (node " +
                    std::to_string(link->GetSender(direction)->GetNode()->GetId()) + " to " +
                    std::to_string(link->GetAddressee(direction)->GetNode()->GetId()) + ")";
            }
            if (std::exchange(stall.deliveredBytes, arq.GetDeliveredBytes()) !=
                arq.GetDeliveredBytes())
            {
                stall.lostBlocks = arq.GetLostBlocks();
                stall.decodedBlocks = arq.GetDecodedBlocks();
                stall.waited = Time();
            }
            stall.waited += arq.GetNPackets() > 0 ? slot : Time();
        }
    }
    Report([limit = MilliSeconds(STALL_MS)](const Stall& stall, const RisArq&) {
        return stall.waited >= limit;
    });
}

void
RisDeliveryWatch::Finish()
{
    Report([](const Stall& stall, const RisArq& arq) {
        const bool allDropped = arq.GetLostBlocks() > 0 && arq.GetNPackets() == 0;
        return arq.GetDeliveredBytes() == 0 &&
               (stall.waited >= MilliSeconds(FINAL_STALL_MS) || allDropped);
    });
}

std::string
RisDeliveryWatch::Explain(const RisLink& link, RisDirection direction, const Stall& stall) const
{
    RisArq& arq = link.GetArq(direction);
    const bool forward = direction == RisDirection::FORWARD;
    const double share = m_network.GetShareOfTime(direction);
    if (share == 0)
    {
        return "no slot goes in that direction; change ns3::RisNetwork::ReversePeriod or "
               "TddPattern";
    }
    const double slotsApart = forward ? 1 : std::round(1 / share);
    if (m_network.GetSlotTime() * (m_network.m_pilotOnlySlots[!forward] * slotsApart) >=
        MilliSeconds(FINAL_STALL_MS / 2))
    {
        return "pilots take all of the air time; use a larger Group, design less often, or lower "
               "PilotSymbols if you have set it";
    }
    if (forward && m_network.m_hasGrants && m_network.GetGrants().empty())
    {
        return "no design has taken effect yet; lower the controller's Delay, or raise its "
               "ControlRate";
    }
    const auto& surfaces = m_network.GetScene()->GetSurfaces();
    if (!std::all_of(surfaces.begin(), surfaces.end(), std::mem_fn(&RisSurface::IsPowered)))
    {
        return "a surface that it may need is switched off, or its energy source is depleted";
    }
    double power = 0;
    const std::vector<RisGrant>& grants = m_network.m_grants[size_t(direction)];
    for (const auto& grant : grants)
    {
        power += PeekPointer(grant.link) == &link ? grant.precoder.squaredNorm() : 0;
    }
    if (!grants.empty() &&
        power < LEAST_POWER_SHARE * link.GetSender(direction)->GetPhy()->GetTxPower())
    {
        return "the design starves it of power; if it has a channel, the objective minrate or a "
               "proportional-fair or queue scheduler serves it";
    }
    // A packet that was begun before a stall accounts for one decoded block.
    if (arq.GetDecodedBlocks() - stall.decodedBlocks > 1 + arq.GetLostBlocks() - stall.lostBlocks)
    {
        return "its blocks are decoded, but are too few or too small to have completed a packet; "
               "simulate longer, or give it more of the band";
    }
    if (arq.GetLostBlocks() > stall.lostBlocks)
    {
        return "its blocks are lost, as their SINR is below the one that the sender expects; look "
               "for an interferer, a long Period or Delay, an EstimationError, weak pilots, too "
               "few Subbands for the delay spread or a low MaxLossDb";
    }
    if (arq.GetOldestUnacknowledged())
    {
        return "";
    }
    return "its SINR is too low for the smallest block; raise TxPower or any TargetSinr, or check "
           "the positions, the hop models and which way the surfaces face";
}

} // namespace ns3
