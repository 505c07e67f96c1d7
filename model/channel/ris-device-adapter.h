// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_DEVICE_ADAPTER_H
#define RIS_DEVICE_ADAPTER_H

#include "ris-stock-link.h"

#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup ris-channel
 * Describes one family of stock devices, such as Wi-Fi or LTE, to the channel and the controller.
 *
 * The module finds every subclass that has a TypeId with a constructor, so a class of your own
 * needs only NS_OBJECT_ENSURE_REGISTERED. The other member functions are called only for devices
 * that Handles() has accepted.
 */
class RisDeviceAdapter : public Object
{
  public:
    /// A signal that a device is about to send.
    struct Transmission
    {
        /// Its air time; 0 for a reference signal that is simulated without any.
        Time duration;
        bool broadcast{false}; ///< whether it is for all of the device's peers
    };

    /// One PHY of a device. A multi-link Wi-Fi device has several.
    struct Radio
    {
        Ptr<Channel> channel;
        double carrier{0};   ///< Hz
        bool sending{false}; ///< whether it is transmitting at this moment
        double bandwidth{0}; ///< Hz
        Time remaining{};    ///< of that transmission
    };

    static TypeId GetTypeId();

    /// The adapter that handles this device, or null if none does. If several do, the one that was
    /// registered last is returned.
    static Ptr<const RisDeviceAdapter> Find(const Ptr<NetDevice>& device);

    /// Whether the device is of this family.
    virtual bool Handles(const Ptr<NetDevice>& device) const = 0;

    /// Whether other devices attach to this one, as to an eNB or an access point. The hops between
    /// its node and the surfaces are then of the kind RisHopKind::TO_SURFACE.
    virtual bool IsBaseStation(const Ptr<NetDevice>& device) const = 0;

    /// The device's transmit carrier frequency in Hz, which the scene may adopt. It is empty for a
    /// device that only follows its base station, such as a UE.
    virtual std::optional<double> GetCarrier(const Ptr<NetDevice>& device) const = 0;

    /// The links from one device to the other under their present settings, one per carrier; none
    /// if they can have none. Their nodes, devices, weight and direction need not be filled in.
    virtual std::vector<RisStockLink> GetLinks(const Ptr<NetDevice>& transmitter,
                                               const Ptr<NetDevice>& receiver) const = 0;

    /**
     * Has `notify` called just before `sender` puts a signal on the channel that is for `peer`, or
     * for all. Surfaces need this to serve in turns. Returns false, as the default does, if the
     * adapter cannot tell whom a signal is for.
     */
    virtual bool WatchTransmissions(const Ptr<NetDevice>& sender,
                                    const Ptr<NetDevice>& peer,
                                    std::function<void(const Transmission&)> notify) const;

    /// Whether the device must attach to a base station before it can receive. The
    /// default is false.
    virtual bool NeedsAttachment(const Ptr<NetDevice>& device) const;

    /// Whether `baseStation` serves the device at present. The default is false.
    virtual bool IsAttached(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const;

    /// Whether the device may attach to `baseStation`, for example because their SSIDs match. The
    /// default is true.
    virtual bool MayAttach(const Ptr<NetDevice>& device, const Ptr<NetDevice>& baseStation) const;

    /// The device's PHYs. The default is one PHY on the device's channel at GetCarrier(), or none
    /// if that is empty.
    virtual std::vector<Radio> GetRadios(const Ptr<NetDevice>& device) const;

    /// The W/Hz at a PHY with this carrier in Hz, and with this AntennaModel or none.
    using NoiseDensity = std::function<double(double carrier, const Ptr<Object>& antenna)>;

    /**
     * Adds the noise of active surfaces to that of the device's receivers, in place of what the
     * last call has added. Returns false, as the default does, if it cannot. A PHY on a spectrum
     * channel then gets the noise as a signal.
     */
    virtual bool SetAddedNoise(const Ptr<NetDevice>& device, const NoiseDensity& density) const;

    /// Whether the family's ns-3 helper sets the Frequency attribute of the path loss model, as
    /// LteHelper does. The module then does the same for the path loss model of the direct hop. The
    /// default is false.
    virtual bool SetsPathLossFrequency() const;

  protected:
    /// A link without antennas, from its carrier in Hz and its transmit and noise powers in watts.
    /// `bandwidth` is that of the noise, in Hz.
    static RisStockLink MakeLink(double carrier, double power, double noise, double bandwidth = 0);

    static double DbmToWatts(double dbm);

    /// A receiver's noise power in W: -174 dBm/Hz plus the noise figure, over a bandwidth in Hz.
    static double GetThermalNoise(double bandwidth, double noiseFigureDb);
};

} // namespace ns3

#endif // RIS_DEVICE_ADAPTER_H
