// SPDX-License-Identifier: GPL-2.0-only

#include "ris-matrix-hop-model.h"

#include "../../common/ris-choice.h"
#include "../antenna/ris-stock-antenna.h"
#include "ris-free-space-hop-model.h"
#include "ris-line-of-sight.h"
#include "ris-matrix-source.h"
#include "ris-stand-in.h"
#include "ris-stock-models.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/three-gpp-channel-model.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisMatrixHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisMatrixHopModel);

namespace
{

/// The speed of light in m/s with which ns-3 computes Doppler shifts.
constexpr double STOCK_SPEED_OF_LIGHT = 3e8;

/// Matrices that are this many times stronger than free space cannot include a path loss.
constexpr double MOST_GAIN_OVER_FREE_SPACE = 1e3;

/// One end of a hop, with the objects that stand for it.
class Site
{
  public:
    /// With `single`, the model sees one isotropic antenna. Returns whether the layout has changed.
    bool Update(const RisAperture& aperture, double carrier, bool single)
    {
        const bool surface = aperture.elementArea > 0;
        // The normal decides on which side of a wall the stand-in is.
        if (!m_mobility ||
            (surface && (aperture.centre != m_layout.centre || aperture.normal != m_layout.normal)))
        {
            m_mobility = surface ? RisStandIn(aperture) : aperture.mobility;
        }
        m_layout.centre = aperture.centre;
        if (m_array && m_layout == aperture && m_single == single)
        {
            return false;
        }
        m_layout = aperture;
        m_single = single;
        m_array = single ? nullptr : RisGetPhasedArray(aperture);
        if (!m_array)
        {
            m_array = RisArrayStandIn(single ? RisAperture() : aperture, carrier);
        }
        return true;
    }

    Ptr<MobilityModel> GetMobility() const
    {
        return m_mobility;
    }

    RisMatrixSource::End GetEnd() const
    {
        return {m_mobility, m_array};
    }

  private:
    RisAperture m_layout;
    bool m_single{false};
    Ptr<MobilityModel> m_mobility;
    Ptr<const PhasedArrayModel> m_array;
};

/// The state of one hop that outlasts the motion of its ends.
struct Memory
{
    Site from;
    Site to;
    RisMatrixSource::Answer answer;
    std::shared_ptr<const RisMatrixSource::Clusters> clusters;
};

bool
IsSame(const RisMatrixSource::Answer& a, const RisMatrixSource::Answer& b)
{
    return a.matrix == b.matrix && a.generated == b.generated;
}

/// Turns clusters between single antennas into those between the arrays, each as one plane wave.
void
Steer(RisMatrixSource::Clusters& clusters, const RisHopRequest& hop)
{
    if (clusters.departures.cols() != clusters.gains.cols())
    {
        RisFail("a hop's ChannelModel gives no angles; set the hop model's Steering to model");
    }
    const Eigen::MatrixXcd single = std::move(clusters.gains);
    clusters.gains.setZero(hop.to.Size() * hop.from.Size(), single.cols());
    for (Eigen::Index n = 0; n < single.cols(); ++n)
    {
        const RisRay ray{clusters.departures.col(n),
                         clusters.arrivals.col(n),
                         RisCopolar(single(n))};
        RisAddRay(ray, 1, hop.from, hop.to, hop.carrier, &clusters.gains(0, n));
    }
}

/// Each cluster's phase from its Doppler shift at this instant, in turns.
Eigen::ArrayXd
GetDopplerTurns(const RisMatrixSource::Clusters& clusters,
                const RisHopRequest& hop,
                double carrier,
                bool reverseSignal)
{
    const Eigen::Vector3d from =
        RisToEigen((reverseSignal ? hop.to : hop.from).mobility->GetVelocity());
    const Eigen::Vector3d to =
        RisToEigen((reverseSignal ? hop.from : hop.to).mobility->GetVelocity());
    Eigen::ArrayXd speeds = clusters.scattererSpeeds;
    for (Eigen::Index n = 0; n < clusters.departures.cols(); ++n)
    {
        speeds[n] += clusters.departures.col(n).dot(from) + clusters.arrivals.col(n).dot(to);
    }
    if (clusters.departures.cols() < speeds.size() && !(from.isZero(0) && to.isZero(0)))
    {
        RisWarn("a hop's ChannelModel gives no angles, so its paths have no Doppler shift; fill "
                "in m_angle of its parameters");
    }
    return speeds * (Simulator::Now().GetSeconds() * carrier / STOCK_SPEED_OF_LIGHT);
}

void
WarnIfLossless(const RisMatrixSource::Clusters& clusters, const RisHopRequest& hop)
{
    const double friis = RisFriisAmplitude((hop.to.centre - hop.from.centre).norm(), hop.carrier);
    if (clusters.gains.squaredNorm() / clusters.gains.rows() >
        MOST_GAIN_OVER_FREE_SPACE * friis * friis)
    {
        RisWarn(
            "the matrices of a hop's ChannelModel have no path loss; set the hop model's PathLoss");
    }
}

} // namespace

