// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OUTER_LOOP_H
#define RIS_OUTER_LOOP_H

#include "ris-link-model.h"

#include "ns3/nstime.h"

#include <array>

namespace ns3
{

/**
 * Outer-loop link adaptation (OLLA). It applies a back-off to the SINR that the sender expects, so
 * that the block error rate meets the link model's target.
 *
 * If a block is precoded with outdated or wrong CSI, it may be lost at any back-off, and a plain
 * OLLA would keep increasing the back-off. This loop therefore also estimates, from the SINRs that
 * the receiver reports, the goodput that each of several candidate back-offs would have achieved.
 * When meeting the target costs too much goodput, the back-off is capped at the best candidate.
 */
class RisOuterLoop
{
  public:
    /// One opportunity to send a transport block.
    struct Attempt
    {
        double expectedSinr; ///< before the back-off
        uint32_t resourceBlocks;
        double share;     ///< as in RisBlockFormat
        uint64_t waiting; ///< bytes that were waiting to be sent
    };

    /// The back-off as a linear factor, at most 1, by which to multiply the expected SINR.
    double GetBackoff() const;

    /**
     * Updates the back-off with the outcome of one transport block.
     *
     * @param attempt the conditions under which the block was sent
     * @param sinr the linear SINR that the receiver measured
     * @param decoded whether the block was decoded
     * @param model the link model, which gives the target and evaluates the candidate back-offs
     * @param stepDb how much a lost block increases the back-off; 0 turns the loop off
     */
    void Update(const Attempt& attempt,
                double sinr,
                bool decoded,
                RisLinkModel& model,
                double stepDb);

  private:
    static constexpr std::array<double, 15>
        CANDIDATES_DB{0, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 22, 26, 32, 40};

    void Choose();

    double m_forTargetDb{0}; ///< the back-off that would meet the target
    double m_chosenDb{0};    ///< the back-off in use
    /// For each candidate, an exponentially weighted sum of the bytes that it would have delivered.
    std::array<double, CANDIDATES_DB.size()> m_delivered{};
    Time m_updated;
};

} // namespace ns3

#endif // RIS_OUTER_LOOP_H
