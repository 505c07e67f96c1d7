// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_INFORMED_ESTIMATOR_H
#define RIS_INFORMED_ESTIMATOR_H

#include "ris-lmmse-filter.h"
#include "ris-pilot-estimator.h"

#include "ns3/ris-array.h"

namespace ns3
{

/// Base class of the estimators that are given the channel's statistics, as draws from the hop
/// models. They estimate the channel for the precoders by LMMSE.
class RisInformedEstimator : public RisPilotEstimator
{
  public:
    static TypeId GetTypeId();
    void SoundForPrecoders(RisSounding& sounding, const bmm::Vector& pattern) override;

  protected:
    /// Renews the statistics if they are due, or were for other links. Returns a counter that
    /// increases whenever they change.
    uint64_t UpdateStatistics(RisSounding& sounding);

    /// As RisSounding::DrawStatistics() gives them.
    const bmm::Problem& GetStatistics() const
    {
        return m_statistics;
    }

    /**
     * A filter for each resource.
     * @param sounding has the resources and their noise
     * @param describe gives what is to be estimated of a resource of GetStatistics(), by its index
     * @param pilots the number of pilots that each entry of an observation is the mean of
     */
    std::vector<RisLmmseFilter> MakeFilters(const RisSounding& sounding,
                                            const std::function<bmm::Matrix(size_t)>& describe,
                                            bmm::Index pilots) const;

    void DoDispose() override;

  private:
    uint32_t m_draws{0};
    Time m_renewalPeriod;

    bmm::Problem m_statistics;
    uint64_t m_revision{0};
    Time m_due;
    /// The ends, and the pilots' noise, that the statistics and the filters are for.
    std::vector<Ptr<RisArray>> m_arrays;
    std::vector<Eigen::VectorXd> m_noise;
    std::vector<RisLmmseFilter> m_filters; ///< of the channel under m_pattern
    bmm::Vector m_pattern;
};

} // namespace ns3

#endif // RIS_INFORMED_ESTIMATOR_H
