// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_HELPER_H
#define RIS_HELPER_H

#include "ns3/bmm-problem-file.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/pointer.h"
#include "ns3/ris-network.h"
#include "ns3/trace-helper.h"

namespace ns3
{

/**
 * Builds one scene: its surfaces, its hop models and its RisNetDevices. The defaults are the
 * paper's: 10 x 10 elements an eighth of a wavelength apart, 4 antennas at a transmitter and 1 at a
 * receiver. Attributes hold for what is installed after they are set. After Simulator::Destroy, the
 * helper builds a new scene with the same settings.
 *
 * For stock devices, install the surfaces and give the devices' channel a RisPropagationLossModel
 * or a RisSpectrumPropagationLossModel in place of its own loss model.
 */
class RisHelper : public PcapHelperForDevice
{
  public:
    RisHelper();

    void SetSceneAttribute(const std::string& name, const AttributeValue& value);
    void SetSurfaceAttribute(const std::string& name, const AttributeValue& value);
    void SetTransmitterArrayAttribute(const std::string& name, const AttributeValue& value);
    void SetReceiverArrayAttribute(const std::string& name, const AttributeValue& value);
    /// Before the first device is installed.
    void SetNetworkAttribute(const std::string& name, const AttributeValue& value);
    void SetPhyAttribute(const std::string& name, const AttributeValue& value);
    void SetLinkAttribute(const std::string& name, const AttributeValue& value);

    /// Linear arrays of these sizes. A node that has a RisNetDevice or an array already keeps its
    /// antennas.
    void SetAntennas(uint32_t transmitter, uint32_t receiver = 1);

    /// @param attributes pairs of a name and a value, here and below
    template <class... Attributes>
    void SetLinkModel(const std::string& type, Attributes&&... attributes)
    {
        SetNetworkAttribute(
            "LinkModel",
            PointerValue(ObjectFactory(type, attributes...).template Create<RisLinkModel>()));
    }

    template <class... Attributes>
    void SetHopModel(RisHopKind kind, const std::string& type, Attributes&&... attributes)
    {
        MakeHopModel({kind}, ObjectFactory(type, attributes...));
    }

    /// For all kinds of hop.
    template <class... Attributes>
    void SetHopModel(const std::string& type, Attributes&&... attributes)
    {
        MakeHopModel({ALL_KINDS.begin(), ALL_KINDS.end()}, ObjectFactory(type, attributes...));
    }

    /// For all kinds of hop.
    void SetHopModel(Ptr<RisHopModel> model);

    /// One surface on each node. Signals pass from one to another only once they are connected.
    std::vector<Ptr<RisSurface>> InstallSurfaces(const NodeContainer& nodes);

    /// Adds the hop between the surfaces of two nodes, seen from the transmitters.
    void Connect(Ptr<Node> from, Ptr<Node> to);

    /// A link from the one base station to each user. Returns the base station's device, then the
    /// users'.
    NetDeviceContainer InstallCell(const NodeContainer& baseStation, const NodeContainer& users);

    /// Adds a user to a cell, at any time. Its link has no flow control at the base station.
    Ptr<RisNetDevice> Join(Ptr<NetDevice> baseStation, Ptr<Node> user);

    /// A link from each transmitter to its receiver. Returns the devices pair by pair.
    NetDeviceContainer InstallPairs(const NodeContainer& transmitters,
                                    const NodeContainer& receivers);

    /**
     * Makes the nodes, surfaces and links of a problem file, with its powers, noises and weights,
     * and replays its channels. Each of its resources becomes a subband. The scene has to be empty.
     */
    NetDeviceContainer InstallReplay(const bmm::ProblemFile& file);

    Ptr<RisScene> GetScene();

    /// Stock devices may share its channel.
    Ptr<RisNetwork> GetNetwork();

    /// Fixes the streams of the scene, its PHYs and its controller, and returns how many it took.
    int64_t AssignStreams(int64_t stream);

  private:
    static constexpr std::array ALL_KINDS{RisHopKind::DIRECT,
                                          RisHopKind::TO_SURFACE,
                                          RisHopKind::BETWEEN_SURFACES,
                                          RisHopKind::FROM_SURFACE};

    void MakeHopModel(const std::vector<RisHopKind>& kinds, const ObjectFactory& factory);
    ObjectFactory GetTransmitterArrayFactory() const;
    Ptr<RisNetDevice> InstallDevice(Ptr<Node> node, const ObjectFactory& array, uint32_t links);
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;

    ObjectFactory m_surfaceFactory{"ns3::RisSurface"};
    ObjectFactory m_transmitterArrayFactory{"ns3::RisArray"};
    ObjectFactory m_receiverArrayFactory{"ns3::RisArray"};
    ObjectFactory m_networkFactory{"ns3::RisNetwork"};
    ObjectFactory m_phyFactory{"ns3::RisPhy"};
    ObjectFactory m_linkFactory{"ns3::RisLink"};
    bool m_columnsGiven{false}; ///< of the transmitters' arrays
    /// The hop models that were named by their type. Each simulation gets new ones.
    std::map<Ptr<RisHopModel>, ObjectFactory> m_hopFactories;
    Ptr<RisScene> m_scene;
};

} // namespace ns3

#endif // RIS_HELPER_H
