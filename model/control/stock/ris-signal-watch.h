// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SIGNAL_WATCH_H
#define RIS_SIGNAL_WATCH_H

#include "ns3/ris-device-adapter.h"

#include <functional>
#include <map>
#include <memory>

namespace ns3
{

/// Passes the signals of stock devices on to whoever listens at the time. An adapter's watch cannot
/// be ended, so each pair of devices is registered only once. Keep it in a std::shared_ptr.
class RisSignalWatch : public std::enable_shared_from_this<RisSignalWatch>
{
  public:
    using Devices = std::pair<const NetDevice*, const NetDevice*>; ///< sender and peer

    /// Returns whether the sender's adapter tells of its signals to the peer. Either may be null.
    bool Watch(const Ptr<NetDevice>& sender, const Ptr<NetDevice>& peer);

    std::function<void(const Devices&, const RisDeviceAdapter::Transmission&)> listener;

  private:
    std::map<Devices, bool> m_watched; ///< whether the adapter could
};

} // namespace ns3

#endif // RIS_SIGNAL_WATCH_H
