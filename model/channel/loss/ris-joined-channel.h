// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_JOINED_CHANNEL_H
#define RIS_JOINED_CHANNEL_H

// How the loss models take their place on a script's channels.

namespace ns3
{

/**
 * Finds the channels that have one of the module's loss models, tells the scene their devices'
 * carrier, and warns of what cannot work there. A spectrum channel is rearranged so that all its
 * models count, and so that its PathLoss trace is right. To call it again does no harm.
 */
void RisJoinChannels();

/// Has that done as the next event: for a script that is being set up, when the simulation starts.
void RisJoinChannelsSoon();

} // namespace ns3

#endif // RIS_JOINED_CHANNEL_H
