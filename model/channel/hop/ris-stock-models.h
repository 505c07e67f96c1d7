// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_MODELS_H
#define RIS_STOCK_MODELS_H

// Asks the script's loss and condition models about a hop.
//
// ns-3's random models draw when they are first asked about a pair of nodes, and remember the draw,
// so their answers depend on the order of the questions and outlive a run. Here each hop asks a
// fresh copy of such a model, with streams of its own. Its answer is then a function of the hop's
// seed, its geometry and the time.

#include "ris-hop-model.h"

namespace ns3
{

/// The least power gain that a loss model is taken to give: RangePropagationLossModel's -1000 dB.
constexpr double RIS_LEAST_GAIN = 1e-100;

Ptr<ChannelCondition> RisGetCondition(const Ptr<ChannelConditionModel>& model,
                                      const RisHopRequest& hop);

/// The power gain between the hop's centres by a chain of loss models, at the hop's carrier.
double RisGetPathGain(const Ptr<PropagationLossModel>& chain, const RisHopRequest& hop);

/**
 * The power gain for one signal, from the chain itself and just as a stock channel would ask it.
 * @param frequency in Hz, if the device's helper would have told it to the first model
 */
double RisGetSignalGain(const Ptr<PropagationLossModel>& chain,
                        double txPowerDbm,
                        Ptr<MobilityModel> from,
                        Ptr<MobilityModel> to,
                        std::optional<double> frequency);

/// What the module knows of the models in a chain.
struct RisChainTraits
{
    bool random{false}; ///< one of them is a model of ns-3's that draws, as it is set up
    bool opaque{false}; ///< one of them may depend on anything, the power and the direction too
};

RisChainTraits RisGetTraits(const Ptr<PropagationLossModel>& chain);

/// Whether the model gives the whole loss over a distance, as against a fading or an added loss.
bool RisIsPathLoss(const Ptr<const Object>& model);

/// Whether two frequencies are so near that hardware for the one serves at the other.
bool RisIsSameBand(double a, double b);

/// Says that devices work in another band than their scene.
void RisWarnOfAnotherBand(double devices, double scene);

/// As "5180 MHz", for a frequency in Hz.
std::string RisMegahertz(double frequency);

} // namespace ns3

#endif // RIS_STOCK_MODELS_H
