// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENARIO_OPTIONS_H
#define RIS_SCENARIO_OPTIONS_H

#include "ris-command-line.h"

#include "ns3/bmm-problem-file.h"

#include <string>

namespace ns3
{

/**
 * What the example scenarios share, with the paper's values as defaults. A member overrides the
 * default of its attribute if it differs from its own default, or was given on the command line.
 */
struct RisScenarioOptions
{
    RisOptimizerOptions optimizer;

    uint32_t users{4};
    uint32_t antennas{4};   ///< of each transmitter
    uint32_t elements{100}; ///< of each surface
    double distance{200};   ///< the paper's d, in metres
    double txPower{0};      ///< dBm in each 240 kHz of the band
    double duration{0};     ///< seconds; 0 for 1 s, or for the length of `channels`
    double load{0};         ///< Mbit/s per link; 0 keeps the queues full

    uint32_t resourceBlocks{25};
    uint32_t subbands{1};
    std::string linkModel{"lte"};
    std::string scheduler{"fixed"};

    std::string fading{"block"};
    double coherence{10};  ///< ms
    double delaySpread{0}; ///< ns
    double speed{0};       ///< of the receivers, in m/s
    double period{0};      ///< ms; 0 for `coherence`
    double phasePeriod{0}; ///< ms
    double delay{0};       ///< ms
    double error{0};       ///< as RisController::EstimationError
    double pilots{0};      ///< as RisController::PilotSymbols

    std::string channels; ///< a problem file to replay in place of the geometry
    bmm::ReadOptions read;
    std::string out; ///< the folder for RisRecorder; empty for none
    bool pcap{false};
    bool compare{true}; ///< RisScenario::Report also runs with no surface

    std::string draw; ///< if given, RisScenario::Report only draws channels into this problem file
    uint32_t draws{100};

    /// Adds all options.
    void AddTo(RisCommandLine& commandLine);

    /// Adds those that describe the system, for a program that makes many runs.
    void AddSystemTo(RisCommandLine& commandLine);
};

} // namespace ns3

#endif // RIS_SCENARIO_OPTIONS_H
