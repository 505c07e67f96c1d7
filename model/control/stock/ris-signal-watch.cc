// SPDX-License-Identifier: GPL-2.0-only

#include "ris-signal-watch.h"

namespace ns3
{

bool
RisSignalWatch::Watch(const Ptr<NetDevice>& sender, const Ptr<NetDevice>& peer)
{
    const Devices devices(PeekPointer(sender), PeekPointer(peer));
    const auto [entry, isNew] = m_watched.try_emplace(devices, false);
    if (const auto adapter = isNew && peer ? RisDeviceAdapter::Find(sender) : nullptr)
    {
        const auto notify = [weak = weak_from_this(), devices](const auto& signal) {
            if (const auto self = weak.lock(); self && self->listener)
            {
                self->listener(devices, signal);
            }
        };
        entry->second = adapter->WatchTransmissions(sender, peer, notify);
    }
    return entry->second;
}

} // namespace ns3
