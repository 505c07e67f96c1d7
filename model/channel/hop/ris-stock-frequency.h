// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_FREQUENCY_H
#define RIS_STOCK_FREQUENCY_H

// Keeps the frequencies of stock models and devices in line with the scene's.

#include "ns3/double.h"
#include "ns3/object.h"

#include <string>

namespace ns3
{

/// Sets a model's Frequency attribute, if it has one, for the lifetime of this object.
class RisScopedFrequency
{
  public:
    /// Unless `always` is true, a Frequency that the script has set is left as it is.
    RisScopedFrequency(Ptr<Object> model, double frequency, bool always);
    ~RisScopedFrequency();

    RisScopedFrequency(const RisScopedFrequency&) = delete;
    RisScopedFrequency& operator=(const RisScopedFrequency&) = delete;

    /// Leaves the new frequency in place.
    void Keep()
    {
        m_model = nullptr;
    }

  private:
    Ptr<Object> m_model; ///< null if there is nothing to restore
    DoubleValue m_before;
};

/// Gives a model the carrier, in Hz, as its Frequency, unless the script has set one. It warns if
/// that is in another band.
void RisSetDefaultFrequency(const Ptr<Object>& model, double carrier);

/// Whether two frequencies are close enough for a surface built for one to work at the other.
bool RisIsSameBand(double a, double b);

/// Warns that the devices' carrier is in another band than the scene's. Both are in Hz.
void RisWarnOfAnotherBand(double devices, double scene);

/// Formats a frequency in Hz as, for example, "5180 MHz".
std::string RisMegahertz(double frequency);

} // namespace ns3

#endif // RIS_STOCK_FREQUENCY_H
