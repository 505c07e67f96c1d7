// SPDX-License-Identifier: GPL-2.0-only

#include "ris-progress.h"

#include "ns3/simulator.h"

#include <chrono>
#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3
{

void
RisRunFor(Time duration)
{
    using Clock = std::chrono::steady_clock;
    // The wall clock is read this many times, at evenly spaced simulation times.
    constexpr int64_t CHECKS = 1000;
    // Wall-clock times in seconds: short runs show nothing, and the line changes slowly enough to
    // be read.
    constexpr double FIRST_UPDATE = 1;
    constexpr double UPDATE_INTERVAL = 0.25;
    constexpr const char* CLEAR_LINE = "\r\033[K";
    const Clock::time_point began = Clock::now();
    double nextUpdate = FIRST_UPDATE;
    const auto show = [&](int64_t done) {
        const double elapsed = std::chrono::duration<double>(Clock::now() - began).count();
        if (elapsed > nextUpdate)
        {
            nextUpdate = elapsed + UPDATE_INTERVAL;
            std::cerr << CLEAR_LINE << 100 * done / CHECKS << "% of " << duration.GetSeconds()
                      << " s simulated, about " << std::lround(elapsed * (CHECKS - done) / done)
                      << " s to go" << std::flush;
        }
    };
    // These events change nothing, so the results are the same with and without a terminal.
    std::vector<EventId> checks;
    for (int64_t done = 1; done < CHECKS && isatty(STDERR_FILENO); ++done)
    {
        checks.push_back(Simulator::Schedule(TimeStep(duration.GetTimeStep() / CHECKS * done),
                                             [&show, done] { show(done); }));
    }
    Simulator::Stop(duration - TimeStep(1));
    Simulator::Run();
    for (auto& check : checks)
    {
        check.Cancel();
    }
    if (nextUpdate > FIRST_UPDATE)
    {
        std::cerr << CLEAR_LINE << std::flush;
    }
}

} // namespace ns3
