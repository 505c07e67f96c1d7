// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BENCH_H
#define RIS_BENCH_H

#include "ns3/bmm-solve.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace ns3::bench
{

/// A benchmark case: several channel realizations (snapshots) of one system.
struct Case
{
    std::string name;
    std::vector<bmm::Problem> problems;
    std::vector<bmm::Vector> initialPhases; ///< one per problem; if empty, random phases are used
};

struct Settings
{
    std::vector<Case> cases;
    bool quick{false}; ///< only check that the sections run; the figures are then unreliable
};

// The benchmark sections. Each prints its tables to standard output, and is listed in SECTIONS
// in ris-bench.cc.
void Scaling(const Settings& settings);
void Kernels(const Settings& settings);
void Methods(const Settings& settings);
void Race(const Settings& settings);
void Warm(const Settings& settings);
void Threads(const Settings& settings);
void Memory(const Settings& settings);
void Cells(const Settings& settings);
void RealTime(const Settings& settings);
void Sounding(const Settings& settings);
void Packets(const Settings& settings);

using Generator = std::mt19937_64;

/// A matrix of circularly symmetric complex Gaussian entries with unit variance.
bmm::Matrix Gaussian(bmm::Index rows, bmm::Index columns, Generator& generator);

/// Draws a downlink problem with the paper's mean channel gains, Rician factors and noise power.
/// `power` is the transmit power in watts.
bmm::Problem DrawDownlink(bmm::Index users,
                          bmm::Index antennas,
                          bmm::Index elements,
                          double power,
                          Generator& generator);

/// Returns `problem` after further fading: the new hops have this correlation with the old ones,
/// and the same mean gains.
bmm::Problem Faded(bmm::Problem problem, double correlation, Generator& generator);

/// The shortest wall-clock time, in seconds, of `trials` runs of `action`.
template <class Action>
double
LeastSeconds(int trials, Action action)
{
    using Clock = std::chrono::steady_clock;
    double least = INFINITY;
    for (int trial = 0; trial < trials; ++trial)
    {
        const auto start = Clock::now();
        action();
        least = std::min(least, std::chrono::duration<double>(Clock::now() - start).count());
    }
    return least;
}

/// Solves the problem several times, and reports the shortest time measured for each iteration,
/// which is the one least disturbed by other processes.
bmm::Result Timed(const bmm::Problem& problem,
                  const bmm::Options& options,
                  const Settings& settings);

} // namespace ns3::bench

#endif // RIS_BENCH_H
