// SPDX-License-Identifier: GPL-2.0-only

#include "ris-phased-channel.h"

#include "../../common/ris-compat.h"
#include "../../common/ris-random.h"
#include "../antenna/ris-phased-array.h"
#include "../hop/ris-free-space-hop-model.h"
#include "../hop/ris-stock-models.h"
#include "../ris-amplifiers.h"
#include "ris-channel-watch.h"
#include "ris-phased-array-spectrum-propagation-loss-model.h"
#include "ris-reception.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/three-gpp-channel-model.h"

namespace ns3
{

namespace
{

using OwnModel = RisPhasedArraySpectrumPropagationLossModel;
using PhasedModels = std::vector<Ptr<PhasedArraySpectrumPropagationLossModel>>;

/// GetChannelModel() gives the channel at this many frequencies in place of clusters.
constexpr Eigen::Index MATRICES_PER_BAND = 8;

PhasedModels
GetChain(SpectrumChannel& channel)
{
    PhasedModels chain;
    for (auto model = channel.GetPhasedArraySpectrumPropagationLossModel(); model;
         model = RisGetNext(*model))
    {
        chain.push_back(model);
    }
    return chain;
}

Ptr<PropagationLossModel>
MakeLossless()
{
    return CreateObjectWithAttributes<MatrixPropagationLossModel>("DefaultLoss", DoubleValue(0));
}

RisSceneState::IdPair
KeysOf(const RisArray& a, const RisArray& b)
{
    return std::minmax({RisSceneState::GetKey(a), RisSceneState::GetKey(b)});
}

/// Converts the result of RisBandSeries::Sum(), whose matrices have this many rows.
MatrixBasedChannelModel::Complex3DVector
ToStockMatrices(const Eigen::MatrixXcd& entries, Eigen::Index rows)
{
    const Eigen::Index columns = entries.rows() / rows;
#if RIS_NS3_RELEASE >= 38
    MatrixBasedChannelModel::Complex3DVector all(rows, columns, entries.cols());
    std::copy_n(entries.data(), entries.size(), all.GetPagePtr(0));
#else
    MatrixBasedChannelModel::Complex3DVector all(rows,
                                                 MatrixBasedChannelModel::Complex2DVector(columns));
    for (Eigen::Index i = 0; i < entries.size(); ++i)
    {
        all[i % rows][i / rows % columns].push_back(entries(i));
    }
#endif
    return all;
}

} // namespace

/**
 * What 5G-LENA gets when it asks the loss model for its ThreeGppChannelModel. A copy of the
 * script's own shares its random variables, so NrHelper::AssignStreams still reaches those.
 */
class RisPhasedChannel::ChannelModel : public ThreeGppChannelModel
{
  public:
    ChannelModel() = default;

    explicit ChannelModel(const ThreeGppChannelModel& original)
        : ThreeGppChannelModel(original)
    {
    }

    ~ChannelModel() override
    {
        if (channel && channel->m_shown == this)
        {
            channel->m_shown = nullptr;
        }
    }

    /// The attributes that have changed since the last call; all of them at the first.
    std::map<std::string, Ptr<AttributeValue>> TakeChanges()
    {
        std::map<std::string, Ptr<AttributeValue>> changes;
        const TypeId type = ThreeGppChannelModel::GetTypeId();
        m_settings.resize(type.GetAttributeN());
        for (size_t i = 0; i < m_settings.size(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            attribute.accessor->Get(this, *value);
            const std::string text = value->SerializeToString(attribute.checker);
            if (std::exchange(m_settings[i], text) != text)
            {
                changes[attribute.name] = value;
            }
        }
        return changes;
    }

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aArray,
                                        Ptr<const PhasedArrayModel> bArray) override
    {
        return channel->GetMatrices({a, aArray}, {b, bArray});
    }

    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel> a,
                                       Ptr<const MobilityModel> b) const override
    {
        return channel->m_formerMatrices ? channel->m_formerMatrices->GetParams(a, b) : nullptr;
    }

