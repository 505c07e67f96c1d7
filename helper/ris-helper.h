// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_HELPER_H
#define RIS_HELPER_H

#include "ns3/bmm-problem-file.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/pointer.h"
#include "ns3/ris-network.h"
#include "ns3/ris-ray-hop-model.h"
#include "ns3/trace-helper.h"

namespace ns3
{

/**
 * @ingroup ris-helper
 * The nodes that RisHelper::InstallRayTables() has created, each kind in the order of the table.
 */
struct RisRayNodes
{
    NodeContainer transmitters;
    NodeContainer receivers;
    NodeContainer surfaces;
    std::map<uint32_t, std::string> names; ///< by node id
    /// By node id, the directions that the table gives other nodes than surfaces to face.
    std::map<uint32_t, Vector> normals;
    Ptr<RisRayHopModel> model; ///< of all hops
};

/**
 * @ingroup ris-helper
 * Builds one scene: its surfaces, its hop models and its RisNetDevices.
 *
 * The defaults are the paper's: 10 x 10 elements an eighth of a wavelength apart, 4 antennas at a
 * transmitter and 1 at a receiver. An attribute applies to the objects that are installed after it
 * is set. After Simulator::Destroy, the helper builds a new scene with the same settings.
 *
 * For stock devices, install the surfaces and give the devices' channel a RisPropagationLossModel
 * or a RisSpectrumPropagationLossModel in place of its own loss model. For phased arrays, call
 * InstallOnChannel().
 */
class RisHelper : public PcapHelperForDevice
{
  public:
    RisHelper();

    void SetSceneAttribute(const std::string& name, const AttributeValue& value);
    void SetSurfaceAttribute(const std::string& name, const AttributeValue& value);
    void SetTransmitterArrayAttribute(const std::string& name, const AttributeValue& value);
    void SetReceiverArrayAttribute(const std::string& name, const AttributeValue& value);
    /// Sets an attribute of the RisNetwork. It is an error once a device has been installed.
    void SetNetworkAttribute(const std::string& name, const AttributeValue& value);
    void SetPhyAttribute(const std::string& name, const AttributeValue& value);
    void SetLinkAttribute(const std::string& name, const AttributeValue& value);

    /// Gives transmitters and receivers linear arrays with these numbers of antennas. A node keeps
    /// its antennas if it already has a RisNetDevice, more than one antenna or a stock antenna.
    void SetAntennas(uint32_t transmitter, uint32_t receiver = 1);

    /**
     * Chooses the RisLinkModel, which maps SINR to block sizes and errors. Call it before any
     * device is installed.
     * @param type the name of the model's TypeId
     * @param attributes the model's attributes, as pairs of a name and a value
     */
    template <class... Attributes>
    void SetLinkModel(const std::string& type, Attributes&&... attributes)
    {
        SetNetworkAttribute(
            "LinkModel",
            PointerValue(ObjectFactory(type, attributes...).template Create<RisLinkModel>()));
    }

    /**
     * Chooses the channel model for one kind of hop.
     * @param kind the hops that use the model
     * @param type the name of a RisHopModel's TypeId
     * @param attributes the model's attributes, as pairs of a name and a value
     */
    template <class... Attributes>
    void SetHopModel(RisHopKind kind, const std::string& type, Attributes&&... attributes)
    {
        MakeHopModel({kind}, ObjectFactory(type, attributes...));
    }

    /// Chooses one channel model for all kinds of hop, by its type name and attributes.
    template <class... Attributes>
    void SetHopModel(const std::string& type, Attributes&&... attributes)
    {
        MakeHopModel({ALL_KINDS.begin(), ALL_KINDS.end()}, ObjectFactory(type, attributes...));
    }

    /// Uses this channel model for all kinds of hop.
    void SetHopModel(Ptr<RisHopModel> model);

    /// Installs one surface on each node. There is no hop between two surfaces until Connect()
    /// adds it.
    std::vector<Ptr<RisSurface>> InstallSurfaces(const NodeContainer& nodes);

    /**
     * Puts the scene under a channel whose PHYs have phased arrays, such as one of 5G-LENA. It gets
     * a RisPhasedArraySpectrumPropagationLossModel. The path loss and the MatrixBasedChannelModel
     * that it had, which must be fully configured, go on to give the direct path, unless you set a
     * model for direct hops. Hops that touch a surface are in free space, unless you set theirs.
     */
    void InstallOnChannel(Ptr<SpectrumChannel> channel);

    /**
     * Creates the nodes of a ray tracer's table of nodes, installs a surface on each that has that
     * role, and makes a RisRayHopModel with the table of rays the model of all hops. Surfaces that
     * have rays between them are connected. Set the scene's Frequency to that of the tracing.
     */
    RisRayNodes InstallRayTables(const std::string& nodesPath, const std::string& raysPath);

    /// Adds the hop between the surfaces of two nodes. A downlink signal reaches `from` first and
    /// `to` second. The connections must not form a cycle.
    void Connect(Ptr<Node> from, Ptr<Node> to);

    /// Installs devices, and a link from the base station to each user. `baseStation` must hold
    /// exactly one node. Returns the base station's device, followed by the users' devices.
    NetDeviceContainer InstallCell(const NodeContainer& baseStation, const NodeContainer& users);

    /// Adds a user to an existing cell, also while the simulation runs, and returns its device. The
    /// base station has no flow control for a link that is added in this way.
    Ptr<RisNetDevice> Join(Ptr<NetDevice> baseStation, Ptr<Node> user);

    /// Installs devices, and a link from each transmitter to the receiver with the same index.
    /// Returns the devices pair by pair, the transmitter's first.
    NetDeviceContainer InstallPairs(const NodeContainer& transmitters,
                                    const NodeContainer& receivers);

    /**
     * Creates the nodes, surfaces and links of a problem file, and replays its channels, transmit
     * powers, noise powers and weights at one snapshot per coherence interval. Each of the file's
     * resources becomes a subband. The scene must be empty.
     */
    NetDeviceContainer InstallReplay(const bmm::ProblemFile& file);

    /// Returns the scene, which is created on first use in each simulation.
    Ptr<RisScene> GetScene();

    /// Returns the network, which is created on first use. Stock devices may share its
    /// spectrum channel.
    Ptr<RisNetwork> GetNetwork();

    /// Fixes the random streams of the scene, its PHYs and its controller, and returns the number
    /// of streams used. Call it after everything is installed.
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
    /// Whether the user has set the number of columns of the transmitters' arrays.
    bool m_columnsGiven{false};
    /// The factory of each hop model that was chosen by its type name, so that the model can be
    /// created again for each new simulation.
    std::map<Ptr<RisHopModel>, ObjectFactory> m_hopFactories;
    Ptr<RisScene> m_scene;
};

} // namespace ns3

#endif // RIS_HELPER_H
