// SPDX-License-Identifier: GPL-2.0-only

#include "ris-three-gpp-hop-model.h"

#include "../../common/ris-choice.h"
#include "../../common/ris-constants.h"
#include "../../common/ris-random.h"
#include "../antenna/ris-stock-antenna.h"
#include "../ris-trajectory.h"
#include "ris-free-space-hop-model.h"
#include "ris-hop-cache.h"
#include "ris-line-of-sight.h"
#include "ris-stand-in.h"
#include "ris-stock-models.h"
#include "ris-three-gpp-rays.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisThreeGppHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisThreeGppHopModel);

namespace
{

/// For each scenario, the X and the Y in the names of its stock models,
/// ThreeGppXPropagationLossModel and ThreeGppYChannelConditionModel.
const std::map<std::string, std::pair<std::string, std::string>>&
Scenarios()
{
    static const std::map<std::string, std::pair<std::string, std::string>> scenarios{
        {"RMa", {"Rma", "Rma"}},
        {"UMa", {"Uma", "Uma"}},
        {"UMi-StreetCanyon", {"UmiStreetCanyon", "UmiStreetCanyon"}},
        {"InH-OfficeOpen", {"IndoorOffice", "IndoorOpenOffice"}},
        {"InH-OfficeMixed", {"IndoorOffice", "IndoorMixedOffice"}}};
    return scenarios;
}

/// Below this distance, in metres, the formulas of TR 38.901 do not apply.
constexpr double LEAST_DISTANCE = 1;
/// The range of carrier frequencies, in Hz, that TR 38.901 covers. Its rural macro scenario (RMa)
/// has a lower upper limit.
constexpr double LEAST_CARRIER = 500e6;
constexpr double MOST_CARRIER = 100e9;
constexpr double MOST_RMA_CARRIER = 30e9;

/// Two single antennas that no channel model has seen. From ns-3.46 on, each new array adds a row
/// to a table that is never freed, so the same two are turned and thereby marked as changed.
const std::array<Ptr<PhasedArrayModel>, 2>&
GetProbes()
{
    constexpr double ANY_CARRIER = 1e9; // a single antenna has no spacing
    static const std::array probes{RisArrayStandIn({}, ANY_CARRIER),
                                   RisArrayStandIn({}, ANY_CARRIER)};
    for (const double bearing : {1, 0})
    {
        probes[0]->SetAttribute("BearingAngle", DoubleValue(bearing));
    }
    return probes;
}

/// Generates the rays (TR 38.901, Sec. 7.5, steps 4 to 10) with a new ThreeGppChannelModel, so that
/// the random values depend on the seed alone and not on earlier calls.
RisThreeGppRays
DrawRays(const std::string& scenario,
         const RisHopRequest& hop,
         Ptr<ChannelCondition> condition,
         uint64_t seed)
{
    Ptr<ThreeGppChannelModel> model;
    RisWithSeededStreams(seed, [&model] { model = CreateObject<ThreeGppChannelModel>(); });
    model->SetScenario(scenario);
    model->SetFrequency(hop.carrier);
    model->SetChannelConditionModel(RisFixedCondition(condition));
    // The higher array acts as the base station, from which the rays depart.
    const bool upward = hop.from.centre.z() < hop.to.centre.z();
    // Newer ns-3 releases take the node with the lower id as the base station.
    const auto high = RisStandIn(upward ? hop.to : hop.from, 0);
    const auto low = RisStandIn(upward ? hop.from : hop.to, 1);
    const auto& probes = GetProbes();
    model->GetChannel(high, low, probes[0], probes[1]);
    return {*model->GetParams(high, low), upward};
}

/// The hop of (7.5-30), from the matrices of the clusters and the linear path gain.
RisHop
MakeHop(const RisHopRequest& request,
        const RisThreeGppRays& rays,
        std::shared_ptr<const Eigen::MatrixXcd> clusters,
        double gain)
{
    const Eigen::Vector3d way = request.to.centre - request.from.centre;
    const Eigen::Map<const Eigen::ArrayXd> delays(rays.delays.data(), rays.delays.size());
    const auto taps = std::make_shared<RisTaps>(
        RisTaps{std::move(clusters),
                request.to.Size(),
                Eigen::VectorXcd::Constant(delays.size(), std::sqrt(gain)),
                delays + way.norm() / RIS_SPEED_OF_LIGHT,
                request.carrier});
    const double amplitude =
        rays.sightAmplitude *
        std::sqrt(RisSightElementGain(request.from, request.to, request.carrier));
    const auto sight = [request,
                        amplitude,
                        coupling =
                            RisGetSightCoupling(request.from, request.to)](double frequency) {
        Eigen::MatrixXcd waves = amplitude * RisSightPhasors(request.from, request.to, frequency);
        if (coupling.size() > 0)
        {
            waves.array() *= coupling;
        }
        return waves;
    };
    RisHop hop;
    hop.excessDelay = delays.maxCoeff();
    hop.hasFields = true;
    if (RisGetPhasedArray(request.from) && RisGetPhasedArray(request.to))
    {
        // As in ns-3, the line of sight is a part of the first cluster, whose excess delay is 0.
        const auto gains = std::make_shared<Eigen::MatrixXcd>(*taps->gains);
        gains->col(0) +=
            Eigen::Map<const Eigen::VectorXcd>(sight(request.carrier).data(), gains->rows());
        taps->gains = gains;
        hop.taps = taps;
        hop.gain = [taps](double frequency) { return taps->GetGain(frequency); };
        return hop;
    }
    hop.gain = [taps, sight, gain](double frequency) -> Eigen::MatrixXcd {
        return taps->GetGain(frequency) + std::sqrt(gain) * sight(frequency);
    };
    return hop;
}

} // namespace

