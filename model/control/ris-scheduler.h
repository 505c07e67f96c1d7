// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCHEDULER_H
#define RIS_SCHEDULER_H

#include "ns3/nstime.h"
#include "ns3/ris-link.h"

#include <map>
#include <vector>

namespace ns3
{

/// Sets the links' weights for each design.
class RisScheduler : public Object
{
  public:
    static TypeId GetTypeId();

    /// One weight, not negative, for each link that is in the design.
    virtual std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) = 0;
};

/// Each link's own Weight.
class RisFixedScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;
};

/// Each link's Weight over its recent goodput.
class RisProportionalFairScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;

  private:
    struct History
    {
        Ptr<const RisLink> link; ///< a scheduler that is an attribute's default outlives its links
        Time time;
        uint64_t delivered{0}; ///< bytes until `time`
        double recent{0};      ///< bytes, each weighted by exp(-age / Window)
    };

    Time m_window;
    std::map<uint32_t, History> m_histories; ///< by link
};

/// Each link's Weight times the bytes that wait on it.
class RisQueueScheduler : public RisScheduler
{
  public:
    static TypeId GetTypeId();
    std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>& links) override;
};

} // namespace ns3

#endif // RIS_SCHEDULER_H
