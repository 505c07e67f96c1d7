// SPDX-License-Identifier: GPL-2.0-only

#include "../sounding/ris-cascades.h"
#include "ris-informed-estimator.h"
#include "ris-least-squares-estimator.h"

namespace ns3
{

/// The Csi lmmse: the pilots of ls, weighed against the channel's mean and covariance.
class RisLmmseEstimator : public RisInformedEstimator
{
  public:
    static TypeId GetTypeId();
    void Sound(RisSounding& sounding) override;

  private:
    std::shared_ptr<const RisPilotCode> m_code;
    std::vector<RisLmmseFilter> m_codeFilters;
    uint64_t m_filtered{0}; ///< the revision of the statistics that they are for
};

NS_OBJECT_ENSURE_REGISTERED(RisLmmseEstimator);

TypeId
RisLmmseEstimator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisLmmseEstimator")
                            .SetParent<RisInformedEstimator>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisLmmseEstimator>();
    return tid;
}

void
RisLmmseEstimator::Sound(RisSounding& sounding)
{
    RisSounder& sounder = RisSounder::Of(sounding);
    RisPrepareCode(sounder, m_code);
    if (const uint64_t revision = UpdateStatistics(sounding);
        std::exchange(m_filtered, revision) != revision)
    {
        const auto describe = [&](size_t resource) {
            return m_code->ToComponents(
                RisGetCoefficients(GetStatistics().resources[resource], sounder.GetGroups()));
        };
        m_codeFilters = MakeFilters(sounding, describe, m_code->Count());
    }
    sounder.SendCode(m_code, [this, &sounder](const std::vector<bmm::Matrix>& received) {
        // The error depends on the new pattern, for which the last one has to stand in.
        const bmm::Vector factors = m_code->GetFactors(sounder.Realize(sounder.GetPattern()));
        std::vector<RisChannelEstimate> estimates;
        for (size_t r = 0; r < received.size(); ++r)
        {
            const RisLmmseFilter& filter = m_codeFilters[r];
            const double keptNoise =
                RisGetKeptNoise(sounder.GetLayout().resources[r], sounder.GetSetup().groupSize);
            estimates.push_back({m_code->ToCoefficients(filter.Apply(m_code->Decode(received[r]))),
                                 filter.GetErrorVariances(factors, keptNoise)});
        }
        sounder.Finish(estimates);
    });
}

} // namespace ns3
