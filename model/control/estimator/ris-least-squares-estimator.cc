// SPDX-License-Identifier: GPL-2.0-only

#include "ris-least-squares-estimator.h"

#include "../../bmm/system/bmm-surface-order.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// The smallest group that divides all surfaces and whose code fits the period, if there is one.
std::optional<bmm::Index>
FindSmallestGroup(const RisSounder& sounder)
{
    const auto& surfaces = sounder.GetSetup().builder->GetSurfaces();
    const bmm::Index elements = bmm::CountElements(sounder.GetLayout().surfaces);
    for (bmm::Index size = 1; size <= elements; ++size)
    {
        const auto divides = [size](const Ptr<RisSurface>& surface) {
            return bmm::ChooseTile(surface->GetRows(), surface->GetColumns(), size).has_value();
        };
        if (std::all_of(surfaces.begin(), surfaces.end(), divides) &&
            RisPilotCode::CountPatterns(sounder.GetLayout().surfaces, elements / size) <=
                sounder.CountPatternsLeft())
        {
            return size;
        }
    }
    return {};
}

} // namespace

void
RisPrepareCode(const RisSounder& sounder, std::shared_ptr<const RisPilotCode>& code)
{
    const bmm::Problem& layout = sounder.GetLayout();
    if (std::any_of(layout.resources.begin(), layout.resources.end(), [](const auto& resource) {
            return !resource.between.empty();
        }))
    {
        RisFail("ls and lmmse cannot estimate paths with hops between surfaces; use sweep, "
                "statistical or blind");
    }
    if (!code || !code->Suits(layout.surfaces))
    {
        code = std::make_shared<RisPilotCode>(layout.surfaces);
    }
    if (code->Count() > sounder.CountPatternsLeft())
    {
        const std::optional<bmm::Index> group = FindSmallestGroup(sounder);
        RisFail("a sounding of " + std::to_string(code->Count()) +
                " patterns does not fit its period, which holds " +
                std::to_string(sounder.CountPatternsLeft()) + "; use a longer period" +
                (group ? " or larger groups; the smallest that fits, with little or no time for "
                         "data, is --group=" +
                             std::to_string(*group)
                       : ""));
    }
}

NS_OBJECT_ENSURE_REGISTERED(RisLeastSquaresEstimator);

TypeId
RisLeastSquaresEstimator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisLeastSquaresEstimator")
                            .SetParent<RisPilotEstimator>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisLeastSquaresEstimator>();
    return tid;
}

void
RisLeastSquaresEstimator::Sound(RisSounding& sounding)
{
    RisSounder& sounder = RisSounder::Of(sounding);
    RisPrepareCode(sounder, m_code);
    sounder.SendCode(m_code, [&sounding, code = m_code](const std::vector<bmm::Matrix>& received) {
        std::vector<RisChannelEstimate> estimates;
        estimates.reserve(received.size());
        for (const bmm::Matrix& pilots : received)
        {
            estimates.push_back({code->ToCoefficients(code->Decode(pilots))});
        }
        sounding.Finish(estimates);
    });
}

} // namespace ns3
