// SPDX-License-Identifier: GPL-2.0-only

// The part of LocalSearch that deals with discrete values and other relaxed models.

#include "bmm-local-search.h"
#include "bmm-tuning.h"

#include <algorithm>
#include <utility>

namespace ns3::bmm
{
namespace
{

using namespace tuning::rounding;

/// A value that an element could take, and how much speaks for it.
struct Choice
{
    double merit;
    Index element;
    Complex value;

    /// Puts the best first.
    bool operator<(const Choice& other) const
    {
        return merit > other.merit || (merit == other.merit && element < other.element);
    }
};

/// Lists the choices that `choose(values, element)` makes for the elements with discrete values.
template <class Choose>
std::vector<Choice>
ListChoices(const NormalizedProblem& problem, Choose choose)
{
    std::vector<Choice> choices;
    choices.reserve(problem.elements);
    for (const auto& surface : problem.surfaces)
    {
        const std::vector<Complex>& values = surface.model->GetDiscreteValues();
        const auto [first, size] = surface.elements;
        for (Index n = first; n < first + size && !values.empty(); ++n)
        {
            if (const std::optional<Choice> choice = choose(values, n))
            {
                choices.push_back(*choice);
            }
        }
    }
    return choices;
}

} // namespace

void
LocalSearch::Round(std::optional<uint64_t> dither)
{
    const Index elements = m_state.problem.elements;
    const double tolerance = TOLERANCE_FACTOR * m_monitor.tolerance;
    const double spread = dither ? DITHER / std::sqrt(static_cast<double>(elements)) : 0;
    const Vector offsets = Random(~dither.value_or(0)).Phasors(elements) * spread;
    m_objective.Reset();
    while (m_surfaces.IsRelaxed())
    {
        FixNearestElements(offsets);
        int steps = STEPS_PER_ROUND;
        RunStage(tolerance, steps, steps);
        Offer();
    }
    for (int pass = 0; pass < MOST_PASSES && !m_monitor.Exhausted(); ++pass)
    {
        Maximize(tolerance, STEPS_PER_PASS);
        if (!TryOtherValues())
        {
            break;
        }
    }
}

void
LocalSearch::FixNearestElements(const Vector& offsets)
{
    Vector& theta = m_state.design.theta;
    Vector nearest = theta + offsets;
    m_state.problem.Project(nearest);
    auto choices = ListChoices(m_state.problem, [&](const std::vector<Complex>&, Index n) {
        const Choice choice{-std::norm(nearest[n] - theta[n] - offsets[n]), n, nearest[n]};
        return m_surfaces.IsFixed(n) ? std::nullopt : std::optional(choice);
    });
    for (const auto& surface : m_state.problem.surfaces)
    {
        const SurfaceModel& model = *surface.model;
        const Index cell = model.CountCoefficientsPerCell();
        const Index end = model.IsRelaxed() && model.GetDiscreteValues().empty()
                              ? surface.elements.first + surface.elements.size
                              : 0;
        for (Index n = surface.elements.first; n < end; n += cell)
        {
            if (!m_surfaces.IsFixed(n))
            {
                choices.push_back(
                    {-(nearest - theta - offsets).segment(n, cell).squaredNorm(), n, theta[n]});
            }
        }
    }
    std::sort(choices.begin(), choices.end());
    const size_t count =
        std::max<size_t>(choices.size() * TENTHS_PER_ROUND / 10, 1 + theta.size() / MOST_ROUNDS);
    choices.resize(std::min(choices.size(), count));
    // With the anchor before the change, the precoders track the channel through it.
    m_objective.Anchor(m_lbfgs.x);
    for (const auto& [merit, element, value] : choices)
    {
        m_surfaces.Fix(element, m_lbfgs.x);
        theta[element] = value;
    }
    m_objective.Value(m_lbfgs.x);
}

bool
LocalSearch::TryOtherValues()
{
    Vector& theta = m_state.design.theta;
    const Vector& gradient = m_objective.ByTheta();
    auto choices = ListChoices(m_state.problem, [&](const std::vector<Complex>& values, Index n) {
        std::optional<Choice> best;
        for (const Complex value : values)
        {
            const double merit = (std::conj(gradient[n]) * (value - theta[n])).real();
            if (value != theta[n] && (!best || merit > best->merit))
            {
                best = Choice{merit, n, value};
            }
        }
        return best;
    });
    std::sort(choices.begin(), choices.end());
    const auto promising = [](const Choice& choice) { return choice.merit > 0; };
    const size_t count = std::count_if(choices.begin(), choices.end(), promising) + EXTRA_CHANGES;
    choices.resize(std::min(choices.size(), count));
    const size_t batch = 1 + theta.size() / MOST_EVALUATIONS;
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

} // namespace ns3::bmm