    std::shared_ptr<RisPhasedChannel> channel;

  private:
    /// Disposes of nothing, since the condition model belongs to the original.
    void DoDispose() override
    {
    }

    std::vector<std::string> m_settings; ///< the attributes' values at the last TakeChanges()
};

void
RisNoteDesignedPair(RisScene& scene, const RisArray& station, const RisArray& user)
{
    RisSceneState& state = RisSceneState::Of(scene);
    state.designedPairs.insert(KeysOf(station, user));
    state.conjugatedEnds.emplace(KeysOf(station, user), RisSceneState::GetKey(user));
}

bool
RisConjugatesBeam(RisScene& scene, const RisArray& own, const RisArray& other, bool receives)
{
    if (!RIS_CONJUGATES_ONE_BEAM)
    {
        return false;
    }
    const auto& ends = RisSceneState::Of(scene).conjugatedEnds;
    const auto found = ends.find(KeysOf(own, other));
    return found != ends.end() ? found->second == RisSceneState::GetKey(own) : receives;
}

Ptr<MatrixBasedChannelModel>
RisPhasedChannel::MakeChannelModel()
{
    Ptr<ChannelModel> model;
    if (const auto original = DynamicCast<ThreeGppChannelModel>(m_formerMatrices))
    {
        // CreateObject is avoided because it would reset the copied attributes.
        model = Ptr<ChannelModel>(new ChannelModel(*original), false);
    }
    else
    {
        RisWithSeededStreams(0, [&model] { model = CreateObject<ChannelModel>(); });
    }
    model->channel = shared_from_this();
    model->TakeChanges();
    m_shown = PeekPointer(model);
    return model;
}

void
RisPhasedChannel::ForwardSettings()
{
    if (!m_shown || !m_formerMatrices)
    {
        return;
    }
    for (const auto& [name, value] : m_shown->TakeChanges())
    {
        if (!m_formerMatrices->SetAttributeFailSafe(name, *value))
        {
            RisWarn("a channel's " + m_formerMatrices->GetInstanceTypeId().GetName() +
                    " does not take the " + name +
                    " that was set on the scene's loss model; set it on that model itself");
        }
    }
}

Ptr<RisScene>
RisPhasedChannel::JoinIfAdded(Ptr<SpectrumChannel> channel)
{
    for (const auto& model : GetChain(*channel))
    {
        if (const auto own = DynamicCast<OwnModel>(model))
        {
            Ptr<RisScene> scene = &own->m_channel->FindScene();
            Join(channel, scene);
            return scene;
        }
    }
    return nullptr;
}

void
RisPhasedChannel::JoinIfPhased(Ptr<Channel> channel, Ptr<RisScene> scene)
{
    const auto spectrum = DynamicCast<SpectrumChannel>(channel);
    if (spectrum && spectrum->GetPhasedArraySpectrumPropagationLossModel() &&
        !spectrum->GetSpectrumPropagationLossModel())
    {
        Join(spectrum, scene);
    }
}

void
RisPhasedChannel::Join(Ptr<SpectrumChannel> channel, Ptr<RisScene> scene)
{
    PhasedModels others;
    Ptr<OwnModel> own;
    for (const auto& model : GetChain(*channel))
    {
        if (const auto found = DynamicCast<OwnModel>(model))
        {
            own = found;
        }
        else
        {
            others.push_back(model);
        }
        model->SetNext(nullptr);
    }
    const SpectrumChannel* joined = own ? own->m_channel->m_channel : nullptr;
    if (joined == PeekPointer(channel) && others.empty())
    {
        own->m_channel->ForwardSettings();
        return;
    }
    if (!own || (joined && joined != PeekPointer(channel)))
    {
        own = CreateObject<OwnModel>();
    }
    if (own->GetNamedScene() != scene)
    {
        own->SetScene(scene);
    }
    own->m_channel->TakeOver(channel, others);
    own->SetChannelModel(own->m_channel->MakeChannelModel());
    channel->AddPhasedArraySpectrumPropagationLossModel(own);
    own->SetNext(nullptr);
}

