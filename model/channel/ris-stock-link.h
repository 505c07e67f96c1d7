// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_LINK_H
#define RIS_STOCK_LINK_H

#include "ns3/channel.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/phased-array-model.h"
#include "ns3/ris-binding.h"

#include <functional>
#include <optional>

namespace ns3
{

/**
 * @ingroup ris-control
 * A link between stock devices (ns-3's own, such as Wi-Fi or LTE, or 5G-LENA's), as the controller
 * sees it. The surfaces' phases are designed for it, and the beams of its phased arrays if it has
 * `setBeams`. Its transmitter always uses its full power.
 *
 * The links of one base station take turns. Those of different base stations are designed against
 * each other if they have the same `channel`, frequency and direction.
 */
struct RisStockLink
{
    using Beam = PhasedArrayModel::ComplexVector;

    /// What is known of one end, beyond its node.
    struct End
    {
        /// The AntennaModel or PhasedArrayModel of its PHY; null for the node's own RisArray.
        Ptr<Object> antenna{};
        /// The beam that a phased array uses on this link; by default, the one that it has now.
        std::optional<Beam> beam{};
        /// Its device, whose RisDeviceAdapter tells when the link is served; or null.
        Ptr<NetDevice> device{};
    };

    Ptr<Node> transmitter;
    Ptr<Node> receiver;
    double frequency{0}; ///< carrier frequency in Hz
    double power{0};     ///< transmit power in watts, with any gains that no `antenna` has
    double noise{0};     ///< noise power at the receiver in watts
    double weight{1};
    End from{};
    End to{};
    bool uplink{false};     ///< whether the base station is the receiver
    Ptr<Channel> channel{}; ///< null for a link that meets no interference
    /// With carrier sensing, the power in watts above which the transmitter defers to another, so
    /// that their links do not interfere; 0 if it never defers.
    double senseThreshold{0};
    /// If set, it gets the beams of each design for the phased arrays of transmitter and receiver.
    std::function<void(const Beam& from, const Beam& to)> setBeams{};
    double bandwidth{0}; ///< Hz, over which `noise` counts; an active surface needs it
    /// The part of `power` that is the receiver's gain, as a factor. It raises a surface's noise
    /// too, but does not load its amplifiers.
    double receiveGain{1};
    /// The watts that power control may raise `power` to, or 0. A surface's amplifiers leave room
    /// for it.
    double mostPower{0};
    /// Whether it sends at the same time as the other links on its channel, in a part of the band.
    bool simultaneous{false};
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisStockLink,
                 &S::transmitter,
                 &S::receiver,
                 &S::frequency,
                 &S::power,
                 &S::noise,
                 &S::weight);

#endif // RIS_STOCK_LINK_H
