// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_JOINED_CHANNEL_H
#define RIS_JOINED_CHANNEL_H

// Connects the module's loss models to the ns-3 channels on which a script has installed them.

#include <cstddef>

namespace ns3
{

class RisScene;
class SpectrumChannel;

/**
 * Finds the channels that have one of the module's loss models, reports their devices' carrier
 * frequency to the scene, and warns of configurations that cannot work. On a spectrum channel, it
 * rearranges the loss models so that the scene's gain and another spectrum model both apply, and so
 * that the PathLoss trace includes the scene's gain. It is safe to call it repeatedly.
 */
void RisJoinChannels();

/// Schedules RisJoinChannels() for the present simulation time. During a script's setup, that means
/// the start of the simulation.
void RisJoinChannelsSoon();

/// Whether the channel delivers every signal, with the gain of this scene and no other.
bool RisAppliesOnly(SpectrumChannel& channel, const RisScene& scene);

/// How many callbacks the module itself has on the traces of such a channel.
constexpr size_t RIS_OWN_TRACE_SINKS = 3;

} // namespace ns3

#endif // RIS_JOINED_CHANNEL_H
