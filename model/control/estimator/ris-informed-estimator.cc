// SPDX-License-Identifier: GPL-2.0-only

#include "ris-informed-estimator.h"

#include "../../bmm/system/bmm-surface-order.h"
#include "../ris-same-problem.h"
#include "../sounding/ris-cascades.h"
#include "../sounding/ris-sounder.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// The draws may have this many numbers in all, which is 256 MB. The optimizer copies them.
constexpr bmm::Index MOST_NUMBERS = 1 << 24;

uint32_t
LimitDraws(uint32_t draws, const bmm::Problem& layout)
{
    bmm::Index numbers = 0;
    for (const bmm::Resource& resource : layout.resources)
    {
        numbers +=
            resource.direct.size() + resource.toSurfaces.size() + resource.fromSurfaces.size();
        for (const bmm::SurfaceHop& hop : resource.between)
        {
            numbers += hop.gain.size();
        }
    }
    const auto fitting = uint32_t(std::max<bmm::Index>(MOST_NUMBERS / numbers, 2));
    if (fitting < draws)
    {
        RisWarn("to save memory, the statistics are of only " + std::to_string(fitting) +
                " draws; for better ones, use fewer elements or links");
    }
    return std::min(fitting, draws);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(RisInformedEstimator);

TypeId
RisInformedEstimator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisInformedEstimator")
            .SetParent<RisPilotEstimator>()
            .SetGroupName("Ris")
            .AddAttribute("Draws",
                          "The number of channel realizations that stand for the statistics.",
                          UintegerValue(100),
                          MakeUintegerAccessor(&RisInformedEstimator::m_draws),
                          MakeUintegerChecker<uint32_t>(2))
            .AddAttribute(
                "RenewalPeriod",
                "The time after which the statistics, and any phases that follow from them alone, "
                "are renewed. That also happens when other links are designed for.",
                TimeValue(MilliSeconds(200)),
                MakeTimeAccessor(&RisInformedEstimator::m_renewalPeriod),
                MakeTimeChecker(Seconds(0)));
    return tid;
}

uint64_t
RisInformedEstimator::UpdateStatistics(RisSounding& sounding)
{
    const bmm::Problem& layout = sounding.GetLayout();
    std::vector<Ptr<RisArray>> arrays = RisSounder::Of(sounding).GetSetup().builder->ListArrays();
    std::vector<Eigen::VectorXd> noise;
    for (size_t r = 0; r < layout.resources.size(); ++r)
    {
        noise.push_back(sounding.GetPilotNoise(r));
    }
    const auto isEqual = [](const Eigen::VectorXd& a, const Eigen::VectorXd& b) {
        return a.size() == b.size() && a == b;
    };
    const bool sameLinks =
        arrays == m_arrays &&
        std::equal(noise.begin(), noise.end(), m_noise.begin(), m_noise.end(), isEqual) &&
        RisIsSameProblem(bmm::WithoutResources(layout), bmm::WithoutResources(m_statistics));
    if (sameLinks && Simulator::Now() < m_due)
    {
        return m_revision;
    }
    m_due = Simulator::Now() + m_renewalPeriod;
    bmm::Problem statistics = sounding.DrawStatistics(LimitDraws(m_draws, layout), m_renewalPeriod);
    if (sameLinks && RisIsSameProblem(statistics, m_statistics))
    {
        return m_revision;
    }
    m_statistics = std::move(statistics);
    m_arrays = std::move(arrays);
    m_noise = std::move(noise);
    m_filters.clear();
    return ++m_revision;
}

std::vector<RisLmmseFilter>
RisInformedEstimator::MakeFilters(const RisSounding& sounding,
                                  const std::function<bmm::Matrix(size_t)>& describe,
                                  bmm::Index pilots) const
{
    const std::vector<bmm::Resource>& resources = sounding.GetLayout().resources;
    std::vector<RisLmmseFilter> filters;
    for (size_t r = 0; r < resources.size(); ++r)
    {
        filters.emplace_back(
            resources[r],
            m_statistics.resources.size() / resources.size(),
            [&](size_t draw) { return describe(draw * resources.size() + r); },
            sounding.GetPilotNoise(r) / double(pilots));
    }
    return filters;
}

void
RisInformedEstimator::SoundForPrecoders(RisSounding& sounding, const bmm::Vector& pattern)
{
    UpdateStatistics(sounding);
    if (m_filters.empty() || pattern != m_pattern)
    {
        m_pattern = pattern;
        const bmm::Vector theta =
            RisSounder::Of(sounding).GetGroups().Expand(sounding.Realize(pattern));
        const auto describe = [&](size_t resource) -> bmm::Matrix {
            return RisAsColumn(bmm::Channel(m_statistics, bmm::Index(resource), theta));
        };
        m_filters = MakeFilters(sounding, describe, 1);
    }
    sounding.SendPilots(pattern, [this, &sounding](const std::vector<bmm::Matrix>& received) {
        std::vector<RisChannelEstimate> estimates;
        for (size_t r = 0; r < received.size(); ++r)
        {
            estimates.push_back({m_filters[r].Apply(received[r]),
                                 m_filters[r].GetErrorVariances(bmm::Vector::Ones(1), 1)});
        }
        sounding.FinishWithPattern(m_pattern, estimates);
    });
}

void
RisInformedEstimator::DoDispose()
{
    m_arrays.clear();
}

} // namespace ns3
