// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-local-search.h"

#include "bmm-user-selection.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{
namespace
{

/// A value that an element could take, and how much speaks for it.
struct Choice
{
    double merit;
    Index element;
    Complex value;

    bool operator<(const Choice& other) const
    {
        return merit > other.merit || (merit == other.merit && element < other.element);
    }
};

/// The best first, of the choices that `choose(set, element)` makes for the elements of lists.
template <class Choose>
void
RankChoices(const NormalizedProblem& problem, std::vector<Choice>& choices, Choose choose)
{
    choices.clear();
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const PhaseSet& set = *problem.phaseSets[s];
        const auto [first, size] = problem.surfaces[s];
        for (Index n = first; n < first + size && !set.values.empty(); ++n)
        {
            if (const std::optional<Choice> choice = choose(set, n))
            {
                choices.push_back(*choice);
            }
        }
    }
    std::sort(choices.begin(), choices.end());
}

} // namespace

LocalSearch::LocalSearch(State& state, ConvergenceMonitor& monitor)
    : m_state(state),
      m_monitor(monitor),
      m_surfaces(state.problem, state.design.theta),
      m_initializer(state, m_surfaces),
      m_objective(state, m_surfaces)
{
    m_lbfgs.x.setZero(m_objective.Size());
}

void
LocalSearch::Open(const Eigen::VectorXd& shares)
{
    if (m_state.problem.elements > 0)
    {
        m_initializer.SetShares(shares);
        m_lbfgs.Start(m_initializer);
        for (int step = 0; step < 15 && !m_monitor.Exhausted(); ++step)
        {
            const double before = m_lbfgs.value;
            const bool moved = m_lbfgs.Step(m_initializer);
            m_monitor.Count();
            if (!moved || m_lbfgs.value < 1.01 * before)
            {
                break;
            }
        }
    }
    ZeroForce(m_state, shares);
    Begin();
}

void
LocalSearch::RandomizePhases(uint64_t seed)
{
    m_lbfgs.x.head(m_state.problem.elements) = Random(seed).Angles(m_state.problem.elements);
}

bool
LocalSearch::NeglectsALink()
{
    const Eigen::VectorXd earnings = m_state.problem.weights.cwiseProduct(m_state.values);
    for (size_t b = 0; b < m_state.problem.resources.size(); ++b)
    {
        for (const auto& link : m_state.problem.resources[b].links)
        {
            if (IsOff(earnings, link.index) && m_objective.Demand(b, link) > 1.2)
            {
                return true;
            }
        }
    }
    return false;
}

void
LocalSearch::Begin()
{
    m_state.UpdateLinks();
    m_objective.Reset();
    Offer();
}

double
LocalSearch::Offer()
{
    if (!m_objective.KeepsLimits())
    {
        m_precoders = m_state.design.precoders;
        m_state.ScaleToLimits(false);
        m_state.UpdateLinks();
    }
    const double objective = m_state.objective;
    if (!m_surfaces.IsRelaxed())
    {
        m_monitor.Offer(m_state.design, objective);
    }
    if (!m_objective.KeepsLimits())
    {
        m_state.design.precoders.swap(m_precoders);
        m_state.UpdateLinks();
    }
    return objective;
}

bool
LocalSearch::Ascend(double tolerance, int& steps, int length)
{
    m_objective.Anchor(m_lbfgs.x);
    m_lbfgs.Start(m_objective);
    for (int quiet = 0; quiet < 2; --length)
    {
        if (length == 0 || steps == 0 || m_monitor.Exhausted())
        {
            return false;
        }
        --steps;
        const double before = m_lbfgs.value;
        const bool moved = m_lbfgs.Step(m_objective);
        if (m_objective.KeepsLimits())
        {
            Offer();
        }
        m_monitor.Count();
        quiet = !moved ? 2 : m_lbfgs.value - before <= tolerance ? quiet + 1 : 0;
    }
    return true;
}

