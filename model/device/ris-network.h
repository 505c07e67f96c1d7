// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_NETWORK_H
#define RIS_NETWORK_H

#include "ris-link-model.h"
#include "ris-net-device.h"

#include "ns3/object-factory.h"

#include <optional>

namespace ns3
{

class RisDeliveryWatch;
class RisMedium;
struct RisStream;
class SpectrumChannel;

/**
 * @ingroup ris-device
 * A range of adjacent resource blocks over which the channel is treated as frequency-flat.
 */
struct RisSubband
{
    uint32_t firstBlock{0}; ///< index of its lowest resource block, counted from 0
    uint32_t blocks{0};     ///< number of resource blocks
    double frequency{0};    ///< centre frequency in Hz
};

/**
 * @ingroup ris-device
 * The allocation of one link in one subband and direction: its precoder, and the predicted SINRs
 * from which link adaptation chooses the transport block sizes.
 */
struct RisGrant
{
    Ptr<RisLink> link;
    uint32_t subband{0};       ///< index into RisNetwork::GetSubbands()
    Eigen::MatrixXcd precoder; ///< the sender's antennas x streams, in sqrt(W)
    Eigen::VectorXd sinrs;     ///< the predicted linear SINR of each stream
    RisDirection direction{RisDirection::FORWARD};
};

/**
 * @ingroup ris-device
 * The time-division duplex system that the RisNetDevice objects of a scene share. It defines the
 * band, runs the slots, and holds the devices and links. It is aggregated to the RisScene, and has
 * the Config path `/$ns3::RisNetwork`.
 *
 * In each slot, all links with a grant for its direction and with data transmit simultaneously,
 * using the precoders of their grants. Where no grant is in use, the links that have data divide
 * the resource blocks among them and send one stream each. That applies to uplink slots, and to
 * downlink slots until SetGrants() is first called, as in a network that has no controller.
 */
class RisNetwork : public Object
{
  public:
    /// The width of a resource block at numerology 0; see GetResourceBlockWidth().
    static constexpr double RESOURCE_BLOCK_HZ = 180e3;
    static constexpr uint32_t SYMBOLS_PER_SLOT = 14;

    static TypeId GetTypeId();
    RisNetwork();
    ~RisNetwork() override;

    /// The duration of a slot at numerology 0, which is 1 ms; see GetSlotTime().
    static Time GetSlotDuration();

    /// The duration of this network's slots. They start at integer multiples of it.
    Time GetSlotTime() const;

    /// The width of this network's resource blocks, in Hz.
    double GetResourceBlockWidth() const;

    /// The share of the time that the TDD pattern gives to data in one direction.
    double GetShareOfTime(RisDirection direction) const;

    /**
     * Aggregates this network to the scene, centres the band on the scene's carrier frequency, and
     * starts the slots. The band cannot be changed afterwards.
     */
    void Install(Ptr<RisScene> scene);

    /**
     * Creates a device and adds it to a node.
     *
     * @param node the node, whose antenna array in the scene the device uses
     * @param phy the device's PHY
     * @param links the number of links that will have this device as their transmitter; links
     *        beyond that number get no flow control
     */
    Ptr<RisNetDevice> AddDevice(Ptr<Node> node, Ptr<RisPhy> phy, uint32_t links = 0);

    /**
     * Connects two devices by `link`. A device is either the transmitter of any number of links or
     * the receiver of exactly one. The role of a node's first device decides whether the scene
     * treats the node as a transmitter (see RisScene::MarkTransmitter()).
     */
    void AddLink(Ptr<RisLink> link, Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver);

    const std::vector<Ptr<RisNetDevice>>& GetDevices() const;
    const std::vector<Ptr<RisLink>>& GetLinks() const;
    Ptr<RisScene> GetScene() const;
    /**
     * The spectrum channel that all devices share. If it has no propagation delay model by the
     * first slot, it is given a ConstantSpeedPropagationDelayModel.
     */
    Ptr<SpectrumChannel> GetChannel() const;
    Ptr<RisLinkModel> GetLinkModel() const;
    std::vector<RisSubband> GetSubbands() const;

