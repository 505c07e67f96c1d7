// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DELIVERY_WATCH_H
#define RIS_DELIVERY_WATCH_H

#include "ris-link.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

class RisNetwork;

/// Warns of links that have data and deliver none, and says why.
class RisDeliveryWatch
{
  public:
    explicit RisDeliveryWatch(const RisNetwork& network);

    /// Call it at the start of each slot.
    void OnSlot();

    /// Call it when the simulation ends, for the links that it was too short to report.
    void Finish();

  private:
    /// One direction of a link, since its last delivery.
    struct Stall
    {
        std::string name;
        uint64_t deliveredBytes{0}; ///< the count at that delivery
        uint64_t lostBlocks{0};     ///< the same
        uint32_t slots{0};          ///< in which it had data
        bool reported{false};
    };

    /// Reports the stalls for which `isDue` holds, in one warning for each cause.
    template <class Test>
    void Report(const Test& isDue);
    /// The cause and the remedy; empty if the data is only on its way.
    std::string Explain(const RisLink& link, RisDirection direction, const Stall& stall) const;

    const RisNetwork& m_network;
    std::vector<std::array<Stall, 2>> m_stalls; ///< by link and direction
    std::map<std::string, uint32_t> m_warnings; ///< by cause
};

} // namespace ns3

#endif // RIS_DELIVERY_WATCH_H
