// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scenario-options.h"

#include "../../model/device/ris-numerology.h"

namespace ns3
{

void
RisScenarioOptions::AddSystemTo(RisCommandLine& commandLine)
{
    commandLine.AddValue("users", "Number of users; each has one link", users, 1U, 1024U);
    commandLine.AddValue("antennas", "Number of antennas per transmitter", antennas, 1U, 1024U);
    commandLine.AddValue("elements", "Number of elements per surface", elements, 1U, 65535U);
    commandLine.AddValue("distance",
                         "Distance from the transmitters to the surface, in m; the users are "
                         "near the surface",
                         distance,
                         1.0,
                         1e7);
    commandLine.AddValue("tx-power",
                         "Transmit power, in dBm per 240 kHz; that is the paper's bandwidth",
                         txPower,
                         -200.0,
                         200.0);
    commandLine.AddValue("duration",
                         "Simulated time, in s; 0 for 1 s, or for the length of a replayed file",
                         duration,
                         0.0,
                         1e6);
    commandLine.AddValue("load",
                         "Offered load per link, in Mbit/s; 0 keeps the queues full",
                         load,
                         0.0,
                         1e4);
    optimizer.AddTo(commandLine);
    commandLine.AddValue("resource-blocks",
                         "Bandwidth, in resource blocks of 180 kHz at numerology 0",
                         resourceBlocks,
                         1U,
                         RIS_MOST_RESOURCE_BLOCKS);
    commandLine.AddValue("subbands",
                         "Number of subbands; each has its own precoders",
                         subbands,
                         1U,
                         RIS_MOST_RESOURCE_BLOCKS);
    commandLine.AddChoice("link-model",
                          "Model that maps SINR to block sizes and errors",
                          linkModel,
                          {"lte", "nr", "finite-blocklength"});
    commandLine.AddChoice("scheduler",
                          "Scheduler that sets the links' weights",
                          scheduler,
                          {"fixed", "proportional-fair", "queue"});
    commandLine.AddChoice("fading",
                          "Fading over time; independent in each coherence interval, or "
                          "correlated according to the speed",
                          fading,
                          {"block", "doppler"});
    commandLine.AddValue("coherence", "Coherence time of the channel, in ms", coherence, 1.0, 1e9);
    commandLine.AddValue("delay-spread",
                         "RMS delay spread of each hop, in ns; 0 for flat fading",
                         delaySpread,
                         0.0,
                         1e6);
    commandLine.AddValue("phase-period",
                         "Minimum time between phase changes, in ms",
                         phasePeriod,
                         0.0,
                         1e9);
    commandLine.AddValue("delay",
                         "Delay from measuring a channel to applying its design, in ms",
                         delay,
                         0.0,
                         1e9);
    commandLine.AddValue("pilots",
                         "Pilot overhead per surface element, in OFDM symbols",
                         pilots,
                         0.0,
                         1e3);
    knowledge.AddTo(commandLine);
    network.AddTo(commandLine);
    surface.AddTo(commandLine);
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddValue("users-behind",
                             "Number of a cell's users that stand behind its surface, where only a "
                             "STAR surface reaches them",
                             usersBehind);
    });
}

void
RisScenarioOptions::AddTo(RisCommandLine& commandLine)
{
    AddSystemTo(commandLine);
    commandLine.AddValue("speed",
                         "Speed of the users, in m/s; each moves in a random direction",
                         speed,
                         0.0,
                         1e4);
    commandLine.AddValue("period",
                         "Time between designs, in ms; 0 for one design per coherence interval",
                         period,
                         0.0,
                         1e9);
    commandLine.AddValue("error",
                         "Channel estimation error; the fraction of an estimate's power that is "
                         "noise",
                         error,
                         0.0,
                         1.0);
    commandLine.AddValue("channels",
                         "Problem file whose channels are replayed in place of the geometry, or "
                         "several separated by commas",
                         channels);
    RisAddReadOptions(commandLine, read);
    commandLine.AddValue("out",
                         "Output folder for flows.csv, sinr.csv, channels.mat, design.mat and "
                         "more",
                         out);
    commandLine.AddValue("pcap", "Also write a pcap file per device into the output folder", pcap);
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddValue(
            "record-all",
            "Write the channels, the designs and the map even of a large network of cells",
            recordAll);
    });
    commandLine.AddValue("compare", "Also run without the surfaces, for comparison", compare);
    commandLine.AddValue("draw",
                         "Problem file to write channel realizations to, instead of simulating",
                         draw);
    commandLine.AddValue("draws",
                         "Number of channel realizations to write; each has new positions and "
                         "fading",
                         draws,
                         1U,
                         1000000U);
}

} // namespace ns3
