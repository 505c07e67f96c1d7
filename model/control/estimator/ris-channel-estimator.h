// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHANNEL_ESTIMATOR_H
#define RIS_CHANNEL_ESTIMATOR_H

#include "ns3/bmm-problem.h"
#include "ns3/object.h"

namespace ns3
{

/**
 * @ingroup ris-control
 * Base class of channel estimators. An estimator provides the channel state information
 * (CSI) for each design, and reports the pilot overhead. Choose one with the controller's
 * Estimator attribute.
 */
class RisChannelEstimator : public Object
{
  public:
    /// Tells the estimator which CSI the next design needs.
    struct Request
    {
        /// Whether the next design optimizes the phases. If not, it needs only the effective
        /// channel under the current phases, which takes far fewer pilots.
        bool designsPhases{true};
        /// The seed for any estimation noise. It depends on RngRun, and differs for each design.
        uint64_t seed{0};
    };

    static TypeId GetTypeId();

    /**
     * Estimates the channels for one design.
     * @param problem holds the true hops on entry; replace them with estimates of the same sizes
     * @param request which CSI the design needs
     * @return the pilot overhead in symbols, during which the network sends no data
     */
    virtual double Estimate(bmm::Problem& problem, const Request& request) = 0;
};

} // namespace ns3

#endif // RIS_CHANNEL_ESTIMATOR_H
