// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scenario-options.h"

namespace ns3
{

void
RisScenarioOptions::AddSystemTo(RisCommandLine& commandLine)
{
    commandLine.AddValue("users", "Number of links", users, 1U, 1024U);
    commandLine.AddValue("antennas", "Antennas of each transmitter", antennas, 1U, 1024U);
    commandLine.AddValue("elements", "Elements of each surface", elements, 1U, 65535U);
    commandLine.AddValue("distance",
                         "From the transmitters to the surface and the users, in m",
                         distance,
                         1.0,
                         1e7);
    commandLine.AddValue("tx-power",
                         "In dBm per 240 kHz, the paper's bandwidth",
                         txPower,
                         -200.0,
                         200.0);
    commandLine.AddValue("duration",
                         "Simulated seconds; 0 for 1 s, or for the length of a replayed file",
                         duration,
                         0.0,
                         1e6);
    commandLine.AddValue("load",
                         "Offered to each link, in Mbit/s; 0 keeps the queues full",
                         load,
                         0.0,
                         1e4);
    optimizer.AddTo(commandLine);
    commandLine.AddValue("resource-blocks",
                         "Width of the band, in blocks of 180 kHz",
                         resourceBlocks,
                         1U,
                         110U);
    commandLine.AddValue("subbands",
                         "Parts of the band, each with its own precoders",
                         subbands,
                         1U,
                         110U);
    commandLine.AddChoice("link-model",
                          "From SINR to block sizes and errors",
                          linkModel,
                          {"lte", "finite-blocklength"});
    commandLine.AddChoice("scheduler",
                          "Where the weights come from",
                          scheduler,
                          {"fixed", "proportional-fair", "queue"});
    commandLine.AddChoice("fading",
                          "Independent in each coherence interval, or correlated by the speed",
                          fading,
                          {"block", "doppler"});
    commandLine.AddValue("coherence", "How long a channel holds, in ms", coherence, 1.0, 1e9);
    commandLine.AddValue("delay-spread",
                         "Of each hop's scattered part, in ns",
                         delaySpread,
                         0.0,
                         1e6);
    commandLine.AddValue("phase-period",
                         "Least time between new phases, in ms",
                         phasePeriod,
                         0.0,
                         1e9);
    commandLine.AddValue("delay",
                         "From measuring a channel to applying its design, in ms",
                         delay,
                         0.0,
                         1e9);
    commandLine.AddValue("pilots", "Symbols of air time to sound one element", pilots, 0.0, 1e3);
}

void
RisScenarioOptions::AddTo(RisCommandLine& commandLine)
{
    AddSystemTo(commandLine);
    commandLine.AddValue("speed",
                         "Of the receivers, each in its own direction, in m/s",
                         speed,
                         0.0,
                         1e4);
    commandLine.AddValue("period",
                         "Between designs, in ms; 0 for one per coherence interval",
                         period,
                         0.0,
                         1e9);
    commandLine.AddValue("error",
                         "Share of a channel estimate's power that is noise",
                         error,
                         0.0,
                         1.0);
    commandLine.AddValue("channels", "Problem file to replay in place of the geometry", channels);
    RisAddReadOptions(commandLine, read);
    commandLine.AddValue("out",
                         "Folder for flows.csv, sinr.csv, channels.mat, design.mat and more",
                         out);
    commandLine.AddValue("pcap", "Also write a pcap file per device into that folder", pcap);
    commandLine.AddValue("compare", "Also run with no surface", compare);
    commandLine.AddValue("draw",
                         "Simulate nothing, and draw channels into this problem file",
                         draw);
    commandLine.AddValue("draws",
                         "How many, each with new positions and fading",
                         draws,
                         1U,
                         1000000U);
}

} // namespace ns3