TypeId
RisMatrixHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisMatrixHopModel")
            .SetParent<RisPathLossHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisMatrixHopModel>()
            .AddAttribute("ChannelModel",
                          "The ns-3 MatrixBasedChannelModel that gives the hops' matrices.",
                          PointerValue(),
                          MakePointerAccessor(&RisMatrixHopModel::m_channelModel),
                          MakePointerChecker<MatrixBasedChannelModel>())
            .AddAttribute(
                "Steering",
                "Where the arrays' responses come from. With model, the ChannelModel "
                "is given the arrays. With angles, it is given single antennas, and each "
                "of its matrices becomes one plane wave at its angles. auto is angles "
                "for Sionna, which cannot take a surface's elements, and otherwise model.",
                StringValue("auto"),
                MakeStringAccessor(&RisMatrixHopModel::m_steering),
                MakeRisChoiceChecker({"auto", "model", "angles"}));
    return tid;
}

RisMatrixHopModel::RisMatrixHopModel() = default;
RisMatrixHopModel::~RisMatrixHopModel() = default;

RisHop
RisMatrixHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id << request.interval);
    const auto source = RisMatrixSource::Of(*this, request.carrier);
    if (!source)
    {
        RisFail("a RisMatrixHopModel has no ChannelModel");
    }
    if (request.variant > 0)
    {
        RisFail("a hop's ChannelModel gives no statistics; set the controller's Csi to ls or "
                "sweep, or use RisThreeGppHopModel without a ChannelModel");
    }
    // The stock models take neither a hop within one node, nor one of no length.
    if (request.from.mobility == request.to.mobility || request.from.centre == request.to.centre)
    {
        return CreateObject<RisFreeSpaceHopModel>()->Draw(request, memory);
    }
    Memory& kept =
        std::any_cast<Memory>(&memory) ? std::any_cast<Memory&>(memory) : memory.emplace<Memory>();
    const bool single = source->UsesAngles();
    const bool fromChanged = kept.from.Update(request.from, request.carrier, single);
    const bool toChanged = kept.to.Update(request.to, request.carrier, single);
    const auto getGain =
        [loss = m_pathLoss, from = kept.from.GetMobility(), to = kept.to.GetMobility()] {
            return loss ? RisGetSignalGain(loss, 0, from, to) : 1;
        };
    const double gain = getGain();
    const RisMatrixSource::End from = kept.from.GetEnd();
    const RisMatrixSource::End to = kept.to.GetEnd();
    if (kept.clusters && (fromChanged || toChanged))
    {
        source->Outdate(from, to);
    }
    const RisMatrixSource::Answer answer = source->Recall(from, to);
    if (fromChanged || toChanged || !IsSame(answer, kept.answer))
    {
        RisMatrixSource::Clusters clusters = source->Read(answer, from, to);
        // ns-3.48 updates a moving link's parameters in place, but its loss model keeps the first
        // delays. New ones would turn the phases a second time, after the Doppler shift.
        if (answer.params == kept.answer.params &&
            DynamicCast<ThreeGppChannelModel>(m_channelModel) &&
            clusters.delays.size() == kept.clusters->delays.size())
        {
            clusters.delays = kept.clusters->delays;
        }
        if (single)
        {
            Steer(clusters, request);
        }
        if (!m_pathLoss && !m_ownedByChannel)
        {
            WarnIfLossless(clusters, request);
        }
        kept.answer = answer;
        kept.clusters = std::make_shared<RisMatrixSource::Clusters>(std::move(clusters));
    }

    const auto clusters = kept.clusters;
    const double carrier = source->GetCarrier();
    const Eigen::ArrayXd doppler =
        GetDopplerTurns(*clusters, request, carrier, answer.reverseSignal);
    const auto taps = std::make_shared<RisTaps>(
        RisTaps{{clusters, &clusters->gains},
                request.to.Size(),
                std::sqrt(gain) * RisPhasors(carrier * clusters->delays - doppler),
                clusters->delays,
                carrier});
    RisHop hop;
    hop.excessDelay = RisCountDelaysFromSending(taps->delays, request.from, request.to);
    hop.pathGain = m_pathLoss ? std::optional(gain) : std::nullopt;
    hop.hasFields = true;
    hop.taps = taps;
    hop.gain = [taps](double frequency) { return taps->GetGain(frequency); };
    hop.holds = [getGain, gain] { return getGain() == gain; };
    hop.isCurrent = [=] {
        const RisMatrixSource::Answer& now = source->Recall(from, to);
        return IsSame(now, answer) &&
               (GetDopplerTurns(*clusters, request, carrier, now.reverseSignal) == doppler).all();
    };
    return hop;
}

int64_t
RisMatrixHopModel::AssignStreams(int64_t stream)
{
    // MatrixBasedChannelModel itself has no such function.
    const int64_t used = RisPathLossHopModel::AssignStreams(stream);
    const auto stock = DynamicCast<ThreeGppChannelModel>(m_channelModel);
    return used + (stock ? stock->AssignStreams(stream + used) : 0);
}

bool
RisMatrixHopModel::CoversAllPoints() const
{
    return !m_channelModel;
}

void
RisMatrixHopModel::DoDispose()
{
    m_channelModel = nullptr;
    m_source = nullptr;
    RisPathLossHopModel::DoDispose();
}

} // namespace ns3
