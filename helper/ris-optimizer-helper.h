// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_OPTIMIZER_HELPER_H
#define RIS_OPTIMIZER_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/ris-controller.h"

namespace ns3
{

struct RisOptimizerOptions;

/**
 * @ingroup ris-helper
 * Installs the RisController that optimizes a scene's precoders and phases.
 *
 * A scene has only one controller, which gets the attributes that are set before the first call
 * of Install() or AddLink(). Later calls only add links, and warn if their attributes differ
 * from the controller's.
 */
class RisOptimizerHelper
{
  public:
    /// Sets an attribute of the RisController that will be created.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /// Sets the controller's attributes from those options that were given on the command line or
    /// differ from their defaults.
    void SetOptions(const RisOptimizerOptions& options);

    /**
     * Chooses the RisScheduler, which sets the links' weights.
     * @param type the name of the scheduler's TypeId
     * @param attributes the scheduler's attributes, as pairs of a name and a value
     */
    template <class... Attributes>
    void SetScheduler(const std::string& type, Attributes&&... attributes)
    {
        SetAttribute(
            "Scheduler",
            PointerValue(ObjectFactory(type, attributes...).template Create<RisScheduler>()));
    }

    /**
     * Has the scene's controller optimize the links of these devices, and creates it if necessary.
     *
     * For RisNetDevices, the controller designs precoders and phases for all links of
     * their network.
     *
     * For stock Wi-Fi, LTE and NR devices, it designs the phases for the link between each station
     * or UE and the base station that currently serves it, in the controller's StockDirection. A
     * channel that has a loss model for phased arrays is treated as by
     * RisHelper::InstallOnChannel(). Until the device is attached, the phases serve the link from
     * each possible base station in turn. If there is no base station among the devices, the first
     * device is the transmitter of all links.
     *
     * @param devices the devices at both ends of the links
     * @param scene the scene of stock devices, or null if the simulation has only one
     * @return the scene's controller
     */
    Ptr<RisController> Install(const NetDeviceContainer& devices,
                               Ptr<RisScene> scene = nullptr) const;

    /// Has the phases designed for one direction between two Wi-Fi devices, or a base station and a
    /// UE. `scene` and the return value are as for Install().
    Ptr<RisController> AddLink(Ptr<NetDevice> transmitter,
                               Ptr<NetDevice> receiver,
                               double weight = 1,
                               Ptr<RisScene> scene = nullptr) const;

  private:
    Ptr<RisController> GetController(Ptr<RisScene> scene) const;

    ObjectFactory m_factory{"ns3::RisController"};
    std::map<std::string, Ptr<AttributeValue>> m_attributes; ///< copies of those in m_factory
};

} // namespace ns3

#endif // RIS_OPTIMIZER_HELPER_H
