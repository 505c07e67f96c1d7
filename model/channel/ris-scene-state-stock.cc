// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisSceneState that follow the signals of stock devices: the path loss of the direct
// hop for each signal, and their carrier.

#include "hop/ris-stock-models.h"
#include "ris-scene-state.h"

#include "ns3/ris-error.h"

#include <cmath>

namespace ns3
{

double
RisSceneState::GetPathGain(SpectrumChannel& channel, const RisArray& from, const RisArray& to) const
{
    const auto evaluate = [&] {
        return RisGetSignalGain(channel.GetPropagationLossModel(),
                                0,
                                from.GetAperture(m_scene.m_frequency).mobility,
                                to.GetAperture(m_scene.m_frequency).mobility);
    };
    // ns-3's 3GPP shadowing is drawn anew at the second call for a pair, and only then stays.
    if (m_settledLosses.emplace(&channel, from.m_id, to.m_id).second)
    {
        evaluate();
    }
    return evaluate();
}

double
RisSceneState::GetDirectFactor(const Ptr<RisArray>& from,
                               const Ptr<RisArray>& to,
                               const Signal& signal)
{
    const auto* model =
        dynamic_cast<const RisPathLossHopModel*>(PeekPointer(GetDirectModel(*from, *to)));
    if (!model || !model->m_pathLoss)
    {
        return 1;
    }
    const RisHopCache& hop = GetDrawnHop(from, to);
    if (!hop.GetDraw().pathGain)
    {
        return 1;
    }
    const RisChainTraits traits = RisGetTraits(model->m_pathLoss);
    if (!signal.onAir && !traits.opaque)
    {
        return GetLastDirectFactor(*from, *to);
    }
    // A script's own model for phased arrays stays on its channel, so this one was made for the
    // scene.
    const auto carrier = from->m_phasedArray ? std::optional(m_scene.m_frequency) : std::nullopt;
    const double factor = std::sqrt(RisGetSignalGain(model->m_pathLoss,
                                                     signal.txPowerDbm,
                                                     from->m_mobility,
                                                     to->m_mobility,
                                                     signal.lossFrequency,
                                                     carrier) /
                                    *hop.GetDraw().pathGain);
    if (signal.onAir && (traits.random || traits.opaque))
    {
        m_lastSignalLoss[{from->m_key, to->m_key}] = {
            factor * std::sqrt(traits.random ? *hop.GetDraw().pathGain : 1),
            traits.random};
        ++factorChanges;
    }
    return factor;
}

double
RisSceneState::GetLastDirectFactor(const RisArray& from, const RisArray& to) const
{
    if (const ChannelHop* hop = FindChannelHop(from, to))
    {
        return std::sqrt(GetPathGain(*hop->channel, from, to));
    }
    const auto last = m_lastSignalLoss.find({from.m_key, to.m_key});
    if (last == m_lastSignalLoss.end())
    {
        return 1;
    }
    const IdPair ends = IsGeneratedDirection(from, to) ? last->first : IdPair(to.m_key, from.m_key);
    const std::optional<double> drawn = m_hops.at(ends).GetDraw().pathGain;
    return drawn ? last->second.value / std::sqrt(last->second.absolute ? *drawn : 1) : 1;
}

void
RisSceneState::NoteCarrier(double frequency)
{
    const double before = m_scene.GetFrequency();
    if (m_scene.m_frequencyIsDefault && !m_scene.m_bandFixed)
    {
        m_scene.SetFrequency(frequency);
        m_scene.m_frequencyGiven = false; // a later simulation may have devices in another band
        if (!m_hops.empty() && frequency != before)
        {
            RisWarn("the scene has taken its devices' frequency of " + RisMegahertz(frequency) +
                    ", but gains were read before at " + RisMegahertz(before) +
                    "; set the scene's Frequency first");
        }
    }
    else if (!RisIsSameBand(frequency, before) && !m_scene.GetSurfaces().empty())
    {
        RisWarnOfAnotherBand(frequency, before);
    }
}

void
RisSceneState::NoteUnknownCarrier() const
{
    if (m_scene.m_frequencyIsDefault && !m_scene.m_bandFixed)
    {
        RisWarn(
            "a RisPropagationLossModel cannot tell its devices' frequency, and takes the scene's "
            "default of " +
            RisMegahertz(m_scene.GetFrequency()) + "; set the scene's Frequency");
    }
}

} // namespace ns3