void
RisPhasedChannel::TakeOver(Ptr<SpectrumChannel> channel, const PhasedModels& others)
{
    if (!others.empty())
    {
        m_former = others.back(); // ns-3 keeps only the result of the last model of a chain
        PointerValue matrices;
        m_former->GetAttributeFailSafe("ChannelModel", matrices);
        m_formerMatrices = matrices.Get<MatrixBasedChannelModel>();
        if (const std::string type = m_former->GetInstanceTypeId().GetName();
            type != "ns3::ThreeGppSpectrumPropagationLossModel")
        {
            RisWarn("the scene has replaced a channel's " + type +
                    (m_formerMatrices ? ", and applies its ChannelModel as the 3GPP one would"
                                      : ", and keeps only the path loss") +
                    "; for more, write a RisHopModel and make it the scene's direct hop");
        }
    }
    if (!channel->GetPropagationLossModel())
    {
        channel->AddPropagationLossModel(m_lossless = MakeLossless()); // 5G-LENA needs one
    }
    RisSceneState& state = RisSceneState::Of(FindScene());
    state.DefaultToFreeSpace();
    const Ptr<PropagationLossModel> pathLoss = channel->GetPropagationLossModel();
    if (m_formerMatrices)
    {
        state.channelHops[PeekPointer(channel)] = {RisMatrixSource::MakeHopModel(m_formerMatrices),
                                                   channel};
    }
    else if (pathLoss != m_lossless)
    {
        state.channelHops[PeekPointer(channel)] = {
            CreateObjectWithAttributes<RisFreeSpaceHopModel>("PathLoss",
                                                             PointerValue(MakeLossless())),
            channel};
    }
    if (std::exchange(m_channel, PeekPointer(channel)))
    {
        return;
    }
    if (channel->GetSpectrumPropagationLossModel())
    {
        RisWarn("a channel that has a SpectrumPropagationLossModel never calls the scene's model "
                "for phased arrays; take the former off the channel");
        return;
    }
    using Mobility = Ptr<const MobilityModel>;
    const auto self = shared_from_this();
    channel->TraceConnectWithoutContext(
        "Gain",
        Callback<void, Mobility, Mobility, double, double, double, double>(
            [self](Mobility from, Mobility to, double, double, double gainDb, double lossDb) {
                self->OnGain(from, to, gainDb, lossDb);
            }));
}

void
RisPhasedChannel::SetScene(Ptr<RisScene> scene)
{
    m_scene = scene;
    m_pairs.clear();
    m_reflections = {};
    if (scene)
    {
        RisSceneState::Of(*scene).inUse = true;
    }
}

Ptr<RisScene>
RisPhasedChannel::GetNamedScene() const
{
    return m_scene;
}

RisScene&
RisPhasedChannel::FindScene()
{
    if (!m_scene || RisSceneState::Of(*m_scene).destroyed)
    {
        m_channel = nullptr; // it has ended with its simulation
        m_appliedGains.clear();
        SetScene(RisScene::GetOnly());
    }
    return *m_scene;
}

void
RisPhasedChannel::OnGain(Ptr<const MobilityModel> from,
                         Ptr<const MobilityModel> to,
                         double gainDb,
                         double lossDb)
{
    if (lossDb <= RisGetMaxLossDb(*m_channel))
    {
        m_appliedGains[{RisIdentifyEnd(from), RisIdentifyEnd(to)}].push_back(
            std::pow(10.0, gainDb / 10));
    }
    else if (!FindScene().GetSurfaces().empty())
    {
        RisWarn("a channel for phased arrays drops signals by the path loss of the direct path "
                "alone, even if a surface would carry them; raise its MaxLossDb");
    }
}

