// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-climber.h"

#include "bmm-selection.h"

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
RankChoices(const Network& network, std::vector<Choice>& choices, Choose choose)
{
    choices.clear();
    for (size_t s = 0; s < network.surfaces.size(); ++s)
    {
        const PhaseSet& set = *network.phaseSets[s];
        const auto [first, size] = network.surfaces[s];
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

Climber::Climber(State& state, Tracker& tracker)
    : m_state(state),
      m_tracker(tracker),
      m_angles(state.network, state.design.theta),
      m_opening(state, m_angles),
      m_joint(state, m_angles)
{
    m_ascent.x.setZero(m_joint.Size());
}

void
Climber::Open(const Eigen::VectorXd& shares)
{
    if (m_state.network.elements > 0)
    {
        m_opening.SetShares(shares);
        m_ascent.Start(m_opening);
        for (int step = 0; step < 15 && !m_tracker.Exhausted(); ++step)
        {
            const double before = m_ascent.value;
            const bool moved = m_ascent.Step(m_opening);
            m_tracker.Count();
            if (!moved || m_ascent.value < 1.01 * before)
            {
                break;
            }
        }
    }
    ZeroForce(m_state, shares);
    Begin();
}

void
Climber::Scatter(uint64_t seed)
{
    m_ascent.x.head(m_state.network.elements) = Random(seed).Angles(m_state.network.elements);
}

bool
Climber::NeglectsALink()
{
    const Eigen::VectorXd earnings = m_state.network.weights.cwiseProduct(m_state.values);
    for (size_t b = 0; b < m_state.network.bands.size(); ++b)
    {
        for (const auto& receiver : m_state.network.bands[b].receivers)
        {
            if (IsOff(earnings, receiver.link) && m_joint.Demand(b, receiver) > 1.2)
            {
                return true;
            }
        }
    }
    return false;
}

void
Climber::Begin()
{
    m_state.Receive();
    m_joint.Reset();
    Offer();
}

double
Climber::Offer()
{
    if (!m_joint.KeepsLimits())
    {
        m_precoders = m_state.design.precoders;
        m_state.ScaleToLimits(false);
        m_state.Receive();
    }
    const double objective = m_state.objective;
    if (!m_angles.IsRelaxed())
    {
        m_tracker.Offer(m_state.design, objective);
    }
    if (!m_joint.KeepsLimits())
    {
        m_state.design.precoders.swap(m_precoders);
        m_state.Receive();
    }
    return objective;
}

bool
Climber::Ascend(double tolerance, int& steps, int length)
{
    m_joint.Anchor(m_ascent.x);
    m_ascent.Start(m_joint);
    for (int quiet = 0; quiet < 2; --length)
    {
        if (length == 0 || steps == 0 || m_tracker.Exhausted())
        {
            return false;
        }
        --steps;
        const double before = m_ascent.value;
        const bool moved = m_ascent.Step(m_joint);
        if (m_joint.KeepsLimits())
        {
            Offer();
        }
        m_tracker.Count();
        quiet = !moved ? 2 : m_ascent.value - before <= tolerance ? quiet + 1 : 0;
    }
    return true;
}

double
Climber::Climb(double tolerance, int steps)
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
        gap = m_joint.Gap();
        const bool tight = !(gap > 10 * tolerance) || tightenings == 40;
        // A stage that has moved far may rest only because its anchor no longer fits.
        const bool near = !(std::abs(m_state.objective - first) > 30 * tolerance * first);
        if ((rests && tight && (tightenings == 40 || (near && aim == tolerance))) || steps == 0 ||
            m_tracker.Exhausted())
        {
            return objective;
        }
        if (rests && !tight)
        {
            m_joint.Tighten();
            ++tightenings;
        }
    }
}

void
Climber::Round(std::optional<uint64_t> dither)
{
    Vector& theta = m_state.design.theta;
    m_joint.Reset();
    std::vector<Choice> choices;
    choices.reserve(theta.size());
    // The more elements there are, the less the relaxed optimum misleads.
    const double spread = dither ? 3 / std::sqrt(static_cast<double>(theta.size())) : 0;
    const Vector offsets = Random(~dither.value_or(0)).Phasors(theta.size()) * spread;
    // The elements nearest to a value go first, while the others make up for them.
    while (m_angles.IsRelaxed())
    {
        RankChoices(m_state.network, choices, [&](const PhaseSet& set, Index n) {
            const Complex value = set.Nearest(theta[n] + offsets[n]);
            const Choice choice{-std::norm(value - theta[n] - offsets[n]), n, value};
            return m_angles.IsPinned(n) ? std::nullopt : std::optional(choice);
        });
        const size_t share = std::max<size_t>(choices.size() * 3 / 10, 1 + theta.size() / 40);
        choices.resize(std::min(choices.size(), share));
        m_joint.Anchor(m_ascent.x);
        for (const auto& [merit, element, value] : choices)
        {
            m_angles.Pin(element);
            theta[element] = value;
        }
        m_joint.Value(m_ascent.x);
        int steps = 8;
        Ascend(10 * m_tracker.tolerance, steps, steps);
        Offer();
    }
    for (int round = 0; round < 20 && !m_tracker.Exhausted(); ++round)
    {
        Climb(10 * m_tracker.tolerance, 30);
        if (!Flip())
        {
            break;
        }
    }
}

bool
Climber::Flip()
{
    Vector& theta = m_state.design.theta;
    const Vector& gradient = m_joint.ByTheta();
    std::vector<Choice> choices;
    choices.reserve(theta.size());
    RankChoices(m_state.network, choices, [&](const PhaseSet& set, Index n) {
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
    double best = m_ascent.value;
    for (size_t first = 0; first < choices.size(); first += batch)
    {
        exchange(first);
        if (const double value = m_joint.Value(m_ascent.x); value > best)
        {
            best = value;
        }
        else
        {
            exchange(first);
        }
    }
    m_joint.Value(m_ascent.x);
    Offer();
    return best > m_ascent.value + m_tracker.tolerance;
}

void
Climber::Save(Foothold& foothold) const
{
    foothold.design = m_state.design;
    foothold.angles = m_ascent.x.head(m_state.network.elements);
}

void
Climber::Restore(const Foothold& foothold)
{
    m_state.design = foothold.design;
    m_ascent.x.head(m_state.network.elements) = foothold.angles;
    m_state.Evaluate();
    m_joint.Reset();
}

} // namespace ns3::bmm
