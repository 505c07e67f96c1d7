// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BENCH_H
#define RIS_BENCH_H

#include "ns3/bmm-solve.h"

#include <random>
#include <string>
#include <vector>

namespace ns3::bench
{

/// Snapshots of one system.
struct Case
{
    std::string name;
    std::vector<bmm::Problem> problems;
    std::vector<bmm::Vector> initialPhases; ///< of each problem; empty ones are drawn
};

struct Settings
{
    std::vector<Case> cases;
    bool quick{false}; ///< checks that a section runs, with too little work for good figures
};

// The sections. Each prints its tables to standard output, and has a line in ris-bench.cc.
void Scaling(const Settings& settings);
void Kernels(const Settings& settings);
void Methods(const Settings& settings);
void Race(const Settings& settings);
void Warm(const Settings& settings);
void Threads(const Settings& settings);
void Memory(const Settings& settings);
void RealTime(const Settings& settings);
void Packets(const Settings& settings);

using Generator = std::mt19937_64;

/// Circular Gaussian entries of unit variance.
bmm::Matrix Gaussian(bmm::Index rows, bmm::Index columns, Generator& generator);

/// A downlink with the mean gains, Rician factors and noise of the paper's, and `power` watts.
bmm::Problem DrawDownlink(bmm::Index users,
                          bmm::Index antennas,
                          bmm::Index elements,
                          double power,
                          Generator& generator);

/// The problem whose hops have this correlation with those of `problem`, at the same mean gains.
bmm::Problem Faded(bmm::Problem problem, double correlation, Generator& generator);

/// Solves several times, and keeps each iteration's least time, which is the least disturbed.
bmm::Result Timed(const bmm::Problem& problem,
                  const bmm::Options& options,
                  const Settings& settings);

} // namespace ns3::bench

#endif // RIS_BENCH_H
