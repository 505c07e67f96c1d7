// SPDX-License-Identifier: GPL-2.0-only

#include "ris-delivery-watch.h"

#include "ris-arq.h"
#include "ris-network.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/**
 * A link counts as stalled after this many slots with a backlog and no delivery. The threshold must
 * be long, because user selection that tracks the fading can leave a user unserved for some tens of
 * slots at a time.
 */
constexpr uint32_t STALL_SLOTS = 200;

/**
 * When the simulation ends, a link that never delivered anything is reported if it had a backlog
 * for this many slots. That is two periods of the controller by default.
 */
constexpr uint32_t FINAL_STALL_SLOTS = 20;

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
                stall.slots = 0;
            }
            stall.slots += arq.GetNPackets() > 0;
        }
    }
    Report([](const Stall& stall, const RisArq&) { return stall.slots >= STALL_SLOTS; });
}

void
RisDeliveryWatch::Finish()
{
    Report([](const Stall& stall, const RisArq& arq) {
        const bool allDropped = arq.GetLostBlocks() > 0 && arq.GetNPackets() == 0;
        return arq.GetDeliveredBytes() == 0 && (stall.slots >= FINAL_STALL_SLOTS || allDropped);
    });
}

std::string
RisDeliveryWatch::Explain(const RisLink& link, RisDirection direction, const Stall& stall) const
{
    RisArq& arq = link.GetArq(direction);
    const bool forward = direction == RisDirection::FORWARD;
    if (m_network.m_reversePeriod == (forward ? 1 : 0))
    {
        return "no slot goes in that direction; change ns3::RisNetwork::ReversePeriod";
    }
    const uint32_t slotsApart = forward ? 1 : m_network.m_reversePeriod;
    if (m_network.m_pilotOnlySlots[!forward] * slotsApart >= FINAL_STALL_SLOTS / 2)
    {
        return "pilots take all of the air time; use a larger Group, design less often, or lower "
               "PilotSymbols if you have set it";
    }
    if (forward && m_network.m_hasGrants && m_network.GetGrants().empty())
    {
        return "no design has taken effect yet; lower the controller's Delay, or raise its "
               "ControlRate";
    }
    double power = 0;
    for (const auto& grant : m_network.GetGrants())
    {
        power += PeekPointer(grant.link) == &link ? grant.precoder.squaredNorm() : 0;
    }
    if (forward && m_network.m_hasGrants &&
        power < LEAST_POWER_SHARE * link.GetTransmitter()->GetPhy()->GetTxPower())
    {
        return "the design starves it of power; if it has a channel, the objective minrate or a "
               "proportional-fair or queue scheduler serves it";
    }
    if (arq.GetLostBlocks() > stall.lostBlocks)
    {
        return "its blocks are lost, as their SINR is below the one that the sender expects; look "
               "for an interferer, a long Period or Delay, an EstimationError, weak pilots or a "
               "low MaxLossDb";
    }
    if (arq.GetOldestUnacknowledged())
    {
        return "";
    }
    return "its SINR is too low for the smallest block; raise TxPower, or check the positions, the "
           "hop models and which way the surfaces face";
}

} // namespace ns3
