// SPDX-License-Identifier: GPL-2.0-only

#include "../sounding/ris-cascades.h"
#include "../sounding/ris-sounder.h"
#include "ris-informed-estimator.h"

namespace ns3
{

namespace
{

/// Pilots that reveal this share of the fading count as perfect.
constexpr double NEARLY_ALL = 0.99;

/// The share of the variance of one resource's channel under `theta` that a pilot reveals.
double
MeasureRevealed(const bmm::Problem& draws,
                const std::vector<size_t>& own,
                const bmm::Vector& theta,
                const Eigen::VectorXd& noise)
{
    bmm::Matrix channels(noise.size(), own.size());
    for (size_t i = 0; i < own.size(); ++i)
    {
        channels.col(bmm::Index(i)) = RisAsColumn(bmm::Channel(draws, bmm::Index(own[i]), theta));
    }
    const bmm::Vector mean = channels.rowwise().mean();
    const Eigen::ArrayXd variances = (channels.colwise() - mean).cwiseAbs2().rowwise().mean();
    return variances.sum() > 0
               ? (variances.square() / (variances + noise.array())).sum() / variances.sum()
               : 1;
}

/// Pulls the draws toward their mean, so that they vary only as much as their estimates will. Weak
/// pilots otherwise get phases that rely on precoders which they cannot give.
bmm::Problem
KeepRevealed(bmm::Problem draws, const RisSounder& sounder)
{
    const bmm::Vector theta = sounder.GetGroups().Expand(sounder.GetPattern());
    const size_t resources = sounder.GetLayout().resources.size();
    for (size_t r = 0; r < resources; ++r)
    {
        std::vector<size_t> own;
        for (size_t i = r; i < draws.resources.size(); i += resources)
        {
            own.push_back(i);
        }
        const double revealed = MeasureRevealed(draws, own, theta, sounder.GetPilotNoise(r));
        if (revealed > NEARLY_ALL)
        {
            continue;
        }
        for (const auto hop :
             {&bmm::Resource::direct, &bmm::Resource::toSurfaces, &bmm::Resource::fromSurfaces})
        {
            bmm::Matrix mean = 0 * (draws.resources[r].*hop);
            for (const size_t i : own)
            {
                mean += draws.resources[i].*hop * (1.0 / double(own.size()));
            }
            for (const size_t i : own)
            {
                draws.resources[i].*hop =
                    mean + std::sqrt(revealed) * (draws.resources[i].*hop - mean);
            }
        }
    }
    return draws;
}

} // namespace

/// The Csi statistical: the phases that are best for all draws of the statistics together, and one
/// pilot in each period for the precoders.
class RisStatisticalEstimator : public RisInformedEstimator
{
  public:
    static TypeId GetTypeId();
    void Sound(RisSounding& sounding) override;

  private:
    bmm::Vector m_theta;
    uint64_t m_designedFor{0}; ///< the revision of the statistics
};

NS_OBJECT_ENSURE_REGISTERED(RisStatisticalEstimator);

TypeId
RisStatisticalEstimator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisStatisticalEstimator")
                            .SetParent<RisInformedEstimator>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisStatisticalEstimator>();
    return tid;
}

void
RisStatisticalEstimator::Sound(RisSounding& sounding)
{
    const RisSounder& sounder = RisSounder::Of(sounding);
    if (const uint64_t revision = UpdateStatistics(sounding);
        std::exchange(m_designedFor, revision) != revision)
    {
        bmm::Options options = sounder.GetSetup().options;
        if (m_theta.size() == GetStatistics().resources[0].toSurfaces.rows())
        {
            options.warmStart = bmm::Design{{}, m_theta};
        }
        m_theta = bmm::Solve(KeepRevealed(GetStatistics(), sounder), options).design.theta;
    }
    SoundForPrecoders(sounding, sounder.GetGroups().Average(m_theta));
}

} // namespace ns3
