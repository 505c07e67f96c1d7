// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SWITCH_H
#define RIS_SWITCH_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/ris-surface.h"

#include <map>

namespace ns3
{

/// Switches one surface between patterns. It keeps the old one until the switching time has passed.
class RisSwitch
{
  public:
    using Pattern = RisSurface::Pattern;

    explicit RisSwitch(Ptr<RisSurface> surface);
    ~RisSwitch();
    RisSwitch(const RisSwitch&) = delete;
    RisSwitch& operator=(const RisSwitch&) = delete;

    /// Starts to switch now, if the pattern is not the present one already. A switch that is
    /// under way ends first.
    void Switch(const Pattern& pattern, Time switchingTime);

    /**
     * Switches for a signal that starts now, unless another signal holds the surface. ns-3 takes
     * the channel of a whole signal at its start, so the surface shows the mean of its coefficients
     * over the signal's duration.
     * @param pattern the one that serves the signal
     * @param switchingTime how long the old pattern remains
     * @param duration of the signal; 0 switches at once
     * @param benefit the surface's share of the signal; of those that start together, the
     *        largest wins
     */
    void Serve(const Pattern& pattern, Time switchingTime, Time duration, double benefit);

    /// Whether a signal that needs the present pattern is on the air.
    bool IsHeld() const;

    /// Shows a pattern, unseen by any trace, until the result is freed.
    std::shared_ptr<void> Peek(const Pattern& pattern);

    /// Frees the means of the patterns, which a new design has replaced.
    void ForgetMeans();

  private:
    void Aim(const Pattern& pattern, Time switchingTime);
    void Show(const Pattern& pattern);
    void ShowTargetAt(Time time);

    Ptr<RisSurface> m_surface;
    Pattern m_old;
    Pattern m_target;
    Time m_ready; ///< when the target replaces the old pattern
    EventId m_settling;
    std::pair<Pattern, Time> m_waiting; ///< the arguments of a Switch() that has to wait, if any
    Time m_heldSince;
    Time m_heldUntil;
    double m_benefit{0}; ///< of the signal that holds the surface
    /// By the old pattern, the target, and its share of the time. The same pointer lets the loss
    /// models reuse a channel.
    std::map<std::tuple<Pattern, Pattern, double>, Pattern> m_means;
};

} // namespace ns3

#endif // RIS_SWITCH_H
