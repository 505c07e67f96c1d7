// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENARIO_OPTIONS_H
#define RIS_SCENARIO_OPTIONS_H

#include "ris-command-line.h"
#include "ris-surface-options.h"

#include "ns3/bmm-problem-file.h"

#include <string>

namespace ns3
{

class RisHelper;
class RisOptimizerHelper;

/**
 * @ingroup ris-helper
 * The command-line options for what the designer knows, and for the control link. They stand for
 * the controller's attributes Csi, Group, PilotPower and ControlRate.
 */
struct RisKnowledgeOptions
{
    std::string csi{"given"};
    uint32_t group{1};
    double pilotPower{23}; ///< dBm
    double controlRate{0}; ///< kbit/s; 0 for no limit

    /// Adds the options to `commandLine`, unless the program has its own of these names.
    void AddTo(RisCommandLine& commandLine);

    /// Sets the attributes whose option differs from its default, or was `given`.
    void Apply(RisOptimizerHelper& helper, const RisOptimizerOptions& given) const;
};

/**
 * @ingroup ris-helper
 * The command-line options for the uplink, the air interface and networks of cells. Each stands for
 * an attribute of RisNetwork or RisController.
 */
struct RisNetworkOptions
{
    std::string traffic{"down"}; ///< the directions that have flows; the attribute ExpectedTraffic
    std::string uplinkAccess{"spatial"};
    bool cancellation{true};
    std::string duplexPhases{"shared"};
    uint32_t numerology{0};
    std::string tddPattern;
    uint32_t channelSamples{0}; ///< 0 for as many as the scenario's delay spread calls for
    std::string coordination{"joint"};
    double weakPathThreshold{0.01};
    uint32_t threads{1};

    /// Adds the options to `commandLine`, unless the program has its own of these names.
    void AddTo(RisCommandLine& commandLine);

    /// Sets the attributes whose option differs from its default, or was `given`.
    void Apply(RisHelper& helper, const RisOptimizerOptions& given) const;
    void Apply(RisOptimizerHelper& helper, const RisOptimizerOptions& given) const;
};

/**
 * @ingroup ris-helper
 * The settings of a RisScenario, which the examples offer as command-line options. The defaults are
 * the paper's values.
 *
 * Many members correspond to an ns-3 attribute. Such a member overrides the attribute's default
 * only if it differs from its own default or was given on the command line.
 */
struct RisScenarioOptions
{
    RisOptimizerOptions optimizer;

    uint32_t users{4};
    uint32_t antennas{4};   ///< per transmitter
    uint32_t elements{100}; ///< per surface
    double distance{200};   ///< the paper's d: from the transmitters to the surface, in m
    double txPower{0};      ///< transmit power in dBm per 240 kHz, the paper's bandwidth
    double duration{0};     ///< simulated seconds; 0 for 1 s, or for the length of `channels`
    double load{0};         ///< offered load per link in Mbit/s; 0 keeps the queues full

    uint32_t resourceBlocks{25};
    uint32_t subbands{1};
    std::string linkModel{"lte"};
    std::string scheduler{"fixed"};

    std::string fading{"block"};
    double coherence{10};  ///< coherence time in ms
    double delaySpread{0}; ///< delay spread in ns
    double speed{0};       ///< speed of the receivers in m/s
    double period{0};      ///< time between designs in ms; 0 for the coherence time
    double phasePeriod{0}; ///< minimum time between changes of the phases, in ms
    double delay{0};       ///< time from measuring the channel to applying the design, in ms
    double error{0};       ///< CSI error from 0 to 1: the controller's EstimationError
    double pilots{0};      ///< pilot symbols per element: the controller's PilotSymbols

    std::string channels; ///< a problem file to replay in place of the geometry
    bmm::ReadOptions read;
    std::string out; ///< the output folder for RisRecorder; empty for no files
    bool pcap{false};
    bool compare{true}; ///< whether RisScenario::Report also runs without the surfaces

    /// If not empty, RisScenario::Report simulates nothing, and writes `draws` channel realizations
    /// to this problem file.
    std::string draw;
    uint32_t draws{100};

    RisKnowledgeOptions knowledge{};
    RisNetworkOptions network{};
    bool recordAll{false}; ///< whether to call RisRecorder::RecordAll()
    RisSurfaceOptions surface{};
    uint32_t usersBehind{0}; ///< users behind the surface, in each of the paper's cells

    /// Adds all options to `commandLine`, with the members' current values as their defaults.
    void AddTo(RisCommandLine& commandLine);

    /**
     * Adds only the options that describe the system, for a program that makes many runs. It leaves
     * out speed, period and error, which such a program can sweep itself, and the options for input
     * files, output files and the comparison.
     */
    void AddSystemTo(RisCommandLine& commandLine);
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisScenarioOptions,
                 &S::optimizer,
                 &S::users,
                 &S::antennas,
                 &S::elements,
                 &S::distance,
                 &S::txPower,
                 &S::duration,
                 &S::load,
                 &S::resourceBlocks,
                 &S::subbands,
                 &S::linkModel,
                 &S::scheduler,
                 &S::fading,
                 &S::coherence,
                 &S::delaySpread,
                 &S::speed,
                 &S::period,
                 &S::phasePeriod,
                 &S::delay,
                 &S::error,
                 &S::pilots,
                 &S::channels,
                 &S::read,
                 &S::out,
                 &S::pcap,
                 &S::compare,
                 &S::draw,
                 &S::draws);

#endif // RIS_SCENARIO_OPTIONS_H
