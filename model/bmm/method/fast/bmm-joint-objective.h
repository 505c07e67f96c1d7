// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_JOINT_OBJECTIVE_H
#define BMM_JOINT_OBJECTIVE_H

#include "../../numeric/bmm-lbfgs.h"
#include "../../objective/bmm-smooth-utility.h"
#include "bmm-channel-tracking-precoder.h"
#include "bmm-null-preconditioner.h"
#include "bmm-power-terms.h"

namespace ns3::bmm
{

/**
 * The SmoothUtility and the PowerTerms, as a function of the surfaces' variables and of those of
 * every transmitter's ChannelTrackingPrecoder. The minorizer touches the objective, so the gradient
 * is the minorizer's.
 */
class JointObjective : public SmoothFunction
{
  public:
    JointObjective(State& state, SurfaceVariables& surfaces);

    Index Size() const
    {
        return m_size;
    }

    /// Undoes every Tighten().
    void Reset();

    /// Freezes the receive filters of the state, which is up to date, and sets the precoders'
    /// variables in `x` so that they give its precoders.
    void Anchor(Eigen::VectorXd& x);

    /// Whether the transmitters keep the powers that they have at each Anchor().
    void HoldPowers(bool hold)
    {
        m_holdsPowers = hold;
    }

    /// Tells that the state's channels are for this multiple of the noise.
    void SetNoise(double factor)
    {
        m_noise = factor;
    }

    /// Whether every design is within the power limits and meets any target, rather than nearly so.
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

    /// What an unserved link would gain from a little power, over what that would cost the others.
    double GainOverCost(size_t resource, const NormalizedLink& link) const;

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
        Matrix byReceived;
        Matrix byPrecoder;
        Matrix byFiltered;
        Matrix byChannel;
        Eigen::VectorXd curvatures;
        Eigen::VectorXd prices; ///< gamma of each transmitter
    };

    State& m_state;
    SurfaceVariables& m_surfaces;
    Index m_size;
    bool m_keepsLimits{true};
    bool m_holdsPowers{false};
    std::vector<ResourcePart> m_resources;
    Eigen::VectorXd m_weights; ///< the utility's derivative by each link's value
    std::unique_ptr<SmoothUtility> m_utility;
    std::optional<PowerTerms> m_powerTerms;
    bool m_isNew{true}; ///< whether there has been no Anchor() since the last Reset()
    Vector m_byTheta;
    double m_noise{1};
    NullPreconditioner m_nulls;
    Index m_untilRenewal{0}; ///< gradients until m_nulls is renewed
};

} // namespace ns3::bmm

#endif // BMM_JOINT_OBJECTIVE_H