/// The state of one hop that is too expensive to compute again whenever an array moves.
struct RisThreeGppHopModel::Memory
{
    uint64_t raysDigest{0}; ///< a hash of everything that `rays` depends on
    std::shared_ptr<const RisThreeGppRays> rays;
    RisAperture from; ///< with `to`, the geometry that `clusters` was computed for
    RisAperture to;
    std::shared_ptr<const Eigen::MatrixXcd> clusters;
};

TypeId
RisThreeGppHopModel::GetTypeId()
{
    std::vector<std::string> scenarios;
    for (const auto& scenario : Scenarios())
    {
        scenarios.push_back(scenario.first);
    }
    static TypeId tid =
        TypeId("ns3::RisThreeGppHopModel")
            .SetParent<RisMatrixHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisThreeGppHopModel>()
            .AddAttribute("Scenario",
                          "The deployment scenario of 3GPP TR 38.901.",
                          StringValue("UMi-StreetCanyon"),
                          MakeStringAccessor(&RisThreeGppHopModel::m_scenario),
                          MakeRisChoiceChecker(scenarios))
            .AddAttribute("UpdatePeriod",
                          "The time after which new clusters are generated. 0 means the default "
                          "value of ns3::ThreeGppChannelModel::UpdatePeriod; if that is 0 too, "
                          "there is no periodic update.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisThreeGppHopModel::m_updatePeriod),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

RisThreeGppHopModel::RisThreeGppHopModel() = default;
RisThreeGppHopModel::~RisThreeGppHopModel() = default;

void
RisThreeGppHopModel::Prepare()
{
    if (m_preparedScenario != m_scenario)
    {
        m_preparedScenario = m_scenario;
        // Only copies of these models are evaluated, so their own random streams do not matter.
        RisWithSeededStreams(0, [this] {
            const auto& [loss, condition] = Scenarios().at(m_scenario);
            m_ownConditionModel =
                ObjectFactory("ns3::ThreeGpp" + condition + "ChannelConditionModel")
                    .Create<ChannelConditionModel>();
            m_ownPathLoss = ObjectFactory("ns3::ThreeGpp" + loss + "PropagationLossModel")
                                .Create<PropagationLossModel>();
        });
        Simulator::ScheduleDestroy(&RisThreeGppHopModel::Forget, Ptr<RisThreeGppHopModel>(this));
    }
}

void
RisThreeGppHopModel::Forget()
{
    m_preparedScenario.clear();
}

Ptr<ChannelCondition>
RisThreeGppHopModel::GetCondition(const RisHopRequest& request) const
{
    // A 3GPP PathLoss has its own condition model, and the clusters must use the
    // same line-of-sight state.
    const auto loss = DynamicCast<ThreeGppPropagationLossModel>(m_pathLoss);
    const auto fallback = loss && loss->GetChannelConditionModel()
                              ? loss->GetChannelConditionModel()
                              : m_ownConditionModel;
    return RisGetCondition(m_conditionModel ? m_conditionModel : fallback, request);
}

double
RisThreeGppHopModel::GetGain(const RisHopRequest& request) const
{
    if (m_pathLoss)
    {
        return RisGetPathGain(m_pathLoss, request);
    }
    const auto own = DynamicCast<ThreeGppPropagationLossModel>(m_ownPathLoss);
    own->SetFrequency(request.carrier);
    own->SetChannelConditionModel(m_conditionModel ? m_conditionModel : m_ownConditionModel);
    const double gain = RisGetPathGain(own, request);
    // A 3GPP loss model disposes of its condition model, so it must not keep the script's.
    own->SetChannelConditionModel(m_ownConditionModel);
    return gain;
}

Time
RisThreeGppHopModel::GetUpdateTime(Time time) const
{
    int64_t period = m_updatePeriod.GetTimeStep();
    if (period == 0)
    {
        TypeId::AttributeInformation stock;
        ThreeGppChannelModel::GetTypeId().LookupAttributeByName("UpdatePeriod", &stock);
        period = DynamicCast<const TimeValue>(stock.initialValue)->Get().GetTimeStep();
    }
    return period > 0 ? TimeStep(time.GetTimeStep() / period * period) : Time();
}

void
RisThreeGppHopModel::UpdateClusters(const RisHopRequest& request,
                                    Ptr<ChannelCondition> condition,
                                    Memory& memory) const
{
    // The rays are generated for the positions of the arrays at the last cluster update, or at the
    // last jump in position if that is later.
    const Time update = GetUpdateTime(request.start);
    const RisTrajectory& first = RisTrajectory::Of(request.from.mobility);
    const RisTrajectory& second = RisTrajectory::Of(request.to.mobility);
    first.WarnIfIncomplete();
    second.WarnIfIncomplete();
    const Time drawn = std::max({update, first.GetLastJump(), second.GetLastJump()});
    RisHopRequest origin = request;
    origin.from.centre = first.GetPosition(drawn);
    origin.to.centre = second.GetPosition(drawn);
    const RisAperture from = RisHeldSince(request.from, request.start);
    const RisAperture to = RisHeldSince(request.to, request.start);
    // A variant has the same rays with other phases, as a long way in a random direction gives
    // them.
    constexpr double LONG_WAY = 1e4; // metres
    const Eigen::Vector3d elsewhere =
        request.variant > 0
            ? Eigen::Vector3d(
                  LONG_WAY *
                  RisGaussianMatrix(3, 1, RisDeriveSeed(request.seed, RisGetFadingLabel(request)))
                      .real())
            : Eigen::Vector3d::Zero();
    const Eigen::Vector3d fromMoved = from.centre - origin.from.centre + elsewhere;
    const Eigen::Vector3d toMoved = to.centre - origin.to.centre;
    if ((origin.to.centre - origin.from.centre).norm() < LEAST_DISTANCE)
    {
        origin.to.centre.x() = origin.from.centre.x() + LEAST_DISTANCE;
    }

    const uint64_t seed = RisDeriveSeed(request.seed, update.GetTimeStep());
    const Eigen::Vector3d state(request.carrier,
                                condition->GetLosCondition(),
                                condition->GetO2iCondition());
    uint64_t digest = RisDeriveSeed(seed, std::hash<std::string>()(m_scenario));
    digest = RisSeedAt(RisSeedAt(RisSeedAt(digest, state), origin.from.centre), origin.to.centre);
    if (!memory.rays || digest != memory.raysDigest)
    {
        memory = {};
        memory.raysDigest = digest;
        memory.rays =
            std::make_shared<RisThreeGppRays>(DrawRays(m_scenario, origin, condition, seed));
    }
    if (!memory.clusters || request.variant > 0 || !(memory.from == from && memory.to == to))
    {
        memory.from = from;
        memory.to = to;
        memory.clusters = std::make_shared<Eigen::MatrixXcd>(
            memory.rays->GetClusters(from, to, fromMoved, toMoved, request.carrier));
    }
}

bool
RisThreeGppHopModel::DrawsVariants() const
{
    return true;
}

RisHop
RisThreeGppHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id << request.interval);
    if (m_channelModel)
    {
        return RisMatrixHopModel::Draw(request, memory);
    }
    if ((request.to.centre - request.from.centre).norm() < LEAST_DISTANCE)
    {
        return CreateObject<RisFreeSpaceHopModel>()->Draw(request, memory);
    }
    if (request.carrier < LEAST_CARRIER || request.carrier > MOST_CARRIER)
    {
        RisFail("the 3GPP hop model needs a Frequency from 0.5 to 100 GHz");
    }
    if (m_scenario == "RMa" && (request.carrier > MOST_RMA_CARRIER ||
                                std::min(request.from.centre.z(), request.to.centre.z()) <= 0))
    {
        RisFail("the 3GPP scenario RMa needs both ends above the ground, and at most 30 GHz");
    }
    Prepare();
    const auto condition = GetCondition(request);
    const double gain = GetGain(request);
    Memory& kept =
        std::any_cast<Memory>(&memory) ? std::any_cast<Memory&>(memory) : memory.emplace<Memory>();
    UpdateClusters(request, condition, kept);
    RisHop hop = MakeHop(request, *kept.rays, kept.clusters, gain);
    hop.pathGain = m_pathLoss ? std::optional(gain) : std::nullopt;
    // The cluster matrices use the positions at the start of the interval. If an array has moved
    // since then, they must be computed again in the next interval, even if it has come to rest.
    const bool settled = kept.from == request.from && kept.to == request.to;
    hop.holds = [=, self = Ptr<const RisThreeGppHopModel>(this)] {
        const RisHopRequest now = RisInPresentInterval(request);
        return settled && self->GetUpdateTime(now.start) == self->GetUpdateTime(request.start) &&
               self->GetCondition(now)->IsEqual(condition->GetLosCondition(),
                                                condition->GetO2iCondition()) &&
               self->GetGain(now) == gain;
    };
    return hop;
}

void
RisThreeGppHopModel::DoDispose()
{
    m_ownPathLoss = nullptr;
    m_ownConditionModel = nullptr;
    RisMatrixHopModel::DoDispose();
}

} // namespace ns3
