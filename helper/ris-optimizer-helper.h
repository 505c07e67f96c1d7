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
 * Gives a scene its RisController. A scene has one, so the attributes are those set before the
 * first Install or AddLink. Later calls only add links, and warn of attributes that differ.
 */
class RisOptimizerHelper
{
  public:
    /// An attribute of RisController.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /// Takes over the options that were given on the command line, or differ from their defaults.
    void SetOptions(const RisOptimizerOptions& options);

    /// @param attributes pairs of a name and a value
    template <class... Attributes>
    void SetScheduler(const std::string& type, Attributes&&... attributes)
    {
        SetAttribute(
            "Scheduler",
            PointerValue(ObjectFactory(type, attributes...).template Create<RisScheduler>()));
    }

    /**
     * For RisNetDevices, designs for all links of their network.
     *
     * For stock Wi-Fi and LTE devices, designs the phases for a link to each station or UE from the
     * access point or eNB that serves it at the time, or until then from each in turn. With neither
     * among the devices, links start at the first device.
     *
     * @param scene of stock devices; null for the simulation's only one
     */
    Ptr<RisController> Install(const NetDeviceContainer& devices,
                               Ptr<RisScene> scene = nullptr) const;

    /// Designs the phases for one link between two Wi-Fi devices, or from an eNB to a UE.
    Ptr<RisController> AddLink(Ptr<NetDevice> transmitter,
                               Ptr<NetDevice> receiver,
                               double weight = 1,
                               Ptr<RisScene> scene = nullptr) const;

  private:
    Ptr<RisController> GetController(Ptr<RisScene> scene) const;

    ObjectFactory m_factory{"ns3::RisController"};
    std::map<std::string, Ptr<AttributeValue>> m_attributes; ///< those in the factory
};

} // namespace ns3

#endif // RIS_OPTIMIZER_HELPER_H
