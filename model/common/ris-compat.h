// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_COMPAT_H
#define RIS_COMPAT_H

// What the module has to read from ns-3 objects, and some or all of the supported releases keep
// private. A release that renames one of these members stops the build in ris-compat.cc.

#include "ns3/channel-condition-model.h"
#include "ns3/ptr.h"

#include <optional>

namespace ns3
{

class MobilityModel;
class PropagationDelayModel;
class SpectrumChannel;
class SpectrumPropagationLossModel;
class ThreeGppPropagationLossModel;
class WifiPhy;

/// The model that is chained after this one, or null.
Ptr<SpectrumPropagationLossModel> RisGetNext(const SpectrumPropagationLossModel& model);

/// Null if the channel has none.
Ptr<PropagationDelayModel> RisGetDelayModel(const SpectrumChannel& channel);

/// The attribute, without the cost of finding it by name for each signal.
double RisGetMaxLossDb(const SpectrumChannel& channel);

double RisGetNoiseFigureDb(const WifiPhy& phy);

/// The Frequency in Hz of the loss models whose attribute cannot be read; nothing for others.
std::optional<double> RisGetHiddenFrequency(const Object& model);

/// The shadow fading of a scenario of TR 38.901.
struct RisShadowingStatistics
{
    double deviationDb;
    double correlationDistance; ///< metres
};

RisShadowingStatistics RisGetShadowingStatistics(const ThreeGppPropagationLossModel& model,
                                                 Ptr<MobilityModel> a,
                                                 Ptr<MobilityModel> b,
                                                 ChannelCondition::LosConditionValue condition);

} // namespace ns3

#endif // RIS_COMPAT_H
