// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-stream-search.h"

#include "../../numeric/bmm-floors.h"
#include "bmm-eigenmodes.h"
#include "bmm-user-selection.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{

bool
StreamSearch::Suits(const NormalizedProblem& problem)
{
    const NormalizedResource& resource = problem.resources[0];
    const auto links = static_cast<int>(resource.links.size());
    return problem.resources.size() == 1 && links > 1 && links <= tuning::selection::MOST_LINKS &&
           !problem.utility.UsesSinr() && IsCrowded(problem);
}

StreamSearch::StreamSearch(const Run& run, LocalSearch& search)
    : m_run(run),
      m_state(run.state),
      m_search(search),
      m_random(~run.seed)
{
    const NormalizedResource& resource = m_state.problem.resources[0];
    const Matrix& channel = m_state.channels[0].Channel();
    const double share = 1 / static_cast<double>(resource.links.size());
    for (const auto& link : resource.links)
    {
        const auto paths = static_cast<double>(link.rows.size * channel.cols());
        m_snr *= std::pow(1 + RowsOf(channel, link.rows).squaredNorm() / paths, share);
    }
}

void
StreamSearch::Disturb(double amplitude)
{
    for (const auto& transmitter : m_state.problem.resources[0].transmitters)
    {
        auto beams = BlockOf(m_state.design.precoders[0], transmitter);
        const double scale = amplitude / std::sqrt(static_cast<double>(beams.size()));
        for (Index j = 0; j < beams.cols(); ++j)
        {
            beams.col(j) += m_random.Phasors(beams.rows()) * scale;
        }
    }
    m_state.ScaleToLimits(false);
}

void
StreamSearch::Equalize(const Allocation& allocation)
{
    const NormalizedResource& resource = m_state.problem.resources[0];
    SeparateStreams(m_state);
    Disturb(tuning::streams::FAINT);
    for (const auto& link : resource.links)
    {
        auto beams = BlockOf(m_state.design.precoders[0],
                             resource.transmitters[link.transmitter].antennas,
                             link.streams);
        for (Index j = 0; j < beams.cols(); ++j)
        {
            for (Index i = 0; i < j; ++i)
            {
                beams.col(j) -= beams.col(i) * beams.col(i).dot(beams.col(j));
            }
            beams.col(j) *= 1 / (beams.col(j).norm() + TINY);
        }
        beams.rightCols(beams.cols() - allocation[link.index]) *= tuning::streams::FAINT;
    }
    m_state.ScaleToLimits(false);
}

void
StreamSearch::LowerNoise(double snr, const Allocation* allocation, double last)
{
    using namespace tuning::streams;
    const NormalizedResource& resource = m_state.problem.resources[0];
    Eigen::VectorXd offsets = Eigen::VectorXd::Ones(resource.streams);
    for (size_t k = 0; allocation && k < resource.links.size(); ++k)
    {
        offsets.segment(resource.links[k].streams.first, (*allocation)[k]).setConstant(OFFSET);
    }
    const double top = std::max(LEAST_RAISE, m_snr / snr / last);
    const double stages = std::min<double>(MOST_STAGES, std::ceil(std::log(top) / std::log(FALL)));
    m_search.HoldPowers(allocation != nullptr);
    for (double stage = stages; stage > 0; --stage)
    {
        allocation ? Equalize(*allocation) : Disturb(DISTURBANCE);
        m_state.minorizers[0].SetRateOffsets(offsets);
        m_search.SetNoise(last * std::pow(top, stage / stages));
        m_search.Advance(allocation ? ALLOCATION_TOLERANCE : tuning::selection::TRIAL_TOLERANCE,
                         allocation ? ALLOCATION_STEPS : STAGE_STEPS);
    }
    m_search.HoldPowers(false);
    m_state.minorizers[0].SetRateOffsets({});
    Disturb(LAST_DISTURBANCE);
    m_search.SetNoise(last);
    m_search.StartFromPrecoders();
}

double
StreamSearch::Race()
{
    using namespace tuning::streams;
    using tuning::selection::TRIAL_STEPS;
    using tuning::selection::TRIAL_TOLERANCE;
    if (m_state.problem.utility.NeedsEveryLink())
    {
        return m_search.Maximize(TRIAL_TOLERANCE, TRIAL_STEPS);
    }
    const double tolerance = TRIAL_TOLERANCE / STAGE_STEPS;
    double objective = m_search.Advance(tolerance, tuning::search::FIRST_STAGE_STEPS);
    for (int steps = 0; steps < TRIAL_STEPS; steps += STAGE_STEPS)
    {
        const double before = objective;
        objective = m_search.Advance(tolerance, STAGE_STEPS);
        const double gain = objective - before;
        if (gain < TRIAL_TOLERANCE * objective ||
            objective + tuning::selection::GAINS_TO_COME * gain < m_best.objective)
        {
            break;
        }
    }
    return objective;
}

