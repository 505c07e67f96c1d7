// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_JOINT_OBJECTIVE_H
#define BMM_JOINT_OBJECTIVE_H

#include "../../numeric/bmm-lbfgs.h"
#include "bmm-channel-tracking-precoder.h"
#include "bmm-surface-variables.h"

namespace ns3::bmm
{

/**
 * The objective as a smooth function of the angles and of every transmitter's
 * ChannelTrackingPrecoder. Its value is a logarithm, so that a difference is a relative gain: that
 * of the weighted sum, or a soft minimum of those of the links' SINRs, where a rate r stands for
 * the SINR exp(r) - 1.
 */
class JointObjective : public SmoothFunction
{
  public:
    JointObjective(State& state, SurfaceVariables& angles);

    Index Size() const
    {
        return m_size;
    }

    /// Forgets what the soft extrema have learnt.
    void Reset();

    /// Sets the Followers' variables to the precoders of the state, which is up to date.
    void Anchor(Eigen::VectorXd& x);

    /// Whether every design is within the power limits, rather than near them.
    bool KeepsLimits() const
    {
        return m_keepsLimits;
    }

    /// The relative loss that the soft extrema may still hide, as of the last Value().
    double Gap() const;

    /// Brings the soft extrema closer to the true ones. Anchor() has to follow.
    void Tighten();

    double Value(Eigen::VectorXd& x) override;
    void Gradient(Eigen::VectorXd& gradient) override;
    void Precondition(Eigen::VectorXd& vector) override;

    /// What a link gains from its first bit of power, over what that costs the others.
    double Demand(size_t resource, const NormalizedLink& link) const;

    /// The gradient in conj(theta), as of the last Gradient().
    const Vector& ByTheta() const
    {
        return m_byTheta;
    }

  private:
    struct ResourcePart
    {
        std::vector<ChannelTrackingPrecoder> precoders;
        Matrix filter; ///< the anchor's B, with the weights' square roots: antennas x streams
        Matrix filtered;
        Matrix target;
        Matrix slope;
        Matrix byPrecoder;
        Matrix byFiltered;
        Matrix byChannel;
        Eigen::VectorXd curvatures;
        Eigen::VectorXd prices;
    };

    /// The value for the state's links. Sets m_weights to its derivatives by their values.
    double Merit();
    /// An estimate of the merit's curvature in the logarithm of a link's amplitude.
    double Curvature(Index link) const;

    State& m_state;
    SurfaceVariables& m_surfaces;
    Index m_size;
    bool m_keepsLimits{true};
    std::vector<ResourcePart> m_resources;
    SoftMaximum m_worst; ///< of the links' negated logarithms
    Eigen::VectorXd m_weights;
    Vector m_byTheta;
};

} // namespace ns3::bmm

#endif // BMM_JOINT_OBJECTIVE_H
