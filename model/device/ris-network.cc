// SPDX-License-Identifier: GPL-2.0-only

#include "ris-network.h"

#include "../common/ris-compat.h"
#include "../common/ris-random.h"
#include "ris-cell-channel.h"
#include "ris-delivery-watch.h"
#include "ris-lte-link-model.h"
#include "ris-medium.h"
#include "ris-numerology.h"
#include "ris-slot.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/ris-error.h"
#include "ns3/ris-spectrum-propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisNetwork");
NS_OBJECT_ENSURE_REGISTERED(RisNetwork);

namespace
{

/// In NR's usual special slot, 10 symbols carry downlink data. The other 4 are guard and sounding.
constexpr double SPECIAL_SLOT_GAP = 4.0 / RisNetwork::SYMBOLS_PER_SLOT;

} // namespace

TypeId
RisNetwork::GetTypeId()
{
    constexpr uint32_t FIXED = TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT;
    static TypeId tid =
        TypeId("ns3::RisNetwork")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisNetwork>()
            .AddAttribute("ResourceBlocks",
                          "The bandwidth, in resource blocks. It cannot be changed "
                          "once the network is installed.",
                          UintegerValue(RIS_DEFAULT_RESOURCE_BLOCKS),
                          MakeUintegerAccessor(&RisNetwork::m_resourceBlocks),
                          MakeUintegerChecker<uint32_t>(1, RIS_MOST_RESOURCE_BLOCKS))
            .AddAttribute(
                "Subbands",
                "The number of subbands into which the band is divided. Each has its "
                "own precoders, and a transport block spans those that its link is served in.",
                UintegerValue(1),
                MakeUintegerAccessor(&RisNetwork::m_subbands),
                MakeUintegerChecker<uint32_t>(1, RIS_MOST_RESOURCE_BLOCKS))
            .AddAttribute("ChannelSamples",
                          "The number of frequencies across the band at which receivers see the "
                          "channel. Each subband has at least one, and each resource block at most "
                          "one. Raise it for hops with a delay spread.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisNetwork::m_channelSamples),
                          MakeUintegerChecker<uint32_t>(1, RIS_MOST_RESOURCE_BLOCKS))
            .AddAttribute("Numerology",
                          "As in NR: with n, a resource block has 180 kHz x 2^n, and a slot lasts "
                          "1 ms / 2^n. It cannot be changed once the network is installed.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisNetwork::m_numerology),
                          MakeUintegerChecker<uint32_t>(0, RIS_HIGHEST_NUMEROLOGY))
            .AddAttribute(
                "TddPattern",
                "The slots that repeat, such as DDDSU: D is downlink, U is uplink, and S has 10 "
                "downlink symbols. If it is empty, ReversePeriod applies.",
                StringValue(""),
                MakeStringAccessor(&RisNetwork::SetTddPattern, &RisNetwork::GetTddPattern),
                MakeStringChecker())
            .AddAttribute("Cancellation",
                          "Whether a base station cancels each uplink before it decodes the next. "
                          "Otherwise it separates them by a linear MMSE filter.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisNetwork::m_cancellation),
                          MakeBooleanChecker())
            .AddAttribute("ReversePeriod",
                          "The period of the uplink (reverse) slots, in slots: with n, every "
                          "n-th slot is an uplink slot. 0 means no uplink slots.",
                          UintegerValue(5),
                          MakeUintegerAccessor(&RisNetwork::m_reversePeriod),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Retransmissions",
                          "The largest number of retransmissions of a lost segment before its "
                          "packet is dropped.",
                          UintegerValue(4),
                          MakeUintegerAccessor(&RisNetwork::m_retransmissions),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("AdaptationStep",
                          "The step of outer-loop link adaptation, in dB: how much a link's SINR "
                          "back-off grows after a lost block. 0 turns the outer loop off.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&RisNetwork::m_adaptationStep),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("LinkModel",
                          "The model that maps SINR to transport block sizes and error "
                          "probabilities. The default is a RisLteLinkModel.",
                          PointerValue(),
                          MakePointerAccessor(&RisNetwork::m_linkModel),
                          MakePointerChecker<RisLinkModel>())
            .AddAttribute("Channel",
                          "The spectrum channel that all devices share. Its loss model must be a "
                          "RisSpectrumPropagationLossModel. By default, a new channel is "
                          "created.",
                          FIXED,
                          PointerValue(),
                          MakePointerAccessor(&RisNetwork::m_channel),
                          MakePointerChecker<SpectrumChannel>())
            .AddTraceSource("RxBlock",
                            "Any PHY of the network has received a transport block, as in RisPhy's "
                            "RxBlock. It includes PHYs that are added later.",
                            MakeTraceSourceAccessor(&RisNetwork::m_blockTrace),
                            "ns3::RisPhy::BlockCallback");
    return tid;
}

RisNetwork::RisNetwork()
    : m_medium(std::make_unique<RisMedium>(*this)),
      m_watch(std::make_unique<RisDeliveryWatch>(*this))
{
}

RisNetwork::~RisNetwork() = default;

Time
RisNetwork::GetSlotDuration()
{
    return MilliSeconds(1);
}

Time
RisNetwork::GetSlotTime() const
{
    return TimeStep(GetSlotDuration().GetTimeStep() >> m_numerology);
}

double
RisNetwork::GetResourceBlockWidth() const
{
    return std::ldexp(RESOURCE_BLOCK_HZ, int(m_numerology));
}

void
RisNetwork::SetTddPattern(std::string pattern)
{
    if (pattern.find_first_not_of("DSU") != std::string::npos)
    {
        RisFail("a TDD pattern has only the letters D, S and U, as DDDSU does");
    }
    m_tddPattern = std::move(pattern);
}

std::string
RisNetwork::GetTddPattern() const
{
    return m_tddPattern;
}

double
RisNetwork::GetShareOfTime(RisDirection direction) const
{
    const auto shareOf = [this](char kind) {
        return double(std::count(m_tddPattern.begin(), m_tddPattern.end(), kind)) /
               double(m_tddPattern.size());
    };
    const double uplink = !m_tddPattern.empty() ? shareOf('U')
                          : m_reversePeriod > 0 ? 1.0 / m_reversePeriod
                                                : 0;
    if (direction == RisDirection::REVERSE)
    {
        return uplink;
    }
    return 1 - uplink - (m_tddPattern.empty() ? 0 : SPECIAL_SLOT_GAP * shareOf('S'));
}

void
RisNetwork::Install(Ptr<RisScene> scene)
{
    if (scene->GetObject<RisNetwork>())
    {
        RisFail("the scene has a RisNetwork already");
    }
    scene->AggregateObject(this);
    scene->m_bandFixed = true;
    if (!m_linkModel)
    {
        m_linkModel = CreateObject<RisLteLinkModel>();
    }
    if (!m_channel)
    {
        m_channel = CreateObject<MultiModelSpectrumChannel>();
        m_channel->AddSpectrumPropagationLossModel(
            CreateObjectWithAttributes<RisSpectrumPropagationLossModel>("Scene",
                                                                        PointerValue(scene)));
    }
    if (m_resourceBlocks * GetResourceBlockWidth() >= 2 * scene->GetFrequency())
    {
        RisFail("the band would reach below 0 Hz; raise the scene's Frequency");
    }
    Bands bands;
    for (uint32_t block = 0; block < m_resourceBlocks; ++block)
    {
        const auto edge = [&](double at) {
            return scene->GetFrequency() + (at - m_resourceBlocks / 2.0) * GetResourceBlockWidth();
        };
        bands.push_back({edge(block), edge(block + 0.5), edge(block + 1)});
    }
    m_spectrumModel = Create<SpectrumModel>(bands);
    const int64_t slot = GetSlotTime().GetTimeStep();
    Simulator::Schedule(TimeStep((slot - Simulator::Now().GetTimeStep() % slot) % slot),
                        &RisNetwork::BeginSlot,
                        this);
}

Ptr<RisNetDevice>
RisNetwork::AddDevice(Ptr<Node> node, Ptr<RisPhy> phy, uint32_t links)
{
    const auto device = CreateObject<RisNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    device->m_phy = phy;
    device->m_network = this;
    // Flow control is left off if the node's traffic control layer is already initialized, because
    // ns-3 crashes on a queue disc that is added after that.
    if (const auto control = node->GetObject<TrafficControlLayer>();
        !control || !control->IsInitialized())
    {
        device->EnableFlowControl(links);
    }
    phy->m_scene = GetScene();
    phy->m_spectrumModel = m_spectrumModel;
    phy->SetDevice(device);
    node->AddDevice(device);
    phy->SetChannel(m_channel);
    phy->UseDefaultStream(RisDefaultStream(RisStreamOwner::PHY,
                                           uint64_t{node->GetId()} << 32 | device->GetIfIndex()));
    m_devices.push_back(device);
    return device;
}

void
RisNetwork::AddLink(Ptr<RisLink> link, Ptr<RisNetDevice> transmitter, Ptr<RisNetDevice> receiver)
{
    NS_LOG_FUNCTION(this << transmitter << receiver);
    if (!transmitter->IsTransmitter() || !receiver->GetLinks().empty())
    {
        RisFail("a RisNetDevice either transmits on its links or receives on one");
    }
    if (transmitter->GetNode() == receiver->GetNode())
    {
        RisFail("node " + std::to_string(receiver->GetNode()->GetId()) +
                " cannot have a link to itself");
    }
    link->Attach(transmitter, receiver, m_links.size());
    m_links.push_back(link);
    // Only a node's first device decides its role in the scene. A later one, such as a
    // user's second device for a link in the opposite direction, must not change the node's
    // channel models.
    const auto first = std::find_if(m_devices.begin(), m_devices.end(), [&](const auto& device) {
        return device->GetNode() == transmitter->GetNode();
    });
    if (first == m_devices.end() || (*first)->IsTransmitter())
    {
        GetScene()->MarkTransmitter(transmitter->GetNode());
    }
}

const std::vector<Ptr<RisNetDevice>>&
RisNetwork::GetDevices() const
{
    return m_devices;
}

const std::vector<Ptr<RisLink>>&
RisNetwork::GetLinks() const
{
    return m_links;
}

Ptr<RisScene>
RisNetwork::GetScene() const
{
    const auto scene = GetObject<RisScene>();
    if (!scene)
    {
        RisFail("a RisNetwork is used before its Install");
    }
    return scene;
}

Ptr<SpectrumChannel>
RisNetwork::GetChannel() const
{
    return m_channel;
}

Ptr<RisLinkModel>
RisNetwork::GetLinkModel() const
{
    return m_linkModel;
}

std::vector<RisSubband>
RisNetwork::GetSubbands() const
{
    const double carrier = GetScene()->GetFrequency();
    const uint32_t blocks = m_spectrumModel->GetNumBands();
    // The tolerance allows for ConfigStore, which saves and restores a frequency with six digits.
    constexpr double CARRIER_TOLERANCE = 1e-5;
    const double width = GetResourceBlockWidth();
    if (std::round(m_spectrumModel->Begin()->fh - m_spectrumModel->Begin()->fl) != width)
    {
        RisFail("Numerology was changed after the first device was installed");
    }
    if (std::abs(m_spectrumModel->Begin()->fl + blocks * width / 2 - carrier) >
        CARRIER_TOLERANCE * carrier)
    {
        RisFail("the scene's Frequency was changed after its first device was installed");
    }
    if (m_resourceBlocks != blocks)
    {
        RisWarn("ResourceBlocks was changed after the first device was installed, and has no "
                "effect; set it by RisHelper::SetNetworkAttribute before");
    }
    if (m_subbands > blocks)
    {
        RisFail(std::to_string(m_subbands) + " subbands do not fit into " + std::to_string(blocks) +
                " resource blocks");
    }
    std::vector<RisSubband> subbands;
    for (uint32_t i = 0; i < m_subbands; ++i)
    {
        const uint32_t first = i * blocks / m_subbands;
        const uint32_t count = (i + 1) * blocks / m_subbands - first;
        subbands.push_back({first, count, m_spectrumModel->Begin()[first].fl + count * width / 2});
    }
    return subbands;
}

void
RisNetwork::SetGrants(std::vector<RisGrant> grants)
{
    NS_LOG_FUNCTION(this << grants.size());
    for (const auto& grant : grants)
    {
        if (grant.subband >= m_subbands || grant.precoder.cols() != grant.sinrs.size() ||
            grant.precoder.rows() !=
                grant.link->GetSender(grant.direction)->GetPhy()->GetAntennas()->GetNElements() ||
            !grant.precoder.allFinite() || !grant.sinrs.allFinite())
        {
            RisFail("the grant of link " + std::to_string(grant.link->GetIndex() + 1) +
                    " does not fit its subbands or antennas, or is not finite");
        }
    }
    m_grants = {};
    m_streams = {};
    for (auto& grant : grants)
    {
        m_grants[size_t(grant.direction)].push_back(std::move(grant));
    }
    m_hasGrants = true;
}

const std::vector<RisGrant>&
RisNetwork::GetGrants() const
{
    return m_grants[size_t(RisDirection::FORWARD)];
}

const std::vector<RisGrant>&
RisNetwork::GetUplinkGrants() const
{
    return m_grants[size_t(RisDirection::REVERSE)];
}

void
RisNetwork::ReservePilots(double symbols)
{
    NS_LOG_FUNCTION(this << symbols);
    m_pilotSymbols += symbols;
}

int64_t
RisNetwork::AssignStreams(int64_t stream)
{
    int64_t used = 0;
    for (const auto& device : m_devices)
    {
        used += device->GetPhy()->AssignStreams(stream + used);
    }
    return used;
}

void
RisNetwork::CompleteChannel()
{
    for (const auto& device : m_devices)
    {
        if (device->m_cellChannel)
        {
            device->m_cellChannel->PassOnSettings();
        }
    }
    // ns-3 allows a channel's delay model to be set only once, so the default is not set until the
    // slots run and the script has had the chance to set its own.
    if (!RisGetDelayModel(*m_channel))
    {
        m_channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
}

void
RisNetwork::BeginSlot()
{
    // ScheduleNow lets the other events of this instant, such as new grants, run before the slot.
    Simulator::ScheduleNow(&RisNetwork::RunSlot, this);
    Simulator::Schedule(GetSlotTime(), &RisNetwork::BeginSlot, this);
}

void
RisNetwork::RunSlot()
{
    CompleteChannel();
    m_watch->OnSlot();
    m_slotEnd = Simulator::Now() + GetSlotTime();
    const double pilots = std::min<double>(m_pilotSymbols, SYMBOLS_PER_SLOT);
    m_pilotSymbols -= pilots;
    m_reservedShare = pilots / SYMBOLS_PER_SLOT + (GetSlotKind() == 'S' ? SPECIAL_SLOT_GAP : 0);
    ++m_pilotOnlySlots[IsReverseSlot()];
    if (m_pauses == 0 && m_reservedShare < 1)
    {
        SendData(1 - m_reservedShare);
    }
}

char
RisNetwork::GetSlotKind() const
{
    const uint64_t number = Simulator::Now().GetTimeStep() / GetSlotTime().GetTimeStep();
    if (!m_tddPattern.empty())
    {
        return m_tddPattern[number % m_tddPattern.size()];
    }
    return m_reversePeriod > 0 && (number + 1) % m_reversePeriod == 0 ? 'U' : 'D';
}

bool
RisNetwork::IsReverseSlot() const
{
    return GetSlotKind() == 'U';
}

Time
RisNetwork::PauseData()
{
    ++m_pauses;
    const int64_t slot = GetSlotTime().GetTimeStep();
    // Symbols are counted from the start of a slot, so that none of them is split.
    const Time next = TimeStep((Simulator::Now().GetTimeStep() + slot - 1) / slot * slot);
    return Max(next, m_busyUntil);
}

void
RisNetwork::ResumeData()
{
    --m_pauses;
    Simulator::ScheduleNow([this] {
        const Time now = Simulator::Now();
        const Time halfSymbol = GetSlotTime() / (2 * SYMBOLS_PER_SLOT);
        if (m_pauses == 0 && now + halfSymbol < m_slotEnd && m_busyUntil <= now)
        {
            const double share =
                (m_slotEnd - now).GetDouble() / GetSlotTime().GetDouble() - m_reservedShare;
            if (share > 0)
            {
                SendData(share);
            }
        }
    });
}

void
RisNetwork::SendData(double share)
{
    const bool reverse = IsReverseSlot();
    m_pilotOnlySlots[reverse] = 0;
    m_busyUntil = m_slotEnd;
    const RisDirection direction = reverse ? RisDirection::REVERSE : RisDirection::FORWARD;
    if (m_beforeData)
    {
        m_beforeData(direction, m_slotEnd);
    }
    RisSlot slot(*this, direction, share);
    slot.Fill();
    slot.Transmit();
}

void
RisNetwork::DoDispose()
{
    m_watch->Finish();
    for (const auto& link : m_links)
    {
        link->Dispose();
    }
    m_links.clear();
    m_devices.clear();
    m_grants = {};
    m_streams = {};
    m_medium = nullptr;
    m_beforeData = nullptr;
    m_channel = nullptr;
}

} // namespace ns3
