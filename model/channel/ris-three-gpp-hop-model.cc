// SPDX-License-Identifier: GPL-2.0-only

#include "ris-three-gpp-hop-model.h"

#include "ris-choice.h"
#include "ris-compat.h"
#include "ris-error.h"
#include "ris-free-space-hop-model.h"

#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisThreeGppHopModel);

namespace
{

/// For each scenario, the middles of the names of its stock path loss and condition models.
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

/// An aperture's element pattern, in the global frame.
class Element : public AntennaModel
{
  public:
    double GetGainDb(Angles angles) override
    {
        const double azimuth = angles.GetAzimuth();
        const double inclination = angles.GetInclination();
        const Eigen::Vector3d direction(std::sin(inclination) * std::cos(azimuth),
                                        std::sin(inclination) * std::sin(azimuth),
                                        std::cos(inclination));
        return 10 * std::log10(aperture.ElementGain(direction, carrier));
    }

    RisAperture aperture;
    double carrier{0};
};

/// An aperture as a stock phased array, which by itself cannot take every orientation.
class StockArray : public UniformPlanarArray
{
  public:
    /// Replaces `array` if it differs in more than its position. The stock model keeps one matrix
    /// per pair of arrays.
    static void Place(Ptr<StockArray>& array, const RisAperture& aperture, double carrier)
    {
        if (array)
        {
            array->m_element->aperture.centre = aperture.centre;
        }
        if (!array || !(array->m_element->aperture == aperture))
        {
            array = CreateObject<StockArray>();
            array->SetAttribute("NumRows", UintegerValue(aperture.rows));
            array->SetAttribute("NumColumns", UintegerValue(aperture.columns));
            array->SetAntennaElement(array->m_element);
        }
        array->m_element->aperture = aperture;
        array->m_element->carrier = carrier;
    }

    Vector GetElementLocation(uint64_t index) const override
    {
        const Eigen::Vector3d offset =
            m_element->aperture.Offset(index) / RisWavelength(m_element->carrier);
        return {offset.x(), offset.y(), offset.z()};
    }

  private:
    Ptr<Element> m_element{CreateObject<Element>()};
};

struct Ends
{
    Ptr<StockArray> from;
    Ptr<StockArray> to;
};

} // namespace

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
            .SetParent<RisPathLossHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisThreeGppHopModel>()
            .AddAttribute("Scenario",
                          "The scenario of TR 38.901. Set it before the model's first use.",
                          StringValue("UMi-StreetCanyon"),
                          MakeStringAccessor(&RisThreeGppHopModel::m_scenario),
                          MakeRisChoiceChecker(scenarios))
            .AddAttribute(
                "UpdatePeriod",
                "How long the clusters hold; 0 for ever. Set it before the model's first use.",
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
    if (m_clusters)
    {
        return;
    }
    const auto& [loss, condition] = Scenarios().at(m_scenario);
    if (!m_conditionModel)
    {
        m_conditionModel = ObjectFactory("ns3::ThreeGpp" + condition + "ChannelConditionModel")
                               .Create<ChannelConditionModel>();
    }
    if (!m_pathLoss)
    {
        m_ownPathLoss = ObjectFactory("ns3::ThreeGpp" + loss + "PropagationLossModel")
                            .Create<PropagationLossModel>();
        m_ownPathLoss->SetAttribute("ChannelConditionModel", PointerValue(m_conditionModel));
        m_pathLoss = m_ownPathLoss;
    }
    m_clusters = CreateObject<ThreeGppChannelModel>();
    m_clusters->SetScenario(m_scenario);
    m_clusters->SetChannelConditionModel(m_conditionModel);
    m_clusters->SetAttribute("UpdatePeriod", TimeValue(m_updatePeriod));
}

int64_t
RisThreeGppHopModel::AssignStreams(int64_t stream)
{
    Prepare();
    const int64_t used = RisPathLossHopModel::AssignStreams(stream);
    return used + m_clusters->AssignStreams(stream + used);
}

RisHop
RisThreeGppHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    const double distance = (request.to.centre - request.from.centre).norm();
    if (distance < 1)
    {
        return CreateObject<RisFreeSpaceHopModel>()->Draw(request, memory);
    }
    if (request.carrier < 500e6 || request.carrier > 100e9)
    {
        RisFail("the 3GPP hop model needs a Frequency from 0.5 to 100 GHz");
    }
    if (!request.from.mobility->GetObject<Node>() || !request.to.mobility->GetObject<Node>())
    {
        RisFail("the 3GPP hop model needs a node at each end");
    }
    if (m_scenario == "RMa" &&
        (request.carrier > 30e9 || std::min(request.from.centre.z(), request.to.centre.z()) <= 0))
    {
        RisFail("the 3GPP scenario RMa needs both ends above the ground, and at most 30 GHz");
    }
    Prepare();
    m_clusters->SetFrequency(request.carrier);
    if (m_ownPathLoss)
    {
        m_ownPathLoss->SetAttribute("Frequency", DoubleValue(request.carrier));
    }
    Ends& ends = memory.has_value() ? std::any_cast<Ends&>(memory) : memory.emplace<Ends>();
    StockArray::Place(ends.from, request.from, request.carrier);
    StockArray::Place(ends.to, request.to, request.carrier);

    const auto current = [clusters = m_clusters, request, ends] {
        return clusters->GetChannel(request.from.mobility, request.to.mobility, ends.from, ends.to);
    };
    const auto matrix = current();
    const bool reverse = matrix->IsReverse(ends.from->GetId(), ends.to->GetId());
    const std::vector<double> delays =
        m_clusters->GetParams(request.from.mobility, request.to.mobility)->m_delay;
    const Conditions conditions = GetConditions(request);

    RisHop hop;
    hop.gain = [=](double frequency) {
        Eigen::MatrixXcd gain = Eigen::MatrixXcd::Zero(request.to.Size(), request.from.Size());
        const double flight = distance / (RisWavelength(frequency) * frequency);
        for (size_t cluster = 0; cluster < RisClusterCount(matrix->m_channel); ++cluster)
        {
            // The stock delays are in seconds, whatever the stock header says.
            const auto turn = std::polar(std::sqrt(conditions.gain.value_or(1)),
                                         -2 * M_PI * (frequency - request.carrier) *
                                             (flight + delays.at(cluster)));
            gain +=
                turn * Eigen::MatrixXcd::NullaryExpr(gain.rows(),
                                                     gain.cols(),
                                                     [&](Eigen::Index i, Eigen::Index j) {
                                                         return RisClusterGain(matrix->m_channel,
                                                                               reverse ? j : i,
                                                                               reverse ? i : j,
                                                                               cluster);
                                                     });
        }
        return gain;
    };
    hop.holds = [current, matrix, unchanged = WhileUnchanged(request, conditions)] {
        return current() == matrix && unchanged();
    };
    return hop;
}

void
RisThreeGppHopModel::DoDispose()
{
    m_clusters = nullptr;
    m_ownPathLoss = nullptr;
    RisPathLossHopModel::DoDispose();
}

} // namespace ns3
