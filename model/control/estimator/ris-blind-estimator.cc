// SPDX-License-Identifier: GPL-2.0-only

#include "../../bmm/numeric/bmm-random.h"
#include "../../bmm/surface/bmm-surface-model.h"
#include "../../common/ris-random.h"
#include "../sounding/ris-sounder.h"
#include "ris-pilot-estimator.h"
#include "ris-power-merit.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

using bmm::Index;

/// The powers of this many patterns are compared with each other, and then the pattern is renewed.
constexpr Index BATCH = 32;

/// The share of the groups that get a random state in a sample. The others keep their best one, so
/// that they stand in for a direct path that is weak or absent.
constexpr double RANDOM_SHARE = 0.5;

/// Even a few groups get this many samples.
constexpr Index LEAST_SAMPLES = 256;

/// Pilots may take this share of a period, so that data flows while the surface learns.
constexpr double MOST_SHARE = 0.5;

/// How much better each pattern was than the others, with a mean of 0 and a variance of 1 or 0.
Eigen::VectorXd
Rank(const Eigen::MatrixXd& powers, const RisPowerMerit& merit)
{
    const auto reported = powers.array().isFinite();
    const Eigen::VectorXd means = reported.select(powers, 0).rowwise().sum().array() /
                                  reported.cast<double>().rowwise().sum().max(1);
    const Eigen::MatrixXd deviations = reported.select(powers.colwise() - means, 0);
    const Eigen::VectorXd ranks = deviations.transpose().lazyProduct(merit.Differentiate(means));
    return ranks.normalized() * std::sqrt(double(reported.colwise().any().count()));
}

} // namespace

/**
 * The Csi blind: the conditional sample mean of Ren, Shen and colleagues (2023). Each group takes
 * the state under which the mean power was highest, as a sinusoid in the state's phase shows it.
 * Older samples are forgotten, so that the pattern follows slow changes.
 */
class RisBlindEstimator : public RisPilotEstimator
{
  public:
    static TypeId GetTypeId();
    void Sound(RisSounding& sounding) override;

  private:
    void Continue(RisSounding& sounding);
    void Learn(RisSounding& sounding,
               const bmm::Matrix& randomStates,
               const Eigen::MatrixXd& powers);

    double CountRemembered() const
    {
        return double(std::max(LEAST_SAMPLES, m_samplesPerGroup * m_pattern.size()));
    }

    uint32_t m_samplesPerGroup{0};
    double m_trackingShare{0};

    bmm::Vector m_pattern;
    /// For each group, the sum of its random states, each times the rank of its sample.
    bmm::Vector m_sums;
    double m_samples{0};
    Time m_nextTracking;
    Index m_budget{0}; ///< the patterns that this period has left for samples
};

NS_OBJECT_ENSURE_REGISTERED(RisBlindEstimator);

TypeId
RisBlindEstimator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisBlindEstimator")
            .SetParent<RisPilotEstimator>()
            .SetGroupName("Ris")
            .AddConstructor<RisBlindEstimator>()
            .AddAttribute("SamplesPerGroup",
                          "The number of samples, for each group of elements, that are taken as "
                          "fast as possible at the start. About as many are remembered later.",
                          UintegerValue(24),
                          MakeUintegerAccessor(&RisBlindEstimator::m_samplesPerGroup),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("TrackingShare",
                          "The share of the time in which further samples are taken after those.",
                          DoubleValue(0.05),
                          MakeDoubleAccessor(&RisBlindEstimator::m_trackingShare),
                          MakeDoubleChecker<double>(0, 1));
    return tid;
}

void
RisBlindEstimator::Sound(RisSounding& sounding)
{
    if (m_pattern.size() != sounding.GetPattern().size())
    {
        m_pattern = bmm::Random(sounding.GetSeed()).Phasors(sounding.GetPattern().size());
        m_sums.setZero(m_pattern.size());
        m_samples = 0;
    }
    // Time that was not used for tracking is kept for one period.
    m_nextTracking =
        Max(m_nextTracking, Simulator::Now() - RisSounder::Of(sounding).GetSetup().period);
    m_budget = Index(MOST_SHARE * double(sounding.CountPatternsLeft()));
    Continue(sounding);
}

void
RisBlindEstimator::Continue(RisSounding& sounding)
{
    const Index count = std::min({BATCH, m_budget, sounding.CountPatternsLeft()});
    const bool tracks = m_samples >= CountRemembered();
    if (count < 2 || (tracks && (m_trackingShare == 0 || Simulator::Now() < m_nextTracking)))
    {
        return SoundForPrecoders(sounding, m_pattern);
    }
    m_budget -= count;
    bmm::Random random(RisDeriveSeed(sounding.GetSeed(), m_budget));
    const bmm::Vector phasors = bmm::FAR_TARGET * random.Phasors(m_pattern.size() * count);
    bmm::Matrix states =
        sounding.Realize(Eigen::Map<const bmm::Matrix>(phasors.data(), m_pattern.size(), count));
    bmm::Matrix patterns = m_pattern.replicate(1, count);
    for (Index i = 0; i < states.size(); ++i)
    {
        const bool isRandom = random.Uniform() < RANDOM_SHARE;
        patterns(i) = isRandom ? states(i) : patterns(i);
        states(i) = isRandom ? states(i) : 0;
    }
    sounding.MeasurePowers(
        patterns,
        [this, &sounding, states, tracks, began = Simulator::Now()](const Eigen::MatrixXd& powers) {
            if (tracks)
            {
                m_nextTracking +=
                    Seconds((Simulator::Now() - began).GetSeconds() / m_trackingShare);
            }
            Learn(sounding, states, powers);
            Continue(sounding);
        });
}

void
RisBlindEstimator::Learn(RisSounding& sounding,
                         const bmm::Matrix& randomStates,
                         const Eigen::MatrixXd& powers)
{
    const Eigen::VectorXd ranks = Rank(powers, RisPowerMerit(sounding.GetLayout()));
    const double samples = ranks.squaredNorm();
    m_samples += samples;
    m_sums = (1 - samples / CountRemembered()) * m_sums + randomStates.lazyProduct(ranks);
    const bmm::Vector best = sounding.Realize(bmm::FAR_TARGET * m_sums.array().sign());
    m_pattern = (m_sums.array() != bmm::Complex(0)).select(best, m_pattern);
}

} // namespace ns3
