// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-downlink-search.h"

#include "../../numeric/bmm-floors.h"
#include "bmm-common-turn.h"
#include "bmm-precision.h"
#include "bmm-tuning.h"
#include "bmm-user-selection.h"

#include <algorithm>
#include <limits>

namespace ns3::bmm
{
namespace
{

constexpr double NO_RIVAL = -std::numeric_limits<double>::infinity();

Subset
AllLinks(const NormalizedResource& resource)
{
    Subset all(resource.links.size());
    for (size_t k = 0; k < all.size(); ++k)
    {
        all[k] = static_cast<Index>(k);
    }
    return all;
}

Range
LinksOf(const NormalizedResource& resource)
{
    return {resource.links[0].index, static_cast<Index>(resource.links.size())};
}

} // namespace

bool
DownlinkSearch::Suits(const NormalizedProblem& problem)
{
    const auto isSmall = [](const NormalizedResource& resource) {
        return resource.direct.rows() <=
               tuning::dual::MOST_LINKS_PER_ANTENNA * resource.direct.cols();
    };
    const Utility::Form form = problem.utility.GetForm();
    return DualUplink::Exists(problem) &&
           (form == Utility::Form::WEIGHTED_SUM ||
            (form == Utility::Form::MINIMUM &&
             (!problem.users.AreSingle() ||
              std::all_of(problem.resources.begin(), problem.resources.end(), isSmall))));
}

DownlinkSearch::DownlinkSearch(const Run& run)
    : m_run(run),
      m_state(run.state),
      m_surfaces(run.state.problem, run.state.design.theta),
      m_uplink(run.state, m_surfaces),
      m_rating(run.state.problem.utility.UsesSinr()),
      m_random(~run.seed),
      m_exact(!m_surfaces.IsRelaxed() && run.state.problem.budgets.empty())
{
    for (const auto& resource : m_state.problem.resources)
    {
        m_exact = m_exact && resource.transmitters[0].limits.Count() == 1;
    }
}

// The value of a faded link is in proportion to the square of its amplitude.
void
DownlinkSearch::ReviveLinks()
{
    if (m_state.problem.users.AreSingle())
    {
        return;
    }
    Eigen::VectorXd gradient(m_lbfgs.x.size());
    m_uplink.Gradient(gradient);
    const double least = tuning::dual::REVIVED * m_state.objective;
    bool revived = false;
    for (Index k = 0; k < m_state.values.size(); ++k)
    {
        const Index i = m_surfaces.Size() + k;
        const double value = m_state.values[k];
        const double factor = std::sqrt(least / (value + TINY));
        if (gradient[i] * m_lbfgs.x[i] > 0 && value < least / 2 &&
            std::abs(factor * m_lbfgs.x[i]) < 1)
        {
            m_lbfgs.x[i] *= factor;
            revived = true;
        }
    }
    if (revived)
    {
        m_lbfgs.Start(m_uplink);
    }
}

bool
DownlinkSearch::Ascend(double tolerance, double rival)
{
    using namespace tuning::search;
    SmoothUtility& utility = *m_uplink.utility;
    double stageTolerance = std::max(tolerance, TOLERANCE_OVER_GAP * utility.Gap());
    double earlierGain = std::numeric_limits<double>::infinity();
    for (int smallGains = 0, tightenings = 0; !m_run.monitor.Exhausted();)
    {
        const double before = m_lbfgs.value;
        const bool moved = m_lbfgs.Step(m_uplink);
        m_run.monitor.Announce(m_exact ? m_state.objective : 0);
        m_run.monitor.CountIteration();
        const double gain = m_lbfgs.value - before;
        if (m_lbfgs.value + tuning::selection::GAINS_TO_COME *
                                std::max(gain, tuning::dual::SHARE_OF_EARLIER_GAIN * earlierGain) <
            rival)
        {
            return false;
        }
        earlierGain = gain;
        smallGains = gain <= stageTolerance ? smallGains + 1 : 0;
        if (moved && smallGains < SMALL_GAINS)
        {
            continue;
        }
        const double gap = utility.Gap();
        const bool tight = !(gap > GAP_OVER_TOLERANCE * tolerance);
        if ((tight && stageTolerance == tolerance) || tightenings++ == MOST_TIGHTENINGS)
        {
            return !m_lbfgs.blocked;
        }
        if (!tight)
        {
            utility.Tighten();
            m_lbfgs.Resume(m_uplink);
            ReviveLinks();
        }
        stageTolerance = std::max(tolerance, TOLERANCE_OVER_GAP * gap);
        smallGains = 0;
    }
    return false;
}

bool
DownlinkSearch::Try(const std::vector<Subset>& served)
{
    const NormalizedProblem& problem = m_state.problem;
    m_uplink.served = served;
    auto amplitudes = m_lbfgs.x.tail(problem.weights.size());
    for (size_t r = 0; r < served.size(); ++r)
    {
        const Index first = problem.resources[r].links[0].index;
        double largest = 0;
        for (const Index k : served[r])
        {
            largest = std::max(largest, problem.weights[first + k]);
        }
        for (const Index k : served[r])
        {
            amplitudes[first + k] = std::sqrt(problem.weights[first + k] / largest);
        }
    }
    m_uplink.utility->Reset();
    m_lbfgs.Start(m_uplink);
    const bool races = m_best.objective >= 0 && !problem.utility.NeedsEveryLink();
    Ascend(std::max(m_run.monitor.tolerance, tuning::dual::TOLERANCE),
           races ? m_best.value : NO_RIVAL);
    m_best.isLast = m_best.objective < 0 || m_state.objective > m_best.objective;
    if (m_best.isLast)
    {
        m_best.served = served;
        m_best.x = m_lbfgs.x;
        m_best.values = m_state.values;
        m_best.value = m_lbfgs.value;
        m_best.objective = std::max(0.0, m_state.objective);
    }
    return m_best.isLast;
}

void
DownlinkSearch::RateResource(size_t resource, const Subset& served, double others)
{
    const Range links = LinksOf(m_state.problem.resources[resource]);
    m_promised = m_state.channels[resource].Channel();
    // Phases that many resources share cannot follow the choice in one of them.
    const bool steers = m_state.channels.size() == 1 && m_surfaces.Size() > 0 &&
                        static_cast<Index>(served.size()) < links.size;
    if (steers && m_reflected.size() == 0)
    {
        m_reflected = EstimateReflectedAmplitudes(m_state);
    }
    for (Index k = 0; steers && k < links.size; ++k)
    {
        if (!std::binary_search(served.begin(), served.end(), k))
        {
            m_promised.row(k) *= 1 + tuning::dual::STEERED_SHARE * m_reflected[k] /
                                         (std::sqrt(1 + others) * m_promised.row(k).norm() + TINY);
        }
    }
    m_rating.SetChannel(m_promised, RowsOf(m_state.problem.weights, links));
}

std::vector<Subset>
DownlinkSearch::SelectFirst()
{
    std::vector<Subset> served;
    for (const auto& resource : m_state.problem.resources)
    {
        const Index links = resource.direct.rows();
        const Index antennas = resource.direct.cols();
        const Utility& utility = m_state.problem.utility;
        if (utility.NeedsEveryLink() ||
            (links <= antennas && !utility.UsesSinr() && m_run.start == 0))
        {
            served.push_back(AllLinks(resource));
            continue;
        }
        RateResource(served.size(),
                     {},
                     utility.UsesSinr() ? 0 : static_cast<double>(std::min(links, antennas) - 1));
        if (m_run.start > 0)
        {
            for (Index k = 0; k < links; ++k)
            {
                m_promised.row(k) *= tuning::selection::LEAST_RANK_FACTOR + m_random.Uniform();
            }
            m_rating.SetChannel(m_promised, RowsOf(m_state.problem.weights, LinksOf(resource)));
        }
        served.push_back(m_rating.SelectGreedily());
    }
    return served;
}

std::vector<Subset>
DownlinkSearch::ShareResources()
{
    const NormalizedProblem& problem = m_state.problem;
    std::vector<Subset> served(problem.resources.size());
    Eigen::VectorXd values = Eigen::VectorXd::Zero(problem.weights.size());
    for (int pass = 0; pass < tuning::dual::SHARING_PASSES; ++pass)
    {
        for (size_t r = 0; r < served.size(); ++r)
        {
            const Range links = LinksOf(problem.resources[r]);
            RowsOf(values, links).setZero();
            Eigen::VectorXd needs = problem.users.Sum(values);
            const double least = needs.minCoeff() + TINY;
            for (double& need : needs)
            {
                need = std::pow(least / (need + TINY), 1 << pass) + TINY;
            }
            Eigen::VectorXd weights = problem.users.Spread(needs).segment(links.first, links.size);
            weights /= weights.maxCoeff();
            m_rating.SetChannel(m_state.channels[r].Channel(), weights);
            served[r] = m_rating.SelectGreedily();
            m_rating.Rate(served[r]);
            RowsOf(values, links) = m_rating.LinkValues();
        }
    }
    const Eigen::VectorXd totals = problem.users.Sum(values);
    for (size_t r = 0; r < served.size(); ++r)
    {
        for (const auto& link : problem.resources[r].links)
        {
            if (!(totals[problem.users.Of(link.index)] > 0))
            {
                const Index row = link.rows.first;
                served[r] = SubsetRating::Move{0, row, row}.Apply(served[r]);
            }
        }
    }
    return served;
}

void
DownlinkSearch::RestoreBest()
{
    m_lbfgs.x = m_best.x;
    m_surfaces.Apply(m_lbfgs.x, m_state.design.theta);
    m_state.UpdateChannels();
}

bool
DownlinkSearch::TryFromBest(const std::vector<Subset>& served)
{
    m_lbfgs.x = m_best.x;
    const double before = m_best.value;
    return Try(served) && m_best.value > before + tuning::dual::TOLERANCE;
}

std::vector<Subset>
DownlinkSearch::ListServed() const
{
    std::vector<Subset> served = m_best.served;
    for (size_t r = 0; r < served.size(); ++r)
    {
        const auto values = RowsOf(m_best.values, LinksOf(m_state.problem.resources[r]));
        const double least = tuning::dual::FADED * values.maxCoeff();
        const auto hasFaded = [&](Index k) { return values[k] < least; };
        served[r].erase(std::remove_if(served[r].begin(), served[r].end(), hasFaded),
                        served[r].end());
    }
    return served;
}

bool
DownlinkSearch::TrySureMoves(std::vector<Subset> served)
{
    const NormalizedProblem& problem = m_state.problem;
    for (size_t r = 0; r < served.size(); ++r)
    {
        m_rating.SetChannel(m_state.channels[r].Channel(),
                            RowsOf(problem.weights, LinksOf(problem.resources[r])));
        const auto moves = m_rating.RankMoves(served[r]);
        if (!moves.empty() && moves[0].value > m_rating.Rate(served[r]))
        {
            served[r] = moves[0].Apply(served[r]);
        }
    }
    return m_tried.insert(served).second && TryFromBest(served);
}

bool
DownlinkSearch::TryLikelyMoves(const Subset& served)
{
    using namespace tuning::dual;
    const auto count = static_cast<double>(served.size());
    RateResource(0, served, count - 1);
    const double value = m_rating.Rate(served);
    const double least = value * (1 - HOPELESS_LOSS / count);
    const double leastAfterDrop =
        m_state.problem.utility.UsesSinr() ? least : value - HOPELESS_DROP;
    const auto outsiders = static_cast<double>(m_promised.rows()) - count;
    double patience = LEAST_FAILURES + FAILURES_PER_OUTSIDER * outsiders;
    for (const auto& move : m_rating.RankMoves(served))
    {
        if (patience < 1 || move.value < least || m_run.monitor.Exhausted())
        {
            break;
        }
        if (move.entering == SubsetRating::NONE && move.value < leastAfterDrop)
        {
            continue;
        }
        if (const auto [other, isNew] = m_tried.insert({move.Apply(served)}); isNew)
        {
            if (TryFromBest(*other))
            {
                return true;
            }
            --patience;
        }
    }
    return false;
}

void
DownlinkSearch::Select()
{
    using namespace tuning::dual;
    const NormalizedProblem& problem = m_state.problem;
    const bool minimum = problem.utility.NeedsEveryLink();
    const bool shares = minimum && !problem.users.AreSingle();
    const bool hasEnough = static_cast<Index>(problem.resources.size()) >=
                           RESOURCES_PER_USER * problem.users.weights.size();
    Try(shares && hasEnough && IsCrowded(problem) ? ShareResources() : SelectFirst());
    if (shares)
    {
        RestoreBest();
        if (const auto served = ShareResources(); served != m_best.served)
        {
            Try(served);
        }
    }
    for (bool gained = !minimum && problem.weights.size() > 1;
         gained && !m_run.monitor.Exhausted();)
    {
        RestoreBest();
        const std::vector<Subset> served = ListServed();
        m_tried.insert({m_best.served, served});
        const bool isSmall = served.size() == 1 &&
                             static_cast<int>(served[0].size()) <= tuning::selection::MOST_LINKS;
        gained = isSmall ? TryLikelyMoves(served[0]) : TrySureMoves(served);
    }
    const bool hasHops = !problem.resources[0].hops.empty();
    for (int trial = 0; hasHops && trial < RESTARTS && !m_run.monitor.Exhausted(); ++trial)
    {
        m_surfaces.Randomize(m_random, m_lbfgs.x);
        Try(m_best.served);
    }
}

bool
DownlinkSearch::Solve()
{
    ConvergenceMonitor& monitor = m_run.monitor;
    const bool single = ChoosePrecision(m_state, monitor.tolerance);
    if (AlignedPhases::Suits(m_state))
    {
        m_surfaces.Align(m_state);
        m_lbfgs.SetMemory(tuning::aligned::MEMORY);
    }
    m_lbfgs.x.setZero(m_uplink.Size());
    Select();
    m_lbfgs.x = m_best.x;
    if (m_best.isLast)
    {
        m_lbfgs.Resume(m_uplink);
    }
    else
    {
        m_uplink.served = m_best.served;
        m_uplink.utility->Reset();
        m_lbfgs.Start(m_uplink);
    }
    // A minimum has to be tightened again in any case, so that it is as good as its trial was.
    const bool goesOn = m_exact || (!m_best.isLast && m_state.problem.utility.NeedsEveryLink());
    bool converged = goesOn && Ascend(monitor.tolerance, NO_RIVAL);
    if (converged && !m_surfaces.GetAligned() &&
        TurnSurfaces(m_uplink, m_lbfgs, m_surfaces, monitor.tolerance))
    {
        m_lbfgs.Start(m_uplink);
        converged = Ascend(monitor.tolerance, NO_RIVAL);
    }
    if (single && m_exact)
    {
        UseDoublePrecision(m_state);
        m_uplink.Value(m_lbfgs.x);
    }
    else if (m_surfaces.GetAligned())
    {
        m_surfaces.Apply(m_lbfgs.x, m_state.design.theta);
        m_uplink.Value(m_lbfgs.x);
    }
    const double promised = m_state.objective;
    m_uplink.WritePrecoders();
    if (!m_exact)
    {
        m_state.Evaluate();
        return false;
    }
    monitor.Offer(m_state.design, m_state.UpdateLinks());
    return converged && m_state.objective >= (1 - monitor.tolerance) * promised;
}

} // namespace ns3::bmm
