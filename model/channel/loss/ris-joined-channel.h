// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_JOINED_CHANNEL_H
#define RIS_JOINED_CHANNEL_H

// Connects the module's loss models to the ns-3 channels on which a script has installed them.

namespace ns3
{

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

} // namespace ns3

#endif // RIS_JOINED_CHANNEL_H
