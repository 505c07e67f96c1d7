// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_COMPAT_H
#define RIS_COMPAT_H

// Accessors for members of ns-3 classes that the module must read, but that are not public in
// some or all of the supported releases. If a release renames one of them, ris-compat.cc fails
// to compile.

#include "ns3/channel-condition-model.h"
#include "ns3/ptr.h"

#include <optional>
#include <vector>

namespace ns3
{

class MobilityModel;
class PhasedArrayModel;
class PhasedArraySpectrumPropagationLossModel;
class PropagationDelayModel;
class SpectrumChannel;
class SpectrumPhy;
class SpectrumPropagationLossModel;
class ThreeGppPropagationLossModel;
class WifiPhy;

/// The model that is chained after this one, or null.
Ptr<SpectrumPropagationLossModel> RisGetNext(const SpectrumPropagationLossModel& model);
Ptr<PhasedArraySpectrumPropagationLossModel> RisGetNext(
    const PhasedArraySpectrumPropagationLossModel& model);

/// The PHYs that receive on the channel; none if it is of a type that ns-3 does not have.
std::vector<Ptr<SpectrumPhy>> RisGetReceivers(const SpectrumChannel& channel);

/// Whether the array has a beamforming vector for its present size and spacing.
bool RisHasBeam(const PhasedArrayModel& array);

/// The channel's propagation delay model, or null if it has none.
Ptr<PropagationDelayModel> RisGetDelayModel(const SpectrumChannel& channel);

/// The channel's MaxLossDb attribute, read directly to avoid a lookup by name for each signal.
double RisGetMaxLossDb(const SpectrumChannel& channel);

/// How many callbacks are connected to the channel's traces Gain, PathLoss and TxSigParams.
size_t RisCountTraceSinks(const SpectrumChannel& channel);

/// Whether the channel has a SpectrumTransmitFilter, which older releases do not know.
bool RisHasTransmitFilter(SpectrumChannel& channel);

double RisGetNoiseFigureDb(const WifiPhy& phy);

/**
 * The carrier frequency in Hz of a loss model whose Frequency attribute can be set but not read:
 * the hybrid buildings model and the two ITU-R P.1411 models. Returns no value for other models.
 */
std::optional<double> RisGetHiddenFrequency(const Object& model);

/// The shadow fading parameters of a 3GPP TR 38.901 scenario.
struct RisShadowingStatistics
{
    double deviationDb;         ///< standard deviation
    double correlationDistance; ///< metres
};

RisShadowingStatistics RisGetShadowingStatistics(const ThreeGppPropagationLossModel& model,
                                                 Ptr<MobilityModel> a,
                                                 Ptr<MobilityModel> b,
                                                 ChannelCondition::LosConditionValue condition);

} // namespace ns3

#endif // RIS_COMPAT_H
