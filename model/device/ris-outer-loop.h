// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OUTER_LOOP_H
#define RIS_OUTER_LOOP_H

#include "ris-link-model.h"

#include "ns3/nstime.h"

#include <array>

namespace ns3
{

/**
 * Outer-loop link adaptation: lowers the SINR that a sender expects, so that the share of lost
 * blocks meets the link model's target.
 *
 * No back-off saves a block that was sent with the beam of another channel, and a loop that tried
 * would back off without end. So the loop also works out, from the SINRs that the receiver reports,
 * what each back-off would have delivered. It backs off no further than the best of them wherever
 * the target costs too much.
 */
class RisOuterLoop
{
  public:
    /// A chance to send a block.
    struct Attempt
    {
        double expectedSinr; ///< before the back-off
        uint32_t resourceBlocks;
        double share;     ///< as in RisBlockFormat
        uint64_t waiting; ///< bytes that it could carry
    };

    /// The factor, at most 1, on the expected SINR.
    double GetBackoff() const;

    /// @param stepDb how far a lost block lowers the expected SINR; 0 turns the loop off
    void Learn(const Attempt& attempt,
               double sinr,
               bool decoded,
               RisLinkModel& model,
               double stepDb);

  private:
    static constexpr std::array<double, 15>
        CANDIDATES_DB{0, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 22, 26, 32, 40};

    void Choose();

    double m_forTargetDb{0}; ///< the back-off that would meet the target
    double m_chosenDb{0};
    std::array<double, CANDIDATES_DB.size()> m_delivered{}; ///< recent bytes, under each candidate
    Time m_updated;
};

} // namespace ns3

#endif // RIS_OUTER_LOOP_H
