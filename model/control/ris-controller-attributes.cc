// SPDX-License-Identifier: GPL-2.0-only

// The attributes and trace sources of RisController.

#include "../common/ris-choice.h"
#include "cell/ris-interference.h"
#include "estimator/ris-csi-schemes.h"
#include "ris-controller.h"

#include "ns3/bmm-names.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisController);

namespace
{

/// Makes a checker that accepts the registered names of `Choice`. It looks them up at each check,
/// because a program may register more names after this TypeId has been created.
template <class Choice>
Ptr<const AttributeChecker>
MakeNameChecker()
{
    return MakeRisChoiceChecker([] {
        std::vector<std::string> words;
        for (const auto& [choice, word] : bmm::Names<Choice>())
        {
            words.push_back(word);
        }
        return words;
    });
}

} // namespace

TypeId
RisController::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisController")
            .SetParent<Object>()
            .SetGroupName("Ris")
            .AddConstructor<RisController>()
            .AddAttribute(
                "Objective",
                "What a design optimizes: the weighted sum or the minimum of the links' rates or "
                "SINRs, the transmit power for a TargetSinr, or the sum rate per watt.",
                StringValue("wsr"),
                MakeStringAccessor(&RisController::m_objective),
                MakeNameChecker<bmm::Objective>())
            .AddAttribute("TargetSinr",
                          "The SINR that the objective minpower gives every link, in dB.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisController::m_targetSinrDb),
                          MakeDoubleChecker<double>(-300, 300))
            .AddAttribute("Efficiency",
                          "For the objective efficiency, the share of the power that a transmitter "
                          "draws which it sends out.",
                          DoubleValue(bmm::Consumption().efficiency),
                          MakeDoubleAccessor(&RisController::m_efficiency),
                          MakeDoubleChecker<double>(bmm::Consumption::LEAST_EFFICIENCY, 1))
            .AddAttribute("StaticPower",
                          "For the objective efficiency, the watts that the whole system draws "
                          "whatever it sends. Cells that design for themselves share them equally.",
                          DoubleValue(bmm::Consumption().staticPower),
                          MakeDoubleAccessor(&RisController::m_staticPower),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "ElementPower",
                "For the objective efficiency, the watts that each element of a surface draws.",
                DoubleValue(bmm::Consumption().elementPower),
                MakeDoubleAccessor(&RisController::m_elementPower),
                MakeDoubleChecker<double>(0))
            .AddAttribute("Method",
                          "The algorithm that optimizes the precoders and phases. With random, "
                          "the phases are random, and with none, the surfaces reflect nothing; "
                          "both optimize only the precoders.",
                          StringValue("fast"),
                          MakeStringAccessor(&RisController::m_method),
                          MakeNameChecker<bmm::Method>())
            .AddAttribute("Power",
                          "Whether a PHY's TxPower limits the total power of its antennas, or "
                          "gives each antenna an equal share as its limit.",
                          StringValue("total"),
                          MakeStringAccessor(&RisController::m_power),
                          MakeNameChecker<bmm::PowerSet>())
            .AddAttribute("PrecoderStep",
                          "How the paper's methods update the precoders in each iteration: by "
                          "solving the subproblem exactly, or by a closed-form step.",
                          StringValue("exact"),
                          MakeStringAccessor(&RisController::m_precoderStep),
                          MakeNameChecker<bmm::PrecoderStep>())
            .AddAttribute("Bits",
                          "The phase resolution in bits of the designs for surfaces with "
                          "continuous phases: b allows 2^b evenly spaced phases, and 0 allows "
                          "any.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisController::m_bits),
                          MakeUintegerChecker<uint32_t>(0, bmm::MOST_PHASE_BITS))
            .AddAttribute("Starts",
                          "The number of starting points from which the optimizer runs for each "
                          "design. The best result is kept.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisController::m_starts),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Iterations",
                          "The largest number of iterations from each starting point. 0 selects "
                          "the Method's default.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RisController::m_iterations),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Tolerance",
                          "The optimizer stops when the relative improvement of the objective "
                          "falls below this value. A negative value selects the Method's "
                          "default.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisController::m_tolerance),
                          MakeDoubleChecker<double>())
            .AddAttribute("Period",
                          "The time between successive designs of the precoders and phases. 0 "
                          "means the scene's CoherenceTime.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_period),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Delay",
                          "The time from measuring the channel, or the end of a sounding, until "
                          "the resulting design takes effect, as for computation and signalling.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_delay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("PhasePeriod",
                          "The minimum time between changes of the surfaces' phases. Designs in "
                          "between change only the precoders.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_phasePeriod),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "Csi",
                "How the channel state information is obtained. With given, it is the true "
                "channel, with EstimationError and PilotSymbols. The others learn it from pilots "
                "or powers: ls by least squares, lmmse with the channel's statistics too, sweep "
                "from a codebook of beams, statistical for the precoders alone, and blind from "
                "random patterns.",
                StringValue("given"),
                MakeStringAccessor(&RisController::m_csi),
                MakeRisChoiceChecker(RisListCsiSchemes()))
            .AddAttribute("Group",
                          "The number of elements that share one coefficient, in a tile that is as "
                          "square as can be.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisController::m_group),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("PilotPower",
                          "The power of each user's pilots over the whole band, in dBm.",
                          DoubleValue(23),
                          MakeDoubleAccessor(&RisController::m_pilotPowerDbm),
                          MakeDoubleChecker<double>(-300, 300))
            .AddAttribute("ControlRate",
                          "The rate of each surface's control link, or 0 for no limit. A design "
                          "with new coefficients takes effect once they have been sent.",
                          DataRateValue(DataRate(0)),
                          MakeDataRateAccessor(&RisController::m_controlRate),
                          MakeDataRateChecker())
            .AddAttribute("EstimationError",
                          "The fraction of the power of each hop's channel estimate that is "
                          "noise: 0 is perfect CSI, and 1 is no CSI.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisController::m_estimationError),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("PilotSymbols",
                          "The pilot overhead of estimating one path, in OFDM symbols. Each "
                          "design uses this many for the direct path and, if it changes the "
                          "phases, as many again for each surface element.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisController::m_pilotSymbols),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("WarmStart",
                          "Whether the optimizer starts each design from the previous one.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisController::m_warmStart),
                          MakeBooleanChecker())
            .AddAttribute("SkipIdleLinks",
                          "Whether a design leaves out the links that have had no data in either "
                          "direction since the previous design.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RisController::m_skipIdleLinks),
                          MakeBooleanChecker())
            .AddAttribute("ExpectedTraffic",
                          "The directions of the RisNetDevices' links that a design is for while "
                          "none of them has had data, as at the start.",
                          StringValue("down"),
                          MakeStringAccessor(&RisController::m_expectedTraffic),
                          MakeRisChoiceChecker({"down", "up", "both"}))
            .AddAttribute(
                "UplinkAccess",
                "How a cell's users share the uplink. With spatial, they send at once, with "
                "designed powers and precoders. With orthogonal, they divide the resource blocks.",
                StringValue("spatial"),
                MakeStringAccessor(&RisController::m_uplinkAccess),
                MakeRisChoiceChecker({"spatial", "orthogonal"}))
            .AddAttribute("DuplexPhases",
                          "With shared, one pattern of the surfaces serves the downlink and the "
                          "uplink. With separate, each has its own in its slots.",
                          StringValue("shared"),
                          MakeStringAccessor(&RisController::m_duplexPhases),
                          MakeRisChoiceChecker({"shared", "separate"}))
            .AddAttribute("Coordination",
                          "With joint, one design serves all cells. With cell, each designs its "
                          "own precoders and surfaces, against the interference that it measures.",
                          StringValue("joint"),
                          MakeStringAccessor(&RisController::m_coordination),
                          MakeRisChoiceChecker({"joint", "cell"}))
            .AddAttribute("WeakPathThreshold",
                          "If Coordination is cell, a path that leaves its cell is not drawn if "
                          "its SNR (not in dB) is below this. 0 keeps all paths.",
                          DoubleValue(RIS_WEAK_PATH_SNR),
                          MakeDoubleAccessor(&RisController::m_weakPathThreshold),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Threads",
                          "The number of threads that share the cells' designs, or else the "
                          "Starts. It changes no result.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&RisController::m_threads),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("StockDirection",
                          "The directions of the stock links that RisOptimizerHelper::Install "
                          "designs for: from the base stations, to them, or both.",
                          StringValue("down"),
                          MakeStringAccessor(&RisController::m_stockDirection),
                          MakeRisChoiceChecker({"down", "up", "both"}))
            .AddAttribute("Sharing",
                          "How users share a surface. With joint, one pattern serves all. With "
                          "patches, each gets a strip of it. Stock users can also have it whole: "
                          "with turns for each Wi-Fi frame or NR allocation, and with schedule "
                          "for a TurnDuration each.",
                          StringValue("joint"),
                          MakeStringAccessor(&RisController::m_sharing),
                          MakeRisChoiceChecker({"joint", "patches", "turns", "schedule"}))
            .AddAttribute("SwitchingTime",
                          "With turns or a schedule, how long a surface keeps its old pattern "
                          "after it is told to switch.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisController::m_switchingTime),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("TurnDuration",
                          "How long each user has a surface if Sharing is schedule.",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&RisController::m_turnDuration),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("Scheduler",
                          "The scheduler that sets the links' weights before each design. The "
                          "default is a RisFixedScheduler.",
                          PointerValue(),
                          MakePointerAccessor(&RisController::m_scheduler),
                          MakePointerChecker<RisScheduler>())
            .AddAttribute("Estimator",
                          "An estimator of your own, which takes the place of Csi.",
                          PointerValue(),
                          MakePointerAccessor(&RisController::m_estimator),
                          MakePointerChecker<RisChannelEstimator>())
            .AddTraceSource("Design",
                            "A design has taken effect.",
                            MakeTraceSourceAccessor(&RisController::m_designTrace),
                            "ns3::RisController::DesignCallback");
    return tid;
}

} // namespace ns3
