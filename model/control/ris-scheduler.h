// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCHEDULER_H
#define RIS_SCHEDULER_H

#include "ns3/nstime.h"
#include "ns3/ris-link.h"

#include <map>
#include <vector>

namespace ns3
{

/**
 * @ingroup ris-control
 * Base class of schedulers, which set the links' weights in the objective before each design.
 * The max-min objectives ignore the weights. Choose a scheduler with the controller's
 * Scheduler attribute.
 */
class RisScheduler : public Object
{
  public:
    static TypeId GetTypeId();

    /// Returns one non-negative weight for each of `links`, in the same order. `links` are the
    /// downlinks that the next design is for.
    virtual std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) = 0;

    /// The same for the uplinks. By default, a link's weight is its Weight attribute.
    virtual std::vector<double> GetUplinkWeights(const std::vector<Ptr<RisLink>>& links);
};

/**
 * @ingroup ris-control
 * The default scheduler. A link's weight is its Weight attribute.
 */
class RisFixedScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;
};

/**
 * @ingroup ris-control
 * Proportional-fair scheduling. A link's weight is its Weight attribute times a factor that is
 * inversely proportional to its recent goodput, averaged exponentially with the time constant
 * Window. The factors are normalized to a mean of 1.
 */
class RisProportionalFairScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;
    std::vector<double> GetUplinkWeights(const std::vector<Ptr<RisLink>>& links) override;

  private:
    struct History
    {
        /// The link that this history belongs to. A scheduler that is set as an attribute's default
        /// is reused in later simulations, where the same index means another link.
        Ptr<const RisLink> link;
        Time time;
        uint64_t delivered{0}; ///< total bytes delivered up to `time`
        double recent{0};      ///< delivered bytes, each weighted by exp(-age / Window)
    };

    /// The factor on a link's Weight, before it is normalized.
    double UpdateFactor(const RisLink& link, RisDirection direction);

    Time m_window;
    std::map<std::pair<uint32_t, RisDirection>, History> m_histories; ///< by link index
};

/**
 * @ingroup ris-control
 * Max-weight scheduling. A link's weight is its Weight attribute times a factor that is
 * proportional to its backlog in bytes. The factors are normalized to a mean of 1.
 */
class RisQueueScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;
    std::vector<double> GetUplinkWeights(const std::vector<Ptr<RisLink>>& links) override;
};

} // namespace ns3

#endif // RIS_SCHEDULER_H
