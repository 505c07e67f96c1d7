// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENARIO_H
#define RIS_SCENARIO_H

#include "ris-scenario-options.h"

#include "ns3/ris-flow-helper.h"
#include "ns3/ris-helper.h"
#include "ns3/ris-optimizer-helper.h"

namespace ns3
{

/**
 * @ingroup ris-helper
 * The statistics of one direction of a link over a whole run of a RisScenario.
 */
struct RisLinkResult
{
    RisFlowResult flow;
    /// The mean of the SINR in dB over the flow's transport blocks; NaN if it sent none.
    double sinrDb{0};
    /// The rate that the optimizer predicted, in bit/s/Hz of the whole band, averaged over
    /// all designs. It is NaN for an uplink if none has been designed.
    double designedRate{0};
    /// The block error rate.
    double errorRate{0};
};

/**
 * @ingroup ris-helper
 * A ready-made experiment: it builds a layout of nodes, installs the optimizer and a UDP flow on
 * each link, and runs the simulation as `options` specify. Each run is a complete ns-3 simulation,
 * which ends with Simulator::Destroy.
 */
class RisScenario
{
  public:
    /// A function that creates the nodes, installs surfaces and devices with `ris`, and returns the
    /// devices. `ris` has already been configured from the options.
    using Layout = std::function<NetDeviceContainer(RisScenario& scenario, RisHelper& ris)>;

    /**
     * The layout of the paper's multi-user MISO downlink. With d = `options.distance`, the base
     * station is at (0, 0, 10) m, the surface is at (d, 0, 10) m, and the users are within 10 m of
     * (d, 30, 0) m.
     */
    static NetDeviceContainer Downlink(RisScenario& scenario, RisHelper& ris);

    /// A layout with that many cells on a square grid, row after row, `spacing` metres apart. Each
    /// is the paper's downlink, with a surface of its own.
    static Layout Grid(uint32_t cells, double spacing);

    explicit RisScenario(Layout layout = Downlink);

    RisScenarioOptions options;

    /// An optional function that adjusts the controller before each run. It is not called for a run
    /// without surfaces (bmm::Method::NONE).
    std::function<void(Ptr<RisController>)> prepare;

    /// Creates a stationary node at this position, in metres. For use in a Layout.
    Ptr<Node> Place(const Vector& position);

    /// Creates nodes at uniformly random positions in a horizontal disc. If `moving` is true, each
    /// moves in a random direction at `options.speed`. For use in a Layout.
    NodeContainer Scatter(uint32_t count, const Vector& centre, double radius, bool moving = true);

    /// Runs one simulation, calls Simulator::Destroy, and returns one result per flow, those of the
    /// downlinks first. Runs with the same RngRun have the same positions and fading.
    std::vector<RisLinkResult> Run();

    /// The joules of the last run: what all antennas have sent over the efficiency, the static
    /// power, and what the surfaces' RisSurfaceEnergyModel objects have drawn. See
    /// RisOptimizerOptions::consumption.
    double GetEnergy() const;

    /// Writes `count` independent channel realizations to a problem file, each with newly
    /// drawn positions.
    void Draw(const std::string& path, uint32_t count);

    /// Runs the scenario and prints a table of the links. If `options.compare` is true, the table
    /// also shows a run without the surfaces. If `options.draw` is set, it calls Draw() instead.
    void Report(std::ostream& stream);

  private:
    void RestartPositions();
    void Configure(RisHelper& ris) const;
    /// Refuses the option unless the layout, which has been installed, has applied it.
    void CheckUsersBehind() const;
    RisOptimizerHelper MakeOptimizer() const;

    Layout m_layout;
    Ptr<UniformRandomVariable> m_positions;
    /// The Csi of the last run. After an estimator of the user's with soundings it is ls, so that
    /// the run without surfaces pays for its pilots too.
    std::string m_csi;
    bool m_hasPapersCells{false}; ///< whether the layout has made any
    double m_joules{0};           ///< of the last run
    double m_seconds{0};          ///< of the last run
    std::string m_summary;        ///< the last run's sizes and band, and how its file was read
};

} // namespace ns3

#endif // RIS_SCENARIO_H
