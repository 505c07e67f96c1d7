// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_MODELS_H
#define RIS_STOCK_MODELS_H

// Evaluates the script's propagation loss and channel condition models for a hop.
//
// ns-3's random models draw a value when they are first called for a pair of nodes, and cache it.
// Their results therefore depend on the order of the calls, and carry over from one run to the
// next. Here each hop uses a fresh copy of such a model, with random streams of its own, so the
// result depends only on the hop's seed, its geometry and the time.

#include "ris-hop-model.h"
#include "ris-stock-frequency.h"

namespace ns3
{

/// The lower limit on a loss model's linear power gain: RangePropagationLossModel's -1000 dB.
constexpr double RIS_LEAST_GAIN = 1e-100;

/// The hop's line-of-sight and outdoor-to-indoor state according to this model.
Ptr<ChannelCondition> RisGetCondition(const Ptr<ChannelConditionModel>& model,
                                      const RisHopRequest& hop);

/**
 * The linear power gain between the centres of the hop's arrays, according to a chain of loss
 * models. A model whose Frequency the script has not set is evaluated at the hop's carrier. On the
 * direct hop between stock devices, the models have the frequency that they would have on those
 * devices' own channel.
 */
double RisGetPathGain(const Ptr<PropagationLossModel>& chain, const RisHopRequest& hop);

/**
 * The linear power gain for one signal. It calls the chain itself, not a copy, just as a stock
 * channel would. Pass `frequency`, in Hz, if the device's ns-3 helper would have set it as the
 * Frequency of the first model. Otherwise, with `carrier`, each model whose Frequency the script
 * has not set is evaluated at that.
 */
double RisGetSignalGain(const Ptr<PropagationLossModel>& chain,
                        double txPowerDbm,
                        Ptr<MobilityModel> from,
                        Ptr<MobilityModel> to,
                        std::optional<double> frequency = {},
                        std::optional<double> carrier = {});

/// What the module knows of the models in a chain.
struct RisChainTraits
{
    bool random{false}; ///< one is a known ns-3 model that is random with its present settings
    /// One is of an unknown type, and may depend on anything, including power and direction.
    bool opaque{false};
};

RisChainTraits RisGetTraits(const Ptr<PropagationLossModel>& chain);

/// Whether the model gives the whole distance-dependent path loss, as opposed to fading or
/// an additional loss.
bool RisIsPathLoss(const Ptr<const Object>& model);

} // namespace ns3

#endif // RIS_STOCK_MODELS_H
