// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENARIO_H
#define RIS_SCENARIO_H

#include "ris-scenario-options.h"

#include "ns3/ris-flow-helper.h"
#include "ns3/ris-helper.h"
#include "ns3/ris-optimizer-helper.h"

namespace ns3
{

/// One link over a whole run.
struct RisLinkResult
{
    RisFlowResult flow;
    double sinrDb{0}; ///< the mean in dB over its forward blocks; NaN if it sent none
    double designedRate{
        0}; ///< bit/s/Hz of the whole band: the mean over designs, as the designer expected
    double errorRate{0}; ///< the share of its forward blocks that were lost
};

/// Runs a layout with UDP traffic on each link, as the options say. Each run is a whole simulation.
class RisScenario
{
  public:
    /// Makes the nodes, and installs surfaces and devices with a helper that knows the options.
    using Layout = std::function<NetDeviceContainer(RisScenario& scenario, RisHelper& ris)>;

    /// The paper's MISO system: a base station, and at `distance` a surface with the users 30 m
    /// before it.
    static NetDeviceContainer Downlink(RisScenario& scenario, RisHelper& ris);

    explicit RisScenario(Layout layout = Downlink);

    RisScenarioOptions options;

    /// If set, it may change the controller before each run that has a surface.
    std::function<void(Ptr<RisController>)> prepare;

    /// For layouts: a node that stands here.
    Ptr<Node> Place(const Vector& position);

    /// For layouts: nodes drawn uniformly in a level disc. Those that move do so at
    /// `options.speed`.
    NodeContainer Scatter(uint32_t count, const Vector& centre, double radius, bool moving = true);

    /// Ends with Simulator::Destroy. Runs with the same RngRun see the same positions and fading.
    std::vector<RisLinkResult> Run();

    /// Writes a problem file of independent channels, each with positions of its own.
    void Draw(const std::string& path, uint32_t count);

    /// Runs with and without the surfaces, and prints the links side by side; or draws, if the
    /// options say so.
    void Report(std::ostream& stream);

  private:
    void RestartPositions();
    void Configure(RisHelper& ris) const;
    RisOptimizerHelper MakeOptimizer() const;

    Layout m_layout;
    Ptr<UniformRandomVariable> m_positions;
    std::string m_summary; ///< of the last run's sizes and band
};

} // namespace ns3

#endif // RIS_SCENARIO_H
