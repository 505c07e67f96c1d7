// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PILOT_ESTIMATOR_H
#define RIS_PILOT_ESTIMATOR_H

#include "ns3/ris-channel-estimator.h"
#include "ns3/ris-sounding.h"

namespace ns3
{

/**
 * @ingroup ris-control
 * Base class of the estimators that learn the channel from what is received. The controller's
 * attribute Csi chooses one of the module's, and its attribute Estimator takes one of your own.
 */
class RisPilotEstimator : public RisChannelEstimator
{
  public:
    static TypeId GetTypeId();

    /// Starts the sounding for a design of phases and precoders.
    virtual void Sound(RisSounding& sounding) = 0;

    /**
     * Ends a sounding whose pattern is settled, as it is for the methods random and none and within
     * a PhasePeriod. Sound() may call it too. By default, it sends one pilot under the pattern, and
     * takes what is received for the channel. Stock devices have no precoders, and send none.
     */
    virtual void SoundForPrecoders(RisSounding& sounding, const bmm::Vector& pattern);

  private:
    /// The controller never shows such an estimator the true channel.
    double Estimate(bmm::Problem& problem, const Request& request) final;
};

} // namespace ns3

#endif // RIS_PILOT_ESTIMATOR_H
