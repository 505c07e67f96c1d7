// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHANNEL_ESTIMATOR_H
#define RIS_CHANNEL_ESTIMATOR_H

#include "ns3/bmm-problem.h"
#include "ns3/object.h"

namespace ns3
{

/// Gets the controller its channel state information (CSI), and tells the air time that this costs.
class RisChannelEstimator : public Object
{
  public:
    /// What the controller asks for.
    struct Request
    {
        /// Whether the next design sets the phases. If not, the channel under the present phases is
        /// all that it needs, which takes far fewer pilots.
        bool designsPhases{true};
        uint64_t seed{0}; ///< for any noise; it follows RngRun, and differs for each design
    };

    static TypeId GetTypeId();

    /**
     * @param problem has the true hops, which are to be replaced by estimates of the same sizes
     * @param request what they are for
     * @return the air time of the pilots, in symbols. The network sends no data for that long
     */
    virtual double Estimate(bmm::Problem& problem, const Request& request) = 0;
};

} // namespace ns3

#endif // RIS_CHANNEL_ESTIMATOR_H
