// SPDX-License-Identifier: GPL-2.0-only

#include "ris-progress.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

#include <chrono>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <optional>
#include <sstream>
#include <unistd.h>

namespace ns3
{

namespace
{

constexpr double MINUTE = 60;
constexpr double HOUR = 3600;
constexpr const char* CLEAR_LINE = "\r\033[K";

std::string
DescribeSeconds(double seconds)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(seconds < HOUR ? 0 : 1);
    if (seconds < 2 * MINUTE)
    {
        text << seconds << " s";
    }
    else
    {
        text << seconds / (seconds < HOUR ? MINUTE : HOUR) << (seconds < HOUR ? " min" : " hours");
    }
    return text.str();
}

/// Shows how far a run is, in a line that it renews on a terminal. Elsewhere it speaks only once,
/// if the run will take more than an hour. Its events change nothing.
class ProgressLine
{
  public:
    explicit ProgressLine(Time duration)
        : m_duration(duration),
          m_start(Simulator::Now()),
          m_event(Simulator::Schedule(GetStep(), &ProgressLine::Check, this))
    {
    }

    ~ProgressLine()
    {
        m_event.Cancel();
        if (m_terminal && m_shown)
        {
            std::cerr << CLEAR_LINE << std::flush;
        }
    }

  private:
    using Clock = std::chrono::steady_clock;

    /// Wall-clock times in seconds: short runs show nothing, and the line changes slowly enough to
    /// be read.
    static constexpr double FIRST_UPDATE = 1;
    static constexpr double UPDATE_INTERVAL = 0.25;

    /// The wall clock is read once per default coherence interval, in its middle.
    Time GetStep() const
    {
        constexpr int64_t HALF_STEP_MS = 5;
        return MilliSeconds(m_first ? 2 * HALF_STEP_MS : HALF_STEP_MS);
    }

    void Check()
    {
        // The time before the first check went into the set-up, and tells nothing of the pace.
        const Time done = Simulator::Now() - m_start;
        m_first = m_first.value_or(std::pair(Clock::now(), done));
        m_event = Simulator::Schedule(GetStep(), &ProgressLine::Check, this);
        const double elapsed = std::chrono::duration<double>(Clock::now() - m_first->first).count();
        if (elapsed < m_nextUpdate)
        {
            return;
        }
        m_nextUpdate = elapsed + UPDATE_INTERVAL;
        const double left =
            elapsed * (m_duration - done).GetSeconds() / (done - m_first->second).GetSeconds();
        std::ostringstream line;
        line << int(100 * done.GetSeconds() / m_duration.GetSeconds()) << "% of "
             << m_duration.GetSeconds() << " s simulated, about " << DescribeSeconds(left)
             << " to go";
        if (m_terminal)
        {
            std::cerr << CLEAR_LINE << line.str() << std::flush;
        }
        else if (left >= HOUR && !m_shown)
        {
            RisWarn(line.str());
        }
        m_shown = m_shown || m_terminal || left >= HOUR;
    }

    Time m_duration;
    Time m_start;
    std::optional<std::pair<Clock::time_point, Time>> m_first; ///< of the checks
    EventId m_event;
    bool m_terminal{isatty(STDERR_FILENO) != 0};
    bool m_shown{false};
    double m_nextUpdate{FIRST_UPDATE};
};

} // namespace

void
RisRunFor(Time duration)
{
    const ProgressLine line(duration);
    Simulator::Stop(duration - TimeStep(1));
    Simulator::Run();
}

} // namespace ns3
