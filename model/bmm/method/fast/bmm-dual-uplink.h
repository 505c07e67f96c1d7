// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DUAL_UPLINK_H
#define BMM_DUAL_UPLINK_H

#include "../../numeric/bmm-lbfgs.h"
#include "../../system/bmm-state.h"
#include "bmm-surface-variables.h"

namespace ns3::bmm
{

/// The links of a resource that are served, by their rows in the channel, in ascending order.
using Subset = std::vector<Index>;

/**
 * The SmoothUtility of downlinks, computed in their dual uplinks. One transmitter with a total
 * power gives users with one antenna the same SINRs that they reach when they share that power and
 * send to its MMSE receiver. With the powers q, and E = diag(sqrt(q)) H for the served links,
 *
 *     1 + SINR_k = 1 / [(I + E E^H)^-1]_kk .
 *
 * The variables are those of the surfaces, and then an amplitude a_k for each link, which gives
 * q_k = a_k^2 / |a|^2. No precoder is among them, and links that are not served cost nothing.
 */
class DualUplink : public SmoothFunction
{
  public:
    /// Whether each resource is such a downlink, but for limits on the power of single antennas.
    static bool Exists(const NormalizedProblem& problem);

    DualUplink(State& state, SurfaceVariables& surfaces);

    Index Size() const
    {
        return m_surfaces.Size() + m_weights.size();
    }

    /// Sets the state's phases, the served rows of its channels, its values and its objective.
    double Value(Eigen::VectorXd& x) override;
    void Gradient(Eigen::VectorXd& gradient) override;
    void Precondition(Eigen::VectorXd& vector) override;

    /// Gives the state the precoders that have the SINRs of the last Value() under a total power.
    void WritePrecoders();

    std::vector<Subset> served; ///< of each resource; none is empty
    const std::unique_ptr<SmoothUtility> utility;

  private:
    struct Part
    {
        double norm{1};             ///< |a|
        Eigen::VectorXd amplitudes; ///< sqrt(q)
        Eigen::VectorXd errors;     ///< 1 / (1 + SINR)
        Matrix scaled;              ///< E
        Matrix inverse;             ///< (I + E E^H)^-1
        Matrix filters;             ///< that times E
        Matrix factor;
        Matrix weighted;
        Matrix byScaled;
        Matrix byChannel;
    };

    State& m_state;
    SurfaceVariables& m_surfaces;
    std::vector<Part> m_parts;
    Eigen::VectorXd m_weights; ///< the utility's derivative by each link's value
    Eigen::VectorXd m_inverseCurvatures;
    Vector m_byTheta;
};

} // namespace ns3::bmm

#endif // BMM_DUAL_UPLINK_H