std::optional<double>
RisPhasedChannel::TakeAppliedGain(const SpectrumSignalParameters& signal,
                                  const End& from,
                                  const End& to)
{
    auto& gains = m_appliedGains[{RisIdentifyEnd(from.mobility), RisIdentifyEnd(to.mobility)}];
    if (!signal.txPhy || gains.empty())
    {
        return {};
    }
    const double gain = gains.front();
    gains.pop_front();
    return gain;
}

Ptr<RisArray>
RisPhasedChannel::GetArray(const End& end)
{
    RisScene& scene = FindScene();
    return RisSceneState::Of(scene).GetView(scene.GetAntennas(end.mobility),
                                            end.array,
                                            m_centre > 0 ? m_centre : scene.GetFrequency(),
                                            m_channel);
}

const RisMatrixSource::Answer*
RisPhasedChannel::AskMatrixModel(const End& from,
                                 const End& to,
                                 const RisArray& sender,
                                 const RisArray& receiver)
{
    RisSceneState& state = RisSceneState::Of(*m_scene);
    const auto model = DynamicCast<RisMatrixHopModel>(state.GetDirectModel(sender, receiver));
    const auto source = model ? RisMatrixSource::Of(*model, m_scene->GetFrequency()) : nullptr;
    const RisSceneState::IdPair keys = KeysOf(sender, receiver);
    const bool asStock = !state.designedPairs.count(keys);
    const RisMatrixSource::Answer* answer =
        source && !source->UsesAngles() ? &source->AskForSignal(from, to, asStock) : nullptr;
    // ns-3 conjugates the beam of the end that was the receiver when the matrices were generated.
    if (RIS_CONJUGATES_ONE_BEAM && asStock && (answer || !state.conjugatedEnds.count(keys)))
    {
        state.conjugatedEnds[keys] =
            RisSceneState::GetKey(answer && answer->reverseSignal ? sender : receiver);
    }
    return answer;
}

RisPhasedChannel::Ports
RisPhasedChannel::Receive(const SpectrumSignalParameters& signal, const End& from, const End& to)
{
    RisScene& scene = FindScene();
    RisSceneState& state = RisSceneState::Of(scene);
    if (RisHasAmplifiers(scene))
    {
        RisFail("receivers on a channel for phased arrays cannot hear an active surface's noise; "
                "use another kind of surface");
    }
    const SpectrumValue& psd = *signal.psd;
    m_centre = std::round(RisGetCentre(psd));
    m_width = (psd.ConstBandsEnd() - 1)->fh - psd.ConstBandsBegin()->fl;
    state.NoteCarrier(m_centre);
    if (std::exchange(m_forwarded, Simulator::Now()) != Simulator::Now() || m_forwarded.IsZero())
    {
        ForwardSettings();
    }
    const Ptr<RisArray> sender = GetArray(from);
    const Ptr<RisArray> receiver = GetArray(to);
    AskMatrixModel(from, to, *sender, *receiver);
    const auto weights = [&](const End& end, const RisArray& own, const RisArray& other) {
        const Eigen::MatrixXcd plain = RisGetPortWeights(*end.array, RisGetBeam(*end.array));
        return RisConjugatesBeam(scene, own, other, &end == &to)
                   ? Eigen::MatrixXcd(plain.conjugate())
                   : plain;
    };
    const Eigen::MatrixXcd sending = weights(from, *sender, *receiver);
    const Eigen::MatrixXcd receiving = weights(to, *receiver, *sender);

    Pair& pair = m_pairs[{RisSceneState::GetKey(*sender),
                          RisSceneState::GetKey(*receiver),
                          psd.GetSpectrumModelUid()}];
    if (pair.frequencies.size() == 0)
    {
        pair.frequencies = Eigen::ArrayXd::NullaryExpr(psd.GetValuesN(), [&psd](Eigen::Index i) {
            return psd.ConstBandsBegin()[i].fc;
        });
    }
    const uint64_t revision = state.GetDrawnHop(sender, receiver).GetRevision();
    if (std::exchange(pair.directRevision, revision) != revision)
    {
        pair.direct = RisExpandDirect(scene, sender, receiver, pair.frequencies);
    }
    Ports ports{receiving.cols(), sending.cols(), pair.direct.Beamform(receiving, sending)};

    // A further call of the channel's path loss model could shift the script's random draws, so it
    // is made only for a query that needs the value.
    const std::optional<double> applied = TakeAppliedGain(signal, from, to);
    const bool channelsOwn = state.FindChannelHop(*sender, *receiver);
    const bool needed = m_channel && !(channelsOwn && scene.GetSurfaces().empty());
    const double pathGain = applied  ? *applied
                            : needed ? state.GetPathGain(*m_channel, *sender, *receiver)
                                     : 1;
    const double scale = 1 / std::sqrt(std::max(pathGain, RIS_LEAST_GAIN));
    if (!channelsOwn)
    {
        ports.gains *=
            scale * RisGetDirectFactor(scene, signal, sender, receiver, bool(signal.txPhy));
    }
    double length = pair.direct.length;
    if (!scene.GetSurfaces().empty())
    {
        // A beam search sounds a link outside of any signal, and must find that link's pattern.
        const auto shown = !signal.txPhy && state.showPatternsFor
                               ? state.showPatternsFor(sender->GetNode(), receiver->GetNode())
                               : nullptr;
        const RisBandSeries series =
            m_reflections.Get(scene, sender, receiver, psd.GetSpectrumModelUid(), pair.frequencies);
        const Eigen::MatrixXcd reflected = scale * series.Beamform(receiving, sending);
        length = reflected.squaredNorm() > ports.gains.squaredNorm() ? series.length : length;
        ports.gains += reflected;
    }
    // The receiver's timing follows the stronger part. Its delay would otherwise turn the phase
    // from band to band, and spoil the averages over bands that MIMO feedback takes.
    ports.gains *= RisDelayPhasors(length, m_centre - pair.frequencies).asDiagonal();
    return ports;
}

