// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STREAM_SEARCH_H
#define BMM_STREAM_SEARCH_H

#include "../bmm-methods.h"
#include "bmm-local-search.h"

#include <map>

namespace ns3::bmm
{

/**
 * The selection of streams where they cannot all be kept apart. A search at the true noise keeps
 * whichever streams are ahead at first, because a stream is worth nothing until its nulls have
 * formed. So each trial starts in much more noise, and lowers that in stages. Some trials let the
 * streams compete from new phases. The others add, drop or move one stream of the best design, and
 * keep the chosen streams at equal powers, and rate them as at a high SINR, until the noise is
 * down.
 */
class StreamSearch
{
  public:
    /// Whether the problem has rates in one resource, and a few links that compete for antennas.
    static bool Suits(const NormalizedProblem& problem);

    /// The state's channels are up to date.
    StreamSearch(const Run& run, LocalSearch& search);

    /// Leaves the search at the best trial.
    void Solve();

    /// Lets all streams compete while the noise falls to the multiple `noise` of the true one. All
    /// but trial 0 start from new phases.
    void StartAnew(int trial, double noise);

    /// The SNR between a typical pair of antennas.
    double GetSnr() const
    {
        return m_snr;
    }

  private:
    /// The number of streams of each link.
    using Allocation = std::vector<Index>;

    /// Of those that differ from the best by at most one stream, one that has been tried least.
    std::optional<Allocation> DrawNeighbour();
    /// Lowers the noise from where the links' SNR is `snr` to `last` times the true one. With an
    /// `allocation`, its streams get equal powers before each stage.
    void LowerNoise(double snr, const Allocation* allocation, double last);
    /// Adds random beams of this amplitude, so that a stream without power can return.
    void Disturb(double amplitude);
    /// Gives each link's first streams equal shares of their transmitter's power.
    void Equalize(const Allocation& allocation);
    /// Ascends while the trial may still become the best. Returns its objective.
    double Race();
    /// Races, and keeps the trial if it is the best. Returns whether the best has other streams
    /// now.
    bool Finish();

    const Run& m_run;
    State& m_state;
    LocalSearch& m_search;
    Random m_random;
    double m_snr{1};
    LocalSearch::Checkpoint m_best;
    Allocation m_allocation; ///< of m_best
    std::map<Allocation, int> m_visits;
};

} // namespace ns3::bmm

#endif // BMM_STREAM_SEARCH_H
