// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-ends.h"

#include "../../channel/antenna/ris-phased-array.h"
#include "../../channel/loss/ris-phased-channel.h"
#include "../../channel/ris-scene-state.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// Another pair of polarizations replaces the first only if it is stronger by this factor, so that
/// rounding does not decide between equal ones.
constexpr double CLEARLY_STRONGER = 1.01;

} // namespace

RisStockEnds::RisStockEnds(RisScene& scene, const RisStockLink& link, bool designBeams)
{
    RisPhasedChannel::JoinIfPhased(link.channel, &scene);
    if (DynamicCast<PhasedArrayModel>(link.from.antenna))
    {
        RisSceneState::Of(scene).NoteCarrier(link.frequency); // no signal may have shown it yet
    }
    const auto getArray = [&](const Ptr<Node>& node, const RisStockLink::End& end) {
        return RisSceneState::Of(scene).GetView(scene.GetAntennas(node),
                                                end.antenna,
                                                link.frequency,
                                                PeekPointer(link.channel));
    };
    const Ptr<RisArray> sender = getArray(link.transmitter, link.from);
    const Ptr<RisArray> receiver = getArray(link.receiver, link.to);
    m_sides[0].array = DynamicCast<PhasedArrayModel>(link.from.antenna);
    m_sides[1].array = DynamicCast<PhasedArrayModel>(link.to.antenna);
    const bool phased = m_sides[0].array && m_sides[1].array;
    if (link.setBeams && !phased)
    {
        RisFail("a stock link that takes designed beams needs a PhasedArrayModel at both ends");
    }
    // A channel applies beams only if it has the loss model for them.
    const auto spectrum = DynamicCast<SpectrumChannel>(link.channel);
    if (link.channel && (m_sides[0].array || m_sides[1].array) &&
        !(phased && spectrum && spectrum->GetPhasedArraySpectrumPropagationLossModel() &&
          !spectrum->GetSpectrumPropagationLossModel()))
    {
        RisWarn("the channel of a link between phased arrays does not apply their beams, so the "
                "link is designed for single antennas; use RisHelper::InstallOnChannel");
        from = scene.GetAntennas(link.transmitter);
        to = scene.GetAntennas(link.receiver);
        return;
    }
    const bool designed = link.setBeams || !scene.GetSurfaces().empty();
    if (phased && designed)
    {
        RisNoteDesignedPair(scene,
                            link.uplink ? *receiver : *sender,
                            link.uplink ? *sender : *receiver);
    }
    m_sides[0].conjugated = RisConjugatesBeam(scene, *sender, *receiver, link.uplink);
    m_sides[1].conjugated = RisConjugatesBeam(scene, *receiver, *sender, !link.uplink);
    m_setBeams = link.setBeams;
    m_designsBeams = designBeams && link.setBeams;

    const auto senders = ListPorts(sender, link.from, m_sides[0]);
    const auto receivers = ListPorts(receiver, link.to, m_sides[1]);
    from = senders.front();
    to = receivers.front();
    double strongest = 0;
    // With nothing to design, measuring would only shift the draws of the script's own models.
    const size_t pairs = designed ? senders.size() * receivers.size() : 1;
    for (size_t i = 0; i < pairs && pairs > 1; ++i)
    {
        const RisWeightedArray& a = senders[i % senders.size()];
        const RisWeightedArray& b = receivers[i / senders.size()];
        const bmm::Resource hops = RisStackHops(scene, {a}, {b}, link.frequency);
        const double strength = hops.direct.norm() + RisBoundAmplitudes(hops).sum();
        if (strength > CLEARLY_STRONGER * strongest)
        {
            strongest = strength;
            from = a;
            to = b;
        }
    }
}

std::vector<RisWeightedArray>
RisStockEnds::ListPorts(const Ptr<RisArray>& array,
                        const RisStockLink::End& end,
                        const Side& side) const
{
    if (!side.array)
    {
        return {array};
    }
    const auto ports = RisGetPorts(*side.array);
    Eigen::MatrixXcd beams;
    if (!m_designsBeams)
    {
        beams = RisGetPortWeights(*side.array, end.beam ? *end.beam : RisGetBeam(*side.array));
        beams = side.conjugated ? Eigen::MatrixXcd(beams.conjugate()) : beams;
    }
    std::vector<RisWeightedArray> choices;
    for (size_t port = 0; port < ports.size(); ++port)
    {
        if (size_t(RisGetPolarization(*side.array, ports[port].front())) != choices.size())
        {
            continue;
        }
        Eigen::MatrixXcd& weights = choices.emplace_back(array).weights;
        if (!m_designsBeams)
        {
            weights = beams.col(port);
        }
        else if (ports.size() > 1)
        {
            weights.setZero(array->GetNElements(), ports[port].size());
            for (size_t i = 0; i < ports[port].size(); ++i)
            {
                weights(ports[port][i], i) = 1;
            }
        }
    }
    return choices;
}

bool
RisStockEnds::AveragesAntennas() const
{
    return !m_designsBeams && from.CountInputs() * to.CountInputs() > 1;
}

std::function<void()>
RisStockEnds::PrepareBeams(const Eigen::VectorXcd& precoder, const Eigen::VectorXcd& filter) const
{
    const auto makeBeam = [](const Side& side, const Eigen::VectorXcd& weights) {
        const Eigen::VectorXcd unit = weights.normalized();
        return RisMakeBeam(*side.array,
                           side.conjugated ? Eigen::VectorXcd(unit.conjugate()) : unit);
    };
    return [set = m_setBeams,
            sending = makeBeam(m_sides[0], precoder),
            receiving = makeBeam(m_sides[1], filter.conjugate())] { set(sending, receiving); };
}

} // namespace ns3