    /// Replaces the grants of both directions. After the first call, a link with no grant sends no
    /// downlink data. A base station decodes its uplinks in the order of their first grants.
    void SetGrants(std::vector<RisGrant> grants);
    /// The grants of the downlink.
    const std::vector<RisGrant>& GetGrants() const;
    const std::vector<RisGrant>& GetUplinkGrants() const;

    /**
     * Reserves this many OFDM symbols for pilots, starting with the next slot and continuing into
     * later slots if needed. A slot has 14 symbols, and those used for pilots carry no data.
     */
    void ReservePilots(double symbols);

    /// Assigns fixed random stream numbers to all PHYs, and returns how many it assigned.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class RisController;
    friend class RisDeliveryWatch;
    friend class RisDesigner;
    friend class RisMedium;
    friend class RisPhy;
    friend class RisPilotSounder;
    friend class RisSlot;

    /**
     * Passes the settings that a script has made on the cells' views (RisCellChannel) to the shared
     * channel, and gives that channel the default delay model if it has none.
     */
    void CompleteChannel();
    void BeginSlot();
    void RunSlot();
    /// Sends data in this share of the present slot, up to its end.
    void SendData(double share);
    /// The letter of TddPattern, or what ReversePeriod gives in its place, for the present slot.
    char GetSlotKind() const;
    bool IsReverseSlot() const;
    void SetTddPattern(std::string pattern);
    std::string GetTddPattern() const;
    /// Keeps data off the air until ResumeData(). Returns the time from which the air is free.
    Time PauseData();
    /// What is left of the present slot carries data, once this instant's design has taken effect.
    void ResumeData();
    void DoDispose() override;

    uint32_t m_resourceBlocks{0};
    uint32_t m_subbands{0};
    uint32_t m_channelSamples{0};
    uint32_t m_numerology{0};
    uint32_t m_reversePeriod{0};
    std::string m_tddPattern;
    bool m_cancellation{true};
    uint32_t m_retransmissions{0};
    double m_adaptationStep{0};
    Ptr<RisLinkModel> m_linkModel;
    Ptr<SpectrumChannel> m_channel;

    Ptr<const SpectrumModel> m_spectrumModel;
    std::vector<Ptr<RisNetDevice>> m_devices;
    std::vector<Ptr<RisLink>> m_links;
    std::array<std::vector<RisGrant>, 2> m_grants; ///< by direction
    /// The streams that those grants make, by direction; empty until a slot has needed them.
    std::array<std::vector<RisStream>, 2> m_streams;
    /// For each link, since when its uplink has had data and no transport block.
    std::vector<Time> m_uplinkWaits;
    std::unique_ptr<RisMedium> m_medium;
    /// Is called before data is sent, with its direction and the end of its slot.
    std::function<void(RisDirection, Time)> m_beforeData;
    bool m_hasGrants{false};
    double m_pilotSymbols{0};  ///< reserved pilot symbols that have not been sent yet
    uint32_t m_pauses{0};      ///< how many calls of PauseData() still wait for their ResumeData()
    double m_reservedShare{0}; ///< of the present slot, by ReservePilots()
    Time m_busyUntil;          ///< the end of the last slot that has carried data
    Time m_slotEnd;            ///< of the last slot that has begun
    /// For the downlink and the uplink: how many of its latest slots in a row carried only pilots.
    std::array<uint32_t, 2> m_pilotOnlySlots{};
    std::unique_ptr<RisDeliveryWatch> m_watch;
    TracedCallback<const RisBlockReport&> m_blockTrace;
    /// A round-robin counter for each direction, which rotates the links that divide the band.
    std::array<uint64_t, 2> m_roundRobinOffset{};
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisGrant, &S::link, &S::subband, &S::precoder, &S::sinrs);

#endif // RIS_NETWORK_H
