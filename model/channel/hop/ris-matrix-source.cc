// SPDX-License-Identifier: GPL-2.0-only

#include "ris-matrix-source.h"

#include "../antenna/ris-phased-array.h"
#include "ris-stock-frequency.h"

#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

using Model = MatrixBasedChannelModel;

/// ns-3 documents delays in nanoseconds, as NYUSIM has them, but its own models use seconds. No
/// path takes as long as this many seconds, so a larger delay is in nanoseconds.
constexpr double LONGEST_DELAY = 0.5;

/// The model's matrices as RisTaps::gains, transposed if `reverse`. Empty if their size is wrong.
std::optional<Eigen::MatrixXcd>
ReadGains(const Model::Complex3DVector& all, Eigen::Index to, Eigen::Index from, bool reverse)
{
#if RIS_NS3_RELEASE >= 38
    const std::array<size_t, 3> size{all.GetNumRows(), all.GetNumCols(), all.GetNumPages()};
    const auto entry = [&all](size_t u, size_t s, size_t n) { return all(u, s, n); };
#else
    const size_t columns = all.empty() ? 0 : all[0].size();
    const std::array<size_t, 3> size{all.size(), columns, columns > 0 ? all[0][0].size() : 0};
    const auto entry = [&all](size_t u, size_t s, size_t n) { return all[u].at(s).at(n); };
#endif
    if (size[2] > 0 && (size[reverse] != size_t(to) || size[!reverse] != size_t(from)))
    {
        return {};
    }
    return Eigen::MatrixXcd::NullaryExpr(to * from, size[2], [&](Eigen::Index i, Eigen::Index n) {
        return reverse ? entry(i / to, i % to, n) : entry(i % to, i / to, n);
    });
}

/// Whether the answer's matrices are for the direction from `to` to `from`.
bool
IsReverse(const RisMatrixSource::Answer& answer,
          const RisMatrixSource::End& from,
          const RisMatrixSource::End& to)
{
    return answer.matrix->m_antennaPair == std::pair(to.array->GetId(), from.array->GetId());
}

Ptr<ChannelConditionModel>
GetConditionModel(const Ptr<Object>& model)
{
    PointerValue condition;
    return model && model->GetAttributeFailSafe("ChannelConditionModel", condition)
               ? condition.Get<ChannelConditionModel>()
               : nullptr;
}

} // namespace

std::shared_ptr<RisMatrixSource>
RisMatrixSource::Of(RisMatrixHopModel& hopModel, double carrier)
{
    if (!hopModel.m_channelModel)
    {
        return nullptr;
    }
    auto& source = hopModel.m_source;
    if (!source || source->m_model != hopModel.m_channelModel)
    {
        source = std::make_shared<RisMatrixSource>();
        source->m_model = hopModel.m_channelModel;
        if (!hopModel.m_ownedByChannel)
        {
            source->SetUp(hopModel, carrier);
        }
        DoubleValue frequency(carrier);
        source->m_model->GetAttributeFailSafe("Frequency", frequency);
        source->m_carrier = frequency.Get();
        source->m_isSionna = source->IsNamed("Sionna");
        // ns-3 documents degrees, but these two models give radians.
        source->m_angleUnit = source->m_isSionna || source->IsNamed("NYU") ? 1 : M_PI / 180;
    }
    source->m_usesAngles =
        hopModel.m_steering == "auto" ? source->m_isSionna : hopModel.m_steering == "angles";
    return source;
}

void
RisMatrixSource::SetUp(const RisMatrixHopModel& hopModel, double carrier)
{
    RisSetDefaultFrequency(m_model, carrier);
    for (auto loss = hopModel.m_pathLoss; loss; loss = loss->GetNext())
    {
        RisSetDefaultFrequency(loss, carrier);
    }
    PointerValue own;
    if (m_model->GetAttributeFailSafe("ChannelConditionModel", own) && !own.GetObject())
    {
        const auto condition = hopModel.m_conditionModel ? hopModel.m_conditionModel
                                                         : GetConditionModel(hopModel.m_pathLoss);
        if (!condition)
        {
            RisFail("a hop's " + m_model->GetInstanceTypeId().GetName() +
                    " has no ChannelConditionModel");
        }
        m_model->SetAttribute("ChannelConditionModel", PointerValue(condition));
    }
}

Ptr<RisMatrixHopModel>
RisMatrixSource::MakeHopModel(Ptr<MatrixBasedChannelModel> model)
{
    const auto hopModel = CreateObject<RisMatrixHopModel>();
    hopModel->m_channelModel = model;
    hopModel->m_pathLoss = nullptr;
    hopModel->m_steering = "model";
    hopModel->m_ownedByChannel = true;
    return hopModel;
}

