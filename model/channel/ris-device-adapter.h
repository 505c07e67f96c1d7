// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DEVICE_ADAPTER_H
#define RIS_DEVICE_ADAPTER_H

#include "ns3/channel.h"
#include "ns3/net-device.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * Tells the channel and the controller about one family of stock devices, such as Wi-Fi or LTE. The
 * module finds every subclass that has a TypeId with a constructor, so a class of your own needs
 * only NS_OBJECT_ENSURE_REGISTERED. Each function gets only devices that Handles() has accepted.
 */
class RisDeviceAdapter : public Object
{
  public:
    /// What a link has before the channel.
    struct Budget
    {
        double power{0}; ///< watts, antenna gains included
        double noise{0}; ///< watts
    };

    /// A PHY of a device.
    struct Radio
    {
        Ptr<Channel> channel;
        double carrier{0};   ///< Hz
        bool sending{false}; ///< whether it is transmitting at this moment
    };

    static TypeId GetTypeId();

    /// The adapter for this device, or null. Of several, the one that was registered last.
    static Ptr<const RisDeviceAdapter> Find(const Ptr<NetDevice>& device);

    /// Whether the device is of this family.
    virtual bool Handles(const Ptr<NetDevice>& device) const = 0;

    /// Whether others attach to it. Its hops to surfaces are then those of a transmitter.
    virtual bool IsBaseStation(const Ptr<NetDevice>& device) const = 0;

    /// The frequency in Hz that it sends at, or nothing if links from it are not designed for.
    virtual std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const = 0;

    /// The link's budget as the devices are set up now, or nothing if there is no such link.
    virtual std::optional<Budget> GetBudget(const Ptr<NetDevice>& transmitter,
                                            const Ptr<NetDevice>& receiver) const = 0;

    /// Whether it has to attach to a base station before it can receive. By default it has not.
    virtual bool NeedsAttachment(const Ptr<NetDevice>& device) const;

    /// Whether that base station is the one that serves it now. By default none is.
    virtual bool IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const;

    /// Whether it could attach to that base station, as by the network's name. By default it could.
    virtual bool MayAttach(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const;

    /// By default, one on the device's channel and at its carrier.
    virtual std::vector<Radio> GetRadios(const Ptr<NetDevice>& device) const;

    /// Whether the family's own helper sets the Frequency of the path loss model, as LteHelper
    /// does. The module then does the same for the direct path. By default it does not.
    virtual bool SetsPathLossFrequency() const;

  protected:
    static double DbmToWatts(double dbm);

    /// In watts, for a bandwidth in Hz.
    static double GetThermalNoise(double bandwidth, double noiseFigureDb);
};

} // namespace ns3

#endif // RIS_DEVICE_ADAPTER_H
