// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scheduler.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisScheduler");
NS_OBJECT_ENSURE_REGISTERED(RisScheduler);
NS_OBJECT_ENSURE_REGISTERED(RisFixedScheduler);
NS_OBJECT_ENSURE_REGISTERED(RisProportionalFairScheduler);
NS_OBJECT_ENSURE_REGISTERED(RisQueueScheduler);

namespace
{

/// Added to counts of bytes, so that no link has a weight of zero or infinity for lack of traffic.
constexpr double FEW_BYTES = 100;

/// Each link's Weight times its factor, with the factors scaled to a mean of 1.
template <class Factor>
std::vector<double>
Weigh(const std::vector<Ptr<RisLink>>& links, Factor factor)
{
    std::vector<double> weights;
    double sum = 0;
    for (const auto& link : links)
    {
        sum += weights.emplace_back(factor(*link));
    }
    for (size_t i = 0; i < links.size(); ++i)
    {
        weights[i] *= links[i]->GetWeight() * (links.size() / sum);
        NS_LOG_INFO("link " << links[i]->GetIndex() << " has the weight " << weights[i]);
    }
    return weights;
}

} // namespace

TypeId
RisScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisScheduler").SetParent<Object>().SetGroupName("Ris");
    return tid;
}

std::vector<double>
RisScheduler::GetUplinkWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links, [](const RisLink&) { return 1.0; });
}

TypeId
RisFixedScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisFixedScheduler")
                            .SetParent<RisScheduler>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisFixedScheduler>();
    return tid;
}

std::vector<double>
RisFixedScheduler::GetWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links, [](const RisLink&) { return 1.0; });
}

TypeId
RisProportionalFairScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisProportionalFairScheduler")
            .SetParent<RisScheduler>()
            .SetGroupName("Ris")
            .AddConstructor<RisProportionalFairScheduler>()
            .AddAttribute("Window",
                          "The time constant of the exponential moving average of each link's "
                          "goodput.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&RisProportionalFairScheduler::m_window),
                          MakeTimeChecker(NanoSeconds(1)));
    return tid;
}

double
RisProportionalFairScheduler::UpdateFactor(const RisLink& link, RisDirection direction)
{
    History& history = m_histories[{link.GetIndex(), direction}];
    if (PeekPointer(history.link) != &link)
    {
        history = {};
    }
    const double decay =
        std::exp(-(Simulator::Now() - history.time).GetSeconds() / m_window.GetSeconds());
    const uint64_t delivered = link.GetDeliveredBytes(direction);
    history = {&link,
               Simulator::Now(),
               delivered,
               history.recent * decay + (delivered - history.delivered)};
    return 1 / (history.recent + FEW_BYTES);
}

std::vector<double>
RisProportionalFairScheduler::GetWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links,
                 [this](const RisLink& link) { return UpdateFactor(link, RisDirection::FORWARD); });
}

std::vector<double>
RisProportionalFairScheduler::GetUplinkWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links,
                 [this](const RisLink& link) { return UpdateFactor(link, RisDirection::REVERSE); });
}

TypeId
RisQueueScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisQueueScheduler")
                            .SetParent<RisScheduler>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisQueueScheduler>();
    return tid;
}

std::vector<double>
RisQueueScheduler::GetWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links, [](const RisLink& link) { return link.GetBacklogBytes() + FEW_BYTES; });
}

std::vector<double>
RisQueueScheduler::GetUplinkWeights(const std::vector<Ptr<RisLink>>& links)
{
    return Weigh(links, [](const RisLink& link) {
        return link.GetBacklogBytes(RisDirection::REVERSE) + FEW_BYTES;
    });
}

} // namespace ns3