double
LocalSearch::Maximize(double tolerance, int steps)
{
    double gap = 0;
    int tightenings = 0;
    // The first anchors are soon out of date, so the stages start short.
    for (int length = 6;; length = std::min(2 * length, 80))
    {
        // While the soft extrema hide much, a stage need not be solved well.
        const double aim = std::max(tolerance, 0.002 * gap);
        const double first = m_state.objective;
        const bool rests = Ascend(aim, steps, length);
        const double objective = Offer();
        gap = m_objective.Gap();
        const bool tight = !(gap > 10 * tolerance) || tightenings == 40;
        // A stage that has moved far may rest only because its anchor no longer fits.
        const bool near = !(std::abs(m_state.objective - first) > 30 * tolerance * first);
        if ((rests && tight && (tightenings == 40 || (near && aim == tolerance))) || steps == 0 ||
            m_monitor.Exhausted())
        {
            return objective;
        }
        if (rests && !tight)
        {
            m_objective.Tighten();
            ++tightenings;
        }
    }
}

void
LocalSearch::Round(std::optional<uint64_t> dither)
{
    Vector& theta = m_state.design.theta;
    m_objective.Reset();
    std::vector<Choice> choices;
    choices.reserve(theta.size());
    // The more elements there are, the less the relaxed optimum misleads.
    const double spread = dither ? 3 / std::sqrt(static_cast<double>(theta.size())) : 0;
    const Vector offsets = Random(~dither.value_or(0)).Phasors(theta.size()) * spread;
    // The elements nearest to a value go first, while the others make up for them.
    while (m_surfaces.IsRelaxed())
    {
        RankChoices(m_state.problem, choices, [&](const PhaseSet& set, Index n) {
            const Complex value = set.Nearest(theta[n] + offsets[n]);
            const Choice choice{-std::norm(value - theta[n] - offsets[n]), n, value};
            return m_surfaces.IsPinned(n) ? std::nullopt : std::optional(choice);
        });
        const size_t share = std::max<size_t>(choices.size() * 3 / 10, 1 + theta.size() / 40);
        choices.resize(std::min(choices.size(), share));
        m_objective.Anchor(m_lbfgs.x);
        for (const auto& [merit, element, value] : choices)
        {
            m_surfaces.Pin(element);
            theta[element] = value;
        }
        m_objective.Value(m_lbfgs.x);
        int steps = 8;
        Ascend(10 * m_monitor.tolerance, steps, steps);
        Offer();
    }
    for (int round = 0; round < 20 && !m_monitor.Exhausted(); ++round)
    {
        Maximize(10 * m_monitor.tolerance, 30);
        if (!Flip())
        {
            break;
        }
    }
}

bool
LocalSearch::Flip()
{
    Vector& theta = m_state.design.theta;
    const Vector& gradient = m_objective.ByTheta();
    std::vector<Choice> choices;
    choices.reserve(theta.size());
    RankChoices(m_state.problem, choices, [&](const PhaseSet& set, Index n) {
        std::optional<Choice> best;
        for (const Complex value : set.values)
        {
            const double merit = (std::conj(gradient[n]) * (value - theta[n])).real();
            best = value != theta[n] && (!best || merit > best->merit) ? Choice{merit, n, value}
                                                                       : best;
        }
        return best;
    });
    // A whole step can gain against the gradient, so the least unpromising few are tried as well.
    const auto promising = [](const Choice& choice) { return choice.merit > 0; };
    const size_t count = std::count_if(choices.begin(), choices.end(), promising) + 8;
    choices.resize(std::min(choices.size(), count));
    // A large surface is tried in batches, so that the work stays linear in its size.
    const size_t batch = 1 + theta.size() / 256;
    const auto exchange = [&](size_t first) {
        for (size_t i = first; i < std::min(first + batch, choices.size()); ++i)
        {
            std::swap(theta[choices[i].element], choices[i].value);
        }
    };
    double best = m_lbfgs.value;
    for (size_t first = 0; first < choices.size(); first += batch)
    {
        exchange(first);
        if (const double value = m_objective.Value(m_lbfgs.x); value > best)
        {
            best = value;
        }
        else
        {
            exchange(first);
        }
    }
    m_objective.Value(m_lbfgs.x);
    Offer();
    return best > m_lbfgs.value + m_monitor.tolerance;
}

void
LocalSearch::Save(Checkpoint& checkpoint) const
{
    checkpoint.design = m_state.design;
    checkpoint.angles = m_lbfgs.x.head(m_state.problem.elements);
}

void
LocalSearch::Restore(const Checkpoint& checkpoint)
{
    m_state.design = checkpoint.design;
    m_lbfgs.x.head(m_state.problem.elements) = checkpoint.angles;
    m_state.Evaluate();
    m_objective.Reset();
}

} // namespace ns3::bmm