bool
RisMatrixSource::IsNamed(const std::string& word) const
{
    return m_model->GetInstanceTypeId().GetName().find(word) != std::string::npos;
}

RisMatrixSource::Kept&
RisMatrixSource::Find(const End& from, const End& to)
{
    return m_answers[Model::GetKey(from.array->GetId(), to.array->GetId())];
}

RisMatrixSource::Kept
RisMatrixSource::Identify(const End& from, const End& to)
{
    const bool ordered = from.array->GetId() < to.array->GetId();
    return {{},
            Simulator::Now(),
            {PeekPointer((ordered ? from : to).array), PeekPointer((ordered ? to : from).array)},
            from.mobility->GetPosition() + to.mobility->GetPosition()};
}

const RisMatrixSource::Answer&
RisMatrixSource::AskForSignal(const End& from, const End& to, bool asStock)
{
    Kept& kept = Ask(from, to);
    kept.forSignal = true;
    kept.answer.reverseSignal = asStock && IsReverse(kept.answer, from, to);
    return kept.answer;
}

void
RisMatrixSource::Outdate(const End& from, const End& to)
{
    Kept& kept = Find(from, to);
    if (!kept.forSignal)
    {
        kept = {};
    }
}

RisMatrixSource::Kept&
RisMatrixSource::Ask(const End& from, const End& to)
{
    if (!from.mobility->GetObject<Node>() || !to.mobility->GetObject<Node>())
    {
        RisFail("a hop's " + m_model->GetInstanceTypeId().GetName() +
                " is asked for a point that has no node, as by a radio map; RisThreeGppHopModel "
                "can serve such points");
    }
    Kept& kept = Find(from, to);
    kept = Identify(from, to);
    kept.answer.matrix = m_model->GetChannel(from.mobility, to.mobility, from.array, to.array);
    kept.answer.params = m_model->GetParams(from.mobility, to.mobility);
    if (!kept.answer.matrix || !kept.answer.params)
    {
        RisFail("a hop's " + m_model->GetInstanceTypeId().GetName() +
                " gave no matrix or no parameters");
    }
    kept.answer.generated = kept.answer.matrix->m_generatedTime;
    return kept;
}

const RisMatrixSource::Answer&
RisMatrixSource::Recall(const End& from, const End& to)
{
    const Kept& kept = Find(from, to);
    const Kept now = Identify(from, to);
    const bool same =
        kept.asked == now.asked && kept.arrays == now.arrays && kept.positions == now.positions;
    return same && kept.answer.matrix ? kept.answer : Ask(from, to).answer;
}

RisMatrixSource::Clusters
RisMatrixSource::Read(const Answer& answer, const End& from, const End& to) const
{
    const Model::ChannelParams& params = *answer.params;
    const bool reverse = IsReverse(answer, from, to);
    auto gains = ReadGains(answer.matrix->m_channel,
                           RisCountElements(*to.array),
                           RisCountElements(*from.array),
                           reverse);
    if (!gains || params.m_delay.size() < size_t(gains->cols()))
    {
        RisFail("a hop's " + m_model->GetInstanceTypeId().GetName() +
                " gave matrices that do not have the arrays' sizes, or too few delays");
    }
    Clusters clusters;
    const Eigen::Index count = gains->cols();
    const auto covers = [count](const auto& values) { return values.size() >= size_t(count); };
    const auto first = [count](const Model::DoubleVector& values) {
        return Eigen::Map<const Eigen::ArrayXd>(values.data(), count);
    };
    clusters.gains = std::move(*gains);
    clusters.delays = first(params.m_delay);
    if ((clusters.delays > LONGEST_DELAY).any())
    {
        clusters.delays *= 1e-9;
    }
    clusters.scattererSpeeds.setZero(count);
    if (covers(params.m_alpha) && covers(params.m_D))
    {
        clusters.scattererSpeeds = 2 * first(params.m_alpha) * first(params.m_D);
    }
    const auto& angles = params.m_angle;
    if (angles.size() > Model::ZOD_INDEX && std::all_of(angles.begin(), angles.end(), covers))
    {
        clusters.departures.resize(3, count);
        clusters.arrivals.resize(3, count);
        for (Eigen::Index n = 0; n < count; ++n)
        {
            clusters.departures.col(n) = RisDirection3d(m_angleUnit * angles[Model::AOD_INDEX][n],
                                                        m_angleUnit * angles[Model::ZOD_INDEX][n]);
            clusters.arrivals.col(n) = RisDirection3d(m_angleUnit * angles[Model::AOA_INDEX][n],
                                                      m_angleUnit * angles[Model::ZOA_INDEX][n]);
        }
        if (reverse == (params.m_nodeIds == answer.matrix->m_nodeIds))
        {
            clusters.departures.swap(clusters.arrivals);
        }
    }
    return clusters;
}

} // namespace ns3