bool
StreamSearch::Finish()
{
    const double objective = Race();
    if (!m_allocation.empty() && !(objective > m_best.objective))
    {
        return false;
    }
    std::vector<Eigen::VectorXd> sinrs;
    SeparateStreams(m_state, &sinrs);
    m_search.Save(m_best);
    m_best.objective = objective;
    const double least = std::pow(1 + sinrs[0].maxCoeff(), tuning::streams::SERVED) - 1;
    Allocation allocation;
    for (const auto& link : m_state.problem.resources[0].links)
    {
        allocation.push_back((RowsOf(sinrs[0], link.streams).array() > least).count());
    }
    m_visits.emplace(allocation, 1);
    return std::exchange(m_allocation, allocation) != allocation;
}

void
StreamSearch::StartAnew(int trial, double noise)
{
    using namespace tuning::streams;
    const Eigen::VectorXd& weights = m_state.problem.weights;
    if (trial > 0)
    {
        m_search.RandomizePhases(m_random.Next());
    }
    if (trial % 2 == 0)
    {
        m_search.OpenChannels(weights);
    }
    ZeroForce(m_state, weights);
    LowerNoise(FIRST_SNR * std::pow(SNR_FACTOR, trial % MANY_STARTS), nullptr, noise);
}

std::optional<StreamSearch::Allocation>
StreamSearch::DrawNeighbour()
{
    using namespace tuning::streams;
    const auto& links = m_state.problem.resources[0].links;
    const bool mayRepeat = !m_state.problem.utility.NeedsEveryLink();
    const size_t none = links.size();
    std::optional<Allocation> best;
    double least = HUGE_VAL;
    for (size_t gains = 0; gains <= none; ++gains)
    {
        for (size_t loses = 0; loses <= none; ++loses)
        {
            Allocation other = m_allocation;
            if ((gains == loses && (gains < none || !mayRepeat)) ||
                (gains < none && ++other[gains] > links[gains].streams.size) ||
                (loses < none && --other[loses] < (m_state.problem.NeedsLink(loses) ? 1 : 0)))
            {
                continue;
            }
            const auto visits = m_visits.find(other);
            const double rank = (visits == m_visits.end() ? 0 : visits->second) +
                                m_random.Uniform() +
                                (gains == loses  ? REPEAT_DELAY
                                 : gains == none ? DROP_DELAY
                                 : loses == none ? 0
                                                 : MOVE_DELAY);
            if (rank < least)
            {
                least = rank;
                best = other;
            }
        }
    }
    return best;
}

void
StreamSearch::Solve()
{
    using namespace tuning::streams;
    const bool thorough =
        m_snr > HIGH_SNR && !m_search.IsRelaxed() && !m_state.problem.utility.NeedsEveryLink();
    const int starts = thorough ? MANY_STARTS : FEW_STARTS;
    for (int trial = 0; trial < starts && (trial == 0 || !m_run.monitor.Exhausted()); ++trial)
    {
        StartAnew(trial, 1);
        Finish();
    }
    const auto forLinks =
        static_cast<int>(FAILURES_PER_LINK * static_cast<double>(m_allocation.size()));
    const int patience =
        thorough ? std::clamp(forLinks, MANY_FAILURES, MOST_FAILURES) : FEW_FAILURES;
    for (int trial = 0, failures = 0; trial < 2 * patience && failures < patience; ++trial)
    {
        const auto allocation = DrawNeighbour();
        if (!allocation || m_run.monitor.Exhausted())
        {
            break;
        }
        ++m_visits[*allocation];
        m_search.Restore(m_best);
        if (*allocation == m_allocation || trial % 2 == 1)
        {
            m_search.RandomizePhases(m_random.Next());
            Disturb(NEW_BEAMS);
            m_state.UpdateLinks();
        }
        LowerNoise(NEIGHBOUR_SNR, &*allocation, 1);
        failures = Finish() ? 0 : failures + 1;
    }
    m_search.Restore(m_best);
}

} // namespace ns3::bmm
