// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-mirror-ascent.h"

#include "../../numeric/bmm-floors.h"

#include <limits>

namespace ns3::bmm
{
namespace
{

// The paper's step r / sqrt(t) needs another r at each SNR. This one adapts: it grows while the
// upper bound falls, and shrinks when it does not.
constexpr double STEP_GROWTH = 1.3;
constexpr double STEP_CUT = 0.4;
constexpr double SHORTEST_STEP = 1e-3;
constexpr double LONGEST_STEP = 1e9;
/// No weight changes by more than exp() of this in one round.
constexpr double LARGEST_EXPONENT = 2;
/// A weight of zero could never grow again.
constexpr double LEAST_WEIGHT = 1e-12;
/// The search ends when the gap between its bounds is this share of what it has gained. The next
/// minorizer is then a better use of time.
constexpr double GAP_OVER_GAIN = 0.3;
/// It also ends at this share of the objective, where nothing is left to gain.
constexpr double LEAST_GAP = 1e-9;
constexpr int MOST_ASCENT_ROUNDS = 100;

} // namespace

MirrorAscent::MirrorAscent(State& state)
    : m_state(state),
      m_weights(state.problem.users.weights / state.problem.users.weights.sum())
{
}

// Any weights on the simplex give an upper bound on the block's max-min, and their maximizer gives
// a lower one. The link that is worst off gains weight; the paper prints the opposite sign.
void
MirrorAscent::Maximize(Block& block)
{
    const Users& users = m_state.problem.users;
    const double start = m_state.objective;
    const double scale = std::max(start, TINY);
    double lower = start;
    double upper = std::numeric_limits<double>::infinity();
    m_best = m_state.design;
    m_trial = m_weights = m_weights.cwiseMax(LEAST_WEIGHT);
    for (int round = 0; round < MOST_ASCENT_ROUNDS; ++round)
    {
        block.Maximize(users.Spread(m_trial), 1);
        m_minorizers = m_state.values;
        block.AddGains(m_minorizers);
        m_minorizers = users.Sum(m_minorizers);
        if (m_minorizers.minCoeff() > lower)
        {
            lower = m_minorizers.minCoeff();
            m_best = m_state.design;
        }
        if (const double bound = m_trial.dot(m_minorizers); bound < upper)
        {
            upper = bound;
            m_weights = m_trial;
            m_slope = (m_minorizers.array() - bound) / scale;
            m_step = std::min(m_step * STEP_GROWTH, LONGEST_STEP);
        }
        else
        {
            m_step = std::max(m_step * STEP_CUT, SHORTEST_STEP);
        }
        if (!(upper - lower > GAP_OVER_GAIN * (lower - start) + LEAST_GAP * scale))
        {
            break;
        }
        m_trial = m_weights.array() *
                  (-m_step * m_slope.array()).min(LARGEST_EXPONENT).max(-LARGEST_EXPONENT).exp();
        m_trial /= m_trial.sum();
    }
    m_state.design = m_best;
    block.Commit();
}

} // namespace ns3::bmm
