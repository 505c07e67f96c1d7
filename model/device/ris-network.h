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
class SpectrumChannel;

/// A run of resource blocks over which the channel is taken as flat.
struct RisSubband
{
    uint32_t firstBlock{0};
    uint32_t blocks{0};
    double frequency{0}; ///< of its centre, in Hz
};

/// What a design gives one link in one subband.
struct RisGrant
{
    Ptr<RisLink> link;
    uint32_t subband{0};
    Eigen::MatrixXcd precoder; ///< the transmitter's antennas x streams, in sqrt(W)
    Eigen::VectorXd sinrs;     ///< per stream, as the designer expects them
};

/**
 * The band, the slot clock and the links that a scene's RisNetDevices share. It is aggregated to
 * the scene, and has the Config path /$ns3::RisNetwork.
 *
 * In forward slots, links send at once by their grants. In reverse slots, and in forward slots of
 * a network that has no designer, links with data divide the resource blocks, one stream each.
 */
class RisNetwork : public Object
{
  public:
    static constexpr double RESOURCE_BLOCK_HZ = 180e3;
    static constexpr uint32_t SYMBOLS_PER_SLOT = 14;

    static TypeId GetTypeId();
    RisNetwork();
    ~RisNetwork() override;

    /// 1 ms. Slots start at whole multiples of it.
    static Time GetSlotDuration();

    /// Joins the scene, fixes the band around its carrier, and starts the slots.
    void Install(Ptr<RisScene> scene);

    /**
     * Adds a device with this PHY to the node, on the node's antennas in the scene.
     * @param links how many links will start at it; later ones get no flow control
     */
    Ptr<RisNetDevice> AddDevice(Ptr<Node> node, Ptr<RisPhy> phy, uint32_t links = 0);

    /// A device either transmits on any number of links, or receives on one. A node's first device
    /// decides whether the scene takes the node for a transmitter.
    void AddLink(Ptr<RisLink> link, Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver);

    const std::vector<Ptr<RisNetDevice>>& GetDevices() const;
    const std::vector<Ptr<RisLink>>& GetLinks() const;
    Ptr<RisScene> GetScene() const;
    /// Unless it has a delay model by the first slot, it gets one with the speed of light.
    Ptr<SpectrumChannel> GetChannel() const;
    Ptr<RisLinkModel> GetLinkModel() const;
    std::vector<RisSubband> GetSubbands() const;

    /// Replaces all grants. From the first call on, a link without one sends nothing forward.
    void SetGrants(std::vector<RisGrant> grants);
    const std::vector<RisGrant>& GetGrants() const;

    /// Takes this many symbols, each a fourteenth of a slot, from the next slots.
    void ReservePilots(double symbols);

    /// Fixes the streams of all PHYs, and returns how many it took.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class RisDeliveryWatch;
    friend class RisPhy;
    friend class RisSlot;

    /// Gives the channel the models that scripts have set elsewhere, and its default delay.
    void CompleteChannel();
    void BeginSlot();
    void RunSlot();
    void DoDispose() override;

    uint32_t m_resourceBlocks{0};
    uint32_t m_subbands{0};
    uint32_t m_reversePeriod{0};
    uint32_t m_retransmissions{0};
    double m_adaptationStep{0};
    Ptr<RisLinkModel> m_linkModel;
    Ptr<SpectrumChannel> m_channel;

    Ptr<const SpectrumModel> m_spectrumModel;
    std::vector<Ptr<RisNetDevice>> m_devices;
    std::vector<Ptr<RisLink>> m_links;
    std::vector<RisGrant> m_grants;
    bool m_designed{false};
    double m_pilotSymbols{0};    ///< still to be sent
    uint32_t m_slotsOfPilots{0}; ///< the latest slots in a row that had no room for data
    std::unique_ptr<RisDeliveryWatch> m_watch;
    TracedCallback<const RisBlockReport&> m_blockTrace;
    std::array<uint64_t, 2> m_turn{}; ///< by direction: rotates the links that divide the band
};

} // namespace ns3

#endif // RIS_NETWORK_H
