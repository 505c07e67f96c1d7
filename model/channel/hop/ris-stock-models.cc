// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-models.h"

#include "../../common/ris-compat.h"
#include "../../common/ris-random.h"
#include "../ris-stock-device.h"
#include "ris-hop-cache.h"
#include "ris-stand-in.h"

#include "ns3/boolean.h"
#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/buildings-propagation-loss-model.h"
#include "ns3/double.h"
#include "ns3/mobility-building-info.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulation-singleton.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <list>
#include <map>

namespace ns3
{

namespace
{

/// Whether the object is of the type with this TypeId name, or of a type derived from it.
bool
IsA(const Ptr<const Object>& object, const std::string& type)
{
    TypeId wanted;
    return object && TypeId::LookupByNameFailSafe(type, &wanted) &&
           (object->GetInstanceTypeId() == wanted || object->GetInstanceTypeId().IsChildOf(wanted));
}

/// Labels from which a hop's channel condition and its path loss derive separate seeds.
enum SeedLabel : uint64_t
{
    CONDITION = uint64_t{1} << 63, // above all indices of coherence intervals, which are labels too
    LOSS,
};

/// The classes of loss models that are evaluated in different ways. OPAQUE is any other model.
enum class Family
{
    DISTANCE,  ///< a deterministic path loss that depends on the two positions
    RANGE,     ///< also deterministic, but a range limit rather than a path loss
    THREE_GPP, ///< has a channel condition, spatially correlated shadowing and penetration loss
    BUILDINGS, ///< has shadowing that is drawn once per pair of nodes
    FADING,    ///< draws a new random value at each call
    OPAQUE,
};

Family
FamilyOf(const Ptr<const Object>& model)
{
    static const std::map<std::string, Family> families{
        {"ns3::Cost231PropagationLossModel", Family::DISTANCE},
        {"ns3::FriisPropagationLossModel", Family::DISTANCE},
        {"ns3::ItuR1411LosPropagationLossModel", Family::DISTANCE},
        {"ns3::ItuR1411NlosOverRooftopPropagationLossModel", Family::DISTANCE},
        {"ns3::Kun2600MhzPropagationLossModel", Family::DISTANCE},
        {"ns3::LogDistancePropagationLossModel", Family::DISTANCE},
        {"ns3::OkumuraHataPropagationLossModel", Family::DISTANCE},
        {"ns3::ThreeLogDistancePropagationLossModel", Family::DISTANCE},
        {"ns3::TwoRayGroundPropagationLossModel", Family::DISTANCE},
        {"ns3::RangePropagationLossModel", Family::RANGE},
        {"ns3::NakagamiPropagationLossModel", Family::FADING},
        {"ns3::RandomPropagationLossModel", Family::FADING}};
    if (DynamicCast<const ThreeGppPropagationLossModel>(model))
    {
        return Family::THREE_GPP;
    }
    if (DynamicCast<const BuildingsPropagationLossModel>(model))
    {
        return Family::BUILDINGS;
    }
    static std::map<TypeId, Family> known; // a TypeId is far quicker to compare than its name
    const auto [entry, added] = known.emplace(model->GetInstanceTypeId(), Family::OPAQUE);
    if (const auto found = added ? families.find(entry->first.GetName()) : families.end();
        found != families.end())
    {
        entry->second = found->second;
    }
    return entry->second;
}

template <class Value>
auto
Read(const Ptr<Object>& object, const std::string& name)
{
    Value value;
    object->GetAttribute(name, value);
    return value.Get();
}

/// A hash of a model's attributes other than Frequency and pointers. It is computed at the first
/// call in each coherence interval, and reused for the rest of that interval.
uint64_t
DigestAttributes(const Ptr<Object>& model, uint64_t interval)
{
    struct Digests : std::map<Ptr<Object>, std::pair<uint64_t, uint64_t>>
    {
    };

    auto& [after, digest] = (*SimulationSingleton<Digests>::Get())[model];
    if (std::exchange(after, interval + 1) != interval + 1)
    {
        std::string text;
        for (TypeId type = model->GetInstanceTypeId(); type != Object::GetTypeId();
             type = type.GetParent())
        {
            for (size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                const TypeId::AttributeInformation attribute = type.GetAttribute(i);
                const auto value = attribute.checker->Create();
                if (!DynamicCast<PointerValue>(value) && attribute.name != "Frequency" &&
                    attribute.accessor->HasGetter() &&
                    attribute.accessor->Get(PeekPointer(model), *value))
                {
                    text += value->SerializeToString(attribute.checker) + ' ';
                }
            }
        }
        digest = std::hash<std::string>()(text);
    }
    return digest;
}

/// Caches the results of fresh copies of models, since a copy is expensive to make. The key is the
/// model and a hash of its attributes, the seed and the two positions.
template <class Result>
struct ResultCache : std::map<std::pair<Ptr<Object>, uint64_t>, Result>
{
    template <class Evaluate>
    static Result Get(Ptr<Object> model,
                      uint64_t seed,
                      const RisHopRequest& hop,
                      const Evaluate& evaluate)
    {
        constexpr size_t MOST_KEPT = 50000;
        ResultCache& known = *SimulationSingleton<ResultCache>::Get();
        if (known.size() > MOST_KEPT)
        {
            known.clear();
        }
        seed = RisDeriveSeed(seed, DigestAttributes(model, hop.interval));
        const std::pair key{model, RisSeedAt(RisSeedAt(seed, hop.from.centre), hop.to.centre)};
        const auto found = known.find(key);
        return found != known.end() ? found->second : known.emplace(key, evaluate()).first->second;
    }
};

/// Prepares a node's own mobility model for an unknown model, which may identify nodes by their
/// mobility models and so cannot be given substitutes. It may also need a MobilityBuildingInfo, so
/// one is added if there are buildings.
Ptr<MobilityModel>
WithBuildingInfo(Ptr<MobilityModel> mobility)
{
    if (BuildingList::GetNBuildings() > 0 && !mobility->GetObject<MobilityBuildingInfo>())
    {
        const auto place = CreateObject<MobilityBuildingInfo>();
        mobility->AggregateObject(place);
        place->MakeConsistent(mobility);
    }
    return mobility;
}

/// The received power in dBm from one model, without the models that are chained after it.
double
ApplyUnchained(const Ptr<PropagationLossModel>& model,
               double dbm,
               Ptr<MobilityModel> a,
               Ptr<MobilityModel> b)
{
    const Ptr<PropagationLossModel> next = model->GetNext();
    model->SetNext(nullptr);
    dbm = model->CalcRxPower(dbm, a, b);
    model->SetNext(next);
    return dbm;
}

/**
 * A Gaussian random field over the plane, with unit variance and the autocorrelation
 * exp(-distance). That is the shadow fading's autocorrelation in TR 38.901, Sec. 7.4.4, when
 * `point` is in units of the correlation distance. The field is a sum of plane waves whose wave
 * vectors are drawn from its power spectrum.
 */
double
ShadowingField(const Eigen::Vector2d& point, uint64_t seed)
{
    constexpr uint64_t WAVES = 64;
    double sum = 0;
    for (uint64_t wave = 0; wave < WAVES; ++wave)
    {
        const auto draw = [&](uint64_t i) { return RisUniform(RisDeriveSeed(seed, 3 * wave + i)); };
        const double wavenumber = std::sqrt(1 / (draw(0) * draw(0)) - 1);
        const double angle = 2 * M_PI * draw(1);
        sum += std::cos(wavenumber * (point.x() * std::cos(angle) + point.y() * std::sin(angle)) +
                        2 * M_PI * draw(2));
    }
    return sum * std::sqrt(2.0 / WAVES);
}

/// The gain in dB of a 3GPP loss model: the path loss (TR 38.901, Sec. 7.4.1), the building
/// penetration loss (Sec. 7.4.3) and the shadow fading (Sec. 7.4.4). It is empty if the model
/// cannot be copied.
std::optional<double>
ThreeGppGain(const Ptr<PropagationLossModel>& given, const RisHopRequest& hop, uint64_t seed)
{
    using Result = std::optional<std::pair<double, double>>; // gain and shadowing, in dB
    const auto model = DynamicCast<ThreeGppPropagationLossModel>(given);
    if (!model->GetChannelConditionModel())
    {
        RisFail("a hop's " + model->GetInstanceTypeId().GetName() +
                " has no ChannelConditionModel");
    }
    const auto condition = RisGetCondition(model->GetChannelConditionModel(), hop);
    const auto evaluate = [&]() -> Result {
        const auto copy = DynamicCast<ThreeGppPropagationLossModel>(RisFreshCopy(model, seed));
        if (!copy)
        {
            return {};
        }
        copy->SetChannelConditionModel(RisFixedCondition(condition));
        copy->SetAttribute("ShadowingEnabled", BooleanValue(false));
        const auto a = RisStandIn(hop.from);
        const auto b = RisStandIn(hop.to);
        const auto [deviation, distance] =
            RisGetShadowingStatistics(*copy, a, b, condition->GetLosCondition());
        return std::pair{copy->CalcRxPower(0, a, b),
                         deviation *
                             ShadowingField((hop.to.centre - hop.from.centre).head<2>() / distance,
                                            RisDeriveSeed(seed, condition->GetLosCondition()))};
    };
    const Eigen::Vector3d state(model->GetFrequency(),
                                condition->GetLosCondition(),
                                4 * condition->GetO2iCondition() +
                                    condition->GetO2iLowHighCondition());
    const Eigen::Vector3d speeds(hop.from.mobility->GetVelocity().GetLength(),
                                 hop.to.mobility->GetVelocity().GetLength(),
                                 0);
    const Result result =
        ResultCache<Result>::Get(model, RisSeedAt(RisSeedAt(seed, state), speeds), hop, evaluate);
    if (!result)
    {
        return {};
    }
    return result->first - (Read<BooleanValue>(model, "ShadowingEnabled") ? result->second : 0);
}

/// The gain in dB of a buildings loss model, with one realization of its log-normal shadowing. The
/// standard deviation is chosen as in BuildingsPropagationLossModel::EvaluateSigma.
double
BuildingsGain(const Ptr<PropagationLossModel>& model, const RisHopRequest& hop, uint64_t seed)
{
    const auto a = RisStandIn(hop.from);
    const auto b = RisStandIn(hop.to);
    const int indoors = a->GetObject<MobilityBuildingInfo>()->IsIndoor() +
                        b->GetObject<MobilityBuildingInfo>()->IsIndoor();
    const double outdoors = Read<DoubleValue>(model, "ShadowSigmaOutdoor");
    const double deviation =
        indoors == 0   ? outdoors
        : indoors == 1 ? std::hypot(outdoors, Read<DoubleValue>(model, "ShadowSigmaExtWalls"))
                       : Read<DoubleValue>(model, "ShadowSigmaIndoor");
    const double normal =
        std::sqrt(-2 * std::log(RisUniform(seed))) * std::cos(2 * M_PI * RisUniform(seed + 1));
    return -DynamicCast<BuildingsPropagationLossModel>(model)->GetLoss(a, b) - deviation * normal;
}

/// The stock devices that have this hop as their direct path; none if the hop involves a surface.
std::vector<Ptr<NetDevice>>
GetStockDevices(const RisHopRequest& hop)
{
    if (hop.kind != RisHopKind::DIRECT)
    {
        return {};
    }
    return RisGetPeerDevices(hop.from.mobility->GetObject<Node>(),
                             hop.to.mobility->GetObject<Node>());
}

double
ApplyOpaqueModel(const Ptr<PropagationLossModel>& model, double dbm, const RisHopRequest& hop)
{
    const auto a = WithBuildingInfo(hop.from.mobility);
    const auto b = WithBuildingInfo(hop.to.mobility);
    const std::string name = model->GetInstanceTypeId().GetName();
    const bool fading =
        name == "ns3::JakesPropagationLossModel" || FamilyOf(model) == Family::FADING;
    if (!GetStockDevices(hop).empty())
    {
        // The model is also called for each signal of these devices. A fading model is skipped
        // here, so that the signals get the same random values as they would without this module.
        return fading ? dbm : ApplyUnchained(model, dbm, a, b);
    }
    const double received = ApplyUnchained(model, dbm, a, b);
    if (name == "ns3::MatrixPropagationLossModel" && received != ApplyUnchained(model, dbm, b, a))
    {
        RisWarn("hops are reciprocal, but a hop's " + name +
                " differs by direction; set each loss symmetric");
    }
    if (fading)
    {
        RisWarn("the draws of a hop's " + name +
                " depend on the order in which hops are needed; RisRicianHopModel has a fading "
                "that does not");
    }
    return received;
}

/// The received power in dBm after one model of a chain, for an input power of `dbm`.
double
ApplyModel(const Ptr<PropagationLossModel>& model,
           double dbm,
           const RisHopRequest& hop,
           uint64_t seed)
{
    const auto at = [](const RisAperture& end) {
        return RisToEigen(end.mobility->GetPosition()) == end.centre ? end.mobility
                                                                     : RisStandIn(end);
    };
    switch (FamilyOf(model))
    {
    case Family::DISTANCE:
    case Family::RANGE:
        return ApplyUnchained(model, dbm, at(hop.from), at(hop.to));
    case Family::BUILDINGS:
        return dbm + BuildingsGain(model, hop, seed);
    case Family::THREE_GPP:
        if (const auto gain = ThreeGppGain(model, hop, seed))
        {
            return dbm + *gain;
        }
        break;
    case Family::FADING:
        if (const auto copy = RisFreshCopy(model, RisDeriveSeed(seed, RisGetFadingLabel(hop))))
        {
            return DynamicCast<PropagationLossModel>(copy)->CalcRxPower(dbm,
                                                                        at(hop.from),
                                                                        at(hop.to));
        }
        break;
    case Family::OPAQUE:
        break;
    }
    return ApplyOpaqueModel(model, dbm, hop);
}

/// The channel condition among buildings. ns-3.37 does not choose between the low-loss and the
/// high-loss penetration model of TR 38.901, Sec. 7.4.3.1, and its 3GPP loss models then abort.
/// This chooses by the type of the external walls, as later releases do.
Ptr<ChannelCondition>
AmongBuildings(const ChannelConditionModel& model, Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    const Ptr<ChannelCondition> condition = model.GetChannelCondition(a, b);
    if (condition->IsO2i() && condition->GetO2iLowHighCondition() == ChannelCondition::LH_O2I_ND)
    {
        const auto indoors = a->GetObject<MobilityBuildingInfo>()->IsIndoor() ? a : b;
        const auto walls =
            indoors->GetObject<MobilityBuildingInfo>()->GetBuilding()->GetExtWallsType();
        const bool light =
            walls == Building::Wood || walls == Building::ConcreteWithWindows; // as later releases
        condition->SetO2iLowHighCondition(light ? ChannelCondition::LOW : ChannelCondition::HIGH);
    }
    return condition;
}

bool
IsRandom(const Ptr<PropagationLossModel>& model, Family family)
{
    if (family == Family::BUILDINGS)
    {
        return Read<DoubleValue>(model, "ShadowSigmaOutdoor") != 0 ||
               Read<DoubleValue>(model, "ShadowSigmaIndoor") != 0 ||
               Read<DoubleValue>(model, "ShadowSigmaExtWalls") != 0;
    }
    if (family == Family::THREE_GPP)
    {
        const auto condition =
            DynamicCast<ThreeGppPropagationLossModel>(model)->GetChannelConditionModel();
        const bool indoors = BuildingList::GetNBuildings() > 0 &&
                             Read<BooleanValue>(model, "BuildingPenetrationLossesEnabled");
        return Read<BooleanValue>(model, "ShadowingEnabled") || indoors ||
               DynamicCast<ThreeGppChannelConditionModel>(condition);
    }
    return family == Family::FADING;
}

double
ToGain(double db)
{
    // Some stock models give +inf or NaN at distance zero.
    const double gain = std::pow(10.0, db / 10);
    return std::isfinite(gain) ? std::max(gain, RIS_LEAST_GAIN) : 1;
}

} // namespace

Ptr<ChannelCondition>
RisGetCondition(const Ptr<ChannelConditionModel>& model, const RisHopRequest& hop)
{
    if (DynamicCast<ThreeGppChannelConditionModel>(model))
    {
        // One uniform random number is kept for an UpdatePeriod, and is compared with the
        // line-of-sight probability (TR 38.901, Sec. 7.4.2) at the present distance.
        const int64_t period = Read<TimeValue>(model, "UpdatePeriod").GetTimeStep();
        const uint64_t seed = RisDeriveSeed(RisDeriveSeed(hop.seed, CONDITION),
                                            period > 0 ? hop.start.GetTimeStep() / period : 0);
        const auto condition = ResultCache<Ptr<ChannelCondition>>::Get(model, seed, hop, [&] {
            const auto copy = DynamicCast<ChannelConditionModel>(RisFreshCopy(model, seed));
            return copy ? copy->GetChannelCondition(RisStandIn(hop.from), RisStandIn(hop.to))
                        : nullptr;
        });
        if (condition)
        {
            return condition;
        }
    }
    if (IsA(model, "ns3::BuildingsChannelConditionModel"))
    {
        return AmongBuildings(*model, RisStandIn(hop.from), RisStandIn(hop.to));
    }
    return model->GetChannelCondition(WithBuildingInfo(hop.from.mobility),
                                      WithBuildingInfo(hop.to.mobility));
}

double
RisGetPathGain(const Ptr<PropagationLossModel>& chain, const RisHopRequest& hop)
{
    // Between stock devices, use the frequency that the models have when a signal is sent:
    // LteHelper sets that of the first model, and the Wi-Fi helpers set none.
    std::optional<double> helpersCarrier;
    bool keepsFrequency = false;
    for (const auto& device : GetStockDevices(hop))
    {
        const bool helperSets = RisDeviceAdapter::Find(device)->SetsPathLossFrequency();
        if (helperSets && !helpersCarrier)
        {
            helpersCarrier = RisGetCarrier(device);
        }
        keepsFrequency = keepsFrequency || !helperSets || helpersCarrier;
    }
    double dbm = 0;
    uint64_t seed = RisDeriveSeed(hop.seed, LOSS);
    for (auto model = chain; model; model = model->GetNext(), seed = RisDeriveSeed(seed, 0))
    {
        std::optional<RisScopedFrequency> scopedFrequency;
        if (helpersCarrier && model == chain)
        {
            scopedFrequency.emplace(model, *helpersCarrier, true);
        }
        else if (!keepsFrequency)
        {
            scopedFrequency.emplace(model, hop.carrier, false);
        }
        dbm = ApplyModel(model, dbm, hop, RisDeriveSeed(seed, 1));
    }
    return ToGain(dbm);
}

double
RisGetSignalGain(const Ptr<PropagationLossModel>& chain,
                 double txPowerDbm,
                 Ptr<MobilityModel> from,
                 Ptr<MobilityModel> to,
                 std::optional<double> frequency,
                 std::optional<double> carrier)
{
    std::list<RisScopedFrequency> frequencies;
    if (frequency)
    {
        frequencies.emplace_back(chain, *frequency, true);
    }
    for (auto model = chain; model && carrier && !frequency; model = model->GetNext())
    {
        frequencies.emplace_back(model, *carrier, false);
    }
    return ToGain(chain->CalcRxPower(txPowerDbm, WithBuildingInfo(from), WithBuildingInfo(to)) -
                  txPowerDbm);
}

RisChainTraits
RisGetTraits(const Ptr<PropagationLossModel>& chain)
{
    RisChainTraits traits;
    for (auto model = chain; model; model = model->GetNext())
    {
        const Family family = FamilyOf(model);
        traits.opaque |= family == Family::OPAQUE;
        traits.random |= IsRandom(model, family);
    }
    return traits;
}

bool
RisIsPathLoss(const Ptr<const Object>& model)
{
    const Family family = FamilyOf(model);
    return family == Family::DISTANCE || family == Family::THREE_GPP ||
           family == Family::BUILDINGS || IsA(model, "ns3::FriisSpectrumPropagationLossModel") ||
           IsA(model, "ns3::RisPropagationLossModel") ||
           IsA(model, "ns3::RisSpectrumPropagationLossModel");
}

} // namespace ns3
