// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DELIVERY_WATCH_H
#define RIS_DELIVERY_WATCH_H

#include "ris-link.h"

#include "ns3/nstime.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

class RisNetwork;

/// Warns about links that have queued data but deliver none of it, and gives the likely cause.
class RisDeliveryWatch
{
  public:
    explicit RisDeliveryWatch(const RisNetwork& network);

    /// Call it at the start of each slot.
    void OnSlot();

    /**
     * Call it when the simulation ends. It reports links that never delivered anything but were not
     * stalled long enough for OnSlot() to report them.
     */
    void Finish();

  private:
    /// The state of one direction of a link since its last delivery.
    struct Stall
    {
        std::string name;
        uint64_t deliveredBytes{0}; ///< the ARQ's count of delivered bytes at that delivery
        uint64_t lostBlocks{0};     ///< the ARQ's count of lost blocks at that delivery
        uint64_t decodedBlocks{0};  ///< and of decoded ones
        Time waited;                ///< how long since then the link had a backlog
        bool reported{false};
    };

    /// Reports the stalls for which `isDue` holds, in one warning for each cause.
    template <class Test>
    void Report(const Test& isDue);
    /// The likely cause of a stall and its remedy, or an empty string if data is still in flight.
    std::string Explain(const RisLink& link, RisDirection direction, const Stall& stall) const;

    const RisNetwork& m_network;
    std::vector<std::array<Stall, 2>> m_stalls; ///< indexed by link, then by direction
    std::map<std::string, uint32_t> m_warnings; ///< the number of warnings for each cause
};

} // namespace ns3

#endif // RIS_DELIVERY_WATCH_H