Ptr<const MatrixBasedChannelModel::ChannelMatrix>
RisPhasedChannel::GetMatrices(const End& from, const End& to)
{
    RisScene& scene = FindScene();
    RisSceneState& state = RisSceneState::Of(scene);
    const Ptr<RisArray> sender = GetArray(from);
    const Ptr<RisArray> receiver = GetArray(to);
    const RisMatrixSource::Answer* answer = AskMatrixModel(from, to, *sender, *receiver);
    if (answer && scene.GetSurfaces().empty())
    {
        return answer->matrix;
    }
    const auto shown = state.showPatternsFor
                           ? state.showPatternsFor(sender->GetNode(), receiver->GetNode())
                           : nullptr;
    const Eigen::ArrayXd frequencies =
        (m_centre > 0 ? m_centre : scene.GetFrequency()) +
        m_width * Eigen::ArrayXd::LinSpaced(MATRICES_PER_BAND, -0.5, 0.5);
    Eigen::MatrixXcd entries = RisSampleDirect(scene, sender, receiver, frequencies).Sum();
    entries *= state.GetLastDirectFactor(*sender, *receiver);
    entries += RisSampleReflected(scene, sender, receiver, frequencies).Sum();
    // Like a stock model's clusters, the matrices add up to a mean power of 1.
    entries *= std::sqrt(entries.rows() / std::max(entries.squaredNorm(), RIS_LEAST_GAIN));
    const auto matrix = Create<MatrixBasedChannelModel::ChannelMatrix>();
    matrix->m_channel = ToStockMatrices(entries, receiver->GetNElements());
    matrix->m_generatedTime = Simulator::Now();
    matrix->m_antennaPair = {from.array->GetId(), to.array->GetId()};
    matrix->m_nodeIds = {RisSceneState::GetNodeId(sender->GetId()),
                         RisSceneState::GetNodeId(receiver->GetId())};
    return matrix;
}

} // namespace ns3
